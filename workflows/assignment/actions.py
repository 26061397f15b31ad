"""Recording an assignment and changing it. Every change ends in `_changed`, which replans."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from forms.engine.wording import show_day
from storage.assignment import Assignment, AssignmentState, Reassignment, reassignments
from storage.engine.incident import Incident, Role
from workflows.assignment import lengthening, limits, proposing, rights, status
from workflows.assignment.details import Details
from workflows.assignment.planning import replan, replan_resource
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Terms
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.engine.refusing import enforce
from workflows.engine.routes import MessageRoute
from workflows.incident.closing import require_not_closed


class Change(StrEnum):
    RELEASED = "released"
    REASSIGNED = "reassigned"
    # Its dates or kind of work, or a release taken back.
    CORRECTED = "corrected"
    # The resource's account or the home supervisor is now someone else.
    PEOPLE = "people"
    CANCELLED = "cancelled"


@dataclass
class Reassigning:
    assignment: Assignment
    incident_id: int
    # Set by a listener that has taken it over, and will call `move` when it may go.
    held: bool = False


ASSIGNMENT_CHANGED: Event[[Assignment, Change]] = Event()
REASSIGNING: Event[[Reassigning]] = Event()


def record(
    act: Act, incident_id: int, details: Details, *, released: bool = False, reason: str = ""
) -> Assignment:
    access.require_member(act, incident_id)
    incident = _open_incident(act, incident_id)
    enforce(limits.of_record(act, incident_id, details, reason))
    assignment = proposing.new(act, incident_id, details)
    if released:
        assignment.state = AssignmentState.RELEASED
        assignment.approved_last_day = assignment.last_work_day
    act.add(assignment)
    what = f"Recorded {assignment.name} on {incident.name}: {status.span(assignment)}"
    act.audit(assignment, _because(what, reason))
    replan_resource(act, assignment, "")
    note = _because(f"{act.actor.name} recorded this assignment", reason)
    told = _answerable(assignment) if reason else []
    _tell(act, assignment, [assignment.person_id, *told], f"{note}.")
    return assignment


def correct(
    act: Act, assignment: Assignment, terms: Terms, staging: bool, reason: str = ""
) -> None:
    require_live(act, assignment)
    enforce(limits.of_correction(act, assignment, terms, reason))
    before, span = status.terms_of(assignment), status.span(assignment)
    later = terms.day(terms.days) > assignment.last_work_day
    if assignment.approved_last_day:
        # What was approved is a length, so it moves with day 1.
        assignment.approved_last_day += terms.first_day - assignment.first_day
    assignment.staging = staging
    proposing.set_terms(act, assignment, terms)
    same = status.terms_of(assignment) == before
    what = "changed the kind of work" if same else "changed the travel"
    if status.span(assignment) != span:
        what = f"corrected the dates: {status.span(assignment)}, in place of {span}"
    told = _answerable(assignment) if later or reason else []
    _changed(act, assignment, _because(what, reason), None if same else Change.CORRECTED, told)


def edit(act: Act, assignment: Assignment, details: Details, reason: str = "") -> None:
    require_live(act, assignment)
    before, after = (
        Assignment(**assignment.model_dump()),
        proposing.with_details(act, assignment, details),
    )
    enforce(limits.of_edit(act, before, after, reason))
    proposing.set_details(act, assignment, details)
    change = Change.PEOPLE if _people(assignment) != _people(before) else None
    told = _answerable(assignment) if reason else []
    _changed(act, assignment, _because("changed the details", reason), change, told)
    staying = (assignment.person_id, assignment.supervisor_id, act.actor_id)
    gone = [each for each in (before.person_id, before.supervisor_id) if each not in staying]
    note = (
        f"{act.actor.name} took you off the assignment of {before.name}. Say so if that is wrong."
    )
    messages.send(act, gone, AssignmentRoute.TAKEN_OFF, note=note)


def ask_for_change(act: Act, assignment: Assignment, wanted: str) -> list[str]:
    """Pass on what the actor may not change themselves. Returns who was asked."""
    require_live(act, assignment)
    act.audit(assignment, f"{assignment.name}: asked for a change: {wanted}")
    note = f"{act.actor.name} asks you to change this: {wanted}"
    for group in (_leaders(assignment.incident_id), [audience.COORDINATORS]):
        if asked := _tell(act, assignment, group, note):
            return asked
    raise Refused("Nobody else runs this incident in mobdesk. Ask an admin to name a coordinator.")


def extend(act: Act, assignment: Assignment, last_work_day: date, days_off: Iterable[date]) -> None:
    """Carry out an approved extension. `days_off` is all of them. The caller tells the parties."""
    terms = status.terms_of(assignment)
    terms = replace(terms, days=terms.number(last_work_day), days_off=tuple(days_off))
    proposing.set_terms(act, assignment, terms)
    assignment.extension_asked = False
    assignment.version += 1
    act.audit(assignment, f"Extended {assignment.name}: {status.span(assignment)}")
    replan_resource(act, assignment, f"Extended to {show_day(last_work_day)}.")


def note_extension_asked(act: Act, assignment: Assignment, asked: bool) -> None:
    assignment.extension_asked = asked
    act.refresh(assignment)
    replan(act, assignment, "An extension has been asked for." if asked else "")


def release(
    act: Act, assignment: Assignment, last_work_day: date, travel_days: int, reason: str = ""
) -> None:
    require_open(act, assignment)
    enforce(limits.of_release(act, assignment, last_work_day, reason))
    over = limits.days_over(act, assignment, last_work_day)
    unconfirmed = status.is_overdue(act, assignment) and not rights.may_vouch(act, assignment)
    told = _leaders(assignment.incident_id) if over or unconfirmed or reason else []
    assignment.state, assignment.extension_asked = AssignmentState.RELEASED, False
    assignment.approved_last_day = assignment.last_work_day
    assignment.last_work_day, assignment.return_travel_days = last_work_day, travel_days
    assignment.release_unconfirmed = unconfirmed
    proposing.derive_dates(act, assignment)
    what = f"recorded the release, with the last work day {show_day(last_work_day)}"
    what += ", past the last approved day" if over else ""
    _changed(act, assignment, _because(what, reason), Change.RELEASED, told)


def confirm_release(act: Act, assignment: Assignment) -> None:
    require_live(act, assignment)
    rights.require_voucher(act, assignment)
    if not assignment.release_unconfirmed:
        raise Refused(f"{assignment.name} has no release to confirm.")
    assignment.release_unconfirmed = False
    _changed(act, assignment, "confirmed the release", None)


def take_back_release(act: Act, assignment: Assignment) -> None:
    require_live(act, assignment)
    if assignment.is_open:
        raise Refused(f"{assignment.name} is not released.")
    before = Assignment(**assignment.model_dump())
    assignment.state, assignment.release_unconfirmed = AssignmentState.ASSIGNED, False
    assignment.last_work_day = assignment.approved_last_day or assignment.last_work_day
    assignment.approved_last_day = None
    proposing.derive_dates(act, assignment)
    _require_a_break(act, assignment, before)
    _changed(act, assignment, "took back the release", Change.CORRECTED)


def record_return(act: Act, assignment: Assignment, home_on: date) -> None:
    """Days off follow the actual return. Being home is a release, if none was recorded."""
    require_live(act, assignment)
    enforce(limits.of_return(assignment, home_on))
    travel_days = (home_on - assignment.last_work_day).days
    if assignment.is_open:
        release(act, assignment, assignment.last_work_day, travel_days)
        return
    assignment.return_travel_days = travel_days
    proposing.derive_dates(act, assignment)
    _changed(act, assignment, f"recorded return travel as ending {show_day(home_on)}", None)


def reassign(act: Act, assignment: Assignment, incident_id: int, reason: str = "") -> bool:
    """False if it now waits for concurrence."""
    require_open(act, assignment)
    access.require_member(act, incident_id)
    incident = _open_incident(act, incident_id)
    if incident_id == assignment.incident_id:
        raise Refused(f"{assignment.name} is already on {incident.name}.")
    gain = lengthening.by_reassignment(act, assignment)
    enforce(lengthening.vouched(act, assignment, gain, reason))
    if reason:
        act.audit(assignment, _because(f"{assignment.name}: move to {incident.name}", reason))
    REASSIGNING.fire(act, asked := Reassigning(assignment, incident_id))
    if asked.held:
        return False
    move(act, assignment, incident_id)
    return True


def move(act: Act, assignment: Assignment, incident_id: int) -> None:
    """Carry out a reassignment. The count of days goes on."""
    today = status.today_for(act, assignment)
    act.add(
        Reassignment(assignment_id=assignment.id, incident_id=assignment.incident_id, left_on=today)
    )
    assignment.staging = False
    told = _answerable(assignment)
    what = f"recorded the reassignment {_change_incident(act, assignment, incident_id)}"
    _changed(act, assignment, what, Change.REASSIGNED, [*told, *_leaders(incident_id)])


def reassignment_to_undo(act: Act, assignment: Assignment) -> Reassignment | None:
    """The latest, if the actor may take it back. Otherwise it takes a new reassignment."""
    last = next(reversed(reassignments(act.session, assignment)), None)
    if not last or not assignment.is_open or act.get(Incident, last.incident_id).closed_at:
        return None
    allowed = rights.may_manage(act, assignment) or rights.leads(act, last.incident_id)
    # Extended days on another incident need concurrence, unless the move was only today's.
    extended = status.terms_of(assignment).days > act.policy[AssignmentPolicy].standard_days
    settled = extended and last.left_on < status.today_for(act, assignment)
    return last if allowed and not settled and not status.is_overdue(act, assignment) else None


def take_back_reassignment(act: Act, assignment: Assignment) -> None:
    if not (last := reassignment_to_undo(act, assignment)):
        raise Refused("You have no reassignment to undo here. Use Reassign, or ask the IC.")
    act.session.delete(last)
    mistaken = _leaders(assignment.incident_id)
    route = _change_incident(act, assignment, last.incident_id)
    what = f"took back the reassignment, moving {assignment.name} {route}"
    _changed(act, assignment, what, Change.REASSIGNED, _answerable(assignment))
    # They can no longer open its card.
    others = [each for each in audience.members(act, mistaken) if each != act.actor_id]
    messages.send(act, others, MessageRoute.NOTE, note=f"{act.actor.name} {what}.")


def cancel(act: Act, assignment: Assignment, reason: str = "") -> None:
    require_live(act, assignment)
    gain = lengthening.by_canceling(act, assignment)
    enforce(lengthening.vouched(act, assignment, gain, reason))
    erase(act, assignment, reason, _answerable(assignment) if gain else [])


def erase(act: Act, assignment: Assignment, reason: str, told: Sequence[str | None] = ()) -> None:
    """Carry out a cancellation."""
    assignment.state, assignment.extension_asked = AssignmentState.CANCELLED, False
    _changed(act, assignment, _because("canceled the assignment", reason), Change.CANCELLED, told)


def restore(act: Act, assignment: Assignment) -> None:
    rights.require_manager(act, assignment)
    if assignment.state != AssignmentState.CANCELLED:
        raise Refused(f"{assignment.name}'s assignment is not canceled.")
    _require_a_break(act, assignment)
    released = assignment.approved_last_day
    assignment.state = AssignmentState.RELEASED if released else AssignmentState.ASSIGNED
    told = _answerable(assignment) if lengthening.has_begun(act, assignment) else []
    _changed(act, assignment, "restored the assignment", Change.CORRECTED, told)


def require_version(assignment: Assignment, seen: int) -> None:
    if seen != assignment.version:
        raise Refused(
            f"{assignment.name}'s assignment has changed since you saw it, and is now "
            f"{status.summary(assignment)}. Open it again."
        )


def _change_incident(act: Act, assignment: Assignment, incident_id: int) -> str:
    """Returns `from Cedar to Alkali`. The incident it leaves keeps that in its own log."""
    origin = status.incident_of(act, assignment)
    route = f"from {origin.name} to {act.get(Incident, incident_id).name}"
    act.audit(origin, f"{assignment.name}: reassignment {route}")
    assignment.incident_id = incident_id
    return route


def _require_a_break(act: Act, after: Assignment, before: Assignment | None = None) -> None:
    if gain := lengthening.by_running_on(act, after, before):
        raise Refused(f"This {gain}. Correct or cancel the other one first.")


def _changed(
    act: Act,
    assignment: Assignment,
    what: str,
    change: Change | None,
    told: Sequence[str | None] = (),
) -> None:
    assignment.version += 1
    note = f"{act.actor.name} {what}."
    act.audit(assignment, f"{assignment.name}: {what}")
    if change:
        ASSIGNMENT_CHANGED.fire(act, assignment, change)
    replan_resource(act, assignment, note)
    _tell(act, assignment, [assignment.person_id, *told], note)


def _because(what: str, reason: str) -> str:
    return f"{what}. Reason: {reason.rstrip('.')}" if reason else what


def _leaders(incident_id: int) -> list[str]:
    return [audience.role(incident_id, role) for role in (Role.IC, Role.SECTION_CHIEF)]


def _answerable(assignment: Assignment) -> list[str | None]:
    return [*_leaders(assignment.incident_id), assignment.supervisor_id]


def _tell(act: Act, assignment: Assignment, to: Sequence[str | None], note: str) -> list[str]:
    people = [each for each in audience.members(act, filter(None, to)) if each != act.actor_id]
    messages.send(act, people, AssignmentRoute.SHOW, assignment.id, about=[assignment], note=note)
    return people


def require_live(act: Act, assignment: Assignment) -> None:
    rights.require_manager(act, assignment)
    if assignment.state == AssignmentState.CANCELLED:
        raise Refused(f"{assignment.name}'s assignment was canceled. Restore it first.")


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
