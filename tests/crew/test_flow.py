"""A crew call over the wire, with the Grangeville guide's eight districts."""

from datetime import timedelta

import pytest

from tests.crew.steps import (
    LEAD,
    TABLE,
    ZONE,
    add,
    fill,
    give,
    named_crew,
    order,
    propose,
    rotation,
)
from tests.rig.papers import pdf_text
from workflows.crew.share import Share
from workflows.engine.setup import set_up


def test_a_coordinator_enters_and_orders_the_districts(center):
    dispatcher, officer = center.coordinator, center.user("Duty Officer")
    dispatcher.command("/mobdesk crew")
    for name, place in [("Powell", None), ("Lochsa", 1), ("lochsa", None)]:
        dispatcher.tap("Add a district")
        answers = {"Name": name, "Allotment": 3, "Is it": "Yes", "Duty": [officer], "Place": place}
        dispatcher.submit(answers)
    assert dispatcher.modal.errors == {
        "Name": "Another district is named lochsa. Rename one of them."
    }
    dispatcher.submit({"Name": "Jumpers", "Kind": "A fallback"})
    assert "Fallback: Jumpers" in dispatcher.modal.text
    assert rotation(center) == ["Lochsa", "Powell", "Jumpers"]
    dispatcher.tap("Change", near="Lochsa")
    dispatcher.submit({"Place": 2})
    assert rotation(center) == ["Powell", "Lochsa", "Jumpers"]
    dispatcher.tap("Remove", near="Powell")
    assert "1. Lochsa" in dispatcher.modal.text


def test_availability_is_asked_for_at_0800_and_escalates_at_0900(center, officers):
    powell, lochsa, red = officers["Powell"], officers["Lochsa"], officers["Red River"]
    center.advance_to("2026-07-02 07:59")
    assert not powell.messages
    center.advance_to("2026-07-02 08:00")
    assert "Due Thu Jul 2, 0900 MDT" in powell.last_message.text
    powell.tap("Post the same")
    red.tap("Post nobody")
    lochsa.tap("Post")
    assert lochsa.modal.values["People available"] == "5"
    lochsa.submit({"People": 2, "ICT5s": 3})
    assert "more than the 2" in lochsa.modal.errors["ICT5s"]
    lochsa.submit({"ICT5s": 0})
    assert "posted 32 people" in lochsa.modal.text
    center.advance_to("2026-07-02 09:00")
    late = center.coordinator.last_message.text
    assert [name for name in ZONE if name not in late] == ["Powell", "Red River", "Lochsa"]
    assert len(powell.messages) == 1


def test_availability_follows_the_center_to_another_zone(center):
    officer = center.user("Duty Officer")
    add(center, "Powell", 3, officer)
    with center.acting(center.admin) as act:
        set_up(act, "national", "America/Los_Angeles", [center.coordinator.id], center.channel.id)
    center.settle()
    assert "Due Wed Jul 1, 0900 PDT" in officer.last_message.text


def test_nobody_is_asked_out_of_season_and_asking_resumes_on_1_june(center):
    officer = center.user("Duty Officer")
    center.now += timedelta(days=91, hours=-3)
    add(center, "Powell", 3, officer)
    center.advance_to("2026-10-03 12:00")
    assert all("Wed Sep 30" in message.text for message in officer.messages)
    seen = len(officer.messages)
    center.restart(down_for=timedelta(days=239))
    center.advance_to("2027-06-01 08:00")
    assert (seen, len(officer.messages)) == (2, 3)
    assert "Tue Jun 1" in officer.last_message.text


