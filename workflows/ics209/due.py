"""Which day a report covers, when that day's report is due, and when to say so."""

from datetime import date, datetime, timedelta
from typing import NamedTuple, get_args
from zoneinfo import ZoneInfo

from forms.engine.times import DAY, at_local, local_day
from workflows.engine.seasons import Weekday
from workflows.ics209.policy import Cutoff, FilingDeadline, Reminders


class NextDue(NamedTuple):
    at: datetime
    # The day of activity that the report is for.
    covers: date


def due_for(day: date, zone: str, cutoff: Cutoff) -> NextDue:
    return NextDue(at_local(day + cutoff.days_after * DAY, cutoff.time, cutoff.zone_for(zone)), day)


def day_covered(filed_at: datetime, zone: str, deadline: FilingDeadline) -> date:
    """The day that a report is taken to cover when its filer does not say."""
    local = filed_at.astimezone(ZoneInfo(deadline.zone_for(zone)))
    return local.date() - DAY if local.time() < deadline.covers_yesterday_before else local.date()


def day_of_period(
    start: datetime | None, end: datetime, filed_at: datetime, zone: str, deadline: FilingDeadline
) -> date | None:
    """The day of activity in a report's period. None for a period that lay ahead of the report."""
    if start and start > min(end, filed_at):
        return None
    day = day_covered(min(end, filed_at), zone, deadline)
    # A period that lies wholly in one morning is no report of the day before.
    return max(day, local_day(start, zone)) if start else day


def next_to_come(moment: datetime, zone: str, cutoff: Cutoff) -> NextDue:
    day = local_day(moment, cutoff.zone_for(zone)) - cutoff.days_after * DAY
    due = due_for(day, zone, cutoff)
    return due if due.at >= moment else due_for(day + DAY, zone, cutoff)


def initial_due(since: datetime, zone: str, deadline: FilingDeadline) -> NextDue:
    return min(next_to_come(since, zone, cutoff) for cutoff in (deadline, *deadline.initial_also))


def weekly_due(covered: date, zone: str, deadline: FilingDeadline) -> NextDue:
    ahead = (get_args(Weekday).index(deadline.weekly_day) - covered.weekday() - 1) % 7 + 1
    return due_for(covered + ahead * DAY, zone, deadline)


def days_missed(due: NextDue, now: datetime, zone: str, deadline: FilingDeadline) -> int:
    """How many daily deadlines have passed, from this one on."""
    if now <= due.at:
        return 0
    return max(1, (next_to_come(now, zone, deadline).covers - due.covers).days)


def first_reminder(due: datetime, zone: str, reminders: Reminders) -> datetime:
    """Some hours ahead, but in the evening, while people are up, for a deadline in the night."""
    ahead = due - timedelta(hours=reminders.hours_before)
    local = ahead.astimezone(ZoneInfo(zone))
    if local.time() < reminders.night_ends:
        return at_local(local.date() - DAY, reminders.evening, zone)
    return min(ahead, at_local(local.date(), reminders.evening, zone))
