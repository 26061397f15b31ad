"""An incident's own screens."""

from bot.flows.incident import cards, editing, merging, roles
from bot.ui.workflow import Workflow

WORKFLOW = Workflow(routers=[cards.router, editing.router, merging.router, roles.router])
