"""When reminders go."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from forms.engine.times import at_local
from storage.engine.outbox import Urgency
from workflows.engine.deadlines.policy import ReminderPolicy

_DAY = timedelta(days=1)
# A warning is no use with less time than this to act on it, or given as the lights go out.
_TIME_TO_ACT = timedelta(hours=1)


@dataclass(frozen=True)
class Timing:
    """One deadline's reminders, kept out of the night as far as its urgency allows."""

    due: datetime
    zone: str
    urgency: int
    policy: ReminderPolicy

    def night_around(self, moment: datetime) -> tuple[datetime, datetime] | None:
        """The start and end of the night that `moment` falls in, if this deadline minds it."""
        starts, ends = self.policy.night_starts, self.policy.night_ends
        if self.urgency <= Urgency.PROMPT or starts == ends:
            return None
        today = moment.astimezone(ZoneInfo(self.zone)).date()
        for day in (today - _DAY, today):
            dusk, dawn = _night(day, starts, ends, self.zone)
            if dusk <= moment < dawn:
                return dusk, dawn
        return None

    def waking(self, moment: datetime) -> datetime:
        """A night reminder waits for morning, or goes the evening before if that is too late."""
        night = self.night_around(moment)
        if night is None or (moment == self.due and self.urgency < Urgency.ROUTINE):
            return moment
        dusk, dawn = night
        too_late = moment < self.due < dawn + _TIME_TO_ACT
        return dusk - _TIME_TO_ACT if too_late else dawn

    def held_until(self, now: datetime) -> datetime | None:
        """The morning, for a routine reminder that comes up at night and can wait for it."""
        night = self.night_around(now) if self.urgency == Urgency.ROUTINE else None
        return night[1] if night and not now < self.due < night[1] else None

    def next_after(self, now: datetime, planned: Iterable[datetime], repeat: timedelta) -> datetime:
        ahead = [moment for moment in planned if moment > now]
        if now >= self.due:
            # Counted from the deadline, so that repeats do not drift with each tick.
            ahead.append(self.waking(self.due + repeat * ((now - self.due) // repeat + 1)))
        return min(ahead, default=self.due)

    def snoozed(self, now: datetime, wait: timedelta, escalations: Iterable[datetime]) -> datetime:
        """Snooze moves a reminder. It never passes the deadline or holds back an escalation."""
        wanted = now + wait
        moved = self.waking(wanted)
        fixed = [moment for moment in (self.due, *escalations) if moment > now]
        return min([max(wanted, moved), *fixed])


@lru_cache(1024)
def _night(day: date, starts: time, ends: time, zone: str) -> tuple[datetime, datetime]:
    return at_local(day, starts, zone), at_local(day + _DAY if ends < starts else day, ends, zone)
