"""Asking for extensions. Their approvers' cards are in `bot.flows.engine.approval`."""

from bot.flows.extension import cards, former_routes, forms
from bot.ui.workflow import Workflow
from workflows.extension.changes import REASSIGNMENT
from workflows.extension.outcomes import EXTENSION, TEAM_EXTENSION
from workflows.extension.policy import ExtensionPolicy

WORKFLOW = Workflow(
    routers=[cards.router, former_routes.router, forms.router],
    policies=[ExtensionPolicy],
    approval_kinds=[EXTENSION, TEAM_EXTENSION, REASSIGNMENT],
)
