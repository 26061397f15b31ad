from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.wiring import PRODUCT
from forms.questions.approval import GIVEN_BY
from storage.engine.approval import Approval, lines_of, waiting
from storage.engine.base import page_of
from storage.engine.incident import Incident
from tests.rig.center import at
from workflows.engine.act import Refused
from workflows.engine.approval.kinds import Approver
from workflows.engine.approval.story import decisions_section
from workflows.incident.closing import close_out

PHONED = {"Their answer": "Yes", "How": "By phone"}


def decisions(center, approval_id):
    with center.reading() as act:
        return decisions_section(act, act.get(Approval, approval_id)).rows


@pytest.mark.wire
def test_each_is_asked_in_turn_and_needs_one_tap(center, desk):
    made = desk.ask([desk.consent, desk.supervisor, desk.commander])
    tracker = desk.chief.last_message
    assert "Waiting on Engine Boss (Resource). Decision due Sun Jul 5, 1200 MDT" in tracker.text
    assert desk.boss.last_message.buttons == ["I agree", "I decline", "Ask for a change", "Details"]
    assert desk.home.messages == desk.ic.messages == center.channel.messages == []
    desk.boss.tap("I agree")
    assert "Waiting on Duty Officer" in tracker.text
    assert "Pump: 1" in desk.home.last_message.text
    center.advance(minutes=5)
    desk.home.tap("Approve")
    assert not desk.home.in_modal
    assert desk.endings == []
    desk.ic.tap("Approve")
    assert desk.endings == [(1, "approved")]
    assert "Approved by all" in desk.chief.last_message.text
    assert decisions(center, made)[:2] == [
        ("Resource", "Engine Boss", "Agreed", "Wed Jul 1, 2026, 0900 MDT", "in Slack"),
        ("Supervisor", "Duty Officer", "Approved", "Wed Jul 1, 2026, 0905 MDT", "in Slack"),
    ]
    sent = len(center.rig.calls("chat.postMessage"))
    center.advance(days=6)
    assert len(center.rig.calls("chat.postMessage")) == sent


def test_nobody_decides_out_of_turn_or_for_someone_else(center, desk):
    desk.ask()
    card = desk.home.last_message
    for person, told in [
        (desk.ic, "not your turn yet"),
        (center.coordinator, "not yours to decide"),
        (desk.other, "Only the people on this request"),
    ]:
        person.tap_on(card, "Approve")
        assert told in person.modal.text
    assert "Approve" in card.buttons
    assert "Pump" not in desk.other.modal.text


def test_a_denial_needs_its_reason_and_ends_the_request(desk):
    desk.ask()
    desk.home.tap("Deny")
    desk.home.submit({"Reason": "Needed at home"})
    assert desk.endings == [(1, "denied")]
    assert "Needed at home" in desk.chief.message("Not approved").text
    assert desk.ic.messages == []


def test_approve_and_deny_at_once_give_one_decision(center, desk):
    made = desk.ask([desk.supervisor])
    card, client = desk.home.last_message, center.rig.client
    approve = card.element("Approve")
    desk.home.tap("Deny")
    desk.home.fill({"Reason": "No"})
    view = desk.home.modal.surface
    denial = client.submission(desk.home.user, view)
    with ThreadPoolExecutor(2) as pool:
        block = {"type": "actions", "block_id": "raw"}
        both = [
            pool.submit(client.submit, desk.home.user, view, denial),
            pool.submit(client.act, desk.home.user, card.surface, block, approve, None),
        ]
    for each in both:
        each.result()
    center.settle()
    ((_, ending),) = desk.endings
    assert decisions(center, made)[0][2].lower().startswith(ending)


def test_a_change_voids_approvals_and_the_old_card_says_so(center, desk):
    old = desk.ask()
    desk.home.tap("Approve")
    stale = desk.ic.last_message
    desk.ask()
    assert "Operations Chief changed the request" in stale.text
    assert stale.buttons == ["See the new version", "Details"]
    desk.ic.send_action("approval.approve", str(old))
    assert "already closed. Ended" in desk.ic.modal.text
    assert "Approve" in desk.home.last_message.buttons
    assert desk.endings == []


def test_a_request_for_change_is_chased_until_it_is_withdrawn(center, desk):
    desk.ask()
    desk.home.tap("Ask for a change")
    desk.home.submit({"What should change": "A smaller pump"})
    assert "A smaller pump" in desk.chief.last_message.text
    center.advance(hours=4)
    assert "Change or withdraw: Lend pump 1" in desk.chief.last_message.text
    desk.chief.tap("Withdraw")
    assert desk.endings == [(1, "change-asked"), (1, "withdrawn")]


