from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workflows.assignment.rules import Terms
from workflows.engine.policy import load
from workflows.team.rules import lay_out_team

POLICY = load()
JULY_1 = date(2026, 7, 1)


def july(*days):
    return tuple(date(2026, 7, day) for day in days)


def test_fourteen_days_and_one_of_travel():
    calendar = lay_out_team(Terms(JULY_1, 14), POLICY)
    assert calendar.unavailable == july(16, 17, 18, 19, 20, 21, 22)
    assert calendar.available == date(2026, 7, 23)
    assert calendar.members.days_off_after == july(16, 17, 18)
    assert calendar.mandatory


@pytest.mark.parametrize(("days", "unavailable", "free"), [(6, 0, 8), (7, 7, 16)])
def test_unavailability_begins_at_seven_days(days, unavailable, free):
    calendar = lay_out_team(Terms(JULY_1, days), POLICY)
    assert len(calendar.unavailable) == unavailable
    assert calendar.available == date(2026, 7, free)


def test_travel_never_makes_up_the_seventh_day():
    assert lay_out_team(Terms(JULY_1, 6, return_travel_days=3), POLICY).unavailable == ()


def test_a_remote_team_is_unavailable_from_the_day_after_its_last_shift():
    assert lay_out_team(Terms(JULY_1, 14, remote=True), POLICY).unavailable[0] == date(2026, 7, 15)


@pytest.mark.parametrize(
    ("days", "closeout", "transfer", "by"),
    [(14, 14, 15, time(12)), (15, 15, 15, time(23, 59)), (21, 21, 21, time(23, 59))],
)
def test_only_the_standard_length_may_transfer_next_morning(days, closeout, transfer, by):
    calendar = lay_out_team(Terms(JULY_1, days), POLICY)
    assert (calendar.closeout_day, calendar.transfer_day) == july(closeout, transfer)
    assert calendar.transfer_time == by


def test_over_new_year():
    calendar = lay_out_team(Terms(date(2026, 12, 14), 14), POLICY)
    assert calendar.unavailable[0] == date(2026, 12, 29)
    assert calendar.available == date(2027, 1, 5)


def test_type_3_rest_is_encouraged_until_its_area_lengthens_it():
    terms = Terms(JULY_1, 14)
    assert not lay_out_team(terms, POLICY, "type3").mandatory
    assert lay_out_team(terms, POLICY, "type3", added_days=1).mandatory


@pytest.mark.parametrize(
    ("added", "days", "says"),
    [(3, 10, "added 3 days"), (-3, 4, "3 days early"), (-9, 0, "7 days early")],
)
def test_lengthened_and_recalled(added, days, says):
    calendar = lay_out_team(Terms(JULY_1, 14), POLICY, added_days=added)
    assert len(calendar.unavailable) == days
    assert says in calendar.reason


@pytest.mark.parametrize(
    ("day", "says"),
    [
        (14, "day 14 of 14"),
        (15, "traveling home"),
        (16, "unavailable, free Thu Jul 23"),
        (22, "unavailable, free Thu Jul 23"),
        (23, "available"),
    ],
)
def test_standing(day, says):
    assert lay_out_team(Terms(JULY_1, 14), POLICY).standing(date(2026, 7, day)) == says


@given(st.dates(date(2020, 1, 1), date(2040, 1, 1)), st.integers(1, 30), st.integers(0, 5))
def test_seven_full_days_hold_the_days_off(first, days, travel):
    calendar = lay_out_team(Terms(first, days, travel), POLICY)
    home = first + timedelta(days=days - 1 + travel)
    rest = 7 if days >= 7 else 0
    assert calendar.unavailable == tuple(home + timedelta(days=n + 1) for n in range(rest))
    assert calendar.available == home + timedelta(days=rest + 1)
    assert set(calendar.members.days_off_after) <= set(calendar.unavailable)
