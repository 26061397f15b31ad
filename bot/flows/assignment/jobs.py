"""Planning reminders again: as the days turn, and when the level or the area changes."""

from sqlmodel import col

from bot.ui.router import Router
from forms.engine.times import DAY
from storage.assignment import Assignment, current
from storage.engine.incident import Incident
from workflows.assignment.actions import derive_dates
from workflows.assignment.planning import REPLAN, replan
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import jobs
from workflows.engine.act import Act
from workflows.engine.setup import on_area_change
from workflows.incident.changes import on_incident_change
from workflows.incident.closing import on_reopen
from workflows.preparedness.level import on_level_change

router = Router()

REPLAN_MANY = "assignment.replan-many"
_IN_ONE_ACT = 10


@router.job(REPLAN)
def replan_one(act: Act, assignment_id: int) -> None:
    assignment = act.get(Assignment, assignment_id)
    act.refresh(assignment)
    replan(act, assignment, "The day for this has passed.")


@router.job(REPLAN_MANY)
def replan_many(act: Act, which: str, after_id: int) -> None:
    """`which` is "all", an incident's id, or "leaving" for those near their release notice."""
    # Two days' margin covers every zone's today, and a notice that runs into the travel day.
    today = act.today("UTC")
    query = current(today - 2 * DAY).where(Assignment.id > after_id)
    if which.isdigit():
        query = query.where(Assignment.incident_id == int(which))
    elif which == "leaving":
        ahead = act.policy[AssignmentPolicy].release_notice.hours // 24 + 2
        query = query.where(
            col(Assignment.last_work_day).between(today - 2 * DAY, today + ahead * DAY)
        )
    part = list(
        act.session.exec(query.order_by(None).order_by(col(Assignment.id)).limit(_IN_ONE_ACT))
    )
    for assignment in part:
        derive_dates(act, assignment)
        replan(act, assignment, "The preparedness level or the area has changed.")
    if len(part) == _IN_ONE_ACT:
        jobs.schedule(act, REPLAN_MANY, which, part[-1].id)


@on_level_change
def _level_changed(act: Act) -> None:
    if act.policy[AssignmentPolicy].release_notice.hours:
        jobs.schedule(act, REPLAN_MANY, "leaving", 0)


@on_reopen
@on_incident_change
def _incident_changed(act: Act, incident: Incident) -> None:
    jobs.schedule(act, REPLAN_MANY, incident.id, 0)


@on_area_change
def _area_changed(act: Act) -> None:
    jobs.schedule(act, REPLAN_MANY, "all", 0)
