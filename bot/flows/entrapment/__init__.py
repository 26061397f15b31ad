"""The entrapment or fatality report, in Slack and in mail."""

from bot.flows.entrapment import cards, forms, papers
from bot.ui.workflow import Workflow
from workflows.entrapment.policy import EntrapmentPolicy

WORKFLOW = Workflow(
    routers=[cards.router, forms.router, papers.router], policies=[EntrapmentPolicy]
)
