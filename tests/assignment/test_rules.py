from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.assignment.steps import july
from workflows.assignment.grid import grid
from workflows.assignment.pay import pay
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import DayKind, Terms, clash, lay_out, ready_reserve, refusal
from workflows.engine.policy import load

POLICY = load()[AssignmentPolicy]
DAY = timedelta(days=1)
starts = st.dates(date(2020, 1, 1), date(2040, 12, 31))


def calendar(first=1, days=14, **terms):
    return lay_out(Terms(july(first), days, **terms), POLICY)


@pytest.mark.parametrize("days", range(1, 31))
@settings(max_examples=25)
@given(first=starts, travel=st.integers(0, 5), remote=st.booleans())
def test_every_length_and_start_follows_the_standard(days, first, travel, remote):
    terms = Terms(first, days, travel, remote)
    laid = lay_out(terms, POLICY)
    work = "W" * days if days <= 21 else "W" * 14 + "OO" + "W" * (days - 16)
    expected = work + "T" * (0 if remote else travel) + ("OOO" if days >= 14 else "") + "A"
    letters = {DayKind.WORK: "W", DayKind.OFF: "O", DayKind.TRAVEL: "T", DayKind.AVAILABLE: "A"}
    assert refusal(terms, POLICY) is None
    assert "".join(letters[laid.kind(first + n * DAY)] for n in range(len(expected))) == expected
    assert laid.last_work_day == first + (days - 1) * DAY
    assert laid.available == first + (len(expected) - 1) * DAY
    assert laid.work_days == expected.count("W") <= 28
    drawn = grid(laid).rsplit("\n", 1)[0]
    assert (drawn.count("🔥"), drawn.count("💤")) == (expected.count("W"), expected.count("O"))


@settings(max_examples=300)
@given(starts, st.integers(31, 400))
def test_past_30_days_is_refused_with_the_nearest_date_unless_a_contracted_aircraft(first, days):
    assert refusal(Terms(first, days), POLICY).nearest == first + 29 * DAY
    aircraft = Terms(first, days, exempt=True)
    assert refusal(aircraft, POLICY) is None
    laid = lay_out(aircraft, POLICY)
    assert laid.days_off_during == laid.days_off_after == ()
    assert len(grid(laid).splitlines()) <= 9


@settings(max_examples=300)
@given(starts, st.integers(22, 30), st.lists(st.integers(-2, 33), max_size=4))
def test_chosen_days_off_must_be_two_by_day_21_and_inside(first, days, numbers):
    terms = Terms(first, days, days_off=tuple(first + (n - 1) * DAY for n in numbers))
    allowed = all(1 < n < days for n in numbers) and len({n for n in numbers if n <= 21}) >= 2
    assert (refusal(terms, POLICY) is None) == allowed


def test_an_agency_set_to_two_days_off_still_gets_three_after_21(tmp_path):
    own = tmp_path / "unit.toml"
    own.write_text("[assignment.agencies.State]\ndays_off_after = 2\n")
    policy = load("great-basin", own)[AssignmentPolicy]

    def owed(days, agency):
        return len(lay_out(Terms(july(1), days, agency=agency), policy).days_off_after)

    assert [owed(days, "State") for days in (13, 14, 21, 22)] == [0, 2, 2, 3]
    assert owed(14, "BLM") == 3


@pytest.mark.parametrize("days", [14, 30])
def test_ready_reserve_ends_after_day_7_whatever_the_extension(days):
    eligible = [ready_reserve(Terms(july(1), days), july(n), POLICY)[0] for n in range(-1, 31)]
    assert eligible == [n <= 7 for n in range(-1, 31)]


def test_pay_follows_the_workweek_and_the_kind_of_hire():
    blm = calendar(agency="BLM")  # Off Thursday 16 to Saturday 18 July.
    assert pay(blm, "federal", (), POLICY).paid == (july(16), july(17))
    assert "leave code 061" in pay(blm, "federal", (), POLICY).reason
    assert "061" not in pay(calendar(agency="FS"), "federal", (), POLICY).reason
    assert pay(blm, "federal", ("Sat", "Sun", "Mon"), POLICY).paid == (july(18),)
    for employment in ("ad", "contractor", "state"):
        assert pay(blm, employment, (), POLICY).paid == ()
    assert "own employer" in pay(calendar(agency="State"), "", (), POLICY).reason


@pytest.mark.parametrize(
    ("first", "expected"),
    [(14, "overlap"), (15, "overlap"), (16, "days off"), (18, "days off"), (19, None)],
)
def test_a_second_assignment_clashes_until_the_available_day(first, expected):
    assert clash(calendar(), calendar(first)) == clash(calendar(first), calendar()) == expected


def test_standing_names_each_phase():
    assert [calendar().standing(july(n)) for n in (0, 11, 15, 17, 19)] == [
        "starts Wed Jul 1",
        "day 11 of 14",
        "traveling home",
        "day off 2 of 3",
        "available",
    ]


def test_the_grid_is_two_full_rows_for_14_days():
    assert grid(calendar(), july(11)).replace("\xa0", " ").splitlines() == [
        "⬜⬜⬜⬜⬜⬜🚐  Jun 30",
        "🔥🔥🔥🔥🔥🔥🔥  Jul 1-7",
        "🔥🔥🔥📍🔥🔥🔥  Jul 8-14",
        "🚐💤💤💤✅⬜⬜  Jul 15-19",
        "🚐 travel  🔥 work  💤 day off  ✅ available  📍 today",
    ]


def test_the_great_basin_is_cited_only_for_what_it_says():
    policy = load("great-basin")[AssignmentPolicy]
    usual, long = (lay_out(Terms(july(1), days), policy) for days in (14, 30))
    assert "3 is mobdesk's default" in usual.reason
    assert long.source.startswith("Great Basin")
    assert long.source.endswith("Assignment Extension")
    assert lay_out(Terms(july(1), 14, remote=True), policy).source.startswith("National")
