"""Assignments in Slack: the card, the lists, and the forms that record and change them."""

from bot.flows.assignment import cards, changing, lists, loading, recording, releasing
from bot.ui.router import Router
from bot.ui.workflow import Workflow
from workflows.assignment import jobs
from workflows.assignment.loading import save_rows, unload_rows
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute

_jobs = Router()
_jobs.job(AssignmentRoute.REPLAN)(jobs.replan_one)
_jobs.job(AssignmentRoute.REPLAN_MANY)(jobs.replan_many)
_jobs.job(AssignmentRoute.SAVE_ROWS)(save_rows)
_jobs.job(AssignmentRoute.UNLOAD_ROWS)(unload_rows)

_screens = (cards, changing, lists, loading, recording, releasing)
WORKFLOW = Workflow(
    routers=[_jobs, *(each.router for each in _screens)], policies=[AssignmentPolicy]
)
