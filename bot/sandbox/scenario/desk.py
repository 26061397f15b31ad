"""The coordinator's desk, and a timer."""

from bot.sandbox.cast import ZONE, Cast
from bot.sandbox.guide import Try
from storage.clock import Clock
from workflows.clock import actions
from workflows.clock.policy import ClockPolicy
from workflows.engine.act import Act

TITLE = "The coordinator's desk"

TRY = [
    Try("Coordinator", "Open *Home* for the board, then *Handover* to the Night Coordinator."),
    Try("Coordinator", "Start a timer for a resource that is on the road.", "/mobdesk clock"),
    Try("Coordinator", "Send a test alert, then look in *Pager* and *Mail*.", "/mobdesk test"),
    Try("Engine Boss", "Ask mobdesk in a direct message: *when is my last day*."),
    Try("Incident Commander", "Take your calendar or a spreadsheet with you.", "/mobdesk export"),
]


def seed(act: Act, cast: Cast) -> None:
    rule = act.policy[ClockPolicy].kinds["situation-report"]
    duty = Clock(
        rule=rule.model_dump(mode="json"),
        what="",
        zone=ZONE,
        due_at=None,
        started_at=act.now,
        starter_id=act.actor_id,
        owner_id=None,
    )
    actions.start(act, duty)
