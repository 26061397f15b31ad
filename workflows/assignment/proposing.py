"""An assignment as it would be after a change, for previews and checks. Nothing here saves."""

from dataclasses import replace
from datetime import date
from typing import Any

from forms.engine.addresses import read_contact
from storage.assignment import Assignment, name_key
from storage.engine.incident import Incident
from workflows.assignment import status
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms, lay_out, with_days_off
from workflows.engine.act import Act


def today_on(act: Act, incident_id: int | None) -> date:
    """An incident that is being added has no id yet."""
    return act.today(act.get(Incident, incident_id).zone if incident_id else act.setup.zone)


def settled(act: Act, incident_id: int, terms: Terms) -> Terms:
    return with_days_off(terms, today_on(act, incident_id), act.policy[AssignmentPolicy])


def new(act: Act, incident_id: int, details: Details) -> Assignment:
    known: dict[str, Any] = {"recorder_id": act.actor_id, "recorded_at": act.now}
    assignment = Assignment(incident_id=incident_id, **known)
    _describe(assignment, details)
    set_terms(act, assignment, details.terms)
    return assignment


def with_terms(act: Act, assignment: Assignment, terms: Terms) -> Assignment:
    copy = Assignment(**assignment.model_dump())
    set_terms(act, copy, terms)
    return copy


def with_details(act: Act, assignment: Assignment, details: Details) -> Assignment:
    copy = Assignment(**assignment.model_dump())
    set_details(act, copy, details)
    return copy


def set_details(act: Act, assignment: Assignment, details: Details) -> None:
    """Who and what the resource is. The dates stay, though the agency can move days off."""
    _describe(assignment, replace(details, kind=assignment.kind, staging=assignment.staging))
    assignment.agency = details.terms.agency
    derive_dates(act, assignment)


def set_terms(act: Act, assignment: Assignment, terms: Terms) -> None:
    calendar = lay_out(settled(act, assignment.incident_id, terms), act.policy[AssignmentPolicy])
    assignment.first_day, assignment.last_work_day = terms.first_day, calendar.last_work_day
    assignment.days_off = [day.isoformat() for day in calendar.days_off_during]
    assignment.return_travel_days, assignment.remote = terms.return_travel_days, terms.remote
    assignment.agency = terms.agency
    derive_dates(act, assignment)


def derive_dates(act: Act, assignment: Assignment) -> None:
    calendar = status.calendar_of(act, assignment)
    off = calendar.days_off_after
    assignment.leaves_on, assignment.home_on = calendar.leaves, calendar.home
    assignment.off_from, assignment.off_to = (off[0], off[-1]) if off else (None, None)
    assignment.available_on = calendar.available


def _describe(assignment: Assignment, details: Details) -> None:
    for key, value in vars(details).items():
        if key not in ("terms", "released"):
            setattr(assignment, key, value)
    if not details.supervisor_id:
        assignment.supervisor_name, address = read_contact(details.supervisor_name)
        assignment.supervisor_id = address or None
    assignment.name_key, assignment.workdays = name_key(details.name), list(details.workdays)
