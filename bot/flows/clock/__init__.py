"""Timers in Slack."""

from bot.flows.clock import cards, forms
from bot.ui.workflow import Workflow
from workflows.clock.policy import ClockPolicy

WORKFLOW = Workflow(routers=[cards.router, forms.router], policies=[ClockPolicy])
