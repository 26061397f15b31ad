"""Who may see and change an assignment."""

from storage.assignment import Assignment, name_key, reassignments
from storage.engine.incident import Role
from workflows.engine import access
from workflows.engine.act import Act, Refused

VOUCHERS = "a section chief, the IC or a coordinator"


def leads(act: Act, incident_id: int) -> bool:
    return access.runs(act, incident_id, Role.SECTION_CHIEF)


def is_own(act: Act, assignment: Assignment) -> bool:
    """Whether the actor is the resource or its leader, who may be on it by name alone."""
    if assignment.person_id:
        return assignment.person_id == act.actor_id
    return name_key(act.actor.name) in map(name_key, (assignment.name, assignment.leader_name))


def may_list(act: Act, incident_id: int) -> bool:
    """Whether the actor may see all of an incident's assignments, and load more."""
    return access.is_coordinator(act) or access.holds(act, incident_id)


def may_manage(act: Act, assignment: Assignment) -> bool:
    named = (assignment.person_id, assignment.supervisor_id, assignment.recorder_id)
    return (act.actor.active and act.actor_id in named) or leads(act, assignment.incident_id)


def may_vouch(act: Act, assignment: Assignment) -> bool:
    """Whether the actor answers for the assignment and is surely not the one who gains from it.

    Whoever recorded a resource with no Slack account may well be that resource.
    """
    if is_own(act, assignment):
        return False
    return (
        may_manage(act, assignment) if assignment.person_id else leads(act, assignment.incident_id)
    )


def may_see(act: Act, assignment: Assignment) -> bool:
    """The staff of an incident that it has left still see it."""
    if may_manage(act, assignment) or may_list(act, assignment.incident_id):
        return True
    return any(may_list(act, each.incident_id) for each in reassignments(act.session, assignment))


def require_manager(act: Act, assignment: Assignment) -> None:
    who = "the resource, their home supervisor, a section chief, the IC or a coordinator"
    access.require(may_manage(act, assignment), who)


def require_voucher(act: Act, assignment: Assignment) -> None:
    if not may_vouch(act, assignment):
        raise Refused(f"Only someone other than the resource can do this. Ask {VOUCHERS}.")


def open_assignment(act: Act, assignment_id: int) -> Assignment:
    assignment = act.get(Assignment, assignment_id)
    who = "the resource, their home supervisor, the incident's staff or a coordinator"
    access.require(may_see(act, assignment), who)
    return assignment


def require_loader(act: Act, incident_id: int) -> None:
    access.require(may_list(act, incident_id), "the incident's staff or a coordinator")
