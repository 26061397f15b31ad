from datetime import date

import pytest

from tests.rig.papers import pdf_text
from workflows.assignment import actions
from workflows.assignment.rules import Terms


@pytest.mark.slow
def test_from_the_command_to_the_pdf(center, fire):
    fire.assign(first_day=date(2026, 5, 25), days=14)
    fire.change(1, actions.release, date(2026, 6, 7), 1)
    assignment = fire.assign()
    chief = fire.chief
    chief.command("/mobdesk extend")
    assert chief.modal.values["New last work day"] == "Sat Jul 11, 2026"
    assert "The latest possible is Mon Jul 20" in chief.modal.text
    chief.submit({"Reason": ["Life and property"]})
    for shown in (
        "Days off (R&R): Jul 13-15",
        "Available: Thu Jul 16",
        "Engine Boss → Duty Officer → Cedar IC",
    ):
        assert shown in chief.modal.text
    chief.submit(times=2)
    fire.boss.tap("I agree")
    for shown in (
        "Days worked: 11 through today",
        "Cedar, 14 days to Sun Jun 7, 2026",
        "Life and property",
        "by Sat Jul 4, 1200 MDT",
    ):
        assert shown in fire.home.last_message.text
    fire.home.tap("Approve")
    assert fire.read(assignment).last_work_day == date(2026, 7, 4)
    fire.ic.tap("Approve")
    assert fire.read(assignment).last_work_day == date(2026, 7, 11)
    for party in (chief, fire.boss, fire.home, fire.ic):
        (pdf,) = party.files
    for printed in ("Sat Jul 11, 2026 (day 21)", "Agreed Wed Jul 1, 2026, 0900 MDT in Slack"):
        assert printed in pdf_text(pdf.data)
    assert "not the official form" in pdf_text(pdf.data)

    seen = len(fire.boss.messages)
    center.advance_to("2026-07-07 07:59")
    assert len(fire.boss.messages) == seen
    center.advance(minutes=1)
    assert "Extend or demob?" in fire.boss.last_message.text


def test_what_the_rules_forbid_is_refused_beside_the_field(fire):
    chief = fire.begin(fire.assign(), "7/21")
    error = chief.modal.errors["New last work day"]
    assert "day 31" in error
    assert "nearest last work day that works is Mon Jul 20" in error
    chief.submit({"New last work day": "7/20", "Reason": ["A planned event"]})
    chief.submit({"Fatigue mitigations": "Ten-hour days"})
    assert chief.modal.values == {
        "First day off": "Sun Jul 5, 2026",
        "Second day off": "Mon Jul 6, 2026",
    }
    chief.submit({"Second day off": "7/12"})
    assert "by day 21, Sat Jul 11" in chief.modal.errors["First day off"]
    chief.submit({"Second day off": "7/11"})
    assert "Jul 5, Jul 11, leaving 28 work days" in chief.modal.text
    chief.submit()
    fire.approve()
    assert fire.read(1).days_off == ["2026-07-05", "2026-07-11"]
    chief.send_action("extension", "1")
    assert "at most 30 days" in chief.modal.text


@pytest.mark.slow
def test_a_second_extension_cannot_place_days_off_in_the_past_unless_they_were_taken(center, fire):
    assignment = fire.assign()
    fire.ask(assignment)
    fire.approve()
    center.advance_to("2026-07-11 09:00")
    chief = fire.begin(assignment, "7/16")
    chief.submit()
    assert "2 days off by day 21" in chief.modal.errors["First day off"]
    chief.submit({"First day off": "7/5", "Second day off": "7/6"})
    chief.submit({"Were the past days": "No"})
    assert "not on record as a day off" in chief.modal.errors["First day off"]
    chief.submit({"Were the past days": "Yes"})
    chief.submit()
    assert "Jul 5-6, says the requester" in fire.boss.last_message.text
    fire.approve()
    extended = fire.read(assignment)
    assert extended.last_work_day == date(2026, 7, 16)
    assert extended.days_off == ["2026-07-05", "2026-07-06"]


@pytest.mark.slow
def test_days_off_that_pass_while_it_waits_stop_the_approval(center, fire):
    assignment = fire.assign()
    fire.ask(assignment, "7/20")
    fire.boss.tap("I agree")
    fire.home.tap("Approve")
    card = fire.ic.message("For your decision")
    center.advance_to("2026-07-06 09:00")
    card.tap("Approve")
    assert "planned for Jul 5 has passed" in fire.ic.modal.text
    assert fire.read(assignment).last_work_day == date(2026, 7, 4)


