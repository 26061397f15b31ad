from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.engine.policy import load
from workflows.ics209.cadence import grew_significantly
from workflows.ics209.check import check_export
from workflows.ics209.due import first_reminder
from workflows.ics209.export import read_features
from workflows.ics209.facts import Facts, Filing
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import judge

NATIONAL = load()[Ics209Policy]
BASIN = load("great-basin")[Ics209Policy]
DENVER, NEVADA = "America/Denver", "America/Los_Angeles"
ZONES = [DENVER, NEVADA, "America/Phoenix", "America/New_York", "America/Anchorage", "Pacific/Guam"]
at = datetime.fromisoformat
NOW = at("2026-07-01T12:00-06:00")
DAILY = Facts(acres=500, strategy="full")
WEEKLY = Facts(acres=500, strategy="limited")
QUIET = replace(
    DAILY, contained_percent=90, last_growth=date(2026, 6, 28), people=99, repair_begun=True
)


def report(facts, last=None, policy=NATIONAL):
    return judge(facts, last and Filing(last, NOW), DENVER, NOW, policy).report


@pytest.mark.parametrize(
    ("facts", "last", "expected"),
    [
        (Facts(kind="prescribed", acres=5000, in_complex=True), "update", "none"),
        (Facts(kind="prescribed", acres=5000, team="Type 3 Team"), None, "none"),
        (Facts(kind="prescribed", team="CIMT"), None, "daily"),
        (Facts(acres=5000, in_complex=True), "final", "complex"),
        (Facts(kind="complex", acres=5000), None, "daily"),
        (DAILY, "final", "none"),
        (Facts(acres=99.9), None, "none"),
        (Facts(acres=100), None, "undetermined"),
        (Facts(acres=299.9, contained_percent=100), None, "undetermined"),
        (Facts(acres=300), None, "daily"),
        (Facts(), None, "none"),
        (Facts(acres=1), "initial", "daily"),
        (Facts(acres=150, fuel_model="Tall Grass (2.5 feet)", fuel_group="Timber"), None, "none"),
        (Facts(acres=150, fuel_model="TL6", fuel_group="timber"), None, "daily"),
        (Facts(team="Type 3 Team"), None, "none"),
        (Facts(kind="other", acres=5000), None, "none"),
        (Facts(kind="other", committed=True), None, "daily"),
        (Facts(kind="other", team="Type 2 Team"), None, "daily"),
        (replace(DAILY, contained_percent=100), None, "final"),
        (replace(QUIET, ended=True), "update", "final"),
        (QUIET, "update", "weekly"),
        (replace(QUIET, contained_percent=89), "update", "daily"),
        (replace(QUIET, last_growth=date(2026, 6, 29)), "update", "daily"),
        (replace(QUIET, people=100), "update", "daily"),
        (replace(QUIET, people=None), "update", "daily"),
        (replace(QUIET, repair_begun=None), "update", "daily"),
        (replace(DAILY, strategy="mixed"), None, "daily"),
        (replace(WEEKLY, people=99), None, "weekly"),
        (replace(WEEKLY, people=100), None, "daily"),
        (replace(WEEKLY, team="NIMO"), None, "daily"),
    ],
)
def test_the_first_rule_that_fits_decides(facts, last, expected):
    assert report(facts, last) == expected


@pytest.mark.parametrize(
    ("fuel", "acres"),
    [
        ("Short Grass (1 foot)", 300),
        ("Chaparral (6 feet)", 300),
        ("BRUSH (2 FEET)", 300),
        ("Southern Rough", 300),
        ("Grass-Shrub", 300),
        ("Hardwood Litter", 100),
        ("Heavy Logging Slash", 100),
        ("Timber (Grass and Understory)", 100),
        ("Dormant Brush, Hardwood Slash", 100),
    ],
)
def test_the_size_that_makes_a_large_fire(fuel, acres):
    assert report(Facts(acres=acres, fuel_model=fuel)) == "daily"
    assert report(Facts(acres=acres - 0.01, fuel_model=fuel)) == "none"


def test_what_the_great_basin_adds():
    for facts in (Facts(acres=5, changed_at=NOW), Facts(acres=5, area_request=True)):
        assert (report(facts), report(facts, policy=BASIN)) == ("none", "daily")
    for facts in (WEEKLY, QUIET):
        assert report(facts, policy=BASIN) == "daily"
        assert report(replace(facts, weekly_granted=True), policy=BASIN) == "weekly"
    assert report(replace(DAILY, weekly_granted=True), policy=BASIN) == "daily"


