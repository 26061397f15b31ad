from datetime import date, timedelta

import pytest

from storage.engine.incident import IncidentRole, Role
from tests.entrapment.steps import record
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms


def test_the_coordinator_sees_everything_in_order_of_urgency(center, season):
    record(season.boss, "6/29 1600")
    home = center.coordinator.home().text
    expected = [
        "Life safety overdue\nEntrapment report for Cedar",
        "1 overdue",
        "Next 24 hours: 1\nCedar: initial 209 for Wed Jul 1",
        "Timing out Fri Jul 3: 1",
        "Timing out Sat Jul 4: 1",
        "On days off (R&R): 1",
        "Available Fri Jul 3",
    ]
    places = [home.index(text) for text in expected]
    assert places == sorted(places)


def test_someone_is_free_again_after_their_days_off_until_they_go_out(center, season):
    center.advance_to("2026-07-03 09:00")
    assert "Available again: 1\nFaller 2" in center.coordinator.home().text
    with center.acting(center.coordinator) as act:
        actions.record(act, season.cedar, Details("Faller 2", Terms(date(2026, 7, 4), 14)))
    assert "Available again:" not in center.coordinator.home().text


def test_an_ic_sees_their_incident_and_a_supervisor_their_people(center, season):
    for person in (season.ic, season.supervisor):
        home = person.home().text
        assert "Timing out Fri Jul 3" in home
        assert "Dozer" not in home
        assert "Faller" not in home
    assert "209" not in season.supervisor.home().text.replace("ICS-209", "")
    assert "Timing out" not in season.boss.home().text
    season.ic.send_action("desk.list#0", f"off:{season.alkali}")
    assert "Only a coordinator or that incident's IC" in season.ic.modal.text


def test_the_board_filters_by_incident(center, season):
    center.coordinator.home().tap("Pick an incident")
    center.coordinator.submit({"Incident": "Alkali"})
    assert "Dozer 7" in center.coordinator.modal.text
    assert "Cedar" not in center.coordinator.modal.text


def test_a_row_is_acted_on_where_it_stands(center, season):
    center.coordinator.home().tap("Filed", near="Next 24 hours")
    assert "initial 209" not in center.coordinator.home_as_is.text


@pytest.mark.slow
def test_a_long_list_is_counted_and_paged(center, season):
    with center.acting(center.coordinator) as act:
        for number in range(101):
            actions.record(
                act, season.cedar, Details(f"Crew {number}", Terms(date(2026, 6, 22), 14))
            )
    coordinator = center.coordinator
    coordinator.home().tap("See all", near="Timing out Sun Jul 5: 99+")
    seen = coordinator.modal.text.count("Crew ")
    while "Next" in coordinator.modal.buttons:
        coordinator.tap("Next")
        seen += coordinator.modal.text.count("Crew ")
    assert seen == 101


def test_an_undelivered_message_stays_on_the_board_until_dismissed(center, season):
    center.channel.archive()
    center.advance_to("2026-07-02 07:00")
    center.coordinator.home().tap("Open", near="the channel is archived")
    center.coordinator.tap("Dismiss")
    assert "Not delivered" not in center.coordinator.home().text


def test_the_digest_is_quiet_when_there_is_nothing(center):
    center.advance(days=3)
    assert center.channel.messages == []


@pytest.mark.slow
def test_the_digest_names_the_209s_and_keeps_people_and_accidents_out(center, season):
    record(season.boss)
    center.advance_to("2026-07-02 06:59")
    assert center.channel.messages == []
    center.advance(minutes=1)
    [digest] = center.channel.messages
    assert "Cedar: initial 209" in digest.text
    assert "Timing out Fri Jul 3: 1" in digest.text
    assert "ntrapment" not in digest.text
    assert "Engine Boss" not in digest.text


def test_a_digest_missed_in_downtime_is_posted_once_and_a_restart_adds_none(center, season):
    center.restart(down_for=timedelta(days=2))
    center.restart()
    assert len([m for m in center.channel.messages if "Morning digest" in m.text]) == 1


