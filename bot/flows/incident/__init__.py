"""An incident's own screens."""

from bot.flows.incident import roles
from bot.ui.workflow import Workflow

WORKFLOW = Workflow(routers=[roles.router])
