"""Who may see the crew call, and who may speak for a district."""

from storage.crew import District, districts
from workflows.engine import access
from workflows.engine.act import Act, Refused


def speaks_for(act: Act, district: District) -> bool:
    return access.is_coordinator(act) or (act.actor.active and act.actor_id in district.officers)


def require_speaks_for(act: Act, district: District) -> None:
    access.require(speaks_for(act, district), "that unit's duty officer or a coordinator")
    if district.removed:
        raise Refused(f"{district.name} is off the crew rotation. A coordinator can restore it.")


def spoken_for(act: Act) -> list[District]:
    return [each for each in districts(act.session) if speaks_for(act, each)]


def may_look(act: Act) -> bool:
    return access.is_member(act) or bool(spoken_for(act))


def require_may_look(act: Act) -> None:
    access.require(may_look(act), "a member of the workspace or a duty officer")
