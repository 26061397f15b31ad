"""What 0.1.0 called an extension's PDF. Posted buttons and queued files still carry these."""

from bot.flows.engine.approval import papers
from bot.ui.router import Attachment, Router
from workflows.engine.act import Act
from workflows.engine.approval.telling import announce
from workflows.extension.outcomes import EXTENSION, TEAM_EXTENSION
from workflows.extension.routes import ExtensionRoute
from workflows.team.routes import TeamRoute

router = Router()
router.include(papers.former_routes(EXTENSION, tap=ExtensionRoute.GET_PDF))
router.include(papers.former_routes(TEAM_EXTENSION, file=TeamRoute.EXTENSION_PDF))
router.job(ExtensionRoute.SEND_PDFS)(announce)


@router.file(ExtensionRoute.PDF)
def pdf(act: Act, ids: str) -> Attachment:
    return papers.pdf(act, papers.printable(act, ids, EXTENSION))
