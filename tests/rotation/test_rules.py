from dataclasses import replace
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workflows.engine.policy import load
from workflows.rotation.counts import Mobilization, Tally, tally
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.rules import Facts, Fill, Staged, TeamStatus, who_is_up
from workflows.rotation.weeks import NATIONAL, Posting, posting_for, week_of

POLICY = load()[RotationPolicy]
MOUNTAIN = ZoneInfo("America/Denver")
GB, NR, SW = "Great Basin", "Northern Rockies", "Southwest"
WEEK = date(2026, 7, 2)
MINUTE = timedelta(minutes=1)


def at(month, day, hour=12, minute=0, year=2026):
    return datetime(year, month, day, hour, minute, tzinfo=MOUNTAIN)


def facts(changed=None, **marks):
    homes = {"GB1": GB, "GB2": GB, "NR1": NR, "NR2": NR, "SW1": SW}
    teams = [
        TeamStatus(name, area, **(changed or {}).get(name, {})) for name, area in homes.items()
    ]
    postings = {
        NATIONAL: [Posting(WEEK, (NR, SW, GB), repeats=True)],
        GB: [Posting(WEEK, ("GB1", "GB2"), repeats=True)],
        NR: [Posting(WEEK, ("NR1", "NR2"), repeats=True)],
        SW: [Posting(WEEK, ("SW1",), repeats=True)],
    }
    return Facts(teams, postings, **marks)


def ask(known, area="", now=None, needed=None):
    now = now or at(7, 6)
    return who_is_up(known, now, needed or now.date(), POLICY, area)


def passed(verdict):
    return {turn.name: turn.passed_over for turn in verdict.passed}


@pytest.mark.parametrize(
    ("moment", "week"),
    [
        (at(7, 9, 0, 0), date(2026, 7, 2)),
        (at(7, 9, 0, 1), date(2026, 7, 9)),
        (at(7, 8, 23, 30).replace(tzinfo=ZoneInfo("America/Los_Angeles")), date(2026, 7, 9)),
        (at(1, 1, 0, 0), date(2025, 12, 25)),
        (at(1, 1, 0, 1), date(2026, 1, 1)),
        (at(3, 12, 0, 1), date(2026, 3, 12)),
        (at(11, 5, 0, 0), date(2026, 10, 29)),
    ],
)
def test_the_week_turns_on_thursday_at_0001_mountain(moment, week):
    assert week_of(moment, POLICY) == week


def test_both_rotations_turn_together():
    before, after = at(7, 9, 0, 0), at(7, 9, 0, 1)
    assert [ask(facts(), now=now).up.name for now in (before, after)] == ["NR1", "SW1"]
    assert [ask(facts(), GB, now).up.name for now in (before, after)] == ["GB1", "GB2"]


def test_a_dated_schedule_is_not_carried_past_its_end():
    verdict = ask(Facts([], {NATIONAL: [Posting(WEEK, (NR, SW))]}), now=at(7, 9))
    assert verdict.up is None
    assert "No national rotation" in verdict.notes[0]


def test_one_dated_week_interrupts_a_repeating_order():
    postings = [Posting(WEEK, ("a", "b", "c"), True), Posting(date(2026, 7, 9), ("c",))]
    assert posting_for(date(2026, 7, 9), postings, POLICY).order == ("c",)
    assert posting_for(date(2026, 7, 16), postings, POLICY).order == ("c", "a", "b")


@pytest.mark.parametrize(
    ("now", "up"), [(at(4, 30), 2), (at(5, 7), 6), (at(9, 24), 6), (at(10, 1), 2)]
)
def test_areas_up_by_season(now, up):
    known = Facts([], {NATIONAL: [Posting(date(2026, 1, 1), tuple(POLICY.areas), True)]})
    assert 1 + len(ask(known, now=now).after) == up
    assert len(ask(replace(known, areas_up=4), now=now).after) == 3


def test_an_area_uses_its_own_teams_and_then_the_national_rotation():
    busy = {"GB1": {"assigned_to": "Cedar"}, "GB2": {"free_on": date(2026, 7, 7)}}
    verdict = ask(facts(busy), GB)
    assert (verdict.up.name, verdict.up.national) == ("NR1", True)
    assert passed(verdict) == {"GB1": "assigned to Cedar", "GB2": "unavailable; free Tue Jul 7"}
    assert ask(facts(busy), GB, needed=date(2026, 7, 7)).up.name == "GB2"


def test_a_short_roster_keeps_a_team_at_home():
    assert passed(ask(facts({"NR1": {"hindrance": "no LSCC"}}))) == {"NR1": "no LSCC"}


