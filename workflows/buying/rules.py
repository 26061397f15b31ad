"""Which buying team is on call (chapter 20, BUYTs Rotation Process)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from workflows.buying.policy import BuyingPolicy


@dataclass(frozen=True)
class OnCall:
    # The whole rotation, with the team on call first.
    line: tuple[str, ...]
    since: datetime
    until: datetime
    also_told: tuple[str, ...]

    @property
    def team(self) -> str:
        return self.line[0]

    @property
    def line_after(self) -> tuple[str, ...]:
        """Whether it is ordered or passes, the team waits until its slot comes around again."""
        return (*self.line[1:], self.line[0])


def on_call(
    line: Sequence[str], since: datetime, now: datetime, zone: str, policy: BuyingPolicy
) -> OnCall:
    """`line` is as it stood at `since`. Each period ends at the clock hour at which it began."""
    start, period = since.astimezone(ZoneInfo(zone)), timedelta(days=policy.on_call_days)
    turns = max(0, (now.astimezone(ZoneInfo(zone)) - start) // period)
    first = turns % len(line)
    turned = (*line[first:], *line[:first])
    began, ends = ((start + each * period).astimezone(UTC) for each in (turns, turns + 1))
    return OnCall(turned, began, ends, turned[1 : 1 + policy.also_told])
