"""The buying team rotation in Slack."""

from bot.flows.buying import cards
from bot.ui.workflow import Workflow
from workflows.buying.policy import BuyingPolicy

WORKFLOW = Workflow(routers=[cards.router], policies=[BuyingPolicy], switch="team")
