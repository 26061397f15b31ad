"""Assignments in Slack: the calendar, the lists, and the forms that record and change them."""

from bot.flows.assignment import cards, changing, jobs, loading, recording, releasing
from bot.ui.workflow import Workflow
from workflows.assignment.policy import AssignmentPolicy

WORKFLOW = Workflow(
    routers=[
        cards.router,
        changing.router,
        jobs.router,
        loading.router,
        recording.router,
        releasing.router,
    ],
    policies=[AssignmentPolicy],
)
