"""A signed justification as a PDF."""

from collections.abc import Iterator

from bot.ui.cards import on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from storage.engine.approval import Approval, State
from storage.fatigue import checks_on
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import rights
from workflows.fatigue import actions
from workflows.fatigue.routes import FatigueRoute

router = Router()


@router.file(FatigueRoute.PDF)
def pdf(act: Act, request_id: int) -> Attachment:
    return _pdf(act, _signed(act, request_id))


@router.tap(FatigueRoute.SEND_PDF)
def send_pdf(act: Act, request_id: int) -> str:
    messages.send_file(act, act.actor_id, FatigueRoute.PDF, _signed(act, request_id).id)
    return on_its_way("The PDF")


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    for check in act.session.exec(checks_on(incident_id)):
        request = actions.request_for(act, check)
        if request and request.state == State.APPROVED:
            yield _pdf(act, request)


def _signed(act: Act, request_id: int) -> Approval:
    request = act.get(Approval, request_id)
    rights.require_sight(act, request)
    if request.kind != actions.JUSTIFICATION.name or request.state != State.APPROVED:
        raise Refused("That is not a signed justification.")
    return request


def _pdf(act: Act, request: Approval) -> Attachment:
    name = f"work-rest-justification-{request.about_id}.pdf"
    return Attachment(name, render(actions.document(act, request)))
