"""After every change: a request's deadlines, and the word to those who have it."""

from collections.abc import Iterable

from storage.engine.incident import Incident
from storage.engine.outbox import Urgency
from storage.requests import MailState, Request, RequestState, all_requests
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.refs import link
from workflows.requests.routes import RequestRoute
from workflows.requests.rules import Task
from workflows.requests.status import MAIL_TASK, RequestStatus


def replan(status: RequestStatus, why: str = "") -> None:
    request, kind, to_do = status.request, status.kind, status.to_do
    nothing_left = not to_do and request.mail != MailState.SENDING and not status.is_closed_out
    if request.state == RequestState.OPEN and kind.ends_by_itself and nothing_left:
        request.state = RequestState.DONE
    deadlines.plan(status.act, request, [_due(status, task) for task in to_do], why)


def owe_again(status: RequestStatus, names: Iterable[str]) -> None:
    request, again = status.request, set(names)
    request.done = {name: done for name, done in request.done.items() if name not in again}
    for name in again:
        deadlines.reopen(status.act, request, name)


def follow_incident(act: Act, incident: Incident) -> None:
    """A request keeps the zone that its times were typed in."""
    for request in act.session.exec(all_requests().where(Request.incident_id == incident.id)).all():
        if request.is_live:
            replan(RequestStatus(act, request))
        act.refresh(request)


def tell(status: RequestStatus, audiences: Iterable[str], note: str) -> None:
    """Everyone but the actor, who is looking at it."""
    act, request, wanted = status.act, status.request, list(audiences)
    found = audience.members(act, wanted)
    people = [each for each in found if each != act.actor_id] if found else wanted
    urgent = status.kind.is_life_safety and request.version == 1 and not request.told
    urgency = Urgency.LIFE_SAFETY if urgent else Urgency.PROMPT
    messages.send(
        act, people, RequestRoute.SHOW, request.id, about=[request], note=note, urgency=urgency
    )
    request.told = list(dict.fromkeys([*request.told, *found]))


def mail(status: RequestStatus) -> None:
    """The request as it now stands. It overtakes any letter that has not yet gone."""
    request = status.request
    request.mail, request.mail_number = MailState.SENDING, request.mail_number + 1
    owe_again(status, [MAIL_TASK])
    messages.send_mail(status.act, RequestRoute.MAIL, request.id, request.mail_number)


def _due(status: RequestStatus, task: Task) -> deadlines.Due:
    request, entry = status.request, task.entry
    return deadlines.Due(
        name=task.name,
        title=f"{task.title}: {status.title}",
        detail=entry.phone and f"Phone {entry.phone}.",
        at=task.at,
        zone=request.zone,
        owners=status.audiences([entry.owner]) or [audience.COORDINATORS],
        incident_id=request.incident_id,
        schedule=entry.schedule,
        buttons=[
            link("Mark done", RequestRoute.DONE, request.id, request.version, task.name),
            link("Open", RequestRoute.SHOW, request.id),
        ],
        source=status.kind.source + ("" if entry.published else ". The time is a default."),
    )
