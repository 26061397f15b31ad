"""The rotations in Slack."""

from bot.flows.rotation import cards, entering, forms
from bot.ui.workflow import Workflow
from workflows.rotation.policy import RotationPolicy

WORKFLOW = Workflow(
    routers=[cards.router, entering.router, forms.router], policies=[RotationPolicy], switch="team"
)
