"""The fatigue check in Slack."""

from bot.flows.fatigue import cards, forms, papers
from bot.ui.workflow import Workflow
from workflows.fatigue.actions import JUSTIFICATION
from workflows.fatigue.policy import FatiguePolicy

WORKFLOW = Workflow(
    routers=[cards.router, forms.router, papers.router],
    policies=[FatiguePolicy],
    approval_kinds=[JUSTIFICATION],
)
