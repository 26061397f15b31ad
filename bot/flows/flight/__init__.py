"""Flight schedules in Slack."""

from bot.flows.flight import cards, forms, questions
from bot.ui.workflow import Workflow
from workflows.flight.policy import FlightPolicy

WORKFLOW = Workflow(routers=[cards.router, forms.router, questions.router], policies=[FlightPolicy])
