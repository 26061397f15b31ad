"""The preparedness level in Slack."""

from bot.flows.preparedness import cards, drawdown, forms, questions
from bot.ui.workflow import Workflow
from workflows.preparedness.policy import PreparednessPolicy

WORKFLOW = Workflow(
    routers=[each.router for each in (cards, drawdown, forms, questions)],
    policies=[PreparednessPolicy],
)
