"""When a timer runs out."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta

from dateutil.rrule import DAILY, rrule

from forms.engine.times import at_local, local_day
from workflows.clock.policy import Rule

# Long enough to find the next day of any season, February 29 included.
_DAYS_TO_SEARCH = 4 * 366


def due_from(rule: Rule, moment: datetime) -> datetime:
    """In elapsed hours, whatever the clocks do meanwhile."""
    return moment.astimezone(UTC) + timedelta(hours=rule.hours or 0)


def due_on(rule: Rule, day: date, own_zone: str) -> datetime:
    return at_local(day, rule.at or time(), rule.zone or own_zone)


def daily_times(rule: Rule, after: datetime, own_zone: str) -> Iterator[datetime]:
    """Each deadline of a daily duty that is later than `after`."""
    # Days recur, not instants: `due_on` settles a time that the clocks skip or repeat.
    first = datetime.combine(local_day(after, rule.zone or own_zone), time())
    for day in (each.date() for each in rrule(DAILY, first, count=_DAYS_TO_SEARCH)):
        in_season = rule.season is None or day in rule.season
        if in_season and (due := due_on(rule, day, own_zone)) > after:
            yield due


def confirmations(rule: Rule, due: datetime) -> list[datetime]:
    if not rule.confirm_hours or not rule.hours:
        return []
    start, step = due - timedelta(hours=rule.hours), timedelta(hours=rule.confirm_hours)
    return [at for n in range(1, 31) if (at := start + step * n) < due]
