"""Declared requests in Slack."""

from bot.flows.requests import cards, forms, lists, papers
from bot.ui.workflow import Workflow
from workflows.requests.approval import REQUEST
from workflows.requests.policy import RequestsPolicy

WORKFLOW = Workflow(
    routers=[cards.router, forms.router, lists.router, papers.router],
    policies=[RequestsPolicy],
    approval_kinds=[REQUEST],
)
