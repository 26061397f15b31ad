"""What a change to an assignment does to its requests, and reassignment during an extension."""

from datetime import timedelta

from forms.documents.document import Section
from forms.engine.wording import show_day
from storage.assignment import Assignment
from storage.engine.approval import Approval, State, latest_for
from storage.engine.incident import Incident
from storage.extension import HeldReassignment, destination_of
from storage.team import OrderState, TeamOrder
from workflows.assignment import actions as assignments
from workflows.assignment import rights, status
from workflows.assignment.actions import Change
from workflows.assignment.routes import AssignmentRoute
from workflows.engine.act import Act
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind
from workflows.engine.refs import Link, link
from workflows.extension import rules
from workflows.extension.chains import Holder
from workflows.extension.outcomes import EXTENSION, TEAM_EXTENSION
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.resources import HELD_REASSIGNMENT, Resource
from workflows.extension.subject import Host
from workflows.team import planning as team_planning
from workflows.team.status import tour_of

_RULE = "During an extension, a move needs their agreement and their home supervisor's."
_WHY = {
    Change.RELEASED: "{} was released",
    Change.REASSIGNED: "{} was reassigned to another incident",
    Change.CORRECTED: "the dates of {} were corrected",
    Change.PEOPLE: "the people who answer for {} have changed",
    Change.CANCELLED: "the assignment of {} was canceled",
}


def void_requests(act: Act, assignment: Assignment, change: Change) -> None:
    """What the approvers were shown is no longer so."""
    assignment.extension_asked = False
    for kind in (EXTENSION, REASSIGNMENT):
        if approval := latest_for(act.session, kind.name, assignment.id):
            requests.void(act, approval, _WHY[change].format(assignment.name))


def void_team_request(act: Act, order: TeamOrder) -> None:
    if approval := latest_for(act.session, TEAM_EXTENSION.name, order.id):
        why = (
            "its dates changed" if order.state == OrderState.OPEN else f"it was {order.state.word}"
        )
        requests.void(act, approval, why)
        team_planning.replan(tour_of(act, order))


def hold_for_concurrence(act: Act, move: assignments.Reassigning) -> None:
    assignment, incident_id = move.assignment, move.incident_id
    if not rules.needs_fresh_concurrence(status.terms_of(assignment), act.policy):
        return
    policy, origin = act.policy[ExtensionPolicy], status.incident_of(act, assignment)
    steps = _resource(act, assignment).steps_of(policy.chains.reassignment)
    # A reassignment cannot wait on a form. Whoever records the answer says who gave it.
    unnamed = {s.key: next(iter(s.candidates), Holder(name=s.line.title)) for s in steps}
    lines = [step.filled(unnamed) for step in steps]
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
    move.held = True


def _resource(act: Act, assignment: Assignment) -> Resource:
    return Resource(Host(act, assignment.incident_id), assignment)


def _destination(act: Act, approval: Approval) -> Incident:
    return act.get(Incident, destination_of(act.session, approval))


def _facts(act: Act, approval: Approval) -> list[Section]:
    assignment = act.get(Assignment, approval.about_id)
    resource = _resource(act, assignment)
    facts = [
        resource.identity(),
        ("Incident", act.get(Incident, approval.incident_id or assignment.incident_id).label),
        ("Moving to", _destination(act, approval).name),
        resource.days_worked(),
        ("Last work day", f"{show_day(assignment.last_work_day)}. The count does not restart."),
    ]
    return [Section(text=_RULE, facts=facts)]


def _ended(act: Act, approval: Approval) -> None:
    if approval.state == State.APPROVED:
        assignment = act.get(Assignment, approval.about_id)
        requester = act.on_behalf_of(approval.requester_id)
        assignments.move(requester, assignment, _destination(act, approval).id)


def _links(act: Act, approval: Approval) -> list[Link]:
    seen = rights.may_see(act, act.get(Assignment, approval.about_id))
    return [link("Open the assignment", AssignmentRoute.SHOW, approval.about_id)] if seen else []


def _obstacle(act: Act, approval: Approval) -> str:
    assignment, destination = act.get(Assignment, approval.about_id), _destination(act, approval)
    if not assignment.is_open or assignment.incident_id != approval.incident_id:
        return f"{assignment.name} has since been released or moved. Open the assignment."
    return f"{destination.name} is closed." if destination.closed_at else ""


REASSIGNMENT = ApprovalKind(
    HELD_REASSIGNMENT,
    _facts,
    _ended,
    _links,
    _obstacle,
    # Only approval changes anything, and a move that was made is undone from the assignment.
    undo=lambda act, approval: None,
    undo_obstacle=_obstacle,
    noun="reassignment",
)
