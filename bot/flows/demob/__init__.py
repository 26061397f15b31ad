"""`/mobdesk demob` in Slack."""

from bot.flows.demob import cards, forms, questions
from bot.ui.workflow import Workflow
from workflows.demob.policy import DemobPolicy

WORKFLOW = Workflow(
    routers=[each.router for each in (cards, forms, questions)],
    policies=[DemobPolicy],
    switch="assignment",
)
