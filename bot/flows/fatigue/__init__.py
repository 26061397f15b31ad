"""The fatigue check in Slack."""

from bot.flows.engine.approval.papers import former_routes
from bot.flows.fatigue import cards, forms
from bot.ui.workflow import Workflow
from workflows.fatigue.actions import JUSTIFICATION
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute

WORKFLOW = Workflow(
    routers=[
        cards.router,
        forms.router,
        former_routes(JUSTIFICATION, FatigueRoute.PDF, FatigueRoute.SEND_PDF),
    ],
    policies=[FatiguePolicy],
    approval_kinds=[JUSTIFICATION],
)