@pytest.mark.wire
def test_from_order_to_manifest_to_the_turn_and_into_next_year(center, officers):
    proposal = propose(center)
    assert "Proposed crew of 20. Fill or decline by Wed Jul 1, 0930 MDT" in proposal
    assert "Lochsa: 2 people" in proposal
    assert "Not asked: Moose Creek" in proposal
    center.coordinator.submit(times=2)
    center.coordinator.close()
    asked = officers["Salmon River"].last_message.text
    for words in ("5 people (with 1 crew boss,", "3 radios", "Names by: Wed Jul 1, 0930 MDT"):
        assert words in asked
    assert not officers["Moose Creek"].messages
    for name, positions in TABLE.items():
        give(officers[name], positions)
    assert "All the names are in" in center.coordinator.last_message.text
    assert "⚠️" not in fill(center)
    text = pdf_text(center.coordinator.files[-1].data)
    # 20 x (170 + 45 + 20) + 7 x 50
    assert "5,050 lb of the 5,300 lb allowed" in text
    assert "1 Salmon River 0 Salmon River CRWB F 3 170 45 20" in text
    assert "Air center at 1400" in officers["Lochsa"].last_message.text
    assert rotation(center) == list(ZONE)

    center.advance(hours=48)
    center.coordinator.message("worked a shift?").tap("Record first shift")
    turned = [*list(ZONE)[4:], *list(ZONE)[:4]]
    assert "1. Maggie Creek" in center.channel.last_message.text
    center.coordinator.send_action("crew.worked", "1")
    center.restart(down_for=timedelta(days=340))
    assert rotation(center) == turned


@pytest.mark.slow
def test_a_cancelled_order_stands_everyone_down_and_turns_nothing(center, officers):
    named_crew(center, officers, body=190)
    assert "The crew is 150 lb over the 5,300 lb limit" in fill(center)
    assert "OVER WEIGHT" in pdf_text(center.coordinator.files[-1].data)
    center.coordinator.tap("Cancel order")
    assert "Stand down" in officers["Powell"].last_message.text
    center.coordinator.send_action("crew.worked", "1")
    assert "was canceled" in center.coordinator.modal.text
    assert rotation(center) == list(ZONE)


@pytest.mark.slow
def test_a_decline_moves_the_crew_boss_down_and_brings_in_the_last_district(center, officers):
    order(center)
    before = officers["Powell"].last_message.element("Decline")["value"]
    officers["Salmon River"].tap("Decline")
    assert "We need more from you: " in officers["Powell"].last_message.text
    assert "1 crew boss" in officers["Powell"].last_message.text
    assert "1 squad boss" in officers["North Fork"].last_message.text
    assert officers["Moose Creek"].messages
    assert "Salmon River declined. Now asking Powell" in center.coordinator.last_message.text
    officers["Powell"].send_action("crew.decline", before)
    assert "changed since you saw it" in officers["Powell"].modal.text


@pytest.mark.slow
def test_silence_loses_the_positions_and_the_clock_then_falls_on_dispatch(center, officers):
    order(center)
    for name in TABLE.keys() - {"Red River", "Lochsa"}:
        officers[name].tap("Accept, names later")
    officers["Lochsa"].tap("Give names")
    center.advance(minutes=9)
    assert not officers["Moose Creek"].messages
    center.advance(minutes=1)
    assert "No answer from Red River. Now" in center.coordinator.last_message.text
    assert "Answer by: Wed Jul 1, 0920 MDT" in officers["Moose Creek"].last_message.text
    officers["Red River"].send_action("crew.names", "6")
    assert "off this call" in officers["Red River"].modal.text
    center.advance_to("2026-07-01 09:30")
    assert "Overdue: Fill or decline" in center.coordinator.last_message.text
    assert "Overdue: Names from Powell" in officers["Powell"].last_message.text


@pytest.mark.slow
def test_a_unit_that_has_named_its_people_can_be_asked_for_more(center, officers):
    named_crew(center, officers)
    lochsa = officers["Lochsa"]
    officers["Red River"].tap("Withdraw")
    assert "Asked for: 3 people" in lochsa.last_message.text
    lochsa.tap("Accept, names later")
    center.advance(minutes=24)
    assert "Names from Lochsa" in lochsa.last_message.text
    lochsa.tap("Decline the rest")
    assert "Named 2 people, 1 six-pack. No more to give." in center.coordinator.last_message.text


@pytest.mark.slow
def test_downtime_is_not_silence(center, officers):
    order(center)
    center.restart(down_for=timedelta(minutes=14))
    assert "Answer by: Wed Jul 1, 0924 MDT" in officers["Powell"].last_message.text


