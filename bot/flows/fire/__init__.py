"""Smoke reports, size-ups and border fires in Slack."""

from bot.flows.fire import cards, forms, questions
from bot.ui.workflow import Workflow
from workflows.fire.policy import FirePolicy

WORKFLOW = Workflow(routers=[cards.router, forms.router, questions.router], policies=[FirePolicy])