@pytest.mark.slow
def test_a_change_starts_again_from_the_first_line(fire):
    assignment = fire.assign()
    fire.ask(assignment)
    fire.boss.tap("I agree")
    fire.home.tap("Ask for a change")
    fire.home.submit({"What should change": "Back by the 9th"})
    fire.chief.tap("Change the request")
    fire.chief.submit({"New last work day": "7/8"})
    assert "Its approvals are lost" in fire.chief.modal.text
    fire.chief.submit()
    assert "Extend Engine Boss to Wed Jul 8" in fire.boss.last_message.text
    fire.home.close()
    fire.approve()
    assert fire.read(assignment).last_work_day == date(2026, 7, 8)


def test_a_denial_brings_back_the_question_of_release(center, fire):
    assignment = fire.assign()
    fire.ask(assignment)
    assert fire.read(assignment).extension_asked
    fire.boss.tap("I decline")
    fire.boss.submit()
    assert {"Ask again", "Release (demob)"} <= set(fire.chief.message("Not approved").buttons)
    assert "Extend or release" in fire.chief.home().text
    assert fire.read(assignment).last_work_day == date(2026, 7, 4)


def test_asking_for_ones_own_extension_is_concurring(fire):
    fire.ask(fire.assign(), by=fire.boss)
    assert "Engine Boss (Resource) agreed" in fire.home.last_message.text
    assert set(fire.boss.last_message.buttons) == {
        "Nudge",
        "Withdraw",
        "Change the request",
        "Undo answer",
        "Details",
    }


def test_others_cannot_ask_and_cannot_replace_a_request(center, fire):
    assignment = fire.assign()
    fire.ask(assignment)
    for person, told in [
        (center.user("Bystander"), "Only those being extended"),
        (fire.boss, "already asked"),
    ]:
        person.send_action("extension", str(assignment))
        assert told in person.modal.text


def test_the_agency_administrator_approves_the_ic(fire):
    fire.ask(fire.assign(fire.ic))
    fire.ic.tap("I agree")
    fire.home.tap("Approve")
    fire.administrator.tap("Approve")
    assert "Agency administrator Forest Supervisor Approved" in pdf_text(fire.ic.files[0].data)


def test_a_chief_on_the_sheet_by_name_cannot_record_their_own(fire):
    fire.ask(fire.assign("Chief, Operations"))
    assert "Record their answer" not in fire.chief.last_message.buttons
    assert "Record their answer" in fire.ic.last_message.buttons


def test_when_the_ic_is_the_home_supervisor_someone_else_answers_for_home(fire):
    chief = fire.begin(fire.assign(supervisor_id=fire.ic.id))
    chief.submit()
    assert "Nobody is named" in chief.modal.errors["Home unit supervisor"]
    chief.submit({"Home unit supervisor": fire.ic})
    assert "different person" in chief.modal.errors["Home unit supervisor"]
    chief.submit({"Home unit supervisor": None, "Home unit supervisor, if": "District Ranger"})
    assert "Engine Boss → District Ranger → Cedar IC" in chief.modal.text


def test_a_requester_cannot_choose_themselves_for_an_open_line(fire):
    chief = fire.begin(fire.assign(supervisor_id=None))
    chief.submit({"Home unit supervisor": chief})
    assert "choose yourself" in chief.modal.errors["Home unit supervisor"]
    chief.submit({"Home unit supervisor": None, "Home unit supervisor, if": "Chief, Operations"})
    assert "choose yourself" in " ".join(chief.modal.errors.values())


def test_a_crew_passes_no_gacc_unless_the_center_says_so(fire):
    chief = fire.begin(fire.assign("Crew 7", kind="crew", leader_name="Crew Boss"))
    assert "Who must agree: Crew Boss → Duty Officer → Cedar IC" in chief.modal.text


@pytest.mark.slow
def test_a_crew_off_slack_passes_both_centers_and_nmac_when_directed(center, fire):
    chain = ["resource", "home_supervisor", "host_gacc", "sending_gacc", "gmac", "nmac", "ic"]
    fire.set_policy(f"[extension.chains]\ncrew = {chain}")
    crew = fire.assign("Crew 7", kind="crew", leader_name="Crew Boss", out_of_area=True)
    chief = fire.begin(crew, Also=["NMAC"])
    order = "Crew Boss → Duty Officer → Coordinator → Sending GACC → NMAC → Cedar IC"
    assert order in chief.modal.text
    chief.submit()
    chief.close()
    emailed = {"Their answer": "Yes", "How": "By email"}
    chief.tap("Record their answer")
    chief.submit(emailed)
    fire.home.tap("Approve")
    center.coordinator.tap("Approve")
    for name in ("Northern Desk", "NMAC Liaison"):
        center.coordinator.tap("Record their answer")
        center.coordinator.submit(emailed | {"Who gave it": name})
        center.coordinator.close()
    fire.ic.tap("Approve")
    assert "pass this on to Crew Boss, Northern Desk and NMAC Liaison" in chief.text
    assert pdf_text(chief.files[0].data).count("by email, recorded by Coordinator") == 2


