import io
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from forms.engine.errors import BadInput
from workflows.assignment.checkin import read_checkin
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import refusal
from workflows.engine.policy import load

POLICY = load()[AssignmentPolicy]
SAMPLE = Path(__file__).with_name("checkin.csv").read_text(encoding="utf-8")


def read(data):
    return read_checkin(data, date(2026, 7, 5), POLICY)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_check_in_sheet(encoding):
    sheet = read(f"Check-in list\r\n\r\n{SAMPLE}".encode(encoding))
    assert sheet.problems == []
    assert [
        (one.name, one.kind, one.terms.agency, one.employment, one.terms.days, one.terms.remote)
        for one in sheet.resources
    ] == [
        ("Division Supervisor", "person", "FS", "federal", 14, False),
        ("Técnico de SIG", "person", "BLM", "ad", 14, True),
        ("Hotshot Crew 1, Type 1", "crew", "NPS", "federal", 21, False),
        ("Engine 431", "equipment", "Private", "contractor", 10, False),
        ("Helicopter 5HX", "aircraft", "Private", "contractor", 60, False),
    ]


def test_a_workbook_with_split_names_and_real_dates():
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Last Name", "First Name", "FWD", "LOA"])
    book.active.append(["Boss", "Engine", datetime(2026, 7, 1, 6), 21.0])  # noqa: DTZ001
    book.save(saved)
    (one,) = read(saved.getvalue()).resources
    assert (one.name, one.terms.first_day, one.terms.days) == ("Engine Boss", date(2026, 7, 1), 21)


def test_a_last_day_without_a_year_runs_over_new_year():
    (one,) = read("Name,FWD,LWD\nFaller,12/25/2025,1/7").resources
    assert one.terms.days == 14


def test_one_of_a_crew_or_flight_crew_is_a_person():
    (one,) = read("Req,Name,FWD\nA-1.2,Helicopter Manager,7/1").resources
    assert (one.kind, one.terms.exempt) == ("person", False)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",7/1,,,", "no name"),
        ("Faller,,,,BLM", "no first work day"),
        ("Faller,soon,,,", "Cannot read “soon”"),
        ("Faller,7/1,7/31,,", "at most 30 days"),
        ("Faller,7/1,6/30,,", "before day 1"),
        ("Faller,7/1,7/15,14,", "Wed Jul 15 is day 15"),
        ("Faller,7/1,,two,", "whole number"),
        ("SAWYER,7/2,,,", "same resource is on line 2"),
    ],
)
def test_an_unclear_row_is_left_out_and_named(row, cause):
    sheet = read(f"Name,FWD,LWD,Length,Agency\nSawyer,7/1,,,\n{row}\n")
    assert [one.name for one in sheet.resources] == ["Sawyer"]
    (problem,) = sheet.problems
    assert problem.startswith("Line 3")
    assert cause in problem


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Check-in Date\nFaller,7/1", "no First Work Day column"),
        ("Position,FWD\nFAL1,7/1", "no Name column"),
        ("Name,FWD\nFaller,1/7/2026\nSawyer,14/7/2026", "day first"),
        ("Name,FWD\n" + "Faller,7/1\n" * 2001, "over 2,000 rows"),
    ],
    ids=range(4),
)
def test_an_unusable_sheet_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        read(text)


@settings(max_examples=200)
@given(st.lists(st.text("0123456789/-: JulAD;", max_size=10), min_size=5, max_size=5))
def test_whatever_is_read_is_allowed_by_the_rules(cells):
    with suppress(BadInput):
        sheet = read("Name,FWD,LWD,Length,Days Off,Travel Days\nFaller," + ",".join(cells))
        assert len(sheet.resources) + len(sheet.problems) == 1
        assert all(refusal(one.terms, POLICY, date(2026, 7, 5)) is None for one in sheet.resources)


def test_a_date_that_lost_its_format():
    assert read("Name,FWD\nFaller,46204").resources[0].terms.first_day == date(2026, 7, 1)


def last_days(sheet):
    return {one.name: one.terms.day(one.terms.days).day for one in sheet.resources}


def test_only_those_at_work_or_released_here_load():
    sheet = read(
        "Request #,Resource Name,Status,FWD,Length of Assignment,Actual Release Date,Demob Date\n"
        "O-1,Working,C,7/1,0,,7/3\n"
        "O-2,Leaving,P,7/1,10,,\n"
        "O-3,Gone,D,7/1,14,7/4,\n"
        "O-4,Moved,R,7/1,14,7/4,\n"
        "O-5,Coming,F,7/9,14,,\n"
        "S-2,Shower unit,C,7/1,14,,\n"
        "O-6,Undated,D,7/1,14,,\n"
        "O-7,Odd,Z,7/1,14,,\n"
        "O-8,Both,C,7/1,14,7/2,\n"
    )
    assert last_days(sheet) == {"Working": 14, "Leaving": 10, "Gone": 4}
    assert [one.released for one in sheet.resources] == [False, False, True]
    causes = ("R&R", "not checked in", "service", "no release date", "Use C", "still here")
    assert [each.line for each in sheet.left_out] == [5, 6, 7, 8, 9, 10]
    assert all(cause in each.reason for cause, each in zip(causes, sheet.left_out, strict=True))


def test_a_report_with_its_own_headings_and_codes():
    sheet = read(
        "RESOURCES\nRESOURCE NAME / LEADER NAME,AGENCY,EMPLOYMENT TYPE,FWD,LNG OF ASSIGN\n"
        "Tender,RUR,OTHER,7/1,21\nMedic,Navy,FED,7/1,7\n"
    )
    assert last_days(sheet) == {"Tender": 21, "Medic": 7}
    assert [one.terms.agency for one in sheet.resources] == ["Local", ""]
    (note,) = sheet.notes
    assert note.startswith("Medic: The agency “Navy” is not one of FS, BLM")


def test_a_length_column_that_is_not_understood_is_named():
    columns = read("Name,FWD,Tour\nFaller,7/1,21").columns
    assert columns.ignored == ["Tour"]
    assert "every assignment is 14 days" in columns.assumed[0]


@pytest.mark.parametrize(("first", "off"), [("6/25", [9, 10]), ("6/17", [6, 7]), ("6/10", [])])
def test_no_past_day_is_assumed_off(first, off):
    sheet = read(f"Name,FWD,Length\nFaller,{first},30")
    assert [day.day for day in sheet.resources[0].terms.days_off] == off
    assert bool(sheet.notes) == (not off)


def test_a_contractor_over_30_days_loads_with_a_warning():
    sheet = read("Name,FWD,Length,Agency\nDozer 4,7/1,45,PVT")
    assert sheet.resources[0].terms.days == 45
    assert "check their contract" in sheet.notes[0]


def test_a_status_that_is_ahead_of_its_dates_is_pointed_out():
    sheet = read(
        "Name,FWD,Status,Actual Release Date\n"
        "Early,7/7,C,\nNext Month,8/3,C,\nGone,7/1,D,7/5\nGoing,7/1,D,7/8\nPlanned,8/3,,"
    )
    assert len(sheet.resources) == 5
    assert sheet.notes == [
        "Next Month: It is marked checked in, but day 1 is not until Mon Aug 3.",
        "Going: It is marked released, but Wed Jul 8 has not come yet.",
    ]
