"""Asking for an extension, and carrying out what is decided."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from forms.engine.times import at_local
from forms.engine.wording import show_day, show_days
from storage.assignment import Assignment
from storage.engine.approval import Approval, State, latest_for
from storage.extension import Extension
from workflows.assignment import actions as assignments
from workflows.assignment import status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rights import may_manage, require_manager
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Calendar, lay_out
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests, rights
from workflows.engine.approval.chasing import MOST_ON_A_CARD
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.refs import Link, link
from workflows.extension import chains, record, rules
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute
from workflows.incident.closing import require_not_closed

HELD_REASSIGNMENT = "reassignment"
MOST_AT_ONCE = MOST_ON_A_CARD


@dataclass(frozen=True)
class Request:
    proposal: rules.Proposal
    grounds: Sequence[str]
    mitigations: str = ""
    note: str = ""
    directed: Sequence[str] = ()
    # By seat, for those that the records do not fill.
    approvers: Mapping[str, chains.Holder] = field(default_factory=dict)


def latest_request(act: Act, assignment: Assignment) -> Approval | None:
    return latest_for(act.session, EXTENSION.name, assignment.id)


def require_extendable(act: Act, resources: Sequence[Assignment]) -> None:
    if len(resources) > MOST_AT_ONCE:
        raise Refused(f"Extend at most {MOST_AT_ONCE} resources in one request.")
    for assignment in resources:
        require_manager(act, assignment)
        if assignment.incident_id != resources[0].incident_id:
            raise Refused("These are on different incidents. Ask for each incident separately.")
        if not assignment.is_open:
            raise Refused(f"The assignment of {assignment.name} is {assignment.state}.")
        if not status.can_extend(act, assignment):
            most = act.policy[AssignmentPolicy].max_days
            why = f"An assignment is at most {most} days, and this one has reached that."
            exempt = status.terms_of(assignment).exempt
            raise Refused(f"{assignment.name}: {rules.NO_LIMIT if exempt else why}")
        require_not_closed(status.incident_of(act, assignment))
        earlier = latest_request(act, assignment)
        if earlier and earlier.is_open and not rights.may_manage(act, earlier):
            asker = act.name_of(earlier.requester_id)
            raise Refused(f"{asker} has already asked to extend {assignment.name}.")


def calendar_if(act: Act, assignment: Assignment, proposal: rules.Proposal) -> Calendar:
    terms, today = status.terms_of(assignment), status.today_for(act, assignment)
    return lay_out(rules.extended(terms, proposal, today, act.policy), act.policy[AssignmentPolicy])


def date_refusal(
    act: Act, assignment: Assignment, proposal: rules.Proposal
) -> rules.Refusal | None:
    terms, today = status.terms_of(assignment), status.today_for(act, assignment)
    return rules.check_dates(terms, proposal, today, act.policy)


def lines_for(
    act: Act, assignment: Assignment, request: Request
) -> list[tuple[chains.ChainStep, Approver]]:
    seats = chains.for_extension(act, assignment, request.directed)
    return [(seat, line) for seat in seats if (line := seat.filled(request.approvers))]


def ask(act: Act, resources: Sequence[Assignment], request: Request) -> list[Approval]:
    """One request for each resource, so that one refusal holds up nobody else."""
    require_extendable(act, resources)
    if refusal := rules.check_grounds(request.grounds, request.mitigations, act.policy):
        raise Refused(refusal.reason)
    made: list[Approval] = []
    for assignment in resources:
        if refusal := date_refusal(act, assignment, request.proposal):
            raise Refused(f"{assignment.name}: {refusal.reason}")
        made.append(_ask_one(act, assignment, request, made[0] if made else None))
    return made


def _ask_one(
    act: Act, assignment: Assignment, request: Request, together_with: Approval | None
) -> Approval:
    longer = calendar_if(act, assignment, request.proposal)
    zone = status.incident_of(act, assignment).zone
    approval = requests.submit(
        act,
        EXTENSION,
        assignment.id,
        title=f"Extend {assignment.name} to {show_day(longer.last_work_day)}",
        lines=[line for _, line in lines_for(act, assignment, request)],
        due=at_local(assignment.last_work_day, act.policy[ExtensionPolicy].decide_by, zone),
        zone=zone,
        incident_id=assignment.incident_id,
        summary=record.summary(act, assignment, longer),
        grounds=record.grounds_text(act, request.grounds, request.mitigations, request.note),
        parties=[assignment.person_id],
        together_with=together_with,
    )
    days_off = [day.isoformat() for day in longer.days_off_during]
    today = act.today(zone).isoformat()
    act.add(
        Extension(
            approval_id=approval.id,
            assignment_id=assignment.id,
            incident_id=assignment.incident_id,
            first_day=assignment.first_day,
            former_last_work_day=assignment.last_work_day,
            last_work_day=longer.last_work_day,
            days_off=days_off,
            days_off_taken=[
                day for day in days_off if day < today and day not in assignment.days_off
            ],
            grounds=list(request.grounds),
            mitigations=request.mitigations,
            note=request.note,
            directed=list(request.directed),
            approvers={key: list(holder) for key, holder in request.approvers.items()},
        )
    )
    act.audit(assignment, f"Asked to extend {assignment.name} to {record.in_brief(longer)}")
    assignments.note_extension_asked(act, assignment, True)
    decisions.consent_by_asking(act, approval)
    return approval


def _ended(act: Act, approval: Approval) -> None:
    assignment, extension = act.get(Assignment, approval.about_id), record.asked_in(act, approval)
    if approval.state == State.APPROVED:
        days_off = map(date.fromisoformat, extension.days_off)
        assignments.extend(act, assignment, extension.last_work_day, days_off)
        if held := latest_for(act.session, HELD_REASSIGNMENT, assignment.id):
            requests.void(act, held, f"{assignment.name} was extended again")
    elif not approval.is_open:
        act.audit(assignment, f"{approval.title}: {approval.outcome}")
        assignments.note_extension_asked(act, assignment, False)


def _obstacle(act: Act, approval: Approval) -> str:
    """Approval must not put days off on the record that may have been worked while it waited."""
    extension, today = record.asked_in(act, approval), act.today(approval.zone)
    settled = [*extension.days_off_taken, *act.get(Assignment, approval.about_id).days_off]
    planned = [day for day in extension.days_off if day not in settled]
    if passed := [day for day in map(date.fromisoformat, planned) if day < today]:
        return (
            f"The time off planned for {show_days(passed)} has passed. The request must be "
            "changed, to record it as taken or to pick later days."
        )
    return ""


def _links(act: Act, approval: Approval) -> list[Link]:
    assignment = act.get(Assignment, approval.about_id)
    links = []
    own = act.actor_id == approval.requester_id and may_manage(act, assignment)
    if own and assignment.is_open and latest_request(act, assignment) is approval:
        if approval.is_open:
            links.append(link("Change the request", ExtensionRoute.MENU, assignment.id))
        elif approval.state != State.APPROVED:
            links.append(link("Ask again", ExtensionRoute.MENU, assignment.id))
            links.append(link("Release", AssignmentRoute.RELEASE, assignment.id))
    return links


EXTENSION = ApprovalKind("extension", record.facts, _ended, _links, _obstacle, record.document)
