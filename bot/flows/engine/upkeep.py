"""What the auditor tells the coordinators, and planning approvals again under a new policy."""

from bot.flows.engine.deadline import deadline_row
from bot.ui.cards import Card, Text
from bot.ui.router import Router
from forms.engine.wording import count
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval.chasing import replan_waiting
from workflows.engine.deadlines.lists import still_kept
from workflows.engine.routes import UpkeepRoute
from workflows.engine.upkeep import MOST_NAMED

router = Router()
router.job(UpkeepRoute.REPLAN_APPROVALS)(replan_waiting)


@router.screen(UpkeepRoute.REPAIRED)
def repaired(act: Act, ids: str, found: int) -> Card:
    access.require_coordinator(act)
    deadlines = still_kept(act, ids.split(",")[:MOST_NAMED])
    told = (
        f"{count(found, 'open obligation')} had no reminder pending. The reminders have started "
        "again. This should not happen, so tell whoever runs mobdesk."
    )
    rows = [deadline_row(act, deadline, brief=True) for deadline in deadlines]
    return Card("⚠️ Reminders had stopped", [Text(told), *rows])
