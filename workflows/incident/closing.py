"""Closing out an incident, after which its reminders stop."""

from storage.assignment import Assignment, unreleased
from storage.engine.deadlines import Deadline, open_on
from storage.engine.incident import Incident
from storage.engine.outbox import Urgency
from workflows.engine import access, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import cancel_on
from workflows.engine.events import Event
from workflows.engine.routes import MessageRoute
from workflows.incident.routes import IncidentRoute

# What the card of each reminder that it stops then says.
CLOSED_OUT = "The incident was closed out"
INCIDENT_CLOSED: Event[[Incident]] = Event()
INCIDENT_REOPENED: Event[[Incident]] = Event()


def require_not_closed(incident: Incident) -> None:
    if incident.merged_into_id:
        raise Refused(f"{incident.name} was merged into another incident. Choose that one.")
    if incident.closed_at:
        raise Refused(f"{incident.name} is closed. A coordinator or its IC can reopen it.")


def in_the_way(act: Act, incident: Incident) -> list[Deadline]:
    """A life-safety clock is never stopped by paperwork."""
    return open_on(act.session, incident.id, Urgency.LIFE_SAFETY)


def close_out(act: Act, incident: Incident) -> None:
    access.require_in_charge(act, incident.id)
    if incident.closed_at:
        raise Refused(f"{incident.name} has already been closed out.")
    if blocking := in_the_way(act, incident):
        raise Refused(f"This must be settled first: {blocking[0].title}.")
    incident.closed_at = act.now
    INCIDENT_CLOSED.fire(act, incident)
    cancel_on(act, incident, CLOSED_OUT)
    act.audit(incident, "Closed out the incident")
    _tell_the_unreleased(act, incident)
    send_package(act, incident)


def reopen(act: Act, incident: Incident) -> None:
    access.require_in_charge(act, incident.id)
    open_again(act, incident)


def shut(act: Act, incident: Incident, why: str) -> None:
    """Closed by something else that happened, and so with no package."""
    incident.closed_at = incident.closed_at or act.now
    INCIDENT_CLOSED.fire(act, incident)
    cancel_on(act, incident, why)


def open_again(act: Act, incident: Incident) -> None:
    if incident.closed_at:
        incident.closed_at = None
        act.audit(incident, "Reopened the incident")
        INCIDENT_REOPENED.fire(act, incident)


def send_package(act: Act, incident: Incident) -> None:
    access.require_in_charge(act, incident.id)
    note = f"The close-out package for {incident.name}. It may hold entrapment details."
    messages.send_file(act, act.actor_id, IncidentRoute.PACKAGE, incident.id, note=note)


def _tell_the_unreleased(act: Act, incident: Incident) -> None:
    """They would otherwise go on waiting for a day 14 reminder that never comes."""
    still_there = act.session.exec(unreleased().where(Assignment.incident_id == incident.id))
    people = {each.person_id for each in still_there if each.person_id} - {act.actor_id}
    note = (
        f"{act.actor.name} closed out {incident.name}, so you get no more reminders of your last "
        "work day there. No release (demob) is on record for you. Record it in /mobdesk "
        "assignment, or tell them if you are still at work."
    )
    messages.send(act, sorted(people), MessageRoute.NOTE, note=note, urgency=Urgency.ROUTINE)
