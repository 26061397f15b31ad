"""Rosters as they are kept: their versions, their checks and their names."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from storage.engine.incident import Incident
from storage.roster import Roster, find_version, master_of
from storage.team import Purpose, Team, TeamOrder
from workflows.engine.act import Act, Refused
from workflows.roster import rules
from workflows.roster.entries import Employment, PositionKind, RosterEntries, RosterEntry
from workflows.roster.policy import RosterPolicy


def dump_entries(entries: Iterable[RosterEntry]) -> list[dict[str, Any]]:
    return [dict(vars(entry)) for entry in entries]


def load_entries(stored: Iterable[Mapping[str, Any]]) -> RosterEntries:
    def load(row: Mapping[str, Any]) -> RosterEntry:
        typed = {"employment": Employment(row["employment"]), "kind": PositionKind(row["kind"])}
        return RosterEntry(**{**row, **typed, "holds": tuple(row["holds"])})

    return tuple(map(load, stored))


def entries_at(act: Act, roster: Roster, number: int | None = None) -> RosterEntries:
    """The positions of one version, or of the latest."""
    number = roster.version if number is None else number
    if number == 0:
        return ()
    version = find_version(act.session, roster.id, number)
    if version is None:
        raise Refused(f"This roster has no version {number}.")
    return load_entries(version.seats)


def check_entries(act: Act, roster: Roster, entries: Sequence[RosterEntry]) -> rules.Check:
    policy, team = act.policy[RosterPolicy], act.get(Team, roster.team_id)
    if roster.order_id is None:
        return rules.check(entries, team.kind, policy)
    order, kind = act.get(TeamOrder, roster.order_id), team.kind
    if order.purpose == Purpose.ALL_HAZARD:
        kind = policy.team(kind).on_all_hazard or kind
    elif order.purpose == Purpose.WILDFIRE:
        kind = policy.team(kind).on_wildfire or kind
    return rules.check(entries, kind, policy, at_home=order.host_area == team.area)


def check_at(act: Act, roster: Roster, number: int | None = None) -> rules.Check:
    return check_entries(act, roster, entries_at(act, roster, number))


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
