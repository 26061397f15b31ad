"""Rosters as they are kept: their versions, their checks and their names."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from storage.engine.incident import Incident
from storage.roster import Roster, find_version, master_of
from storage.team import Purpose, Team, TeamOrder
from workflows.engine.act import Act, Refused
from workflows.roster import rules
from workflows.roster.policy import RosterPolicy
from workflows.roster.seats import Employment, PositionKind, Seat, Seats


def dump_seats(seats: Iterable[Seat]) -> list[dict[str, Any]]:
    return [dict(vars(seat)) for seat in seats]


def load_seats(stored: Iterable[Mapping[str, Any]]) -> Seats:
    def load(row: Mapping[str, Any]) -> Seat:
        typed = {"employment": Employment(row["employment"]), "kind": PositionKind(row["kind"])}
        return Seat(**{**row, **typed, "holds": tuple(row["holds"])})

    return tuple(map(load, stored))


def seats_at(act: Act, roster: Roster, number: int | None = None) -> Seats:
    """The seats of one version, or of the latest."""
    number = roster.version if number is None else number
    if number == 0:
        return ()
    version = find_version(act.session, roster.id, number)
    if version is None:
        raise Refused(f"This roster has no version {number}.")
    return load_seats(version.seats)


def check_seats(act: Act, roster: Roster, seats: Sequence[Seat]) -> rules.Check:
    policy, team = act.policy[RosterPolicy], act.get(Team, roster.team_id)
    if roster.order_id is None:
        return rules.check(seats, team.kind, policy)
    order, kind = act.get(TeamOrder, roster.order_id), team.kind
    if order.purpose == Purpose.ALL_HAZARD:
        kind = policy.team(kind).on_all_hazard or kind
    return rules.check(seats, kind, policy, at_home=order.host_area == team.area)


def check_at(act: Act, roster: Roster, number: int | None = None) -> rules.Check:
    return check_seats(act, roster, seats_at(act, roster, number))


def master_check(act: Act, team: Team) -> rules.Check | None:
    """None for a team that keeps no roster here."""
    master = master_of(act.session, team.id)
    return check_at(act, master) if master and master.version else None


def title_of(act: Act, roster: Roster) -> str:
    team = act.get(Team, roster.team_id).name
    if roster.incident_id is None:
        return f"{team} master roster"
    return f"{team} roster for {act.get(Incident, roster.incident_id).name}"


def zone_of(act: Act, roster: Roster) -> str:
    return act.get(Incident, roster.incident_id).zone if roster.incident_id else act.setup.zone
