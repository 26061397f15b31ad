"""The Type 2 crew call in Slack."""

from bot.flows.crew import cards, districts, forms, papers, people
from bot.ui.workflow import Workflow
from workflows.crew.policy import CrewPolicy

WORKFLOW = Workflow(
    routers=[cards.router, districts.router, forms.router, papers.router, people.router],
    policies=[CrewPolicy],
)
