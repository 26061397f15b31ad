"""Incident management teams in Slack: their cards, orders, days and extensions."""

from bot.flows.engine.approval.papers import former_routes
from bot.flows.team import cards, days, extension, ordering
from bot.ui.workflow import Workflow
from workflows.team.extending import TEAM_EXTENSION
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute

WORKFLOW = Workflow(
    routers=[
        cards.router,
        days.router,
        extension.router,
        ordering.router,
        former_routes(TEAM_EXTENSION, TeamRoute.EXTENSION_PDF),
    ],
    policies=[TeamPolicy],
    approval_kinds=[TEAM_EXTENSION],
)
