"""Ordering in Slack: where an order goes, name requests, cost codes and the neighborhood."""

from bot.flows.ordering import checks, neighborhood, questions, routing
from bot.ui.workflow import Workflow
from workflows.ordering.policy import OrderingPolicy

WORKFLOW = Workflow(
    routers=[each.router for each in (checks, neighborhood, questions, routing)],
    policies=[OrderingPolicy],
)
