"""Planning reminders again: as the days turn, and when the level or the area changes."""

from sqlmodel import col

from forms.engine.times import DAY
from storage.assignment import Assignment, current
from storage.engine.incident import Incident
from workflows.assignment.planning import replan
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.proposing import derive_dates
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import jobs
from workflows.engine.act import Act

_IN_ONE_ACT = 10


def replan_one(act: Act, assignment_id: int) -> None:
    assignment = act.get(Assignment, assignment_id)
    act.refresh(assignment)
    replan(act, assignment, "The day for this has passed.")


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
        jobs.schedule(act, AssignmentRoute.REPLAN_MANY, which, part[-1].id)


def follow_level(act: Act) -> None:
    if act.policy[AssignmentPolicy].release_notice.hours:
        jobs.schedule(act, AssignmentRoute.REPLAN_MANY, "leaving", 0)


def follow_incident(act: Act, incident: Incident) -> None:
    jobs.schedule(act, AssignmentRoute.REPLAN_MANY, incident.id, 0)


def follow_policy(act: Act) -> None:
    jobs.schedule(act, AssignmentRoute.REPLAN_MANY, "all", 0)