def test_prepositions_go_first():
    last = date(2026, 7, 12)
    by_area = {"GB2": {"staged": Staged(GB, False, last)}}
    assert ask(facts(by_area), GB).up.name == "GB2"
    assert ask(facts(by_area)).up.name == "NR1"
    elsewhere = by_area | {"SW1": {"staged": Staged(NR, True, last)}}
    assert ask(facts(elsewhere)).up.name == "SW1"
    assert ask(facts(elsewhere), GB).up.name == "GB2"
    here = by_area | {"SW1": {"staged": Staged(GB, True, last)}}
    assert ask(facts(here), GB).up.name == "SW1"
    assert ask(facts(here), GB, needed=date(2026, 7, 13)).up.name == "GB1"


def test_unable_to_fill_skips_the_area_nationally_only():
    known = facts(unable={NR: "no IC"})
    assert ask(known).up.name == "SW1"
    assert "unable to fill" in passed(ask(known))[NR]
    assert ask(known, NR).up.name == "NR1"


def test_a_complexity_pass_goes_to_the_next_area_not_its_next_team():
    known = facts(declined={"NR1": "urban interface"})
    assert ask(known).up.name == "SW1"
    assert "keeps its place" in passed(ask(known))[NR]
    assert ask(known, NR).up.name == "NR2"


@pytest.mark.parametrize(
    ("held", "up"), [(timedelta(hours=72), "NR1"), (timedelta(hours=72) + MINUTE, "SW1")]
)
def test_an_area_returns_to_its_place_within_72_hours(held, up):
    assert ask(facts(fills=[Fill(NR, at(7, 2), at(7, 2) + held)])).up.name == up


def test_the_rotation_restarts_when_every_area_has_filled():
    fills = [Fill(area, at(7, 3)) for area in (NR, SW, GB)]
    assert "already filled" in passed(ask(facts(fills=fills[:1])))[NR]
    assert "restarted" in ask(facts(fills=fills)).up.why
    assert ask(facts(fills=fills)).up.name == "NR1"
    only_areas = Facts([], facts().postings, fills[:1], unable={SW: "none", GB: "none"})
    assert ask(only_areas).up.name == NR


def test_last_weeks_fill_costs_nothing():
    assert ask(facts(fills=[Fill(NR, at(7, 1))])).up.name == "NR1"


def test_nmac_overrides():
    assert ask(facts(first={"SW1": "experience"}), GB).up.name == "SW1"
    assert ask(facts(first={GB: "experience"})).up.name == "GB1"
    assert ask(facts(held={"NR1": "fatigue"})).up.name == "NR2"
    assert ask(facts(held={NR: "drawdown"})).up.name == "SW1"
    resting = facts({"SW1": {"free_on": date(2026, 7, 9)}}, first={"SW1": "experience"})
    assert ask(resting).up.name == "NR1"


def test_with_no_rotation_the_least_used_team_is_offered_and_the_answer_says_so():
    verdict = ask(replace(facts({"GB1": {"assignments": 2}}), postings={}), GB)
    assert verdict.up.name == "GB2"
    assert "fewest assignments" in verdict.notes[0]


STATES = [{}, {"assigned_to": "Cedar"}, {"free_on": date(2027, 1, 1)}, {"hindrance": "no IC"}]


@given(
    st.fixed_dictionaries(
        dict.fromkeys(["GB1", "GB2", "NR1", "NR2", "SW1"], st.sampled_from(STATES))
    ),
    st.lists(st.sampled_from([GB, NR, SW]), max_size=5),
    st.sampled_from(["", GB, NR]),
)
def test_a_team_is_named_exactly_when_one_can_go(states, filled, area):
    verdict = ask(facts(states, fills=[Fill(name, at(7, 3)) for name in filled]), area)
    named = [turn.name for turn in (verdict.up, *verdict.after) if turn]
    assert sorted(named) == [name for name, state in sorted(states.items()) if not state]
    assert all(turn.passed_over for turn in verdict.passed)


def trip(needed, days, **more):
    first = needed.date() + timedelta(days=1)
    return Mobilization(needed, "America/Denver", first, first + timedelta(days=days - 1), **more)


@pytest.mark.parametrize(
    ("held", "counted"), [(timedelta(hours=96), 1), (timedelta(hours=96) - MINUTE, 0)]
)
def test_a_preposition_counts_from_96_hours(held, counted):
    staged = trip(at(7, 1), 4, only_prepositioned=True, released_at=at(7, 1) + held)
    assert tally([staged], 2026, at(8, 1), POLICY) == Tally(counted, 4)


def test_an_assignment_over_new_year_is_the_old_years():
    trips, now = [trip(at(12, 31, 23, 30), 14)], at(2, 1, year=2027)
    assert tally(trips, 2026, now, POLICY) == Tally(1, 14)
    assert tally(trips, 2027, now, POLICY) == Tally(0, 0)


def test_days_count_up_to_today():
    assert tally([trip(at(7, 1), 14), trip(at(8, 1), 14)], 2026, at(7, 5), POLICY) == Tally(1, 4)
