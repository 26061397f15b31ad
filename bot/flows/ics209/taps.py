"""The 209's buttons and jobs. A button that works opens nothing: its card updates."""

from datetime import date

from bot.ui.cards import Go, Reply
from bot.ui.router import Router
from forms.engine.wording import listed_briefly
from forms.questions.ics209 import FUELS
from storage.engine.deadlines import DeadlineState
from storage.ics209 import Ics209Filing
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.lists import still_kept
from workflows.ics209 import actions, planning
from workflows.ics209.cadence import fuel_class
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import KEEPERS, FilingStatus

router = Router()
router.job(Ics209Route.ALL, at_start=True)(planning.review_all)
router.for_all(Ics209Route.FILED, "All filed", Ics209Route.ALL_FILED)
_MOST_AT_ONCE = 40


@router.tap(Ics209Route.FILED)
def filed(act: Act, incident_id: int, day: date, stage: str, chosen: int = 0) -> Reply:
    status = FilingStatus.of(act, incident_id)
    actions.require_keeper(status)
    try:
        actions.record_tap(status, day, stage, bool(chosen))
    except Refused as refusal:
        return Go(Ics209Route.INCIDENT, incident_id, note=str(refusal))
    return None


@router.tap(Ics209Route.ALL_FILED)
def all_filed(act: Act, ids: str) -> Reply:
    """`ids` are the reminder's deadlines, so a second tap finds them settled."""
    deadlines = still_kept(act, ids.split(",")[:_MOST_AT_ONCE])
    reports = [(d, FilingStatus.of(act, d.incident_id)) for d in deadlines if d.incident_id]
    reports = [(d, status) for d, status in reports if planning.is_report(status, d)]
    access.require(any(status.may_keep() for _, status in reports), KEEPERS)
    left = [
        status.incident.name
        for deadline, status in reports
        if deadline.state == DeadlineState.OPEN
        and not (status.may_keep() and actions.record_caught_up(status))
    ]
    return f"Not recorded: {listed_briefly(left, 5)}. Open each to see why." if left else None


@router.tap(Ics209Route.UNDO)
def undo(act: Act, filing_id: int) -> Go:
    filing = act.get(Ics209Filing, filing_id)
    actions.withdraw_filing(act, filing)
    return Go(Ics209Route.INCIDENT, filing.incident_id, note="That filing is off the record.")


@router.tap(Ics209Route.FUEL)
def give_fuel(act: Act, incident_id: int, fuel: str) -> Reply:
    status = FilingStatus.of(act, incident_id)
    actions.require_keeper(status)
    if fuel not in FUELS or fuel_class(status.facts, status.policy):
        note = "The fuel is already known. Use Update to change it."
        return Go(Ics209Route.INCIDENT, incident_id, note=note)
    actions.state_facts(status, actions.fuel_facts(fuel))
    return None


@router.tap(Ics209Route.CHANGED)
def changed(act: Act, incident_id: int, significant: int = 1) -> None:
    actions.note_significant_change(FilingStatus.of(act, incident_id), bool(significant))


@router.tap(Ics209Route.RESUME)
def resume(act: Act, incident_id: int, resumes: int) -> None:
    actions.resume_reports(FilingStatus.of(act, incident_id), bool(resumes))


@router.tap(Ics209Route.GRANT)
def grant(act: Act, incident_id: int, granted: int) -> None:
    actions.grant_weekly(FilingStatus.of(act, incident_id), bool(granted))


@router.tap(Ics209Route.REMINDERS)
def reminders(act: Act, incident_id: int, on: int) -> Go:
    actions.set_reminders(FilingStatus.of(act, incident_id), bool(on))
    return Go(Ics209Route.INCIDENT, incident_id)


@router.tap(Ics209Route.AGENCY)
def agency(act: Act, code: str, chase: int) -> Go:
    actions.chase_agency(act, code[:20], bool(chase))
    return Go(Ics209Route.FEED)


@router.job(Ics209Route.REVIEW)
def review(act: Act, incident_id: int) -> None:
    planning.replan(FilingStatus.of(act, incident_id))
