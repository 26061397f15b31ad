"""Level 2 is in force. Where the area has a worksheet, yesterday's is on file."""

from datetime import timedelta

from bot.sandbox.cast import ZONE, Cast
from bot.sandbox.guide import Try
from workflows.engine.act import Act
from workflows.preparedness import actions
from workflows.preparedness.policy import PreparednessPolicy

TITLE = "Preparedness level"
TRY = [
    Try("Coordinator", "*Set the level* to 3 and read it in #dispatch.", "/mobdesk preparedness"),
    Try("Admin", "Choose the Great Basin in set-up: the worksheet and tables are that area's."),
    Try(
        "Coordinator",
        "Fill in *Today's worksheet*, then try to step down.",
        "/mobdesk preparedness",
    ),
]


def seed(act: Act, cast: Cast) -> None:
    policy = act.policy[PreparednessPolicy]
    actions.set_level(act, 2, [], "Grass has cured at low elevations.")
    if policy.worksheet:
        counts = {line.key: 0 if line.among else 2 for line in policy.worksheet}
        calm = {question.key: not question.worrying for question in policy.questions}
        actions.file_worksheet(act, act.today(ZONE) - timedelta(days=1), counts | calm, "")
