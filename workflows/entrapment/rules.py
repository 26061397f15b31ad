"""When the report is due, and when two reports are of one event."""

import re
from datetime import UTC, datetime, timedelta

from forms.engine.times import FAST_WATCH
from workflows.entrapment.policy import EntrapmentPolicy

# Two witnesses rarely give the same minute.
SAME_EVENT_WITHIN = timedelta(hours=3)


def due_at(occurred_at: datetime, policy: EntrapmentPolicy) -> datetime:
    """Elapsed hours, so across a change of the clocks the local time differs by one."""
    return occurred_at.astimezone(UTC) + timedelta(hours=policy.hours)


def is_ahead(moment: datetime, now: datetime) -> bool:
    return moment > now + FAST_WATCH


def bare_name(fire: str) -> str:
    """`the Cedar Bench Fire` and `CEDAR BENCH` name one fire."""
    return re.sub(r"^the | fire$", "", " ".join(fire.lower().split()))