def test_delegation_keeps_everyone_to_one_line(center, desk):
    made = desk.ask()
    desk.home.tap("Delegate")
    for person, why in [(desk.ic, "different person"), (desk.boss, "about Engine Boss")]:
        desk.home.submit({"Who decides": person})
        assert why in desk.home.modal.errors["Who decides for you?"]
    desk.home.submit({"Who decides": desk.other})
    assert "Approve" not in desk.home.last_message.buttons
    desk.other.tap("Approve")
    desk.ic.tap("Delegate")
    for person in (desk.home, desk.other):
        desk.ic.submit({"Who decides": person})
        assert "different person" in desk.ic.modal.errors["Who decides for you?"]
    assert decisions(center, made)[0][1] == "Bystander\ndelegated by Duty Officer"


@pytest.mark.parametrize("twin", ["account", "name"])
def test_a_chain_cannot_name_one_person_twice(desk, twin):
    again = (
        Approver("IC", desk.home.id) if twin == "account" else Approver("IC", name="officer, DUTY")
    )
    with pytest.raises(Refused, match="can't be both Supervisor and IC"):
        desk.ask([desk.supervisor, again])


def test_private_consent_is_not_passed_on_and_its_reason_is_for_the_requester(center, desk):
    made = desk.ask([desk.consent, desk.commander])
    desk.boss.send_action("approval.delegate", str(made))
    assert "cannot be passed to someone else" in desk.boss.modal.text
    desk.boss.close()
    desk.boss.tap("I decline")
    desk.boss.submit({"Reason": "A family matter"})
    assert "A family matter" in desk.chief.last_message.text
    desk.ic.send_action("approval.card", str(made))
    assert "declined" in desk.ic.modal.text
    assert "family" not in desk.ic.modal.text + str(decisions(center, made))


def test_a_phone_approval_is_recorded_with_who_when_and_how(center, desk):
    made = desk.ask([Approver("Supervisor", name="District Ranger"), desk.commander])
    assert "District Ranger is not on Slack" in desk.chief.last_message.text
    assert len(desk.chief.messages) == 1
    center.advance(hours=1)
    desk.chief.tap("Record their answer")
    desk.chief.submit(PHONED | {"When": "today 1100"})
    assert desk.chief.modal.errors == {"When": "That is in the future."}
    for name, why in [("Cedar IC", "different person"), ("Operations Chief", "yourself")]:
        desk.chief.submit({"When": "0930", "Who gave it": name})
        assert why in desk.chief.modal.text
    desk.chief.submit({"Who gave it": "Acting Ranger"})
    assert decisions(center, made)[0][1:] == (
        "Acting Ranger\nacting for District Ranger",
        "Approved",
        "Wed Jul 1, 2026, 0930 MDT",
        "by phone or radio, recorded by Operations Chief Wed Jul 1, 2026, 1000 MDT",
    )
    assert "Approve" in desk.ic.last_message.buttons


def test_only_the_entitled_record_and_never_their_own(center, desk):
    desk.incident = center.incident("Other", section_chief=[desk.boss, desk.chief])
    desk.ask([Approver("Supervisor", name="District Ranger")], by=desk.boss)
    card = desk.chief.last_message
    assert "Record their answer" not in desk.boss.last_message.buttons
    for person, why in [(desk.boss, "their own request"), (desk.home, "Only a section chief")]:
        person.tap_on(card, "Record their answer")
        assert why in person.modal.text


def test_whoever_is_spoken_for_is_told(desk):
    desk.ask()
    desk.chief.tap("Record their answer")
    desk.chief.submit(PHONED)
    assert "Operations Chief recorded that Duty Officer approved" in desk.home.last_message.text


def test_an_answer_from_before_a_change_does_not_count(center, desk):
    desk.ask()
    center.advance(minutes=30)
    desk.ask()
    desk.chief.tap("Record their answer")
    desk.chief.submit(PHONED | {"When": "0915"})
    assert "does not count" in desk.chief.modal.errors["When"]