def test_short_names_go_to_others_and_too_many_are_refused(center, officers):
    order(center)
    powell = officers["Powell"]
    give(powell, ["", "", "", ""])
    assert "room for 3" in powell.modal.errors["People, one to a line"]
    powell.submit({"People": "One, F, 2, 20"})
    assert "Line 1" in powell.modal.errors["People, one to a line"]
    powell.submit({"People": "One, F, 2, FFT2, 150, 50, 20\nTwo, M, 1"})
    assert "pack is 50 lb, over the 45 lb limit" in powell.modal.text
    assert "short 1 person, 1 squad boss" in powell.modal.text
    powell.submit()
    assert "1 squad boss" in officers["North Fork"].last_message.text
    assert "Asked for: 3 people" in officers["Lochsa"].last_message.text
    center.coordinator.send_action("crew.fill", "1")
    assert "can't fill the order yet" in center.coordinator.modal.text


@pytest.mark.slow
def test_smokejumpers_then_a_neighbor_then_nobody(center):
    officer, dispatcher = center.user("Duty Officer"), center.coordinator
    add(center, "Powell", 3, officer, Share(12, 1, 0, 3, 3, 3, 4, 3))
    add(center, "Lochsa", 3, officer, Share())
    add(center, "Smokejumpers", 0)
    add(center, "Payette", 0)
    order(center)
    center.advance(minutes=1)
    officer.tap("Accept, names later")
    center.advance(minutes=15)
    for unit in ("Smokejumpers", "Payette"):
        card = dispatcher.message(f"Phone {unit}.")
        assert "Asked for: 6 people" in card.text
        card.tap("Decline")
    assert "short 6 people. Phone Lochsa" in dispatcher.last_message.text
    officer.command("/mobdesk crew")
    officer.tap("Post", near="Lochsa")
    officer.submit({"People": 3})
    assert "Lochsa: crew for Ridge" in officer.last_message.text
    dispatcher.message("Payette: crew").tap("Ask again")
    assert "Asked for: 3 people" in dispatcher.message("Phone Payette.").text
    dispatcher.tap("Decline the order")
    count = len(dispatcher.messages)
    center.advance(hours=2)
    assert len(dispatcher.messages) == count


def test_a_forest_service_detail_and_a_second_order_at_once(center, officers):
    order(center, **{"Who may go": "Forest Service only"})
    assert not officers["Craigmont"].messages
    # Salmon River's five, its crew boss among them, are all on the first crew.
    assert "Not asked: Salmon River" in propose(center, incident="Butte, C-1")


@pytest.mark.slow
def test_withdrawing_from_a_filled_crew_reopens_the_call(center, officers):
    named_crew(center, officers)
    fill(center)
    give(officers["Lochsa"], ["", ""], body=160, button="Change names")
    assert "5,030 lb" in pdf_text(center.coordinator.files[-1].data)
    center.advance(hours=1)
    officers["Red River"].tap("Withdraw")
    assert "the call is open again" in center.coordinator.last_message.text
    assert "Names by: Wed Jul 1, 1030 MDT" in officers["Moose Creek"].last_message.text


@pytest.mark.slow
def test_only_the_unit_or_a_coordinator_answers_and_weights_stay_with_dispatch(center, officers):
    order(center)
    other, guest = officers["Lochsa"], center.user("Guest", guest=True)
    for route, ref in [
        ("crew.decline", "1:1"),
        ("crew.names", "1"),
        ("crew.ask", "1"),
        ("crew.post-nobody", "1"),
        ("crew.send-manifest", "1"),
        ("crew.cancel", "1"),
        ("crew.remove", "1"),
        ("crew.order", None),
    ]:
        other.send_action(route, ref)
        assert "Only " in other.modal.text
    guest.send_action("crew.call", "1")
    assert "Only " in guest.modal.text


def test_odd_text_at_its_limits_stays_text(center):
    odd = "<!channel> & Ñ火*" * 20
    officer = center.user("Duty Officer")
    add(center, odd[:40], 3, officer, Share(20, 1, 0, 3, 3, 3, 4, 3))
    order(center, incident=odd[:80])
    positions = ["CRWB", LEAD, LEAD, LEAD, *[""] * 16]
    officer.tap("Give names")
    lines = [f"{n}{odd[:58]}, X, 1, {held}, 150, 99, 99" for n, held in enumerate(positions)]
    officer.submit({"People": "\n".join(lines), "Vehicle": odd[:100]})
    officer.submit()
    fill(center)
    assert odd[:80].strip() in officer.last_message.text
    assert "<!channel>" in pdf_text(center.coordinator.files[-1].data)