@pytest.mark.slow
def test_escalations_follow_the_duty_and_life_safety_reaches_everyone(center, season):
    day, night = center.coordinator, center.user("Night Coordinator")
    center.admin.command("/mobdesk setup")
    center.admin.submit()
    center.admin.submit({"Coordinators": [day, night]})
    center.admin.submit()
    center.admin.submit()
    day.home().tap("Handover")
    day.tap("Hand over")
    day.submit({"Anything": "Cedar is slow <!channel>"})
    assert "Cedar is slow <!channel>" in night.last_message.text
    assert "Cedar: initial 209" in night.last_message.text
    center.advance_to("2026-07-02 08:30")
    assert [m for m in night.messages if "Not confirmed: Cedar" in m.text]
    assert not [m for m in day.messages if "Not confirmed: Cedar" in m.text]
    record(season.boss, "now")
    assert "Entrapment on Cedar" in day.last_message.text
    night.update(deleted=True)
    assert "Nobody has taken the duty" in day.home().text


def test_the_first_lines_say_what_is_late_next_and_free(center, season):
    center.advance_to("2026-07-03 09:00")
    lines = center.coordinator.home().text.splitlines()
    at = lines.index("The board") + 1
    # Cedar's 209 is late, and Engine Boss must be extended or released by tonight.
    assert lines[at : at + 4] == [
        "1 overdue · 1 due in 24 h",
        "1 timing out today · 1 available again",
        "Next: Extend or release Engine Boss on Cedar, due Fri Jul 3, 2359 MDT",
        "Nobody has taken the duty",
    ]


def test_a_209_with_no_filer_falls_to_the_ic_and_is_on_their_home_once(center, season):
    assert "Unassigned, so it goes to Incident Commander." in center.coordinator.home()
    home = season.ic.home().text
    assert home.count("Cedar: initial 209 for Wed Jul 1\nDue") == 1
    assert home.index("Cedar: initial 209") < home.index("Your incident")
    with center.acting() as act:
        filer = IncidentRole(incident_id=season.cedar, role=Role.FILER, person_id=season.boss.id)
        act.add(filer)
    home = season.ic.home().text
    assert home.index("Cedar: initial 209") > home.index("Your incident")
    assert "Assigned to Engine Boss." in home


def test_a_supervisor_reaches_people_who_are_not_yet_timing_out(center):
    supervisor, cedar = center.user("Home Unit Supervisor"), center.incident("Cedar")
    with center.acting(center.coordinator) as act:
        fresh = Details("Faller 1", Terms(date(2026, 7, 1), 14), supervisor_id=supervisor.id)
        actions.record(act, cedar, fresh)
    supervisor.home().tap("All my people")
    assert "Faller 1 on Cedar" in supervisor.modal


def test_an_incident_leads_to_its_board_and_is_found_again_once_closed(center, season):
    coordinator = center.coordinator
    coordinator.command("/mobdesk incident")
    coordinator.tap("Open", near="Alkali")
    assert {"Assignments", "Timeline", "History"} <= set(coordinator.modal.buttons)
    coordinator.tap("Board")
    assert "Dozer 7" in coordinator.modal
    for label in ("Back", "Close out", "Close out"):
        coordinator.tap(label)
    coordinator.command("/mobdesk incident")
    coordinator.tap("Closed incidents")
    for label in ("Open", "Reopen", "Reopen"):
        coordinator.tap(label)
    assert "Reopened" in coordinator.modal


def test_a_long_title_is_cut_in_the_bar_and_whole_below_it(center):
    name, me = "NorthForkOfTheShoshoneRiver", center.coordinator
    me.send_action("desk.board", str(center.incident(name)))
    assert me.modal.title == "NorthForkOfTheShoshoneR…"
    assert name in me.modal.text


def test_an_entrapment_report_heads_what_is_due_however_late_the_rest(center, season):
    center.advance_to("2026-07-02 09:00")
    record(season.ic, "now")
    assert "Due from you\nEntrapment report for Cedar" in season.ic.home()


def test_what_the_coordinator_on_duty_leaves_overdue_reaches_the_others(center, season):
    night = center.user("Night Coordinator")
    with center.acting() as act:
        act.person(night.id).coordinator = True
        act.setup.on_duty_id = night.id
    # Due at 0200, so it is 8 hours late at 1000.
    center.advance_to("2026-07-02 09:59")
    assert "209" not in center.coordinator.text
    center.advance(minutes=1)
    assert "Cedar: initial 209" in center.coordinator.last_message.text


@pytest.mark.slow
def test_an_entrapment_report_heads_the_board_before_it_is_due(center, season):
    record(season.boss)
    home = center.coordinator.home().text
    assert home.index("Life safety: 1\nEntrapment report for Cedar") < home.index("Next 24 hours")
    assert home.count("Entrapment report for Cedar") == 1
    center.advance_to("2026-07-02 07:00")
    assert "Life safety" not in center.channel.text
