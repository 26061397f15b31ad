import csv
import io
import zipfile
from datetime import UTC, date, datetime

import icalendar
import pytest

from storage.assignment import Assignment
from tests.entrapment.steps import record, send
from workflows.assignment import actions


def calendar_of(person):
    person.command("/mobdesk export")
    person.modal.tap("Send", near="My calendar")
    events = icalendar.Calendar.from_ical(person.files[-1].data).walk("VEVENT")
    return {str(event["summary"]): event for event in events}


def sheet(person, name):
    person.command("/mobdesk export")
    person.modal.tap("Send", near=name)
    return list(csv.DictReader(io.StringIO(person.files[-1].data.decode("utf-8-sig"))))


def test_a_second_calendar_updates_the_events_of_the_first(center, season):
    first = calendar_of(season.boss)
    off = first["Days off (R&R) after Cedar"]
    # Last day Jul 3, travel on the 4th, off from the 5th to the 7th. The end is exclusive.
    assert (off.decoded("dtstart"), off.decoded("dtend")) == (date(2026, 7, 5), date(2026, 7, 8))
    with center.acting(center.coordinator) as act:
        actions.extend(act, act.get(Assignment, season.assignment), date(2026, 7, 10), [])
    second = calendar_of(season.boss)
    moved = second["Days off (R&R) after Cedar"]
    assert moved["uid"] == off["uid"]
    assert moved["sequence"] > off["sequence"]
    assert moved.decoded("dtstart") == date(2026, 7, 12)
    assert second["Cancelled: Due: Extend or release Engine Boss on Cedar"]["status"] == "CANCELLED"


def test_a_deadline_ends_at_its_instant_and_its_text_stays_text(center):
    boss = center.user("Engine Boss")
    record(boss, fire="A;B,C\\n END:VEVENT 火")
    [(title, event)] = calendar_of(boss).items()
    assert title.endswith("END:VEVENT 火")
    assert event.decoded("dtend") == datetime(2026, 7, 2, 14, 30, tzinfo=UTC)


def test_a_spreadsheet_runs_no_formula_and_holds_only_what_its_reader_may_see(center, season):
    names = [row["Name"] for row in sheet(center.coordinator, "Assignments")]
    assert names == ["Engine Boss", "'=Dozer 7", "Faller 2"]
    assert [row["Name"] for row in sheet(season.supervisor, "Assignments")] == ["Engine Boss"]
    assert {row["Incident"] for row in sheet(season.ic, "Audit log")} == {"Cedar"}
    assert "2026-07-02 02:00:00-06:00" in [row["Due"] for row in sheet(season.ic, "Open deadlines")]


def test_a_record_has_a_history_for_those_who_may_open_it(center, season):
    record(season.boss)
    season.boss.tap("History")
    assert "Wed Jul 1, 0900 MDT, Engine Boss\nRecorded the event" in season.boss.modal.text
    season.supervisor.send_action("history#0", "entrapment.show:1")
    assert "Only the reporter" in season.supervisor.modal.text


@pytest.mark.slow
def test_close_out_waits_for_an_entrapment_report_then_packs_it_and_stops_reminders(center, season):
    ic = season.ic
    record(season.boss)
    ic.send_action("incident.close-out#0", str(season.cedar))
    assert "You can close out once life safety" in ic.modal.text
    send(season.boss)
    ic.send_action("incident.close-out#0", str(season.cedar))
    assert "1 resource has no release (demob) on record" in ic.modal.text
    ic.tap("Close out")
    with zipfile.ZipFile(io.BytesIO(ic.files[-1].data)) as package:
        assert "001-entrapment-report-1.pdf" in package.namelist()
        assert b"Closed out the incident" in package.read("audit-log.csv")
    told = len(ic.messages)
    center.advance(days=10)
    assert len(ic.messages) == told


def test_close_out_tells_those_with_no_release_who_can_still_record_it(center, season):
    boss = season.boss
    season.ic.command("/mobdesk close out cedar")
    assert season.ic.modal.buttons[0] == "Close out"
    season.ic.tap("Close out")
    assert "No release (demob) is on record for you" in boss.message("closed out Cedar").text
    boss.command("/mobdesk assignment")
    assert any(label.startswith("Release") for label in boss.modal.buttons), boss.modal.buttons