@pytest.mark.parametrize(
    ("policy", "zone", "facts", "filed", "due"),
    [
        (NATIONAL, DENVER, DAILY, "2026-07-01T19:00-06:00", "2026-07-03T02:00-06:00"),
        (NATIONAL, DENVER, DAILY, "2026-07-02T01:30-06:00", "2026-07-03T02:00-06:00"),
        (NATIONAL, DENVER, DAILY, "2026-07-02T07:00-06:00", "2026-07-03T02:00-06:00"),
        (NATIONAL, DENVER, DAILY, "2026-07-02T12:00-06:00", "2026-07-04T02:00-06:00"),
        (NATIONAL, NEVADA, DAILY, "2026-07-02T11:30-07:00", "2026-07-04T02:00-06:00"),
        (NATIONAL, DENVER, WEEKLY, "2026-07-02T18:00-06:00", "2026-07-10T02:00-06:00"),
        (NATIONAL, DENVER, WEEKLY, "2026-07-01T18:00-06:00", "2026-07-03T02:00-06:00"),
        (NATIONAL, DENVER, DAILY, "2026-03-06T19:00-07:00", "2026-03-08T03:00-06:00"),
        (NATIONAL, DENVER, DAILY, "2026-10-30T19:00-06:00", "2026-11-01T02:00-07:00"),
        (BASIN, NEVADA, DAILY, "2026-07-01T17:30-07:00", "2026-07-02T18:00-07:00"),
        (BASIN, NEVADA, DAILY, "2026-07-02T11:30-07:00", "2026-07-02T18:00-07:00"),
    ],
)
def test_when_the_next_is_due(policy, zone, facts, filed, due):
    assert judge(facts, Filing("update", at(filed)), zone, at(filed), policy).due.at == at(due)


@pytest.mark.parametrize(
    ("policy", "facts", "now", "due"),
    [
        (NATIONAL, DAILY, "2026-07-01T01:00-06:00", "2026-07-01T02:00-06:00"),
        (NATIONAL, WEEKLY, "2026-07-04T09:00-06:00", "2026-07-05T02:00-06:00"),
        (BASIN, DAILY, "2026-07-01T17:00-07:00", "2026-07-01T18:00-07:00"),
        (BASIN, DAILY, "2026-07-01T19:00-07:00", "2026-07-02T02:00-06:00"),
    ],
)
def test_an_initial_report_is_due_at_the_next_deadline(policy, facts, now, due):
    verdict = judge(facts, None, NEVADA, at(now), policy)
    assert (verdict.due.at, verdict.stage, verdict.overdue) == (at(due), "initial", False)


def test_the_filer_may_say_which_day_is_covered():
    last = Filing("update", at("2026-07-02T09:00-06:00"), covers=date(2026, 7, 2))
    assert judge(DAILY, last, DENVER, NOW, NATIONAL).due.at == at("2026-07-04T02:00-06:00")


def test_a_significant_change_asks_for_one_extra():
    changed = replace(WEEKLY, changed_at=at("2026-07-05T15:00-06:00"))
    before, after = (Filing("update", at(f"2026-07-0{day}T18:00-06:00")) for day in (2, 5))
    assert judge(changed, before, DENVER, NOW, NATIONAL).due.at == at("2026-07-06T02:00-06:00")
    assert judge(changed, after, DENVER, NOW, NATIONAL).due.at == at("2026-07-10T02:00-06:00")


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [(50, 100, True), (50, 99, False), (5000, 6000, True), (5000, 5999, False), (0.1, 1, False)],
)
def test_significant_growth(before, after, expected):
    assert grew_significantly(before, after, NATIONAL) is expected


def test_going_back_to_daily_does_not_make_past_days_missed():
    last, since = Filing("update", at("2026-07-02T18:00-06:00")), at("2026-07-07T10:00-06:00")
    verdict = judge(DAILY, last, DENVER, since, NATIONAL, since)
    assert (verdict.due.at, verdict.overdue) == (at("2026-07-08T02:00-06:00"), False)


@pytest.mark.parametrize(
    ("now", "missed"), [("03T02:00", 0), ("03T02:01", 1), ("05T01:59", 2), ("05T02:01", 3)]
)
def test_three_missed_days(now, missed):
    last = Filing("update", at("2026-07-01T19:00-06:00"))
    verdict = judge(DAILY, last, DENVER, at(f"2026-07-{now}-06:00"), NATIONAL)
    assert (verdict.missed_days, verdict.overdue) == (missed, missed > 0)
    assert ("drops off" in verdict.reason) == (missed == 3)


def test_the_three_day_rule_is_for_full_suppression_only():
    last = Filing("update", at("2026-06-20T19:00-06:00"))
    verdict = judge(replace(WEEKLY, people=200), last, DENVER, NOW, NATIONAL)
    assert verdict.missed_days == 10
    assert "situation report" not in (verdict.reason + verdict.source).lower()


@pytest.mark.parametrize(
    ("policy", "contained", "due"),
    [
        (NATIONAL, "2026-07-15T11:00-06:00", "2026-07-16T02:00-06:00"),
        (NATIONAL, "2026-07-15T01:00-06:00", "2026-07-16T02:00-06:00"),
        (NATIONAL, "2026-07-08T11:00-06:00", "2026-07-11T02:00-06:00"),
        (BASIN, "2026-07-15T11:00-06:00", "2026-07-15T18:00-06:00"),
        (BASIN, "2026-07-15T19:00-06:00", "2026-07-16T18:00-06:00"),
    ],
)
def test_a_final_is_never_due_before_containment(policy, contained, due):
    facts = replace(WEEKLY, ended=True, ended_at=at(contained))
    last, now = Filing("update", at("2026-07-09T18:00-06:00")), at("2026-07-15T20:00-06:00")
    verdict = judge(facts, last, DENVER, now, policy)
    assert (verdict.report, verdict.due.at) == ("final", at(due))