def test_a_written_approval_needs_a_reason_and_no_phone_call_will_do(center, desk):
    made = desk.ask([Approver("Administrator", desk.home.id, in_writing=True)])
    desk.home.send_action("approval.approve", str(made))
    assert "reason in writing" in desk.home.modal.text
    desk.chief.tap("Record their answer")
    desk.chief.submit(PHONED | {"Their reason": "Complex fire"})
    assert "must be in writing" in desk.chief.modal.text
    desk.home.close()
    desk.home.tap("Approve")
    desk.home.submit({"Reason": "Two branches"})
    assert decisions(center, made)[0][2] == "Approved\nTwo branches"


def test_nudges_are_spaced(center, desk):
    desk.ask()
    desk.chief.tap("Nudge")
    desk.chief.tap("Nudge")
    assert "Try again from Wed Jul 1, 0930 MDT" in desk.chief.modal.text
    assert desk.home.text.count("Operations Chief is waiting") == 1


def test_reroute_has_limits_that_only_a_coordinator_passes(center, desk):
    made = desk.ask()
    desk.chief.tap("Reroute")
    desk.chief.submit({"Send it to": desk.chief})
    assert "yourself" in desk.chief.modal.errors["Send it to"]
    desk.chief.submit({"Which approver": "Cedar IC", "Send it to": desk.other})
    assert "Only a coordinator" in desk.chief.modal.errors["Send it to"]
    desk.chief.submit({"Which approver": "Duty Officer"})
    assert "gave this to Bystander" in desk.home.last_message.text
    desk.other.tap("Approve")
    center.coordinator.send_action("approval.reroute", str(made))
    center.coordinator.submit({"Send it to": center.admin})
    center.admin.tap("Approve")
    assert desk.endings == [(1, "approved")]


def test_silence_escalates_as_the_deadline_nears(center, desk):
    desk.ask()
    for person, moment in [
        (desk.home, "2026-07-01 13:00"),
        # Twelve hours of silence end at night, so this waits for the morning.
        (desk.chief, "2026-07-02 06:00"),
        (desk.ic, "2026-07-04 12:00"),
        (center.coordinator, "2026-07-05 08:00"),
    ]:
        center.advance_to(at(moment) - timedelta(minutes=1))
        assert "Needs an answer: Lend pump 1" not in person.text
        center.advance(minutes=1)
        assert "Waiting on Duty Officer" in person.message("Needs an answer: Lend pump 1").text


def test_a_late_request_gives_its_holder_an_hour_before_anyone_is_told(center, desk):
    desk.ask(due="2026-06-30 12:00")
    center.advance(minutes=59)
    assert (len(desk.home.messages), center.coordinator.messages) == (1, [])
    center.advance(minutes=1)
    assert "Lend pump 1" in center.coordinator.last_message.text


@pytest.mark.parametrize("holding", [True, False])
def test_a_deactivated_approver_is_noticed(desk, holding):
    desk.ask([desk.consent, desk.supervisor])
    steps = [lambda: desk.boss.tap("I agree"), lambda: desk.home.update(deleted=True)]
    for step in steps if holding else steps[::-1]:
        step()
    card = desk.chief.message("For a decision")
    assert "account of Duty Officer is deactivated" in card.text
    assert "Reroute" in card.buttons


def test_an_obstacle_blocks_approval_but_not_a_change(desk):
    desk.ask()
    desk.obstacle = "The pump is gone."
    desk.home.tap("Approve")
    assert "cannot be approved as it stands. The pump is gone" in desk.home.modal.text


@pytest.mark.slow
def test_a_batch_is_one_card_and_one_tap_for_each_approver(center, desk):
    desk.ask(*[[desk.supervisor, desk.commander]] * 12)
    desk.home.tap("Approve all 12")
    desk.ic.tap("Approve all 12")
    assert len(desk.endings) == 12
    assert [len(each.messages) for each in (desk.home, desk.ic, desk.chief)] == [1, 1, 2]


def test_a_straggler_delays_a_batch_only_briefly_and_is_not_approved_unseen(center, desk):
    slow = Approver("Supervisor", desk.other.id)
    desk.ask(*[[first, desk.commander] for first in (desk.supervisor, desk.supervisor, slow)])
    desk.home.tap("Approve all 2")
    assert desk.ic.messages == []
    center.advance(minutes=20)
    two = desk.ic.last_message
    desk.other.tap("Approve")
    two.tap("Approve all 2")
    assert [number for number, _ in desk.endings] == [1, 2]
    with center.reading() as act:
        (row,) = page_of(act.session, waiting()).rows
        assert (row.title, row.waiting_on) == ("Lend pump 3", "Cedar IC (IC)")


