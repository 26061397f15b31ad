"""The entrapment or fatality report, in Slack and in mail."""

from bot.flows.entrapment import cards, corrections, forms, papers
from bot.ui.workflow import Workflow
from workflows.engine.switches import ALWAYS_ON
from workflows.entrapment.policy import EntrapmentPolicy

WORKFLOW = Workflow(
    routers=[cards.router, corrections.router, forms.router, papers.router],
    policies=[EntrapmentPolicy],
    switch=ALWAYS_ON,
)
