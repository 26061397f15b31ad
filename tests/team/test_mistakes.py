"""Each thing done to an order can be put right, and none of that wins a team more days."""

from datetime import timedelta

import pytest

from storage.team import Team, TeamOrder
from tests.team.steps import GB, add_team, change_dates, details, hub, order, release
from workflows.team import teams


def test_the_time_needed_is_corrected_and_the_calendar_follows(center, ic, team, cedar):
    order(center, team, cedar, "2026-07-12 18:00")
    change_dates(center.coordinator, {"Date and time needed": "7/2 1800"})
    center.coordinator.submit()
    card = ic.message("changed the dates").text
    for fact in ("Needed: Thu Jul 2, 1800 MDT", "Day 1: Fri Jul 3", "Last work day: Thu Jul 16"):
        assert fact in card


def test_before_day_1_the_ic_can_move_the_arrival_but_not_the_order(center, ic, team, cedar):
    order(center, team, cedar, "2026-07-01 18:00")
    hub(ic, "Open")
    ic.tap("Change dates")
    assert "Date and time needed" not in ic.modal.labels
    ic.submit({"Day the IC arrives": "7/2"})
    ic.submit()
    assert "Day 1: Fri Jul 3" in ic.modal.text


def test_the_ic_can_shorten_and_only_someone_else_can_put_the_days_back(center, ic, out):
    change_dates(ic, {"Length in days": 10})
    ic.submit()
    change_dates(ic, {"Length in days": 14, "Reason": "My slip"})
    assert "adds work days, so someone else" in ic.modal.errors["Length in days"]
    change_dates(center.coordinator, {"Length in days": 14, "Reason": "The IC's slip"})
    center.coordinator.submit()
    assert "Day 1 of 14" in center.coordinator.modal.text


def test_a_coordinator_gains_nothing_for_a_team_they_lead(center, team, out):
    coordinator = center.coordinator
    with center.acting(coordinator) as act:
        same = {"name": team.name, "kind": "cimt", "area": GB}
        teams.save(act, act.get(Team, team.id), **same, deputy_id=coordinator.id)
    change_dates(coordinator, {"Day the IC arrives": "7/7", "Reason": "More time"})
    assert "someone else must enter it" in coordinator.modal.errors["Day the IC arrives"]
    coordinator.send_action("team.cancel", str(out))
    coordinator.submit({"Reason": "Start over"})
    assert "Ask another coordinator" in coordinator.modal.text + str(coordinator.modal.errors)


def test_an_order_cannot_be_moved_into_the_rest_before_it(center, ic, team, cedar, out):
    center.now += timedelta(days=14)
    release(ic)
    order(center, team, cedar, "2026-07-23 08:00")
    change_dates(center.coordinator, {"Date and time needed": "7/20 0800"})
    assert "free on Thu Jul 23" in center.coordinator.modal.errors["Day the IC arrives"]


@pytest.mark.slow
def test_a_release_is_undone_with_its_plan_and_its_reminders(center, ic, out):
    center.now += timedelta(days=3)
    release(ic, home="7/7")
    ic.tap("Undo release")
    for fact in ("Day 4 of 14", "IC home: Wed Jul 15"):
        assert fact in ic.modal.text
    assert "undid the release" in center.channel.last_message.text
    center.advance_to("2026-07-15 12:00")
    assert center.coordinator.message("Transfer command")
    assert "is free to roster" not in center.channel.text


@pytest.mark.slow
def test_a_canceled_order_is_restored_until_the_team_has_another(center, ic, team, cedar, out):
    coordinator = center.coordinator
    details(coordinator, "Cancel order")
    coordinator.submit({"Reason": "Wrong team"})
    coordinator.tap("Restore order")
    assert "Day 1 of 14" in ic.message("undid the cancellation").text
    details(coordinator, "Cancel order")
    coordinator.submit({"Reason": "Rain"})
    order(center, team, cedar, "2026-07-02 18:00")
    coordinator.send_action("team.reopen", str(out))
    assert "has had another order since" in coordinator.modal.text


def test_a_reassignment_is_undone_and_the_turn_counts_once(center, ic, team, cedar):
    first, coordinator = order(center, team, cedar, area="Southwest"), center.coordinator
    center.incident("Alkali")
    hub(coordinator, "Open")
    coordinator.tap("Reassign")
    coordinator.submit({"Incident": "Alkali", "Date and time needed": "1800"})
    coordinator.submit()
    details(coordinator, "Undo reassignment")
    assert "stays on Cedar" in ic.last_message.text
    assert "Cedar, day 1 of 14" in ic.home().text
    with center.reading() as act:
        filled = [bool(act.get(TeamOrder, each).filled_at) for each in (first, first + 1)]
    assert filled == [True, False]


def test_a_longer_rest_is_undone(center, ic, out):
    details(center.coordinator, "Lengthen rest")
    center.coordinator.submit({"Day the team is free": "7/30", "Reason": "Wrong team"})
    details(center.coordinator, "Undo rest changes")
    assert "is now free on Thu Jul 23" in ic.last_message.text


def test_a_team_cannot_take_the_name_of_an_area(center):
    add_team(center)
    hub(center.coordinator, "Add a team")
    center.coordinator.submit({"Team name": "southwest", "Home area": GB})
    assert "Southwest is an area" in center.coordinator.modal.errors["Team name"]
