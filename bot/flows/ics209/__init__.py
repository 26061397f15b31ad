"""ICS-209 deadlines in Slack, and the form that adds or updates an incident."""

from bot.flows.ics209 import cards, editing, feed, importing, lists, recording, taps
from bot.ui.workflow import Workflow
from workflows.ics209.policy import Ics209Policy

WORKFLOW = Workflow(
    routers=[
        cards.router,
        editing.router,
        importing.router,
        lists.router,
        recording.router,
        feed.router,
        taps.router,
    ],
    policies=[Ics209Policy],
)
