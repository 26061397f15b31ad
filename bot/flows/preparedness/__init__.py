"""The preparedness level in Slack."""

from bot.flows.preparedness import cards, forms
from bot.ui.workflow import Workflow
from workflows.preparedness.policy import PreparednessPolicy

WORKFLOW = Workflow(routers=[cards.router, forms.router], policies=[PreparednessPolicy])
