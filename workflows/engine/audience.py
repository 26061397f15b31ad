"""Who a message is for: a person's id, or a group whose members are looked up when it is sent."""

from collections.abc import Iterable

from storage.engine.incident import Role, commanded_by, holders, roles_of
from storage.engine.people import active_admins, active_coordinators, handed_to
from workflows.engine import access
from workflows.engine.act import Act

# Whoever is on duty, or every coordinator when nobody is. Admins stand in until there are any.
COORDINATORS = "@coordinators"
ALL_COORDINATORS = "@all-coordinators"
ADMINS = "@admins"
# The center's channel, or the coordinators until one is chosen.
CHANNEL = "@channel"
# In a deadline's wordings: whoever reads it and is not one of its owners.
ONLY_TOLD = "@only-told"
# Holds a message for the center until the directory shows an admin to give it to.
NOBODY_YET = "nobody-yet"

ROLE_TITLES = {
    Role.IC: "Incident commander",
    Role.SECTION_CHIEF: "Section chiefs",
    Role.AGENCY_ADMINISTRATOR: "Agency administrator",
    Role.FILER: "209 filers",
    Role.STAFF: "Other staff",
}


def role(incident_id: int, held: Role) -> str:
    return f"@{held}:{incident_id}"


def is_channel(recipient: str) -> bool:
    return recipient[:1] in ("C", "G", "D")


def members(act: Act, audiences: Iterable[str]) -> list[str]:
    """Each recipient once, in order. A group leaves out its deactivated members."""
    return list(dict.fromkeys(each for group in audiences for each in _members(act, group)))


def _members(act: Act, audience: str) -> list[str]:
    if not audience.startswith("@"):
        return [audience] if audience else []
    if audience == CHANNEL:
        return [act.setup.channel] if act.setup.channel else _members(act, COORDINATORS)
    if audience == ADMINS:
        return active_admins(act.session)
    if audience in (COORDINATORS, ALL_COORDINATORS):
        everyone = active_coordinators(act.session) or active_admins(act.session)
        on_duty = [each for each in everyone if each == act.setup.on_duty_id]
        return on_duty if on_duty and audience == COORDINATORS else everyone
    held, incident_id = audience[1:].split(":")
    named = holders(act.session, int(incident_id), Role(held))
    return [each for each in named if act.person(each).active]


def of_actor(act: Act) -> list[str]:
    """Every audience that the actor belongs to."""
    mine = [act.actor_id]
    mine += [role(held.incident_id, held.role) for held in roles_of(act.session, act.actor_id)]
    if access.is_coordinator(act):
        mine += [COORDINATORS, ALL_COORDINATORS, CHANNEL]
    if access.is_admin(act):
        mine.append(ADMINS)
    return mine


def own(act: Act) -> list[str]:
    """The audiences whose deadlines are the actor's. An IC with no filer files the 209."""
    filers = (role(each.id, Role.FILER) for each in commanded_by(act.session, act.actor_id))
    return [*of_actor(act), *(group for group in filers if not _members(act, group))]


def answered_for(act: Act) -> list[str]:
    """The actor's own audiences, and those of the people they are covering for."""
    return [*own(act), *(group for each in covered(act) for group in own(act.on_behalf_of(each)))]


def covered(act: Act) -> list[str]:
    """Who is away, and has handed their reminders to the actor."""
    named = handed_to(act.session, act.actor_id)
    return [each for each in named if stand_in_for(act, each) == act.actor_id]


def stand_in_for(act: Act, person_id: str) -> str | None:
    """Nobody, once the person is back or the stand-in could no longer be chosen."""
    away = act.person(person_id)
    if not (away.stand_in_id and away.active and away.away_until and act.now < away.away_until):
        return None
    stand_in = act.on_behalf_of(away.stand_in_id)
    if access.is_coordinator(act.on_behalf_of(person_id)):
        return away.stand_in_id if access.is_coordinator(stand_in) else None
    return away.stand_in_id if access.is_member(stand_in) else None
