"""Who may see and change a team's records."""

from storage.incident import Role
from storage.team import Team, TeamOrder
from workflows import access
from workflows.act import Act


def leads(act: Act, team: Team) -> bool:
    return act.actor.active and act.actor_id in team.leaders


def may_keep_time(act: Act, order: TeamOrder) -> bool:
    return access.is_coordinator(act) or leads(act, act.get(Team, order.team_id))


def may_ask_extension(act: Act, order: TeamOrder) -> bool:
    incident_roles = (Role.IC, Role.SECTION_CHIEF, Role.AGENCY_ADMINISTRATOR)
    return may_keep_time(act, order) or access.holds(act, order.incident_id, *incident_roles)


def require_timekeeper(act: Act, order: TeamOrder) -> None:
    access.require(may_keep_time(act, order), "the team's IC, its deputy or a coordinator")


def open_team(act: Act, team_id: int | str) -> Team:
    team = act.get(Team, team_id)
    if not leads(act, team):
        access.require_member(act)
    return team


def open_order(act: Act, order_id: int) -> TeamOrder:
    order = act.get(TeamOrder, order_id)
    if not leads(act, act.get(Team, order.team_id)):
        access.require_member(act, order.incident_id)
    return order
