"""Incident management teams in Slack: their cards, orders and days."""

from bot.flows.team import cards, days, ordering
from bot.ui.workflow import Workflow
from workflows.team.policy import TeamPolicy

WORKFLOW = Workflow(routers=[cards.router, days.router, ordering.router], policies=[TeamPolicy])
