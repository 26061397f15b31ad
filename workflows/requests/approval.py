"""A request's approval, and what follows when it takes effect or stops."""

from collections.abc import Sequence
from datetime import timedelta

from forms.documents.document import Document, Section
from forms.engine.wording import show_moment
from storage.engine.approval import Approval, State
from storage.requests import Request, RequestState
from workflows.engine import jobs
from workflows.engine.act import Act
from workflows.engine.approval import requests as approvals
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.refs import Link, link
from workflows.requests import document, planning
from workflows.requests.routes import RequestRoute
from workflows.requests.status import RequestStatus

_REPLACED = Section(text="A corrected version has replaced this one.")


def put_forward(status: RequestStatus, lines: Sequence[Approver], note: str) -> None:
    """Ask for approval of this version, or put it in force if it needs none."""
    act, request, kind = status.act, status.request, status.kind
    if (earlier := status.approval) and (earlier.is_open or earlier.state == State.APPROVED):
        when = show_moment(act.now, request.zone)
        outcome = f"{act.actor.name} corrected the request, {when}. Approvals don't carry over."
        approvals.end(act, earlier, State.VOID, outcome)
        if lines:
            # The new card says so, to everyone whose turn comes again.
            earlier.told = earlier.state
    request.approval_id = None
    if not lines:
        start(status, note)
        return
    due = status.questions.given(status.answers).get(kind.decide_by)
    request.approval_id = approvals.submit(
        act,
        REQUEST,
        request.id,
        title=status.title,
        lines=lines,
        due=due or act.now + timedelta(hours=kind.decide_hours),
        zone=request.zone,
        incident_id=request.incident_id,
    ).id
    _hold(status)


def start(status: RequestStatus, note: str) -> None:
    request = status.request
    request.state, request.started_at = RequestState.OPEN, status.act.now
    planning.tell(status, [*request.told, *status.to_tell], note)
    if status.kind.mail_to:
        planning.mail(status)
    planning.replan(status)


def stop(status: RequestStatus, state: RequestState, why: str) -> None:
    request = status.request
    request.state = state
    status.act.audit(request, why)
    _take_back(status, f"{why} Cancel any order, and tell anyone you passed it to.")
    planning.replan(status, why)


def announce_hold(act: Act, request_id: int) -> None:
    """From a job, so that nobody hears of a hold that the same act ended."""
    status = RequestStatus(act, act.get(Request, request_id))
    if status.request.state == RequestState.WAITING:
        _take_back(status, "On hold until it is approved again.")


def _take_back(status: RequestStatus, note: str) -> None:
    planning.tell(status, status.request.told, note)
    if status.request.mail:
        planning.mail(status)


def _hold(status: RequestStatus) -> None:
    request = status.request
    if request.started_at:
        jobs.schedule(status.act, RequestRoute.HOLD, request.id)
    request.state, request.started_at = RequestState.WAITING, None
    planning.replan(status, "It is waiting for approval")


def _status(act: Act, approval: Approval) -> RequestStatus:
    return RequestStatus(act, act.get(Request, approval.about_id))


def _ended(act: Act, approval: Approval) -> None:
    status = _status(act, approval)
    if approval.state == State.APPROVED:
        act.audit(status.request, approval.outcome)
        start(status, "Approved.")
    elif approval.state == State.CHANGE_ASKED:
        act.audit(status.request, approval.outcome)
    else:
        denied = approval.state == State.DENIED
        stop(status, RequestState.DENIED if denied else RequestState.WITHDRAWN, approval.outcome)


def _undo(act: Act, approval: Approval) -> None:
    status = _status(act, approval)
    if approval.state == State.WITHDRAWN:
        planning.owe_again(status, status.redone_after_a_change)
    act.audit(status.request, f"Took back: {approval.outcome}")
    _hold(status)


def _undo_obstacle(act: Act, approval: Approval) -> str:
    return "" if _status(act, approval).approval is approval else _REPLACED.text


def _facts(act: Act, approval: Approval) -> list[Section]:
    status = _status(act, approval)
    if status.approval is not approval:
        return [_REPLACED]
    found = Section(text=document.said(status.findings), facts=document.facts(status))
    return [found] if status.may_see else []


def _document(act: Act, approval: Approval) -> Document:
    status = _status(act, approval)
    if status.approval is approval and status.may_see:
        return document.document_of(status, decisions=False)
    return Document(approval.title, "", _facts(act, approval))


def _links(act: Act, approval: Approval) -> list[Link]:
    status = _status(act, approval)
    if approval.state == State.CHANGE_ASKED and status.may_correct:
        return [link("Make the change", RequestRoute.CORRECT, approval.about_id)]
    worth_opening = status.may_see and approval.state != State.WAITING
    return [link("Open request", RequestRoute.SHOW, approval.about_id)] if worth_opening else []


REQUEST = ApprovalKind(
    "request",
    facts=_facts,
    ended=_ended,
    links=_links,
    document=_document,
    may_see=lambda act, approval: _status(act, approval).may_see,
    undo=_undo,
    undo_obstacle=_undo_obstacle,
)
