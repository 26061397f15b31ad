"""Incident management teams in Slack: their cards, orders and days."""

from bot.flows.team import cards, days, order_card, ordering, questions
from bot.ui.workflow import Workflow
from workflows.team.order_approval import TEAM_ORDER
from workflows.team.policy import TeamPolicy

WORKFLOW = Workflow(
    routers=[cards.router, days.router, order_card.router, ordering.router, questions.router],
    policies=[TeamPolicy],
    approval_kinds=[TEAM_ORDER],
)
