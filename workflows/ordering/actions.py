"""Naming the center and its neighbors, and withdrawing from the neighborhood."""

from collections.abc import Sequence
from functools import cache

from forms.engine.wording import listed
from storage.ordering import Neighborhood, Withdrawal, own_neighborhood, withdrawals_in_force
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.policy import areas, load
from workflows.ordering.policy import Center, OrderingPolicy
from workflows.ordering.routes import OrderRoute
from workflows.ordering.rules import WHOLE_AREA, Area


def area_of(act: Act) -> Area:
    """The policy's centers, or in their place those that a coordinator entered."""
    policy, own = act.policy[OrderingPolicy], own_neighborhood(act.session)
    centers, gacc = policy.centers, policy.gacc
    if own and own.neighbors:
        ours = Center(key=own.center, neighbors=own.neighbors)
        centers, gacc = [ours, *(Center(key=each) for each in own.neighbors)], own.gacc
    by_key = {center.key: center for center in centers}
    home = own.center if own and own.center in by_key else policy.home
    return Area(gacc, by_key, home, {each.center for each in withdrawals_in_force(act.session)})


@cache
def published_tables() -> list[OrderingPolicy]:
    """Each shipped area that lists its centers."""
    return [table for name in areas() if (table := load(name)[OrderingPolicy]).centers]


def set_center(act: Act, center: str, gacc: str = "", neighbors: Sequence[str] = ()) -> None:
    access.require_coordinator(act)
    own = own_neighborhood(act.session) or act.add(Neighborhood(center=center))
    own.center, own.gacc, own.neighbors = center, gacc, list(neighbors)
    around = f", ordering from {listed(neighbors)}, then {gacc}" if neighbors else ""
    act.audit(own, f"Set the center to {center}{around}")


def withdraw(act: Act, center: str, approved_by: str, reason: str) -> Withdrawal:
    access.require_coordinator(act)
    if center in area_of(act).withdrawn:
        raise Refused("That withdrawal is already on record. See /mobdesk order.")
    withdrawal = act.add(
        Withdrawal(
            center=center,
            approved_by=approved_by,
            reason=reason,
            at=act.now,
            recorder_id=act.actor_id,
        )
    )
    act.audit(withdrawal, f"{title_of(act, withdrawal)}. Approved by {approved_by}. {reason}")
    _announce(act, withdrawal)
    return withdrawal


def rejoin(act: Act, withdrawal: Withdrawal) -> None:
    """Ends a withdrawal, and so also undoes one recorded by mistake."""
    access.require_coordinator(act)
    if withdrawal.ended_at:
        raise Refused("That withdrawal has already ended. See /mobdesk order.")
    withdrawal.ended_at = act.now
    act.audit(withdrawal, title_of(act, withdrawal))
    _announce(act, withdrawal)


def title_of(act: Act, withdrawal: Withdrawal) -> str:
    if withdrawal.center != WHOLE_AREA:
        verb = "is back in" if withdrawal.ended_at else "has withdrawn from"
        return f"{withdrawal.center} {verb} the neighborhood"
    if withdrawal.ended_at:
        return "Neighborhood ordering is back on"
    tactical = act.policy[OrderingPolicy].withdrawal.tactical_only
    return f"The neighborhood is withdrawn{' for tactical resources' if tactical else ''}"


def _announce(act: Act, withdrawal: Withdrawal) -> None:
    messages.send(act, audience.CHANNEL, OrderRoute.WITHDRAWAL, withdrawal.id, about=[withdrawal])
