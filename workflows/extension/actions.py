"""Asking for an extension: of one person, crew or team, or of a whole list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from forms.engine.times import at_local
from forms.engine.wording import show_day
from storage.assignment import Assignment
from storage.engine.approval import Approval, batch, latest_for
from storage.extension import Extension
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import is_federal
from workflows.engine import access, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests, rights, telling
from workflows.engine.routes import MessageRoute
from workflows.extension import chains, document, rules
from workflows.extension.asked import Asked, Extendable, subjects_for
from workflows.extension.outcomes import EXTENSION
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute
from workflows.extension.subject import Subject
from workflows.incident.closing import require_not_closed

# Their ids must fit in a Slack button.
MOST_AT_ONCE = 200
# Every other tap waits while an act runs, so a long list is asked a few at a time.
_MOST_IN_AN_ACT = 2


@dataclass(frozen=True)
class Request:
    proposal: rules.Proposal
    grounds: Sequence[str]
    mitigations: str = ""
    note: str = ""
    directed: Sequence[str] = ()
    # By the step's key, for those that the records do not fill.
    approvers: Mapping[str, chains.Holder] = field(default_factory=dict)


def latest_request(act: Act, assignment: Assignment) -> Approval | None:
    return latest_for(act.session, EXTENSION.name, assignment.id)


def extendable(act: Act, records: Sequence[Extendable]) -> list[Subject]:
    """Refuses unless the actor may ask to extend all of these together."""
    if len(records) > MOST_AT_ONCE:
        raise Refused(
            f"One request takes up to {MOST_AT_ONCE} resources. Send the rest in another."
        )
    subjects, limits = subjects_for(act, records), act.policy[AssignmentPolicy]
    for subject in subjects:
        who = "those being extended, their supervisor, the incident's leaders or a coordinator"
        access.require(subject.may_ask(), who)
        if subject.incident is not subjects[0].incident:
            raise Refused("These are on different incidents. Ask for each incident separately.")
        if not subject.is_open:
            raise Refused(f"{subject.name} is no longer assigned, so there is nothing to extend.")
        if subject.terms.exempt:
            raise Refused(f"{subject.name}: {rules.NO_LIMIT}")
        if subject.terms.days >= limits.max_days and is_federal(subject.terms, limits):
            most = f"An assignment is at most {limits.max_days} days"
            raise Refused(f"{subject.name} can't be extended. {most}, and this one has them all.")
        require_not_closed(subject.incident)
        earlier = subject.latest_request if subject.is_asked else None
        if earlier and earlier.is_open and not rights.may_manage(act, earlier):
            asker = act.name_of(earlier.requester_id)
            raise Refused(f"{asker} has already asked to extend {subject.name}. Talk to them.")
    return subjects


def ask(act: Act, records: Sequence[Extendable], request: Request) -> list[Approval]:
    """One request each, so that one refusal holds up nobody else.

    Returns those made at once. The rest of a long list follow in jobs.
    """
    if refusal := rules.check_grounds(request.grounds, request.mitigations, act.policy):
        raise Refused(refusal.reason)
    now, later = records[:_MOST_IN_AN_ACT], records[_MOST_IN_AN_ACT:]
    made: list[Approval] = []
    for subject in extendable(act, now):
        made.append(_ask_one(subject, request, made[0] if made else None))
    _go_on(act, made[-1], request.proposal, [str(each.id) for each in later])
    return made


def ask_next(act: Act, last_id: int, ids: str, days_off: str, taken: int) -> None:
    """Ask for the next few of a list, just as for the one asked last."""
    last, waiting = act.get(Approval, last_id), ids.split(",")
    act, like = act.on_behalf_of(last.requester_id), Asked(act, last).extension
    picked = tuple(date.fromisoformat(day) for day in days_off.split())
    request = Request(
        rules.Proposal(like.last_work_day, picked, bool(taken)),
        like.grounds,
        like.mitigations,
        like.note,
        like.directed,
        {key: chains.Holder(*holder) for key, holder in like.approvers.items()},
    )
    for each in waiting[:_MOST_IN_AN_ACT]:
        assignment = act.get(Assignment, each)
        room = len(batch(act.session, last.batch_id)) < telling.MOST_ON_A_CARD
        try:
            with act.session.begin_nested():
                (subject,) = extendable(act, [assignment])
                last = _ask_one(subject, request, last if room else None)
        except Refused as refusal:
            note = f"Your request to extend {assignment.name} was not sent. {refusal}"
            messages.send(act, act.actor_id, MessageRoute.NOTE, note=note)
    _go_on(act, last, request.proposal, waiting[_MOST_IN_AN_ACT:])


def _go_on(act: Act, last: Approval, proposal: rules.Proposal, ids: Sequence[str]) -> None:
    filling = bool(ids) and len(batch(act.session, last.batch_id)) < telling.MOST_ON_A_CARD
    telling.announce_soon(act, last.batch_id, more_coming=filling)
    if ids:
        days_off = " ".join(day.isoformat() for day in proposal.days_off)
        taken = int(proposal.already_taken)
        jobs.schedule(act, ExtensionRoute.ASK_NEXT, last.id, ",".join(ids), days_off, taken)


def _ask_one(subject: Subject, request: Request, together_with: Approval | None) -> Approval:
    act, terms, today = subject.act, subject.terms, subject.today
    if refusal := rules.check_dates(terms, request.proposal, today, act.policy):
        raise Refused(f"{subject.name}: {refusal.reason}")
    steps = subject.steps(request.directed)
    for _, fault in chains.faults(act, steps, request.approvers, subject.party_ids):
        raise Refused(fault)
    longer, zone = rules.extended(terms, request.proposal, today, act.policy), subject.incident.zone
    summary = f"From day {terms.days} to {document.in_brief(longer)}. {subject.rest_before()}"
    approval = requests.submit(
        act,
        act.wiring.approval_kinds[subject.kind],
        subject.record.id,
        title=f"Extend {subject.name} to {show_day(request.proposal.last_work_day)}",
        lines=[step.filled(request.approvers) for step in steps],
        due=at_local(subject.last_work_day, act.policy[ExtensionPolicy].decide_by, zone),
        zone=zone,
        incident_id=subject.incident.id,
        summary=summary.strip(),
        grounds=document.justification(act, request.grounds, request.mitigations, request.note),
        parties=subject.party_ids,
        together_with=together_with,
    )
    days_off = longer.days_off or ()
    taken = [day for day in days_off if day < today and day not in (terms.days_off or ())]
    act.add(
        Extension(
            approval_id=approval.id,
            incident_id=subject.incident.id,
            first_day=terms.first_day,
            former_last_work_day=subject.last_work_day,
            last_work_day=request.proposal.last_work_day,
            days_off=[day.isoformat() for day in days_off],
            days_off_taken=[day.isoformat() for day in taken],
            grounds=list(request.grounds),
            mitigations=request.mitigations,
            note=request.note,
            directed=list(request.directed),
            approvers={key: list(holder) for key, holder in request.approvers.items()},
        )
    )
    act.audit(subject.record, f"Asked to extend {subject.name} to {document.in_brief(longer)}")
    subject.note_asked(True)
    decisions.consent_by_asking(act, approval)
    return approval
