"""Who may do what. Every act asks again: a button proves nothing about who pressed it."""

from storage.engine.incident import Role, incidents_of, roles_on
from storage.engine.people import active_coordinators
from workflows.engine.act import Act, Refused

DEACTIVATED = "Slack lists your account as deactivated. In an emergency use the radio or the phone."


def require(allowed: object, who: str) -> None:
    """`require(is_admin(act), "an admin")`."""
    if not allowed:
        raise Refused(f"Only {who} can do this.")


def require_active(act: Act) -> None:
    """Slack ends a deactivated account's sessions, but a request may already be on its way."""
    if act.actor_id and not act.actor.active:
        raise Refused(DEACTIVATED)


def is_admin(act: Act) -> bool:
    return act.actor.active and act.actor.admin


def is_coordinator(act: Act) -> bool:
    """Admins stand in while the center has no coordinator."""
    if act.actor.active and act.actor.coordinator:
        return True
    return is_admin(act) and not active_coordinators(act.session)


def is_member(act: Act) -> bool:
    """A full member of the workspace. A card for a channel shows what any member may see."""
    if not act.actor_id:
        return True
    return act.actor.active and (not act.actor.outsider or act.actor.coordinator or act.actor.admin)


def holds(act: Act, incident_id: int | None, *roles: Role) -> bool:
    """Whether the actor has one of these roles on the incident, or any role if none is given."""
    if incident_id is None or not act.actor.active:
        return False
    held = {r.role for r in roles_on(act.session, incident_id) if r.person_id == act.actor_id}
    return bool(held & set(roles) if roles else held)


def runs(act: Act, incident_id: int | None, *also: Role) -> bool:
    """A coordinator, the incident's IC, or a holder of one of the other roles given."""
    return is_coordinator(act) or holds(act, incident_id, Role.IC, *also)


def is_named_anywhere(act: Act) -> bool:
    """Only open incidents count: a role on a closed one gives no rights beyond it."""
    return act.actor.active and bool(incidents_of(act.session, act.actor_id))


def takes_part(act: Act) -> bool:
    """A member, or a guest who has a role on an open incident."""
    return is_member(act) or is_named_anywhere(act)


def require_part(act: Act) -> None:
    if not takes_part(act):
        require_member(act)


def require_in_charge(act: Act, incident_id: int) -> None:
    require(runs(act, incident_id), "a coordinator or this incident's IC")


def require_coordinator(act: Act) -> None:
    require(is_coordinator(act), "a coordinator")


def require_member(act: Act, incident_id: int | None = None) -> None:
    """Outsiders pass only for an incident on which they were given a role."""
    if is_member(act) or holds(act, incident_id):
        return
    if act.actor.checked_at is None:
        raise Refused("Slack has not yet told mobdesk who you are. Try again in a moment.")
    raise Refused(
        "Guests can do only what they were named for. Ask a coordinator or the IC for a role."
    )
