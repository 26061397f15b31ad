"""The board, the digest, the duty, exports and close-out, in Slack."""

from bot.flows.desk import board, calendar_feed, closing, duty, exports
from bot.ui.workflow import Workflow
from workflows.desk.policy import DeskPolicy
from workflows.engine.switches import ALWAYS_ON

WORKFLOW = Workflow(
    routers=[board.router, calendar_feed.router, closing.router, duty.router, exports.router],
    policies=[DeskPolicy],
    switch=ALWAYS_ON,
)
