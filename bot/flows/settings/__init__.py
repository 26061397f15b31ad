"""The center's settings in Slack, and a new center's checklist."""

from bot.flows.settings import cards, checklist, forms
from bot.ui.workflow import Workflow
from workflows.engine.switches import ALWAYS_ON

WORKFLOW = Workflow(routers=[cards.router, checklist.router, forms.router], switch=ALWAYS_ON)
