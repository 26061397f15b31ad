"""Incident management teams in Slack: their cards, orders, days and extensions."""

from bot.flows.team import cards, days, extension, ordering, papers
from bot.ui.workflow import Workflow
from workflows.team.extending import TEAM_EXTENSION
from workflows.team.policy import TeamPolicy

WORKFLOW = Workflow(
    routers=[cards.router, days.router, extension.router, ordering.router, papers.router],
    policies=[TeamPolicy],
    approval_kinds=[TEAM_EXTENSION],
)
