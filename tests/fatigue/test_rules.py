from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.engine.policy import load
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.rules import Level, Shift, Trip, check_home, check_shift, check_trip

NATIONAL = load()[FatiguePolicy]
GREAT_BASIN = load("great-basin")[FatiguePolicy]


def levels(findings):
    return [finding.level for finding in findings]


@pytest.mark.parametrize(
    ("shift", "expected", "words"),
    [
        (Shift(14, 2, 8), [], ""),
        (Shift(15.9, 0.1, 8), [], ""),
        (Shift(14, 2.5, 9), [Level.JUSTIFY], "16.5 hours of work and travel is over 16"),
        (Shift(16, 0, 7), [Level.ADVICE], "need 8"),
        (Shift(16, 0, 7, day_before_short=True), [Level.JUSTIFY], "day before was short too"),
        (Shift(16, 0, 8, day_before_short=True), [], ""),
        (Shift(2, 10, 12, driving_hours=10, off_before_hours=8), [], ""),
        (Shift(1, 11, 12, driving_hours=11, off_before_hours=8), [Level.BROKEN], "limit of 10"),
        (Shift(8, 2, 12, driving_hours=2, off_before_hours=7), [Level.JUSTIFY], "8 hours off"),
        (Shift(8, 2, 12, off_before_hours=7), [], ""),
        (Shift(18, 0, 4, pilot=True), [Level.ADVICE], "FAA"),
    ],
)
def test_shift_limits(shift, expected, words):
    findings = check_shift(shift, NATIONAL)
    assert levels(findings) == expected
    assert all(words in finding.reason and "chapter 10" in finding.source for finding in findings)


@settings(max_examples=300)
@given(st.integers(0, 96), st.integers(0, 48), st.integers(0, 96), st.booleans())
def test_justification_is_owed_past_16_hours_or_on_a_second_short_day(work, travel, rest, again):
    shift = Shift(work / 4, travel / 4, rest / 4, day_before_short=again)
    owed = work + travel > 64 or (again and 2 * rest < work + travel)
    assert (Level.JUSTIFY in levels(check_shift(shift, NATIONAL))) == owed


@pytest.mark.parametrize(
    ("agency", "worked", "expected"),
    [
        ("BLM", 18, []),
        ("BLM", 19, [Level.ADVICE]),
        ("BLM", 20, [Level.BROKEN]),
        ("FS", 11, []),
        ("FS", 12, [Level.ADVICE]),
        ("FS", 13, [Level.BROKEN]),
    ],
)
def test_two_days_off_in_21_at_home_or_in_14_for_the_forest_service(agency, worked, expected):
    assert levels(check_home(worked, agency, NATIONAL)) == expected


@pytest.mark.parametrize(
    ("trip", "national", "great_basin"),
    [
        (Trip(time(8), time(22), homeward=True), False, False),
        (Trip(time(8), time(22, 1), homeward=True), True, True),
        (Trip(time(18), time(1), homeward=True), True, True),
        (Trip(time(5), time(22), homeward=False), False, False),
        (Trip(time(4), time(9), homeward=False), False, True),
        (Trip(time(20), time(6), homeward=False), False, True),
        (Trip(time(20), time(6), homeward=False, excepted=True), False, False),
    ],
)
def test_home_by_2200_and_night_mobilization(trip, national, great_basin):
    assert bool(check_trip(trip, NATIONAL)) == national
    assert bool(check_trip(trip, GREAT_BASIN)) == great_basin
