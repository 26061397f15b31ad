"""Making, correcting, finishing and taking back a request."""

from collections.abc import Iterator

from forms.engine.fields import Here
from forms.engine.form import Answers, Problem
from forms.engine.wording import listed
from storage.engine.approval import State
from storage.engine.incident import Incident
from storage.requests import MailState, Request, RequestState
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.approval import requests as approvals
from workflows.engine.approval import undoing
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.refusing import beside, enforce
from workflows.incident.closing import require_not_closed
from workflows.requests import approval, planning
from workflows.requests.approvers import Approvers
from workflows.requests.policy import RequestKind, RequestsPolicy
from workflows.requests.questions import INCIDENT, Questions
from workflows.requests.rules import Task
from workflows.requests.status import RequestStatus, may_start

STARTERS = {
    "members": "a member of this workspace, or a guest with a role on the incident,",
    "command": "a section chief, the IC or a coordinator",
    "coordinators": "a coordinator",
}
CHANGERS = "whoever made the request, the IC or a coordinator"


def kind_named(act: Act, name: str) -> RequestKind:
    if kind := act.policy[RequestsPolicy].offered.get(name):
        return kind
    raise Refused("This center doesn't use that request. Find another with /mobdesk request.")


def incident_in(act: Act, answers: Answers) -> Incident | None:
    with beside(INCIDENT):
        return act.get(Incident, answers[INCIDENT].value) if INCIDENT in answers else None


def zone_for(act: Act, answers: Answers) -> str:
    incident = incident_in(act, answers)
    return incident.zone if incident else act.setup.zone


def problems(act: Act, kind: RequestKind, answers: Answers) -> Iterator[Problem]:
    """What the declaration objects to in the answers so far."""
    questions = Questions(kind, act.now)
    for entry in kind.fields:
        person_id = answers.get(questions.fields[entry.key]) if entry.type == "person" else None
        if person_id and not act.person(person_id).active:
            yield Problem("That account is a bot or is deactivated.", questions.fields[entry.key])
    here = Here(act.now, zone_for(act, answers), act.name_of)
    for check, text in questions.findings(answers, here):
        if check.level != "note":
            yield Problem(text, questions.fields.get(check.field), warning=check.level == "warn")


def require_may_start(act: Act, kind: RequestKind, answers: Answers) -> None:
    incident = incident_in(act, answers)
    with beside(INCIDENT):
        allowed = may_start(act, kind, incident.id if incident else None)
        access.require(allowed, STARTERS[kind.started_by])
        if incident:
            require_not_closed(incident)


def submit(act: Act, name: str, answers: Answers) -> Request:
    kind = kind_named(act, name)
    require_may_start(act, kind, answers)
    request = Request(
        kind=name,
        declared=kind.as_stored(),
        zone=act.setup.zone,
        requester_id=act.actor_id,
        filed_at=act.now,
    )
    _file(act, act.add(request), kind, answers, "Made the request", "New request.")
    return request


def correct(status: RequestStatus, answers: Answers, version: int) -> None:
    act, request, questions = status.act, status.request, status.questions
    require_may_correct(status)
    if version != request.version:
        raise Refused("Someone else corrected it first. Close this, tap Correct, then Start over.")
    changes = answers.changes_from(status.answers)
    if incident_in(act, answers) is status.incident:
        # It has only been renamed, or merged into another.
        changes.pop(INCIDENT.key, None)
    sent_back = status.approval and status.approval.state == State.CHANGE_ASKED
    stands = request.state not in (RequestState.DENIED, RequestState.WITHDRAWN) and not sent_back
    if not changes and stands:
        raise Refused("Nothing has changed. Change an answer, or close this form.")
    if INCIDENT.key in changes:
        require_may_start(act, status.kind, answers)
    labels = [f.label for f in (INCIDENT, *questions.fields.values()) if f.key in changes]
    what = f"Corrected: {listed(labels)}" if labels else "Sent again"
    planning.owe_again(status, status.redone_after_a_change)
    request.version += 1
    _file(act, request, status.kind, answers, what, f"{what} ({act.actor.name}).")


def require_may_correct(status: RequestStatus) -> None:
    access.require(status.may_change, CHANGERS)
    if status.incident:
        require_not_closed(status.incident)


