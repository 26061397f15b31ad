"""Each team's assignments and days in a calendar year."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from workflows.rotation.policy import RotationPolicy


@dataclass(frozen=True)
class Mobilization:
    """One trip from home and back, however many incidents the team was reassigned to."""

    needed_at: datetime
    zone: str
    first_day: date
    last_day: date
    only_prepositioned: bool = False
    released_at: datetime | None = None


@dataclass(frozen=True)
class Tally:
    assignments: int = 0
    days: int = 0


def is_assignment(trip: Mobilization, now: datetime, policy: RotationPolicy) -> bool:
    held = (trip.released_at or now) - trip.needed_at
    hours = policy.preposition_counts_hours if trip.only_prepositioned else 0
    return held >= timedelta(hours=hours)


def tally(trips: Iterable[Mobilization], year: int, now: datetime, policy: RotationPolicy) -> Tally:
    """A trip belongs whole to the year in which it began. Days count up to today."""
    assignments = days = 0
    for trip in trips:
        zone = ZoneInfo(trip.zone)
        if trip.needed_at.astimezone(zone).year == year:
            assignments += is_assignment(trip, now, policy)
            through = min(trip.last_day, now.astimezone(zone).date())
            days += max(0, (through - trip.first_day).days + 1)
    return Tally(assignments, days)
