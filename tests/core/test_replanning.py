"""What must follow an incident when it is reopened, changes zone, or changes hands."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from storage.engine.incident import Incident, Role
from storage.team import TeamOrder
from tests.assignment.steps import Fire
from tests.clock.test_flow import start
from tests.entrapment.steps import record, send
from tests.ics209.steps import LARGE, ask, fill_in, reminders, update
from tests.roster.steps import Desk
from tests.team.steps import add_team, order, release
from workflows.incident import closing, roles
from workflows.team.days import change_dates
from workflows.team.status import tour_of


def change(center, incident_id, action, *args):
    with center.acting(center.coordinator) as act:
        action(act, act.get(Incident, incident_id), *args)
    center.settle()


def close_and_reopen(center, incident_id):
    change(center, incident_id, closing.close_out)
    change(center, incident_id, closing.reopen)


def edit_incident(center, answers):
    ask(center.coordinator)
    center.coordinator.tap("Update")
    assert "Saved" in fill_in(center.coordinator, answers)


def owed(person):
    person.command("/mobdesk status")
    return person.modal.text


def told(person, text):
    return [message.text for message in person.messages if text in message.text]


@pytest.fixture
def fire(center):
    return Fire(center)


@pytest.mark.slow
def test_reopening_brings_back_the_question_that_a_withdrawn_request_had_silenced(center, fire):
    assignment = fire.seed()
    center.advance_to("2026-07-11 09:00")
    fire.chief.send_action("extension", str(assignment))
    fire.chief.submit({"Reason": ["Replacements"]})
    fire.chief.submit()
    assert "Extend or release" not in owed(fire.ic)
    close_and_reopen(center, fire.id)
    assert "Extend or release Engine Boss" in owed(fire.ic)
    center.advance_to("2026-07-15 08:00")
    assert "past the last approved day" in fire.ic.last_message.text


def test_reopening_brings_back_the_negotiation(center):
    desk = Desk(center).order()
    close_and_reopen(center, desk.incident_id)
    assert "Hold the pre-mobilization call" in owed(desk.ic)


def restart_under(center, tmp_path, policy):
    center.restart()
    (file := tmp_path / "unit.toml").write_text(policy)
    center.restart(policy_file=file)


def test_a_changed_schedule_reaches_an_open_negotiation(center, tmp_path):
    desk = Desk(center).order()
    restart_under(center, tmp_path, "[negotiation.schedule]\nremind_hours_before = [2.5]\n")
    center.advance_to("2026-07-01 09:29")
    before = len(desk.ic.messages)
    center.advance(minutes=1)
    assert len(desk.ic.messages) == before + 1
    assert "Hold the pre-mobilization call" in desk.ic.last_message.text


def test_a_changed_schedule_reaches_a_waiting_approval(center, fire, tmp_path):
    assignment = fire.seed()
    fire.chief.send_action("extension", str(assignment))
    fire.chief.submit({"Reason": ["Replacements"]})
    fire.chief.submit()
    restart_under(center, tmp_path, "[approval]\nremind_hours_after = [2]\n")
    center.advance_to("2026-07-01 10:59")
    assert not told(fire.boss, "Needs an answer")
    center.advance(minutes=1)
    assert len(told(fire.boss, "Needs an answer")) == 1


def test_reopening_restarts_only_the_clocks_that_closing_stopped(center, fire):
    for aircraft in ("N1", "N2"):
        start(fire.chief, "File a SAFECOM", {"Aircraft": aircraft, "Incident": "Cedar"})
    fire.chief.tap("Stop")
    close_and_reopen(center, fire.id)
    assert "N1" in owed(fire.chief)
    assert "N2" not in owed(fire.chief)
    assert "Due Thu Jul 2, 0900 MDT" in owed(fire.chief)


def test_no_clock_starts_on_an_incident_closed_while_the_form_was_open(center, fire):
    fire.chief.command("/mobdesk clock")
    fire.chief.tap("Start a timer")
    fire.chief.submit({"Which timer": "File a SAFECOM"})
    fire.chief.fill({"Aircraft": "N1", "Incident": "Cedar"})
    change(center, fire.id, closing.close_out)
    fire.chief.submit()
    assert fire.chief.modal.errors == {"Incident": "Cedar is closed."}


@pytest.mark.slow
@pytest.mark.parametrize("closed_first", [False, True])
def test_an_unsent_amendment_is_owed_whether_or_not_the_incident_is_closed(
    center, fire, closed_first
):
    record(fire.boss)
    send(fire.boss)
    if closed_first:
        change(center, fire.id, closing.close_out)
    fire.boss.send_action("entrapment.details", "1")
    fire.boss.fill({"Location": "Division B"})
    fire.boss.tap("Skip to review")
    fire.boss.submit()
    if not closed_first:
        change(center, fire.id, closing.close_out)
    center.advance_to("2026-07-02 09:00")
    assert "Overdue: Amendment 1" in fire.boss.last_message.text


@pytest.mark.slow
def test_a_corrected_zone_moves_assignments_teams_and_daily_clocks(center, fire):
    fire.seed()
    leader = center.user("Team IC")
    order(center, add_team(center, ic=leader), fire.id)
    start(fire.chief, "Submit the situation", {"Incident": "Cedar"})
    edit_incident(center, {"Time zone": "Eastern"})
    assert "Due Wed Jul 1, 1700 EDT" in owed(fire.chief)
    fire.chief.send_action("clock.stop", "1")
    assert "Due Wed Jul 15, 1200 EDT" in owed(leader)
    center.advance_to("2026-07-10 06:00")
    assert "Due Tue Jul 14, 2359 EDT" in fire.boss.last_message.text


@pytest.mark.slow
def test_a_corrected_zone_tells_no_notice_twice(center, fire):
    fire.seed()
    center.advance_to("2026-07-14 08:30")
    edit_incident(center, {"Time zone": "Pacific"})
    center.advance_to("2026-07-14 20:00")
    assert len(told(fire.boss, "is your last work day")) == 1


def test_a_corrected_zone_moves_the_evening_reminder_of_a_national_209(center):
    filer = center.user("Situation Unit Leader")
    center.incident("Cedar", filer=filer)
    update(filer, LARGE)
    edit_incident(center, {"Time zone": "Eastern"})
    center.advance_to("2026-07-01 16:00")
    [reminder] = reminders(filer)
    assert "Due Thu Jul 2, 0400 EDT" in reminder.text


def test_a_renamed_incident_is_reminded_of_by_its_new_name(center, fire):
    leader = center.user("Team IC")
    order(center, add_team(center, ic=leader), fire.id)
    edit_incident(center, {"Incident name": "Juniper"})
    assert "Transfer command: Team 1 on Juniper" in owed(leader)


def test_a_new_ic_is_told_what_the_last_one_was_reminded_of(center, fire):
    fire.seed()
    center.advance_to("2026-07-11 09:00")
    heard, relief = len(fire.boss.messages), center.user("Relief IC")
    change(center, fire.id, roles.set_roles, {Role.IC: [relief.id]})
    [reminder] = told(relief, "Extend or release Engine Boss")
    assert "Due Tue Jul 14, 2359 MDT" in reminder
    assert len(fire.boss.messages) == heard


def test_a_new_filer_is_not_reminded_ahead_of_time(center):
    incident_id, filer = center.incident("Cedar"), center.user("Situation Unit Leader")
    update(center.coordinator, LARGE)
    change(center, incident_id, roles.set_roles, {Role.FILER: [filer.id]})
    assert reminders(filer) == []


@pytest.mark.slow
def test_a_notice_delayed_by_downtime_still_names_the_right_day(center):
    leader = center.user("Team IC")
    order(center, add_team(center, ic=leader), center.incident("Cedar"))
    center.advance_to("2026-07-14 18:00")
    release(leader)
    center.restart(down_for=timedelta(days=10, hours=18))
    late = leader.last_message.text
    assert "Late reminder" in late
    assert "Thu Jul 23" in late
    assert "tomorrow" not in late


@pytest.mark.slow
def test_a_later_first_day_keeps_the_roster_chased(center):
    desk = Desk(center).order()
    center.advance_to("2026-07-04 09:00")
    assert "Hold the pre-mobilization call" not in owed(desk.ic)
    with center.acting(center.coordinator) as act:
        tour = tour_of(act, act.get(TeamOrder, desk.order_id))
        change_dates(tour, replace(tour.terms, first_day=date(2026, 7, 6)), "A late flight")
    assert "Hold the pre-mobilization call" in owed(desk.ic)