def _file(
    act: Act, request: Request, kind: RequestKind, answers: Answers, logged: str, note: str
) -> None:
    approvers = Approvers(act, Questions(kind, act.now), request.requester_id)
    enforce([*problems(act, kind, answers), *approvers.problems(answers)])
    incident = incident_in(act, answers)
    request.answers, request.filed_at = answers.stored, act.now
    request.incident_id, request.zone = incident.id if incident else None, zone_for(act, answers)
    act.audit(request, f"{kind.title}: {logged}")
    approval.put_forward(RequestStatus(act, request), list(approvers.chain(answers).values()), note)


def mark_done(status: RequestStatus, version: int, name: str) -> None:
    act, request = status.act, status.request
    task = _task_named(status, name)
    if task not in status.to_do:
        raise Refused(f"Nothing is left to do for that. {status.headline}")
    if version != request.version:
        raise Refused("The request has been corrected. Read it again before you mark this done.")
    request.done = request.done | {name: {"by": act.actor_id, "at": act.now.isoformat()}}
    deadlines.settle(act, request, name, f"Done by {act.actor.name}")
    act.audit(request, f"Marked done: {task.title}")
    was_open = request.state == RequestState.OPEN
    planning.replan(status)
    if was_open and request.state == RequestState.DONE:
        planning.tell(status, [request.requester_id], f"{act.actor.name} has finished this.")


def undo_done(status: RequestStatus, name: str) -> None:
    act, request = status.act, status.request
    task = _task_named(status, name)
    if name not in request.done:
        raise Refused("That is not marked done.")
    planning.owe_again(status, [name])
    act.audit(request, f"Marked not done: {task.title}")
    if request.state == RequestState.DONE:
        request.state = RequestState.OPEN
        planning.tell(status, [request.requester_id], f"{act.actor.name} reopened this.")
    planning.replan(status)


def close(status: RequestStatus) -> None:
    """It was filled or is over, so what is left of its deadlines stops."""
    act, request = status.act, status.request
    access.require(status.may_change, CHANGERS)
    if request.state != RequestState.OPEN:
        raise Refused(f"Only an open request can be closed. {status.headline}")
    request.state = RequestState.DONE
    act.audit(request, f"{status.kind.title}: Closed")
    planning.tell(status, [request.requester_id], f"{act.actor.name} closed this.")
    planning.replan(status, f"Closed by {act.actor.name}")


def withdraw(status: RequestStatus) -> None:
    act, request, asked = status.act, status.request, status.approval
    require_may_correct(status)
    if not status.may_withdraw:
        raise Refused(f"There is nothing to withdraw. {status.headline}")
    if asked is None:
        request.told = list(dict.fromkeys([*request.told, request.requester_id]))
        approval.stop(status, RequestState.WITHDRAWN, f"Withdrawn by {act.actor.name}.")
    elif asked.is_open:
        approvals.withdraw(act, asked)
    else:
        undoing.cancel(act, asked, "the request was withdrawn.")


def may_reopen(status: RequestStatus) -> bool:
    request, asked = status.request, status.approval
    if not status.may_correct:
        return False
    if request.state == RequestState.WITHDRAWN:
        return asked is None or asked.withdrawn_by == status.act.actor_id
    left = any(task.name not in request.done for task in status.tasks)
    return request.state == RequestState.DONE and (left or not status.kind.ends_by_itself)


def reopen(status: RequestStatus) -> None:
    """Takes back a withdrawal or a closing."""
    act, request = status.act, status.request
    require_may_correct(status)
    if not may_reopen(status):
        raise Refused("This can't be reopened. Tap Correct to send it again.")
    note = f"{act.actor.name} reopened this."
    act.audit(request, f"{status.kind.title}: Reopened")
    if request.state == RequestState.DONE:
        request.state = RequestState.OPEN
        planning.tell(status, [request.requester_id, *request.told], note)
        planning.replan(status)
    elif status.approval:
        undoing.undo(act, [status.approval], undoing.Undo.WITHDRAWAL)
    else:
        planning.owe_again(status, status.redone_after_a_change)
        approval.start(status, note)


def record_mail(status: RequestStatus, failure: str = "") -> None:
    request, address = status.request, status.kind.mail_to
    request.mail = MailState.FAILED if failure else MailState.SENT
    outcome = f"Not mailed to {address}: {failure}" if failure else f"Mailed to {address}"
    status.act.audit(request, outcome)
    planning.replan(status)


def _task_named(status: RequestStatus, name: str) -> Task:
    if status.incident:
        require_not_closed(status.incident)
    task = next((each for each in status.tasks if each.name == name), None)
    if task is None:
        raise Refused(f"That is no longer part of this request. {status.headline}")
    access.require(status.may_do(task), "whoever it is assigned to, the IC or a coordinator")
    return task
