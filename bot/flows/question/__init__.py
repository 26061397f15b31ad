"""Answers to plain questions."""

from bot.flows.question import cards
from bot.ui.workflow import Workflow

WORKFLOW = Workflow(routers=[cards.router])
