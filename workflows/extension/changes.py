"""What a change to an assignment does to its requests, and reassignment during an extension."""

from datetime import timedelta

from forms.documents.document import Section
from forms.engine.wording import show_day
from storage.assignment import Assignment
from storage.engine.approval import Approval, State, latest_for
from storage.engine.incident import Incident
from storage.extension import HeldReassignment, destination_of
from workflows.assignment import actions as assignments
from workflows.assignment import rights, status
from workflows.assignment.actions import Change
from workflows.assignment.routes import AssignmentRoute
from workflows.engine.act import Act
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.refs import Link, link
from workflows.extension import chains, record, rules
from workflows.extension.actions import EXTENSION, HELD_REASSIGNMENT
from workflows.extension.policy import ExtensionPolicy

_WHY = {
    Change.RELEASED: "{} was released",
    Change.REASSIGNED: "{} was reassigned to another incident",
    Change.CORRECTED: "the dates of {} were corrected",
    Change.PEOPLE: "the people who answer for {} have changed",
    Change.CANCELLED: "the assignment of {} was cancelled",
}


def void_requests(act: Act, assignment: Assignment, change: Change) -> None:
    """What the approvers were shown is no longer so."""
    assignment.extension_asked = False
    for kind in (EXTENSION, REASSIGNMENT):
        if approval := latest_for(act.session, kind.name, assignment.id):
            requests.void(act, approval, _WHY[change].format(assignment.name))


@assignments.before_reassign
def _hold_for_concurrence(act: Act, assignment: Assignment, incident_id: int) -> bool:
    if not rules.needs_fresh_concurrence(status.terms_of(assignment), act.policy):
        return False
    policy, origin = act.policy[ExtensionPolicy], status.incident_of(act, assignment)
    seats = chains.seats(act, assignment, policy.chains.reassignment)
    # A reassignment cannot wait on a form. Whoever records the answer says who gave it.
    unnamed = {
        seat.key: next(iter(seat.candidates), chains.Holder(name=seat.line.title)) for seat in seats
    }
    lines = [line for seat in seats if (line := seat.filled(unnamed))]
    approval = requests.submit(
        act,
        REASSIGNMENT,
        assignment.id,
        title=f"Reassign {assignment.name} to {act.get(Incident, incident_id).name}",
        lines=lines,
        due=act.now + timedelta(hours=policy.reassignment_hours),
        zone=origin.zone,
        incident_id=origin.id,
        summary=f"Extended to {show_day(assignment.last_work_day)}, on {origin.name}.",
        parties=[assignment.person_id],
    )
    act.add(HeldReassignment(approval_id=approval.id, destination_id=incident_id))
    act.audit(assignment, f"Asked for concurrence: {approval.title}")
    decisions.consent_by_asking(act, approval)
    return True


def _destination(act: Act, approval: Approval) -> Incident:
    return act.get(Incident, destination_of(act.session, approval))


def _facts(act: Act, approval: Approval) -> list[Section]:
    assignment = act.get(Assignment, approval.about_id)
    facts = [
        *record.resource_facts(act, assignment, approval.incident_id or assignment.incident_id),
        ("Moving to", _destination(act, approval).name),
        record.days_worked(act, assignment),
        ("Last work day", f"{show_day(assignment.last_work_day)}. The count does not restart."),
        ("Source", act.policy[ExtensionPolicy].sources.chain),
    ]
    return [
        Section(text="A reassignment during an extension needs fresh concurrence.", facts=facts)
    ]


def _ended(act: Act, approval: Approval) -> None:
    if approval.state == State.APPROVED:
        assignment = act.get(Assignment, approval.about_id)
        requester = act.on_behalf_of(approval.requester_id)
        assignments.move(requester, assignment, _destination(act, approval).id)


def _links(act: Act, approval: Approval) -> list[Link]:
    seen = rights.may_see(act, act.get(Assignment, approval.about_id))
    return [link("Open the assignment", AssignmentRoute.SHOW, approval.about_id)] if seen else []


def _obstacle(act: Act, approval: Approval) -> str:
    destination = _destination(act, approval)
    return f"{destination.name} is closed." if destination.closed_at else ""


REASSIGNMENT = ApprovalKind(HELD_REASSIGNMENT, _facts, _ended, _links, _obstacle)
