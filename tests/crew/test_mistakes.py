"""Every step of a crew call can be taken back, and those it affects are told."""

import pytest

from tests.crew.steps import ZONE, fill, named_crew, order, rotation
from tests.rig.papers import pdf_text


def open_call(center):
    center.coordinator.send_action("crew.call", "1")
    return center.coordinator


@pytest.mark.slow
def test_a_unit_takes_back_its_decline_and_the_others_are_asked_for_less(center, officers):
    order(center)
    salmon = officers["Salmon River"]
    salmon.tap("Decline")
    salmon.tap("Rejoin the call")
    assert "Asked for: 5 people (with 1 crew boss," in salmon.last_message.text
    assert "we now need 3 people (with 1 squad boss," in officers["Powell"].last_message.text
    assert "Stand down" in officers["Moose Creek"].last_message.text
    assert "Salmon River is back on the call" in center.coordinator.last_message.text


@pytest.mark.slow
def test_a_withdrawal_is_taken_back_with_its_names(center, officers):
    named_crew(center, officers)
    red = officers["Red River"]
    red.tap("Withdraw")
    red.tap("Rejoin the call")
    assert "Red River 2" in red.last_message.text
    assert "All the names are in" in center.coordinator.last_message.text
    assert "Stand down" in officers["Moose Creek"].last_message.text


@pytest.mark.slow
def test_a_silent_unit_is_brought_back_only_by_dispatch(center, officers):
    order(center)
    for name in ZONE.keys() - {"Lochsa", "Moose Creek"}:
        officers[name].tap("Accept")
    center.advance(minutes=10)
    assert "Rejoin the call" not in officers["Lochsa"].last_message.buttons
    dispatcher = open_call(center)
    dispatcher.tap("Open", near="Lochsa")
    dispatcher.tap("Ask again")
    assert "Asked for: 2 people" in officers["Lochsa"].last_message.text


@pytest.mark.slow
@pytest.mark.parametrize("button", ["Decline the order", "Cancel order"])
def test_a_closed_order_reopens_on_its_first_clock(center, officers, button):
    order(center)
    center.coordinator.tap(button)
    center.advance(minutes=5)
    center.coordinator.tap("Reopen order")
    assert "Names by: Wed Jul 1, 0930 MDT" in officers["Powell"].last_message.text
    center.advance(minutes=25)
    assert center.coordinator.message("Overdue: Fill or decline")


@pytest.mark.slow
def test_a_filled_order_canceled_by_mistake_is_filled_again(center, officers):
    named_crew(center, officers)
    fill(center)
    dispatcher = open_call(center)
    dispatcher.tap("Cancel order")
    dispatcher.tap("Reopen order")
    assert "back on. Your people are going" in officers["Powell"].last_message.text
    center.advance(hours=48)
    assert dispatcher.message("worked a shift?")


@pytest.mark.slow
def test_a_fill_is_undone_and_is_due_again(center, officers):
    named_crew(center, officers)
    fill(center)
    open_call(center).tap("Undo fill")
    assert "Hold your people" in officers["Powell"].last_message.text
    assert "Air center" not in officers["Powell"].last_message.text
    center.advance(minutes=30)
    assert center.coordinator.message("Overdue: Fill or decline")


@pytest.mark.slow
def test_a_shift_recorded_by_mistake_turns_the_rotation_back(center, officers):
    named_crew(center, officers)
    fill(center)
    dispatcher = open_call(center)
    dispatcher.tap("Record first shift")
    dispatcher.tap("Undo shift")
    assert rotation(center) == list(ZONE)
    assert "turned back" in center.channel.last_message.text
    dispatcher.send_action("crew.undo", "1:worked")
    assert "The order is filled. Open the call" in dispatcher.modal.text


@pytest.mark.slow
def test_a_new_meeting_place_reaches_the_units_and_the_manifest(center, officers):
    named_crew(center, officers)
    fill(center)
    dispatcher = open_call(center)
    dispatcher.tap("Change meeting")
    dispatcher.submit({"Where": "Fairgrounds at 1500"})
    assert "has changed" in officers["Powell"].message("Fairgrounds at 1500").text
    assert "Fairgrounds at 1500" in pdf_text(dispatcher.files[-1].data)


@pytest.mark.slow
def test_a_corrected_order_moves_its_clock_and_stands_down_who_may_not_go(center, officers):
    order(center)
    dispatcher = open_call(center)
    dispatcher.tap("Change order")
    dispatcher.submit({"Incident": "Ridge, C-4", "Who may": "Forest Service", "Order rec": "0850"})
    assert "Craigmont and Maggie Creek will be told to stand down" in dispatcher.modal.text
    dispatcher.submit()
    assert "Fill or decline by Wed Jul 1, 0920 MDT" in dispatcher.modal.text
    assert "Stand down" in officers["Craigmont"].last_message.text
    assert "Ridge, C-4" in officers["Moose Creek"].last_message.text
    assert "corrected the order" in officers["Salmon River"].last_message.text


def test_a_removed_district_returns_to_its_place(center, officers):
    dispatcher = center.coordinator
    dispatcher.send_action("crew.districts", None)
    dispatcher.tap("Remove", near="Powell")
    dispatcher.tap("Restore")
    assert rotation(center) == list(ZONE)
