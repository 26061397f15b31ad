"""Adding a team, and changing who leads it."""

from forms.engine.times import DAY
from forms.questions import team as ask
from forms.tables import fold
from storage.team import Team, TeamOrder, all_teams, current_orders, nmac_support
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.team import planning
from workflows.team.routes import TeamRoute
from workflows.team.status import tour_of

TEAM_CHANGED: Event[[Team]] = Event()


def save(
    act: Act,
    team: Team | None,
    *,
    name: str,
    kind: str,
    area: str,
    ic_id: str | None = None,
    deputy_id: str | None = None,
    stood_down: str = "",
) -> Team:
    access.require_coordinator(act)
    _require_own_name(act, team, name)
    if ic_id and ic_id == deputy_id:
        raise Refused("The IC can't also be the deputy. Pick someone else.", ask.DEPUTY)
    led_by = team.leaders if team else []
    if team:
        team.name, team.kind, team.area, team.version = name, kind, area, team.version + 1
    else:
        team = Team(name=name, kind=kind, area=area)
    team.ic_id, team.deputy_id, team.stood_down = ic_id, deputy_id, stood_down
    act.add(team)
    ic, deputy = (act.name_of(each) if each else "none" for each in (ic_id, deputy_id))
    down = f"; stood down: {stood_down}" if stood_down else ""
    act.audit(team, f"{name}: {ask.KINDS[kind]}, {area}; IC {ic}; deputy {deputy}{down}")
    new = [each for each in team.leaders if each not in (*led_by, act.actor_id)]
    note = f"{act.actor.name} named you to lead this team."
    messages.send(act, new, TeamRoute.SHOW, team.id, about=[team], note=note)
    current = current_orders(act.today(act.setup.zone) - DAY).where(TeamOrder.team_id == team.id)
    for order in act.session.exec(current).all():
        planning.replan(tour_of(act, order))
        act.refresh(order)
    TEAM_CHANGED.fire(act, team)
    return team


def set_nmac_support(act: Act, active: bool) -> None:
    access.require_coordinator(act)
    support = nmac_support(act.session)
    if support.active == active:
        return
    support.active = active
    what = f"NMAC's CIMT Coordinator is {'now' if active else 'no longer'} activated"
    act.audit(act.add(support), what)
    messages.send(act, audience.CHANNEL, TeamRoute.NMAC, about=[support], note=f"{what}.")


def set_rationale_wanted(act: Act, wanted: bool) -> None:
    access.require_coordinator(act)
    support = nmac_support(act.session)
    if support.wants_rationale != wanted:
        support.wants_rationale = wanted
        what = f"NMAC {'now' if wanted else 'no longer'} wants a rationale before a team mobilizes"
        act.audit(act.add(support), what)
        messages.send(act, audience.CHANNEL, TeamRoute.NMAC, about=[support], note=f"{what}.")


def _require_own_name(act: Act, team: Team | None, name: str) -> None:
    """Rotations name teams loosely, so no two may differ by case or spacing alone."""
    if not fold(name):
        raise Refused("A name needs a letter or a digit.", ask.NAME)
    for other in act.session.exec(all_teams()):
        if other is not team and fold(other.name) == fold(name):
            raise Refused(
                f"There is already a team called {other.name}. Use another name.", ask.NAME
            )
