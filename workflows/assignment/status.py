"""Reading a recorded assignment: its calendar and its clashes."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from forms.engine.addresses import Contact, is_address
from forms.engine.wording import show_day, show_days
from storage.assignment import Assignment, AssignmentState, same_resource
from storage.engine.incident import Incident
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import (
    Calendar,
    Terms,
    clash,
    is_federal,
    lay_out,
    travel_on_days_off,
)
from workflows.engine.act import Act
from workflows.engine.switches import is_on


def terms_of(assignment: Assignment) -> Terms:
    first, last = assignment.first_day, assignment.last_work_day
    return Terms(
        first,
        (last - first).days + 1,
        assignment.return_travel_days,
        assignment.remote,
        tuple(day for day in map(date.fromisoformat, assignment.days_off) if first < day < last),
        assignment.agency,
        exempt=assignment.kind == "aircraft",
        employment=assignment.employment,
    )


def allowed_terms(assignment: Assignment) -> Terms:
    """The terms as they stood before an early release."""
    terms = terms_of(assignment)
    last = max(assignment.last_work_day, assignment.approved_last_day or date.min)
    days_off = tuple(map(date.fromisoformat, assignment.days_off))
    return replace(terms, days=terms.number(last), days_off=days_off)


def span(assignment: Assignment) -> str:
    days_off = terms_of(assignment).days_off
    dates = f"{show_day(assignment.first_day)} to {show_day(assignment.last_work_day)}"
    return f"{dates} (off {show_days(days_off)})" if days_off else dates


def summary(assignment: Assignment) -> str:
    canceled = assignment.state == AssignmentState.CANCELLED
    return f"{'canceled' if canceled else assignment.state}, {span(assignment)}"


def calendar_of(act: Act, assignment: Assignment) -> Calendar:
    return lay_out(terms_of(assignment), act.policy[AssignmentPolicy])


def incident_of(act: Act, assignment: Assignment) -> Incident:
    return act.get(Incident, assignment.incident_id)


def today_for(act: Act, assignment: Assignment) -> date:
    return act.today(incident_of(act, assignment).zone)


def is_overdue(act: Act, assignment: Assignment) -> bool:
    return assignment.is_open and today_for(act, assignment) > assignment.last_work_day


def can_extend(act: Act, assignment: Assignment) -> bool:
    terms = terms_of(assignment)
    policy = act.policy[AssignmentPolicy]
    room = terms.days < policy.max_days or not is_federal(terms, policy)
    return assignment.is_open and room and not terms.exempt


def offers_extension(act: Act, assignment: Assignment) -> bool:
    return is_on(act, "extend") and can_extend(act, assignment)


def of(act: Act, assignment: Assignment) -> str:
    """`day 11 of 14`, `day off 2 of 3` and so on, as of the incident's today."""
    if assignment.state == AssignmentState.CANCELLED:
        return "canceled"
    if is_overdue(act, assignment):
        return f"past the last approved day, {show_day(assignment.last_work_day)}, with no release"
    return calendar_of(act, assignment).standing(today_for(act, assignment))


def clashes(
    act: Act, assignment: Assignment, others: list[Assignment] | None = None
) -> Iterator[tuple[Assignment, str]]:
    """Each other assignment of the resource that this one collides with, and how."""
    own = calendar_of(act, assignment)
    for other in same_resource(act.session, assignment) if others is None else others:
        theirs = calendar_of(act, other)
        how, travel = clash(own, theirs), travel_on_days_off(own, theirs)
        if not how and not travel:
            continue
        place, later = incident_of(act, other).name, theirs.first_day < own.first_day
        off = show_days((theirs if later else own).days_off_after)
        if how == "overlap":
            yield other, f"This overlaps {assignment.name}'s assignment to {place}, {span(other)}."
        elif how and later:
            yield other, f"This starts inside the mandatory days off after {place}, {off}."
        elif how:
            yield other, f"The assignment to {place} starts inside these mandatory days off, {off}."
        else:
            trip = f"here on {show_days(travel)}" if later else f"to {place} on {show_days(travel)}"
            yield other, f"Travel {trip} would fall on a mandatory day off ({off})."


def outside_supervisor(assignment: Assignment) -> Contact | None:
    """The home supervisor, unless they are in Slack. The name may be empty."""
    if assignment.supervisor_id and not is_address(assignment.supervisor_id):
        return None
    return Contact(assignment.supervisor_name, assignment.supervisor_id or "")
