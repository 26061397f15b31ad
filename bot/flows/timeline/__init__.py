"""Timeline pictures."""

from bot.flows.timeline import cards
from bot.ui.workflow import Workflow

WORKFLOW = Workflow(routers=[cards.router])