@pytest.mark.slow
def test_twelve_people_are_one_chore_for_each_approver(center, fire):
    people = [center.user(f"Faller {number}") for number in range(1, 13)]
    ids = [fire.assign(person) for person in people]
    fire.chief.command("/mobdesk extend")
    fire.chief.tap("Extend all 12")
    fire.chief.submit({"Reason": ["Suppression"]})
    fire.chief.submit()
    for person in people[:-1]:
        assert "Faller 12" not in person.text
        person.tap("I agree")
    people[-1].tap("I decline")
    people[-1].submit()
    for approver in (fire.home, fire.ic):
        approver.tap("Approve all 11")
    for approver in (fire.home, fire.ic):
        assert approver.text.count("For your decision") == 1
        (pdf,) = approver.files
        assert pdf_text(pdf.data).count("Decisions") == 11
    assert [fire.read(each).last_work_day.day for each in ids] == [11] * 11 + [4]
    assert "Faller 2" not in pdf_text(people[0].files[0].data)


def test_in_a_batch_each_keeps_their_own_count(fire):
    fire.assign()
    fire.assign("Dozer Boss", first_day=date(2026, 6, 19))
    chief = fire.chief
    chief.command("/mobdesk extend")
    chief.tap("Choose several")
    chief.submit({"Who": ["Engine Boss", "Dozer Boss"]})
    chief.submit({"New last work day": "7/19", "Reason": ["Replacements"]})
    assert "Dozer Boss: That is day 31" in chief.modal.errors["New last work day"]
    chief.submit({"New last work day": "7/18"})
    chief.submit()
    assert "day 28, Sat Jul 18, off Jul 5-6" in chief.modal.text
    assert "day 30, Sat Jul 18, off Jul 3-4" in chief.modal.text


@pytest.mark.parametrize("how", ["released", "reassigned", "corrected", "cancelled"])
def test_a_change_to_the_assignment_voids_the_open_request(center, fire, how):
    assignment = fire.assign()
    fire.ask(assignment)
    fire.boss.tap("I agree")
    card = fire.home.last_message
    change = {
        "released": (actions.release, date(2026, 7, 2), 1),
        "reassigned": (actions.reassign, center.incident("Alkali")),
        "corrected": (actions.correct, Terms(date(2026, 6, 20), 14), False),
        "cancelled": (actions.cancel, "Never arrived"),
    }
    fire.change(assignment, *change[how])
    how = how.replace("ll", "l")
    assert how in card.text
    assert "Approve" not in card.buttons
    assert how in fire.chief.message("No longer applies").text
    assert not fire.read(assignment).extension_asked
    center.advance(days=2)
    assert "Needs an answer" not in fire.home.text


@pytest.mark.slow
@pytest.mark.parametrize("agrees", [True, False])
def test_a_reassignment_during_an_extension_waits_for_fresh_concurrence(center, fire, agrees):
    assignment, alkali = fire.assign(), center.incident("Alkali")
    fire.ask(assignment)
    fire.approve()
    assert not fire.change(assignment, actions.reassign, alkali)
    assert "Reassign Engine Boss to Alkali" in fire.boss.last_message.text
    fire.boss.tap("I agree")
    assert fire.read(assignment).incident_id == fire.id
    fire.home.tap("Approve" if agrees else "Deny")
    if not agrees:
        fire.home.submit({"Reason": "Too far"})
    assert fire.read(assignment).incident_id == (alkali if agrees else fire.id)


def test_a_draft_older_than_the_assignment_says_so(fire):
    assignment = fire.assign()
    fire.begin(assignment, "7/9")
    fire.change(assignment, actions.correct, Terms(date(2026, 6, 20), 14), False)
    fire.chief.submit()
    assert "They now say: Engine Boss, day 12 of 14" in fire.chief.modal.text
    assert not fire.read(assignment).extension_asked


@pytest.mark.slow
def test_twenty_hostile_names_with_no_supervisors_fit_slack(fire):
    hostile = "<!channel> & 火 " * 40
    ids = [fire.assign(f"{n} {hostile}"[:80], supervisor_id=None, kind="crew") for n in range(20)]
    chief = fire.begin(",".join(map(str, ids)), Note=hostile[:500].strip())
    labels = [label for label in chief.modal.labels if "supervisor" in label and "Slack" in label]
    assert len(labels) == 20
    chief.submit(dict.fromkeys(labels, hostile[:79]))
    chief.submit()
    assert "20 requests" in chief.last_message.text
