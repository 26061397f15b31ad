"""Rosters in Slack: their cards, the forms that change them, and their files."""

from bot.flows.roster import cards, forms, papers
from bot.ui.workflow import Workflow
from workflows.roster.policy import RosterPolicy

WORKFLOW = Workflow(routers=[cards.router, forms.router, papers.router], policies=[RosterPolicy])
