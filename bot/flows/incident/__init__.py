"""An incident's own screens."""

from bot.flows.incident import cards, editing, merging, roles
from bot.ui.workflow import Workflow
from workflows.engine.switches import ALWAYS_ON

WORKFLOW = Workflow(
    routers=[cards.router, editing.router, merging.router, roles.router], switch=ALWAYS_ON
)
