"""Where a negotiation stands, and what may be done next."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from workflows.roster.rules import Check


class Side(StrEnum):
    TEAM = "team"
    HOST = "host"

    @property
    def other(self) -> "Side":
        return Side.HOST if self is Side.TEAM else Side.TEAM


class Stage(StrEnum):
    CALL = "waiting for the call"
    DRAFT = "not yet proposed"
    PROPOSED = "proposed"
    AGREED = "agreed, waiting for approval"
    FINAL = "final"
    CLOSED = "closed"


@dataclass(frozen=True)
class NegotiationFacts:
    """The facts of one negotiation. Versions are the roster's version numbers."""

    latest: int
    called: bool = False
    proposed: int | None = None
    proposed_by: Side | None = None
    agreed: int | None = None
    final: int | None = None
    final_size: int = 0
    in_briefing: datetime | None = None
    order_ended: bool = False


def stage(standing: NegotiationFacts, now: datetime) -> Stage:
    """A proposal, an agreement and an approval each hold for one version and no later one."""
    if standing.order_ended or (standing.in_briefing and now >= standing.in_briefing):
        return Stage.CLOSED
    if not standing.called:
        return Stage.CALL
    if standing.final == standing.latest:
        return Stage.FINAL
    if standing.agreed == standing.latest:
        return Stage.AGREED
    return Stage.PROPOSED if standing.proposed == standing.latest else Stage.DRAFT


def step_due(since: datetime, hours: float, needed_at: datetime) -> datetime:
    """A step may not wait past the time the team is needed, unless that has already come."""
    usual = since + timedelta(hours=hours)
    return min(usual, needed_at) if needed_at > since else usual


def closing_size(standing: NegotiationFacts, maximum: int) -> int | None:
    """The size at which the roster closes. Until a version is final, any size may be asked for."""
    return None if standing.final is None else max(maximum, standing.final_size)


_LATER_NEEDS = "Order later needs as ordinary resource requests."


def why_closed(standing: NegotiationFacts) -> str:
    if standing.order_ended:
        return "The roster is closed, because this order has ended."
    return f"The roster closed at the in-briefing. {_LATER_NEEDS}"


def why_not_change(standing: NegotiationFacts, changed: Check, now: datetime) -> str:
    if stage(standing, now) is Stage.CLOSED:
        return why_closed(standing)
    limit = closing_size(standing, changed.team.maximum)
    if limit is not None and changed.team.maximum_binds and changed.size > limit:
        return (
            f"The roster closes at {limit} positions, and this would make {changed.size}. "
            f"Positions can still be swapped. {_LATER_NEEDS}"
        )
    return ""


def why_not_propose(standing: NegotiationFacts, seen: int, side: Side, now: datetime) -> str:
    current = stage(standing, now)
    if current is Stage.CLOSED:
        return why_closed(standing)
    if current is Stage.CALL:
        return "Record the pre-mobilization call first."
    if seen != standing.latest:
        return _superseded(seen, standing)
    if current is Stage.PROPOSED and standing.proposed_by is not side:
        return f"The other side has proposed version {seen}. Accept it, or counter with a change."
    if current is not Stage.DRAFT:
        return f"Version {seen} is already {current}."
    return ""


def why_not_accept(
    standing: NegotiationFacts, seen: int, side: Side, check: Check, now: datetime
) -> str:
    current = stage(standing, now)
    if current is Stage.CLOSED:
        return why_closed(standing)
    if seen != standing.latest:
        return _superseded(seen, standing)
    if current in (Stage.AGREED, Stage.FINAL):
        return f"Version {seen} is already {current}."
    if current is not Stage.PROPOSED:
        return f"Version {seen} has not been proposed."
    if standing.proposed_by is side:
        return f"Your side proposed version {seen}, so it is for the other side to accept."
    if not check.ready:
        return f"Version {seen} can't be accepted yet. {check.verdict}"
    return ""


def _superseded(seen: int, standing: NegotiationFacts) -> str:
    return (
        f"You saw version {seen}, and the roster is now at version {standing.latest}. "
        "Look at what changed first."
    )


# Its name in 0.1.0, which callers of these functions may still use.
Standing = NegotiationFacts