def test_hostile_text_stays_text_and_within_slacks_limits(desk):
    hostile = ("<!channel> & 火 " * 80)[:1000].strip()
    chain = [desk.supervisor, Approver("IC", name=hostile[:80])]
    desk.ask(*[chain] * 20, title=hostile[:100], summary=hostile[:200], grounds=hostile)
    desk.home.home().tap("Decide together")
    assert "Approve all 20" in desk.home.modal.buttons
    desk.home.send_action("approval.deny", "1")
    desk.home.submit({"Reason": hostile})
    assert hostile in desk.chief.message("Not approved").text


def test_one_phone_call_answers_a_batch_and_each_consent_is_ticked_by_hand(desk):
    ranger = Approver("Supervisor", name="District Ranger")
    desk.ask(*[[Approver("Resource", name=f"Faller {n}", private=True), ranger] for n in (1, 2, 3)])
    desk.chief.tap("Record their own answers (3)")
    assert not desk.chief.modal.values.get("Answered for")
    desk.chief.submit(PHONED | {"Answered for": ["Lend pump 1", "Lend pump 3"]})
    desk.chief.tap("Record the answer of District Ranger (2)")
    desk.chief.submit(PHONED)
    assert desk.endings == [(1, "approved"), (3, "approved")]


def test_a_batch_is_delegated_and_denied_in_one_go(desk):
    desk.ask(*[[desk.supervisor]] * 3)
    desk.home.tap("Delegate")
    desk.home.submit({"Who decides": desk.other})
    desk.other.tap("Deny all 3")
    desk.other.submit({"Reason": "No pumps"})
    assert desk.endings == [(1, "denied"), (2, "denied"), (3, "denied")]
    assert len(desk.other.messages) == 1


@pytest.mark.parametrize("many", [1, 12])
def test_closing_out_the_incident_leaves_nothing_waiting(center, desk, many):
    desk.ask(*[[desk.supervisor]] * many)
    with center.acting(desk.ic) as act:
        close_out(act, act.get(Incident, desk.incident))
    center.settle()
    assert sorted(desk.endings) == [(n + 1, "withdrawn") for n in range(many)]
    assert "Cedar was closed out" in desk.home.last_message.text


def test_a_long_batch_is_denied_and_undone_whole_with_one_message_each_time(center, desk):
    kinds = PRODUCT.approval_kinds
    kinds["loan"] = replace(kinds["loan"], undo=lambda act, approval: None)
    desk.ask(*[[desk.supervisor]] * 11)
    desk.home.tap("Deny all 11")
    desk.home.submit({"Reason": "No pumps"})
    with center.reading() as act:
        reasons = [lines_of(act.session, act.get(Approval, n + 1))[0].note for n in range(11)]
    assert reasons == ["No pumps"] * 11
    assert len(desk.chief.messages) == 2
    assert "11 denied" in desk.chief.last_message.text
    desk.home.last_message.tap("Undo denial (11)")
    assert len(desk.chief.messages) == 3
    assert "undid their answer" in desk.chief.last_message.text
    assert "11 waiting" in desk.chief.last_message.text


def test_a_stand_ins_answer_is_recorded_on_a_long_batch_and_its_holder_told_once(center, desk):
    desk.ask(*[[desk.supervisor]] * 7)
    desk.chief.tap("Record the answer of Duty Officer (7)")
    desk.chief.submit(PHONED | {GIVEN_BY.label: "Acting Ranger"})
    assert desk.endings == [(n + 1, "approved") for n in range(7)]
    with center.reading() as act:
        (last,) = lines_of(act.session, act.get(Approval, 7))
        assert (last.name, last.recorded_by) == ("Acting Ranger", desk.chief.id)
    assert desk.home.text.count("recorded that Acting Ranger approved") == 1


def test_a_second_tap_on_a_long_batch_sends_no_message(desk):
    desk.ask(*[[desk.supervisor, desk.commander]] * 9)
    for _ in range(2):
        desk.home.send_action("approval.approve", "1,2,3,4,5,6,7,8,9")
    assert "did not go through" not in desk.home.text
    assert "Approve all 9" in desk.ic.last_message.buttons


def test_a_long_batch_is_delegated_and_then_withdrawn_whole(desk):
    desk.ask(*[[desk.supervisor]] * 9)
    desk.home.tap("Delegate")
    desk.home.submit({"Who decides": desk.other})
    assert ["Approve all 9" in each.buttons for each in desk.other.messages] == [True]
    desk.chief.tap("Withdraw all")
    assert desk.endings == [(n + 1, "withdrawn") for n in range(9)]
