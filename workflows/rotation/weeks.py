"""The rotation's weeks: when each turns, and what order it has."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from forms.engine.times import at_local, local_day
from workflows.rotation.policy import RotationPolicy

NATIONAL = "National"
WEEK = timedelta(days=7)


@dataclass(frozen=True)
class Posting:
    """The order of areas or teams for one week. One that repeats turns on from there."""

    week: date
    order: tuple[str, ...]
    repeats: bool = False


def week_of(moment: datetime, policy: RotationPolicy) -> date:
    """The day on which the rotation week that holds this moment began."""
    week = week_holding(local_day(moment, policy.zone), policy)
    return week if moment >= turns_at(week, policy) else week - WEEK


def turns_at(week: date, policy: RotationPolicy) -> datetime:
    return at_local(week, policy.turn_time, policy.zone)


def posting_for(week: date, postings: Sequence[Posting], policy: RotationPolicy) -> Posting | None:
    """That week's own posting, else the latest repeating one, turned on to that week.

    A dated schedule that has run out gives nothing: its next week cannot be inferred.
    """
    usable = [p for p in postings if p.week == week or (p.repeats and p.week < week)]
    if not usable:
        return None
    latest = max(usable, key=lambda posting: posting.week)
    turn = (week - latest.week) // WEEK * policy.turn_by % len(latest.order)
    return Posting(week, latest.order[turn:] + latest.order[:turn], latest.repeats)


def areas_due(week: date, policy: RotationPolicy) -> int:
    """How many areas the season calls for."""
    return policy.areas_up_peak if week.month in policy.peak_months else policy.areas_up_off_peak


def areas_up(posting: Posting, set_by_nmac: int | None, policy: RotationPolicy) -> tuple[str, ...]:
    """A dated week lists just the areas that are up. A repeating order is cut by the season."""
    usual = areas_due(posting.week, policy) if posting.repeats else None
    return posting.order[: set_by_nmac or usual]


def week_holding(day: date, policy: RotationPolicy) -> date:
    return day - timedelta(days=(day.weekday() - policy.turn_weekday) % 7)
