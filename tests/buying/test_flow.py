"""Chapter 20, BUYTs Rotation Process."""

import pytest

from tests.rig.center import MOUNTAIN, at
from tests.team.steps import hub
from workflows.buying.policy import BuyingPolicy
from workflows.buying.rules import on_call
from workflows.engine.policy import load

POLICY = load()[BuyingPolicy]


@pytest.fixture
def coordinator(center):
    hub(center.coordinator, "Buying teams")
    center.coordinator.tap("Enter the rotation")
    center.coordinator.submit(
        {"Teams, in order": "1. A\n2. B\nC\nD\nE", "On call since": "7/1 0800"}
    )
    return center.coordinator


def record(person, answers):
    hub(person, "Buying teams")
    person.tap("Record order or pass")
    person.submit(answers)


@pytest.mark.parametrize(
    ("now", "team", "until"),
    [
        ("2026-11-03 13:59", "A", "2026-11-03 14:00"),
        ("2026-11-03 14:00", "B", "2026-11-17 14:00"),
        ("2026-12-01 14:00", "A", "2026-12-15 14:00"),
    ],
)
def test_it_turns_every_14_days_at_the_same_clock_hour(now, team, until):
    found = on_call("ABC", at("2026-10-20 14:00"), at(now), MOUNTAIN, POLICY)
    assert (found.team, found.until) == (team, at(until))


@pytest.mark.wire
def test_an_order_starts_the_next_teams_14_days(center, coordinator):
    center.advance_to("2026-07-07 14:30")
    record(coordinator, {"When": "1400", "Incident or reason": "Cedar"})
    coordinator.submit()
    assert "B is on call until Tue Jul 21, 1400 MDT" in coordinator.modal.text
    assert "A was ordered Tue Jul 7, 1400 MDT: Cedar" in center.channel.last_message.text
    center.advance(hours=1)
    assert coordinator.message("Tell buying teams B, C and D")


def test_a_team_that_passes_waits_for_its_slot_and_a_slip_is_undone(center, coordinator):
    record(coordinator, {"What happened": "It passed"})
    coordinator.submit()
    assert "Then: C, D, E, A" in coordinator.modal.text
    coordinator.tap("Undo last change")
    assert "A is on call until Wed Jul 15, 0800 MDT" in coordinator.modal.text
    center.advance(hours=2)
    assert not any("Tell buying teams" in message.text for message in coordinator.messages)


def test_what_cannot_be_is_refused_beside_its_field(coordinator):
    record(coordinator, {"When": "6/30 1200"})
    assert "last changed Wed Jul 1, 0800" in coordinator.modal.errors["When"]
    hub(coordinator, "Buying teams")
    coordinator.tap("Reorder")
    coordinator.submit({"Teams, in order": "A\nB\na"})
    assert "listed twice" in coordinator.modal.errors["Teams, in order"]


@pytest.mark.slow
def test_each_turn_with_no_order_is_told_once(center, coordinator):
    def told():
        return [each.text for each in coordinator.messages if "time on call is up" in each.text]

    center.advance_to("2026-07-15 07:59")
    assert not told()
    center.advance_to("2026-07-15 08:00")
    assert "A's time on call is up. Tell B, C and D." in center.channel.last_message.text
    center.advance_to("2026-07-29 08:00")
    assert len(told()) == 2
    assert "Tell C, D and E" in told()[1]
