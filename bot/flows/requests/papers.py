"""A request as a PDF and as mail."""

from collections.abc import Iterator

from bot.ui.cards import on_its_way
from bot.ui.router import Attachment, Letter, Mailing, Router
from forms.documents.pdf import render
from forms.engine.wording import slug
from storage.engine.approval import State
from storage.requests import Request, RequestState, all_requests
from workflows.engine import messages
from workflows.engine.act import Act
from workflows.requests import actions, document
from workflows.requests.routes import RequestRoute
from workflows.requests.status import RequestStatus

router = Router()


@router.file(RequestRoute.PDF)
def pdf(act: Act, request_id: int) -> Attachment:
    return _pdf(RequestStatus.opened(act, request_id))


@router.tap(RequestRoute.SEND_PDF)
def send_pdf(act: Act, request_id: int) -> str:
    request = RequestStatus.opened(act, request_id).request
    messages.send_file(act, act.actor_id, RequestRoute.PDF, request.id)
    return on_its_way("The PDF")


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    """Those that were approved are packed with the incident's other approvals."""
    requests = act.session.exec(all_requests().where(Request.incident_id == incident_id)).all()
    for status in (RequestStatus(act, each) for each in reversed(requests)):
        if not (status.approval and status.approval.state == State.APPROVED):
            yield _pdf(status)


@router.mailing(RequestRoute.MAIL)
class MailRequest(Mailing):
    def __init__(self, act: Act, request_id: int, number: int) -> None:
        super().__init__(act)
        self.status = RequestStatus(act, act.get(Request, request_id))
        self.is_latest = number == self.status.request.mail_number

    def compose(self) -> Letter | None:
        status, request = self.status, self.status.request
        news = "Corrected: " if request.version > 1 else ""
        if request.state not in (RequestState.OPEN, RequestState.DONE):
            news = f"{document.STATE_NAMES[request.state]}: "
        facts = "\n".join(f"{label}: {answer}" for label, answer in document.facts(status))
        subject = news + status.title
        lines = (status.kind.banner, subject, document.asked_by(status), facts, status.kind.banner)
        text = "\n\n".join(filter(None, lines))
        return Letter(status.kind.mail_to, subject, text, _pdf(status)) if self.is_latest else None

    def sent(self) -> None:
        if self.is_latest:
            actions.record_mail(self.status)

    def failed(self, reason: str) -> None:
        if self.is_latest:
            actions.record_mail(self.status, reason or "the mail server gave no reason")


def _pdf(status: RequestStatus) -> Attachment:
    name = f"{slug(status.request.kind, 40)}-{status.request.id}.pdf"
    return Attachment(name, render(document.document_of(status)))
