"""Asking for extensions. Their approvers' cards are in `bot.flows.approval`."""

# Importing it is what makes assignments tell extensions of their changes.
from bot.flows.engine.approval.papers import former_routes
from bot.flows.extension import cards, forms
from bot.ui.workflow import Workflow
from workflows.extension import changes  # noqa: F401
from workflows.extension.actions import EXTENSION
from workflows.extension.changes import REASSIGNMENT
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute

WORKFLOW = Workflow(
    routers=[
        cards.router,
        forms.router,
        former_routes(EXTENSION, ExtensionRoute.PDF, ExtensionRoute.GET_PDF),
    ],
    policies=[ExtensionPolicy],
    approval_kinds=[EXTENSION, REASSIGNMENT],
)
