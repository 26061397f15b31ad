"""The PDF of a team's extension."""

from collections.abc import Iterator

from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from storage.engine.approval import Approval
from storage.team import approved_extensions
from workflows.engine.act import Act
from workflows.engine.approval import rights as approval_rights
from workflows.team import extending
from workflows.team.routes import TeamRoute

router = Router()


@router.file(TeamRoute.EXTENSION_PDF)
def pdf(act: Act, approval_id: int) -> Attachment:
    approval = act.get(Approval, approval_id)
    approval_rights.require_sight(act, approval)
    return _pdf(act, approval)


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    return (_pdf(act, approval) for approval in approved_extensions(act.session, incident_id))


def _pdf(act: Act, approval: Approval) -> Attachment:
    name = f"team-extension-{approval.id}.pdf"
    return Attachment(name, render(extending.document_of(act, approval)))