def check_row(now, **cells):
    cells = {"UniqueFireIdentifier": "2026-MTFNF-000567", "IncidentSize": "20000"} | cells
    export = read_features([{"attributes": cells}], 2026)
    [(_, verdict)] = check_export(export, at(now), NATIONAL)
    return verdict


@pytest.mark.parametrize(
    ("now", "overdue"),
    [("03T15:00", False), ("04T02:00", False), ("04T02:01", True), ("09T12:00", True)],
)
def test_the_deadline_of_a_fire_that_never_filed_does_not_roll_forward(now, overdue):
    verdict = check_row(f"2026-07-{now}-06:00", ModifiedOnDateTime_dt="2026-07-03T20:00Z")
    assert (verdict.due.at, verdict.overdue) == (at("2026-07-04T02:00-06:00"), overdue)


@pytest.mark.parametrize(
    ("start", "end", "filed", "due"),
    [
        ("01T07:00", "01T19:00", "02T15:00", "03"),  # Wednesday's report, filed late
        ("01T07:00", "02T07:00", "02T13:00", "03"),
        ("02T10:00", "02T10:30", "02T10:36", "04"),  # all in Thursday morning
        ("01T18:00", "02T18:00", "02T18:10", "04"),
        ("02T06:00", "02T18:00", "01T19:00", "03"),  # tomorrow's shift, so the filing time decides
        ("01T18:00", "02T18:00", "01T19:00", "03"),
    ],
)
def test_the_period_says_which_day_a_report_covers(start, end, filed, due):
    verdict = check_row(
        "2026-07-02T20:00-06:00",
        ICS209ReportForTimePeriodFrom=f"2026-07-{start}-06:00",
        ICS209ReportForTimePeriodTo=f"2026-07-{end}-06:00",
        ICS209ReportDateTime=f"2026-07-{filed}-06:00",
    )
    assert verdict.due.at == at(f"2026-07-{due}T02:00-06:00")


@pytest.mark.parametrize("flag", [{"IsValid": 0}, {"IsQuarantined": 1}])
def test_an_invalid_or_quarantined_row_owes_nothing(flag):
    assert check_row("2026-07-02T20:00Z", **flag).report == "none"


def test_a_fire_that_takes_off_after_its_final_is_asked_about():
    final, later = Filing("final", NOW), NOW + timedelta(days=2)
    flared = judge(replace(DAILY, flared_at=later), final, DENVER, later, NATIONAL)
    assert (flared.report, flared.may_resume) == ("none", True)
    assert not judge(replace(DAILY, flared_at=NOW), final, DENVER, later, NATIONAL).may_resume
    assert report(replace(DAILY, resumed_at=later), "final") == "daily"


@pytest.mark.parametrize(
    "facts",
    [
        Facts(kind="prescribed"),
        Facts(team="Area Command", strategy="full"),
        Facts(acres=150, fuel_model="Timber (Grass and Understory)", strategy="full"),
        QUIET,
    ],
)
def test_what_chapter_60_does_not_say_is_marked_as_a_default(facts):
    assert judge(facts, None, DENVER, NOW, NATIONAL).source.endswith("mobdesk's default")


def test_the_standard_is_cited_for_what_it_says():
    assert "mobdesk's default" not in judge(DAILY, None, DENVER, NOW, NATIONAL).source
    assert "March 2025, chapter 60" in judge(DAILY, None, DENVER, NOW, NATIONAL).source
    assert judge(WEEKLY, None, DENVER, NOW, NATIONAL).source.endswith("mobdesk's default")
    assert "Great Basin" in judge(DAILY, None, DENVER, NOW, BASIN).source


@settings(max_examples=300)
@given(
    st.integers(0, 365 * 24 * 60).map(
        lambda n: datetime(2026, 1, 1, tzinfo=UTC) + timedelta(0, n * 60)
    ),
    st.sampled_from(ZONES),
    st.sampled_from([NATIONAL, BASIN]),
    st.sampled_from([DAILY, replace(WEEKLY, weekly_granted=True)]),
)
def test_filing_clears_what_is_due_and_the_reminder_comes_by_day(now, zone, policy, facts):
    verdict = judge(facts, Filing("update", now), zone, now, policy)
    assert now < verdict.due.at <= now + timedelta(days=8)
    reminder = first_reminder(verdict.due.at, zone, policy.reminders)
    assert timedelta(hours=3) <= verdict.due.at - reminder < timedelta(hours=24)
    assert 7 <= reminder.astimezone(ZoneInfo(zone)).hour <= 18
