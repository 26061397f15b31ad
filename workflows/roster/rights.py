"""Who may read a roster, and who may change it."""

from storage.roster import Roster
from storage.team import Team
from workflows import access
from workflows.act import Act
from workflows.team import rights as team_rights


def leads(act: Act, team_id: int) -> bool:
    return team_rights.leads(act, act.get(Team, team_id))


def keeps(act: Act, team_id: int) -> bool:
    return leads(act, team_id) or access.is_coordinator(act)


def require_keeper(act: Act, team_id: int) -> None:
    access.require(keeps(act, team_id), "the team's IC, its deputy or a coordinator")


def may_read(act: Act, roster: Roster) -> bool:
    named = act.actor.active and act.actor_id in roster.reader_ids
    on_incident = access.holds(act, roster.incident_id)
    return access.is_member(act) or named or on_incident or leads(act, roster.team_id)


def open_roster(act: Act, roster_id: int) -> Roster:
    roster = act.get(Roster, roster_id)
    if not may_read(act, roster):
        access.require_member(act)
    return roster
