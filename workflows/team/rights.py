"""Who may see and change a team's records."""

from storage.engine.incident import Role
from storage.team import Team, TeamOrder
from workflows.engine import access
from workflows.engine.act import Act


def leads(act: Act, team_id: int) -> bool:
    return act.actor_id in act.get(Team, team_id).leaders and act.actor.active


def may_keep(act: Act, team_id: int) -> bool:
    """Change its dates and its rosters."""
    return leads(act, team_id) or access.is_coordinator(act)


def require_keeper(act: Act, team_id: int) -> None:
    access.require(may_keep(act, team_id), "the team's IC, its deputy or a coordinator")


def may_vouch(act: Act, team_id: int) -> bool:
    """Lengthen an assignment that has begun, which is never for those who would gain by it."""
    return access.is_coordinator(act) and not leads(act, team_id)


def may_ask_extension(act: Act, order: TeamOrder) -> bool:
    incident_roles = (Role.IC, Role.SECTION_CHIEF, Role.AGENCY_ADMINISTRATOR)
    return may_keep(act, order.team_id) or access.holds(act, order.incident_id, *incident_roles)


def may_open_team(act: Act, team: Team) -> bool:
    return access.is_member(act) or leads(act, team.id)


def open_team(act: Act, team_id: int | str) -> Team:
    team = act.get(Team, team_id)
    if not may_open_team(act, team):
        access.require_member(act)
    return team


def open_order(act: Act, order_id: int) -> TeamOrder:
    order = act.get(TeamOrder, order_id)
    if not leads(act, order.team_id):
        access.require_member(act, order.incident_id)
    return order
