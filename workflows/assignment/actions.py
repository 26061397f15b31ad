"""Recording an assignment and changing it. Every change ends in `_changed`, which replans."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import Any

from forms.engine.wording import show_day, show_days
from storage.assignment import Assignment, AssignmentState, name_key
from storage.engine.incident import Incident, Role
from workflows.assignment import limits, rights, status
from workflows.assignment.details import Details
from workflows.assignment.planning import replan, replan_resource
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Terms, lay_out
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.incident.closing import require_not_closed


class Change(StrEnum):
    RELEASED = "released"
    REASSIGNED = "reassigned"
    # Its dates or kind of work, or a release taken back.
    CORRECTED = "corrected"
    # The resource's account or the home supervisor is now someone else.
    PEOPLE = "people"
    CANCELLED = "cancelled"


Gate = Callable[[Act, Assignment, int], bool]
ASSIGNMENT_CHANGED: Event[[Assignment, Change]] = Event()
_gates: list[Gate] = []


def before_reassign(gate: Gate) -> Gate:
    """A gate that returns True has taken the reassignment over, and calls `move` when it may go."""
    _gates.append(gate)
    return gate


def unsaved(act: Act, incident_id: int, details: Details) -> Assignment:
    """The row that `record` would add, for a preview."""
    # The rest is filled in by the same code that later changes it.
    known: dict[str, Any] = {"recorder_id": act.actor_id, "recorded_at": act.now}
    assignment = Assignment(incident_id=incident_id, **known)
    _describe(act, assignment, details)
    return assignment


def record(act: Act, incident_id: int, details: Details, *, released: bool = False) -> Assignment:
    access.require_member(act, incident_id)
    incident = _open_incident(act, incident_id)
    assignment = unsaved(act, incident_id, details)
    limits.enforce(limits.of_dates(act, assignment, details.terms))
    if released:
        assignment.state = AssignmentState.RELEASED
    act.add(assignment)
    act.audit(assignment, f"Recorded {assignment.name} on {incident.name}: {_span(assignment)}")
    replan_resource(act, assignment, "")
    _tell(act, assignment, [assignment.person_id], f"{act.actor.name} recorded this assignment.")
    return assignment


def correct(act: Act, assignment: Assignment, terms: Terms, staging: bool) -> None:
    require_live(act, assignment)
    limits.enforce(limits.of_dates(act, assignment, terms))
    before, span = status.terms_of(assignment), _span(assignment)
    later = terms.day(terms.days) > assignment.last_work_day
    if assignment.approved_last_day:
        # What was approved is a length, so it moves with day 1.
        assignment.approved_last_day += terms.first_day - assignment.first_day
    assignment.staging = staging
    set_terms(act, assignment, terms)
    if _span(assignment) == span:
        same = status.terms_of(assignment) == before
        what = "changed the kind of work" if same else "changed the travel"
        _changed(act, assignment, what, None if same else Change.CORRECTED)
        return
    what = f"corrected the dates: {_span(assignment)}, in place of {span}"
    # Moving day 1 also moves the last work day, so those who answer for it hear.
    unseen = later and not rights.leads(act, assignment.incident_id)
    _changed(act, assignment, what, Change.CORRECTED, tell_leaders=unseen)


def edit(act: Act, assignment: Assignment, details: Details) -> None:
    """Change who and what the resource is. The dates stay, though the agency can move days off."""
    require_live(act, assignment)
    people, before = _people(assignment), Assignment(**assignment.model_dump())
    terms = replace(status.terms_of(assignment), agency=details.terms.agency)
    days_off = assignment.days_off
    _describe(
        act,
        assignment,
        replace(details, terms=terms, kind=assignment.kind, staging=assignment.staging),
    )
    # Those after an early release are kept, in case it is taken back.
    assignment.days_off = days_off
    limits.require_fair_change_of_people(act, before, assignment)
    change = Change.PEOPLE if _people(assignment) != people else None
    _changed(act, assignment, "changed the details", change)
    staying = (assignment.person_id, assignment.supervisor_id, act.actor_id)
    gone = [each for each in (before.person_id, before.supervisor_id) if each not in staying]
    note = (
        f"{act.actor.name} took you off the assignment of {before.name}. Say so if that is wrong."
    )
    messages.send(act, gone, AssignmentRoute.TAKEN_OFF, note=note)


def extend(act: Act, assignment: Assignment, last_work_day: date, days_off: Iterable[date]) -> None:
    """Carry out an approved extension. `days_off` is all of them. The caller tells the parties."""
    terms = status.terms_of(assignment)
    terms = replace(terms, days=terms.number(last_work_day), days_off=tuple(days_off))
    set_terms(act, assignment, terms)
    assignment.extension_asked = False
    assignment.version += 1
    act.audit(assignment, f"Extended {assignment.name}: {_span(assignment)}")
    replan_resource(act, assignment, f"Extended to {show_day(last_work_day)}.")


def note_extension_asked(act: Act, assignment: Assignment, asked: bool) -> None:
    assignment.extension_asked = asked
    act.refresh(assignment)
    replan(act, assignment, "An extension has been asked for." if asked else "")


def release(act: Act, assignment: Assignment, last_work_day: date, travel_days: int) -> None:
    require_open(act, assignment)
    limits.enforce(limits.of_release(act, assignment, last_work_day))
    over = limits.days_over(act, assignment, last_work_day)
    assignment.state, assignment.extension_asked = AssignmentState.RELEASED, False
    assignment.approved_last_day = assignment.last_work_day
    assignment.last_work_day, assignment.return_travel_days = last_work_day, travel_days
    derive_dates(act, assignment)
    what = f"recorded the release, with the last work day {show_day(last_work_day)}"
    what += ", past the last approved day" if over else ""
    _changed(act, assignment, what, Change.RELEASED, tell_leaders=bool(over))


def take_back_release(act: Act, assignment: Assignment) -> None:
    require_live(act, assignment)
    if assignment.is_open:
        raise Refused(f"{assignment.name} is not released.")
    assignment.state = AssignmentState.ASSIGNED
    assignment.last_work_day = assignment.approved_last_day or assignment.last_work_day
    assignment.approved_last_day = None
    derive_dates(act, assignment)
    _changed(act, assignment, "took back the release", Change.CORRECTED)


def record_return(act: Act, assignment: Assignment, home_on: date) -> None:
    """Days off follow the actual return. Being home is a release, if none was recorded."""
    require_live(act, assignment)
    limits.enforce(limits.of_return(assignment, home_on))
    travel_days = (home_on - assignment.last_work_day).days
    if assignment.is_open:
        release(act, assignment, assignment.last_work_day, travel_days)
        return
    assignment.return_travel_days = travel_days
    derive_dates(act, assignment)
    _changed(act, assignment, f"recorded return travel as ending {show_day(home_on)}", None)


def reassign(act: Act, assignment: Assignment, incident_id: int) -> bool:
    """False if it now waits for concurrence."""
    require_open(act, assignment)
    access.require_member(act, incident_id)
    incident = _open_incident(act, incident_id)
    if incident_id == assignment.incident_id:
        raise Refused(f"{assignment.name} is already on {incident.name}.")
    if any(gate(act, assignment, incident_id) for gate in _gates):
        return False
    move(act, assignment, incident_id)
    return True


def move(act: Act, assignment: Assignment, incident_id: int) -> None:
    """Carry out a reassignment. The count of days goes on."""
    left = [str(assignment.incident_id), status.today_for(act, assignment).isoformat()]
    origin, destination = status.incident_of(act, assignment), act.get(Incident, incident_id)
    assignment.earlier_incidents = [*assignment.earlier_incidents, left]
    assignment.incident_id, assignment.staging = incident_id, False
    what = f"recorded the reassignment from {origin.name} to {destination.name}"
    _changed(act, assignment, what, Change.REASSIGNED, tell_leaders=True)


def cancel(act: Act, assignment: Assignment) -> None:
    require_live(act, assignment)
    who = "whoever recorded it, a section chief, the IC or a coordinator"
    access.require(rights.may_cancel(act, assignment), who)
    assignment.state, assignment.extension_asked = AssignmentState.CANCELLED, False
    _changed(act, assignment, "cancelled the assignment", Change.CANCELLED)


def require_version(assignment: Assignment, seen: int) -> None:
    if seen != assignment.version:
        raise Refused(
            f"{assignment.name}'s assignment has changed since you saw it, and is now "
            f"{summary(assignment)}. Open it again."
        )


def summary(assignment: Assignment) -> str:
    return f"{assignment.state}, {_span(assignment)}"


def derive_dates(act: Act, assignment: Assignment) -> None:
    calendar = status.calendar_of(act, assignment)
    off = calendar.days_off_after
    assignment.leaves_on, assignment.home_on = calendar.leaves, calendar.home
    assignment.off_from, assignment.off_to = (off[0], off[-1]) if off else (None, None)
    assignment.available_on = calendar.available


def _describe(act: Act, assignment: Assignment, details: Details) -> None:
    for key, value in vars(details).items():
        if key != "terms":
            setattr(assignment, key, value)
    assignment.name_key, assignment.workdays = name_key(details.name), list(details.workdays)
    set_terms(act, assignment, details.terms)


def set_terms(act: Act, assignment: Assignment, terms: Terms) -> None:
    calendar = lay_out(terms, act.policy[AssignmentPolicy])
    assignment.first_day, assignment.last_work_day = terms.first_day, calendar.last_work_day
    assignment.days_off = [day.isoformat() for day in calendar.days_off_during]
    assignment.return_travel_days, assignment.remote = terms.return_travel_days, terms.remote
    assignment.agency = terms.agency
    derive_dates(act, assignment)


def _changed(
    act: Act, assignment: Assignment, what: str, change: Change | None, tell_leaders: bool = False
) -> None:
    assignment.version += 1
    note = f"{act.actor.name} {what}."
    act.audit(assignment, f"{assignment.name}: {what}")
    if change:
        ASSIGNMENT_CHANGED.fire(act, assignment, change)
    replan_resource(act, assignment, note)
    roles = (Role.IC, Role.SECTION_CHIEF) if tell_leaders else ()
    leaders = [audience.role(assignment.incident_id, role) for role in roles]
    _tell(act, assignment, [assignment.person_id, *leaders], note)


def _tell(act: Act, assignment: Assignment, to: list[str | None], note: str) -> None:
    people = [each for each in audience.members(act, filter(None, to)) if each != act.actor_id]
    messages.send(act, people, AssignmentRoute.SHOW, assignment.id, about=[assignment], note=note)


def require_live(act: Act, assignment: Assignment) -> None:
    rights.require_manager(act, assignment)
    if assignment.state == AssignmentState.CANCELLED:
        raise Refused(f"{assignment.name}'s assignment was cancelled.")


def require_open(act: Act, assignment: Assignment) -> None:
    require_live(act, assignment)
    if not assignment.is_open:
        last = show_day(assignment.last_work_day)
        raise Refused(f"{assignment.name} is already released, with the last work day {last}.")


def _open_incident(act: Act, incident_id: int) -> Incident:
    incident = act.get(Incident, incident_id)
    require_not_closed(incident)
    return incident


def _people(assignment: Assignment) -> tuple[str | None, ...]:
    return (
        assignment.person_id,
        assignment.leader_name,
        assignment.supervisor_id,
        assignment.supervisor_name,
    )


def _span(assignment: Assignment) -> str:
    days_off = status.terms_of(assignment).days_off
    span = f"{show_day(assignment.first_day)} to {show_day(assignment.last_work_day)}"
    return f"{span} (off {show_days(days_off)})" if days_off else span
