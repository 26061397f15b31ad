"""When reminders go."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from forms.engine.times import DAY, at_local, local_day
from storage.engine.outbox import Urgency
from workflows.engine.deadlines.policy import ReminderPolicy, urgency_name

# A warning is no use with less time than this to act on it, or given as the lights go out.
TIME_TO_ACT = timedelta(hours=1)
# What fell overdue in the night waits this long past dawn for the daily message, and no longer.
_MORNING = timedelta(hours=3)


@dataclass(frozen=True)
class Timing:
    """One deadline's reminders, kept out of the night as far as its urgency allows."""

    due: datetime
    zone: str
    urgency: int
    policy: ReminderPolicy
    # The daily message keeps the center's time, so that fires in two zones share one.
    center_zone: str = ""

    @property
    def at_any_hour(self) -> bool:
        """Life safety, and clocks that run in minutes."""
        return self.urgency <= Urgency.PROMPT

    @property
    def at_center(self) -> "Timing":
        """For the coordinators, whose night is the center's wherever the fire is."""
        return replace(self, zone=self.center_zone or self.zone)

    def night_around(self, moment: datetime) -> tuple[datetime, datetime] | None:
        """The start and end of the night that `moment` falls in, if this deadline minds it."""
        return None if self.at_any_hour else self._night(moment)

    def waking(self, moment: datetime) -> datetime:
        """A night reminder waits for morning, or goes the evening before if that is too late."""
        night = self.night_around(moment)
        if night and moment < self.due < night[1] + TIME_TO_ACT:
            return night[0] - TIME_TO_ACT
        return self.held_until(moment) or moment

    def held_until(self, now: datetime) -> datetime | None:
        """The morning, for a reminder that comes up at night."""
        if (night := self.night_around(now)) is None:
            return None
        daily = self.daily_after(now)
        return daily if now >= self.due and daily <= night[1] + _MORNING else night[1]

    def daily_after(self, moment: datetime) -> datetime:
        """When the next daily message of overdue items goes."""
        zone = self.center_zone or self.zone
        today = local_day(moment, zone)
        times = (at_local(today + n * DAY, self.policy.daily_at, zone) for n in range(-1, 3))
        by_day = (night[1] if (night := self._night(at)) else at for at in times)
        return next(at for at in by_day if at > moment)

    def reminders(self, warnings: Iterable[datetime]) -> list[datetime]:
        """These and the deadline. One that will pass in the night's silence gets a warning."""
        wanted = {*warnings, self.due}
        if self.urgency == Urgency.NORMAL and min(wanted) == self.due:
            night = self.night_around(self.due)
            wanted |= {night[0] - TIME_TO_ACT} if night else set()
        return sorted({self.waking(at) for at in wanted})

    def next_after(self, now: datetime, planned: Iterable[datetime], repeat: timedelta) -> datetime:
        ahead = [moment for moment in planned if moment > now]
        if now >= self.due:
            ahead.append(self.next_repeat(now, repeat))
        return min(ahead, default=self.due)

    def next_repeat(self, now: datetime, repeat: timedelta) -> datetime:
        """Life safety keeps its pace. The rest repeat a few times, then join the daily message."""
        # Counted from the deadline, so that repeats do not drift with each tick.
        number = (now - self.due) // repeat + 1
        at_its_pace = self.due + repeat * number
        if self.urgency == Urgency.LIFE_SAFETY:
            return at_its_pace
        if repeat > DAY:
            return self.daily_after(at_its_pace - TIME_TO_ACT)
        daily = self.daily_after(max(now, self.due + TIME_TO_ACT))
        few = self.policy.repeats_before_daily.get(urgency_name(self.urgency), 0)
        if number > few or repeat == DAY or self.night_around(self.due):
            return daily
        return min(self.waking(at_its_pace), daily)

    def snoozed(self, now: datetime, wait: timedelta) -> datetime:
        """Snooze moves a reminder, but never past the deadline."""
        wanted = now + wait
        until = max(wanted, self.waking(wanted))
        return min(until, self.due) if now < self.due else until

    def _night(self, moment: datetime) -> tuple[datetime, datetime] | None:
        return hours_around(moment, self.policy.night_starts, self.policy.night_ends, self.zone)


def hours_around(
    moment: datetime, starts: time, ends: time, zone: str
) -> tuple[datetime, datetime] | None:
    """The start and end of these daily hours, if `moment` falls in them."""
    today = local_day(moment, zone)
    spans = (_span(day, starts, ends, zone) for day in (today - DAY, today))
    return next((span for span in spans if span[0] <= moment < span[1]), None)


@lru_cache(1024)
def _span(day: date, starts: time, ends: time, zone: str) -> tuple[datetime, datetime]:
    return at_local(day, starts, zone), at_local(day + DAY if ends < starts else day, ends, zone)
