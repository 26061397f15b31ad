"""When the report is due, and when two reports are of one event."""

import re
from datetime import UTC, datetime, timedelta

from workflows.entrapment.policy import EntrapmentPolicy

# Two witnesses rarely give the same minute.
SAME_EVENT_WITHIN = timedelta(hours=3)
# A watch may run a little ahead of ours.
_CLOCKS_DIFFER_BY = timedelta(minutes=5)


def due_at(occurred_at: datetime, policy: EntrapmentPolicy) -> datetime:
    """Elapsed hours, so across a change of the clocks the local time differs by one."""
    return occurred_at.astimezone(UTC) + timedelta(hours=policy.hours)


def is_ahead(moment: datetime, now: datetime) -> bool:
    return moment > now + _CLOCKS_DIFFER_BY


def bare_name(fire: str) -> str:
    """`the Cedar Bench Fire` and `CEDAR BENCH` name one fire."""
    return re.sub(r"^the | fire$", "", " ".join(fire.lower().split()))
