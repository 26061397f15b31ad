"""The PDF of a request, whatever its kind."""

from collections.abc import Iterator

from bot.flows.engine.approval.cards import approvals_in
from bot.ui.cards import on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.document import Document
from forms.documents.pdf import render
from forms.engine.wording import slug
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import printing
from workflows.engine.approval.kinds import ApprovalKind, kind_of
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute, RouteName

router = Router()


@router.file(ApprovalRoute.PDF)
def pdf(act: Act, ids: str) -> Attachment:
    return _attachment(printing.document_of(act, approvals_in(act, printable(act, ids))))


@router.tap(ApprovalRoute.SEND_PDF)
def send_pdf(act: Act, ids: str) -> str:
    messages.send_file(act, act.actor_id, ApprovalRoute.PDF, printable(act, ids))
    return on_its_way("The PDF")


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    return map(_attachment, printing.for_close_out(act, incident_id))


def former_routes(
    kind: ApprovalKind, *, file: RouteName | None = None, tap: RouteName | None = None
) -> Router:
    """The names that one kind's PDF had in 0.1.0, which posted buttons and queued files carry."""

    def former_pdf(act: Act, approval_id: int) -> Attachment:
        return pdf(act, printable(act, str(approval_id), kind))

    def former_send_pdf(act: Act, approval_id: int) -> str:
        return send_pdf(act, printable(act, str(approval_id), kind))

    former = Router()
    if file:
        former.file(file)(former_pdf)
    if tap:
        former.tap(tap)(former_send_pdf)
    return former


def printable(act: Act, ids: str, only: ApprovalKind | None = None) -> str:
    """The same ids, if the actor may have these requests in one PDF."""
    approvals = approvals_in(act, ids)
    kind = only or kind_of(act, approvals[0])
    if not kind.document or any(each.kind != kind.name for each in approvals):
        raise Refused("That request has no such PDF.")
    return ids_of(approvals)


def _attachment(document: Document) -> Attachment:
    name = slug(f"{document.title} {document.subtitle}", 90)
    return Attachment(f"{name}.pdf", render(document))
