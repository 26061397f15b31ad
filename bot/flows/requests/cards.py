"""A request's card, and the taps on it."""

from bot.flows.engine.deadline import i_have_it, who_has_it
from bot.ui.cards import Button, Buttons, Card, Facts, Note, Phone, Row, Text
from bot.ui.router import Router
from forms.engine.wording import show_moment
from storage.requests import MailState, Request, RequestState
from workflows.engine.act import Act
from workflows.engine.routes import ApprovalRoute
from workflows.requests import actions, approval, document
from workflows.requests.routes import RequestRoute
from workflows.requests.rules import Task
from workflows.requests.status import RequestStatus

router = Router()
router.job(RequestRoute.HOLD)(approval.announce_hold)

_MOST_DONE_SHOWN = 20
_MAIL = {MailState.SENDING: "Being mailed to", MailState.SENT: "Mailed to"}


@router.screen(RequestRoute.SHOW, of=Request)
def show(act: Act, request_id: int) -> Card:
    status = RequestStatus.opened(act, request_id)
    request, to_do = status.request, status.to_do
    first = next(iter(to_do), None)
    mail = request.mail and _MAIL.get(request.mail)
    waiting = request.state == RequestState.WAITING
    parts = [
        Text(status.headline),
        who_has_it(act, request),
        Phone("Phone", first.entry.phone) if first and first.entry.phone else None,
        Buttons(
            i_have_it(act, request),
            _approval(status) if waiting else _next_step(status, first),
            Button("Correct", RequestRoute.CORRECT, request.id) if status.may_correct else None,
        ),
        Text(document.said(status.findings)),
        Facts(document.facts(status)),
        *(_task(status, task) for task in (to_do if waiting else to_do[1:])),
        Buttons(
            Button("Send me the PDF", RequestRoute.SEND_PDF, request.id),
            Button("Details", RequestRoute.DETAILS, request.id),
            _withdraw(status),
        ),
        Note(document.asked_by(status) + (f" {mail} {status.kind.mail_to}." if mail else "")),
    ]
    return Card(status.title, parts)


@router.screen(RequestRoute.DETAILS)
def details(act: Act, request_id: int) -> Card:
    status = RequestStatus.opened(act, request_id)
    request = status.request
    done = [task for task in status.tasks if task.name in request.done][-_MOST_DONE_SHOWN:]
    defaults = [task.title for task in status.to_do if not task.entry.published]
    may_close = status.may_change and request.state == RequestState.OPEN
    parts = [
        *(Row(task.title, document.done_by(status, task), _undo(status, task)) for task in done),
        Buttons(_approval(status), _close(request) if may_close else None),
        Text(status.kind.about),
        Facts([("Source", status.kind.source), ("Due at a default time", "; ".join(defaults))]),
    ]
    return Card(status.title, parts)


def _next_step(status: RequestStatus, task: Task | None) -> Button | None:
    request = status.request
    if task:
        return _done(status, task, primary=True)
    if actions.may_reopen(status):
        return Button("Reopen", RequestRoute.REOPEN, request.id)
    closes_by_hand = request.state == RequestState.OPEN and not status.kind.ends_by_itself
    return _close(request) if closes_by_hand and status.may_change else None


def _task(status: RequestStatus, task: Task) -> Row:
    phone = task.entry.phone and f" Phone {task.entry.phone}."
    due = f"Due {show_moment(task.at, status.request.zone)}.{phone}"
    return Row(task.title, due, _done(status, task))


def _done(status: RequestStatus, task: Task, *, primary: bool = False) -> Button | None:
    request = status.request
    args = (request.id, request.version, task.name)
    button = Button("Mark done", RequestRoute.DONE, *args, primary=primary)
    return button if status.may_do(task) else None


def _undo(status: RequestStatus, task: Task) -> Button | None:
    button = Button("Undo", RequestRoute.UNDO, status.request.id, task.name)
    return button if status.may_do(task) else None


def _approval(status: RequestStatus) -> Button | None:
    shown = status.approval if status.act.actor_id else None
    return Button("See approval", ApprovalRoute.CARD, shown.id) if shown else None


def _close(request: Request) -> Button:
    return Button("Close request", RequestRoute.CLOSE, request.id)


def _withdraw(status: RequestStatus) -> Button | None:
    sure = "Everyone who has it will be told."
    button = Button("Withdraw", RequestRoute.WITHDRAW, status.request.id, confirm=sure)
    return button if status.may_withdraw else None


@router.tap(RequestRoute.DONE)
def mark_done(act: Act, request_id: int, version: int, name: str) -> None:
    actions.mark_done(RequestStatus.opened(act, request_id), version, name)


@router.tap(RequestRoute.UNDO)
def undo(act: Act, request_id: int, name: str) -> None:
    actions.undo_done(RequestStatus.opened(act, request_id), name)


@router.tap(RequestRoute.CLOSE)
def close(act: Act, request_id: int) -> None:
    actions.close(RequestStatus.opened(act, request_id))


@router.tap(RequestRoute.WITHDRAW)
def withdraw(act: Act, request_id: int) -> None:
    actions.withdraw(RequestStatus.opened(act, request_id))


@router.tap(RequestRoute.REOPEN)
def reopen(act: Act, request_id: int) -> None:
    actions.reopen(RequestStatus.opened(act, request_id))
