from datetime import date, datetime
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from forms.engine.errors import BadInput
from workflows.engine.policy import load
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.reading import Names, postings_in, read_order, rotation_table
from workflows.rotation.weeks import Posting

POLICY = load()[RotationPolicy]
AREAS = Names("a geographic area", POLICY.areas)
GB, NR, SW = "Great Basin", "Northern Rockies", "Southwest"
TWO_WEEKS = [Posting(date(2026, 7, 2), (GB, NR)), Posting(date(2026, 7, 9), (SW, GB))]


def read(data, week=date(2026, 7, 2)):
    return postings_in(rotation_table(data), AREAS, week, POLICY)


@pytest.mark.parametrize(
    "data",
    [
        "Week,1st,2nd\n2026-07-02,Great Basin,Northern Rockies\n2026-07-09,Southwest,Great Basin",
        "2026\n\nDates;First Up;Second Up;3rd\nJULY\n7/2-7/8;GB;NR;-\n7/9 - 7/15;sw;gbcc;",
        "Start\tEnd\t#1\t#2\nJul 2-8\t\tGB\tNR\nJul 9-15\t\tSW\tGB\nUpdated 1 April".encode(
            "utf-16"
        ),
        "Week,Position,GACC\n7/2/26 0001,2,NR\n7/2/26,1st,GB\n7/9/26,1,SW\n7/9/26,2,GB",
        "Week of,Area\n2 Jul,GB\n,NR\n9 Jul,\n,SW\n,GB",
    ],
)
def test_the_same_rotation_however_it_is_kept(data):
    assert read(data) == TWO_WEEKS


def test_a_workbook():
    book, out = Workbook(), BytesIO()
    book.active.append(["Week", 1, 2])
    book.active.append([datetime.fromisoformat("2026-07-02 00:01"), "GB", "NR"])
    book.active.append([date(2026, 7, 9), "SW", "GB"])
    book.save(out)
    assert read(out.getvalue()) == TWO_WEEKS


def test_a_list_with_no_dates_repeats_from_this_week():
    assert read("Area\nSW\nGB") == [Posting(date(2026, 7, 2), (SW, GB), repeats=True)]


def test_dates_with_no_year_run_through_the_year_and_over_new_year():
    weeks = read("Week,1st\n1/1,GB\n6/25,NR\n12/17,SW\n1/7,GB", date(2026, 9, 3))
    assert [str(p.week) for p in weeks] == ["2026-01-01", "2026-06-25", "2026-12-17", "2027-01-07"]


@pytest.mark.parametrize(
    ("data", "says"),
    [
        ("Week,1st\n7/1/2026,GB", "Line 2: Wed Jul 1, 2026 is not a Thursday"),
        ("Week,1st\n7/2,Grate Basin", "Did you mean Great Basin"),
        ("Week,1st,2nd\n7/2,GB,GBCC", "listed twice"),
        ("Week,1st\n7/2,GB\n7/2,NR", "Line 3: the week of Thu Jul 2 already has Great Basin"),
        ("Week,1st\n7/2,GB\n,NR", "Line 3: the week is missing"),
        ("When,1st\n7/2,GB\n7/9,NR", "no Week column"),
        ("Week,Notes\n7/2,GB", "columns named 1st, 2nd"),
        ("Week,1st\n", "lists nobody"),
        ("Area,Position\nGB,top", "not a position"),
        pytest.param("Area\n" + "GB\n" * 2001, "over 2,000 rows", id="too long"),
    ],
)
def test_what_is_wrong_is_named(data, says):
    with pytest.raises(BadInput, match=says):
        read(data)


@pytest.mark.parametrize("text", ["GB, NR; sw", "1. Great Basin\n\n2) NRCC\n- Southwest\n"])
def test_a_typed_order(text):
    assert read_order(text, AREAS) == (GB, NR, SW)


@given(st.sampled_from(["Week,1st,2nd\n", "Week,Area,Place\n"]), st.text('GBNR7/2-, \n"Jul'))
def test_any_text_is_read_or_refused(header, body):
    try:
        postings = read(header + body)
    except BadInput:
        return
    assert all(p.week.weekday() == 3 and set(p.order) <= set(POLICY.areas) for p in postings)


@pytest.mark.parametrize(
    "dates",
    [
        "7/2 - 7/15,",
        "7/2-7/15,",
        "7/2-15,",
        "Jul 2-15,",
        "2 Jul-15 Jul,",
        "7/2 0001 to 7/16 0001,",
        "2026-07-02 - 2026-07-15,",
        "7/2/26,7/15/26",
        "46205,46218",
    ],
)
def test_a_row_covers_every_week_of_its_dates(dates):
    both = [Posting(date(2026, 7, day), (GB, NR)) for day in (2, 9)]
    assert read(f"Week,End,1st,2nd\n{dates},GB,NR") == both
    assert read(f"Week,End,Area\n{dates},GB\n,,NR") == both


def test_a_row_that_runs_over_new_year():
    assert [str(p.week) for p in read("Week,1st\n12/31/26 - 1/13,GB")] == [
        "2026-12-31",
        "2027-01-07",
    ]


@pytest.mark.parametrize("dates", ["7/2 - 7/12", "7/2 - 7/2", "7/9/26 - 7/1/26"])
def test_part_of_a_week_is_refused(dates):
    with pytest.raises(BadInput, match=r"Line 2: .* not a whole number of weeks"):
        read(f"Week,1st\n{dates},GB")
