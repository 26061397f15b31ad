"""The PDF of an extension and its decisions."""

from collections.abc import Iterator, Sequence

from bot.flows.engine.approval.cards import approvals_in
from bot.ui.cards import Reply, on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.wording import slug
from storage.engine.approval import Approval
from storage.extension import approved_on
from workflows.engine import messages
from workflows.engine.act import Act
from workflows.extension import actions, record
from workflows.extension.routes import ExtensionRoute

router = Router()

router.job(ExtensionRoute.SEND_PDFS)(actions.send_pdfs)


@router.file(ExtensionRoute.PDF)
def pdf(act: Act, ids: str) -> Attachment:
    return _printed(act, approvals_in(act, ids))


@router.tap(ExtensionRoute.GET_PDF)
def get_pdf(act: Act, approval_id: int) -> Reply:
    (approval,) = approvals_in(act, str(approval_id))
    record.asked_in(act, approval)
    messages.send_file(act, act.actor_id, ExtensionRoute.PDF, approval.id)
    return on_its_way("The PDF")


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    if approved := list(approved_on(act.session, incident_id)):
        yield Attachment("extensions.pdf", render(record.document(act, approved)))


def _printed(act: Act, approvals: Sequence[Approval]) -> Attachment:
    document = record.document(act, approvals)
    about = slug(document.subtitle, 60)
    name = "-".join(filter(None, ("extension", str(approvals[0].id), about)))
    return Attachment(f"{name}.pdf", render(document))
