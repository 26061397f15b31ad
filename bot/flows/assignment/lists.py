"""The lists that lead to an assignment: my own, my people, an incident's, and past ones."""

from sqlmodel import col

from bot.flows.assignment.cards import headline, next_moves, title_of
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Note,
    Part,
    Row,
    or_else,
    pager,
)
from bot.ui.router import Router
from forms.engine.wording import show_day
from storage import assignment as stored
from storage.assignment import Assignment, AssignmentState
from storage.engine.base import PAGE_SIZE, Page, page_of
from storage.engine.incident import Incident, incidents_of, open_incidents
from workflows.assignment import rights, status
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.switches import is_on
from workflows.extension.routes import ExtensionRoute
from workflows.timeline.routes import TimelineRoute

router = Router()

_OWN_SHOWN = 3
_INCIDENTS_SHOWN = 5
router.menu(
    "Assignments", AssignmentRoute.HUB, word="assignment", order=20, shown=access.takes_part
)


@router.screen(AssignmentRoute.HUB)
def hub(act: Act) -> Card:
    own = _own(act)
    coordinator = access.is_coordinator(act)
    incidents = incidents_of(act.session, act.actor_id)
    may_record = access.is_member(act) or bool(incidents)
    if not own and not may_record:
        access.require_member(act)
    looked_after = page_of(act.session, _looked_after(act), size=1).rows
    parts: list[Part | None] = [
        *or_else(_own_parts(act, own), "You have no assignment on record."),
        Buttons(
            Button("Record mine", AssignmentRoute.RECORD, "me", primary=not own),
            Button("Record someone else", AssignmentRoute.RECORD, "other"),
            Button("Record a crew or equipment", AssignmentRoute.RECORD, "crew"),
            Button("Load a check-in sheet", AssignmentRoute.LOAD)
            if incidents or coordinator
            else None,
        )
        if may_record
        else None,
        *(_incident_row(incident) for incident in incidents[:_INCIDENTS_SHOWN]),
        Buttons(
            Button("My people", AssignmentRoute.PEOPLE) if looked_after else None,
            Button("Past assignments", AssignmentRoute.PAST)
            if _past(act, 0, size=1).rows
            else None,
            Button("All incidents", AssignmentRoute.INCIDENTS)
            if coordinator or incidents[_INCIDENTS_SHOWN:]
            else None,
        ),
    ]
    return Card("Assignments", parts)


@router.home(15)
def own_on_home(act: Act) -> list[Part]:
    return _own_parts(act, _own(act))


@router.home(50)
def invitation_on_home(act: Act) -> list[Part]:
    may_record = access.takes_part(act)
    if access.is_coordinator(act) or not may_record or _own(act):
        return []
    record = Button("Record mine", AssignmentRoute.RECORD, "me")
    return [Row("On an assignment?", "Record it to see your last day and days off.", record)]


@router.screen(AssignmentRoute.PEOPLE)
def people(act: Act, number: int = 0) -> Card:
    page = page_of(act.session, _looked_after(act), number)
    rows = or_else((_row(act, each, with_place=True) for each in page.rows), "Nobody is out.")
    about = Note("Those you supervise at home, or recorded, by last work day.")
    return Card("My people", [about, *rows, pager(page, AssignmentRoute.PEOPLE)])


@router.screen(AssignmentRoute.INCIDENTS)
def incidents(act: Act, number: int = 0) -> Card:
    query = open_incidents()
    if not access.is_coordinator(act):
        own = [incident.id for incident in incidents_of(act.session, act.actor_id)]
        query = query.where(col(Incident.id).in_(own))
    page = page_of(act.session, query, number)
    rows = or_else(map(_incident_row, page.rows), "No incident is open.")
    return Card("Assignments by incident", [*rows, pager(page, AssignmentRoute.INCIDENTS)])


@router.screen(AssignmentRoute.INCIDENT)
def on_incident(act: Act, incident_id: int, number: int = 0) -> Card:
    incident = act.get(Incident, incident_id)
    access.require(rights.may_list(act, incident.id), "the incident's staff or a coordinator")
    page = page_of(act.session, stored.on_incident(incident.id, act.today(incident.zone)), number)
    several = rights.leads(act, incident.id) and page.rows
    parts = [
        *or_else((_row(act, each) for each in page.rows), "Nobody is on record here."),
        pager(page, AssignmentRoute.INCIDENT, incident.id),
        Buttons(
            Button("Extend several", ExtensionRoute.SEVERAL, incident.id)
            if several and is_on(act, "extend")
            else None,
            Button("Release several", AssignmentRoute.RELEASE_SEVERAL, incident.id)
            if several
            else None,
            Button("Timeline", TimelineRoute.INCIDENT, incident.id) if page.rows else None,
            Button("Past and reassigned", AssignmentRoute.PAST, incident.id),
            None
            if incident.closed_at
            else Button("Load a check-in sheet", AssignmentRoute.LOAD, incident.id),
        ),
    ]
    return Card(f"Assigned to {incident.name}", parts)


@router.screen(AssignmentRoute.PAST)
def past(act: Act, incident_id: int = 0, number: int = 0) -> Card:
    """An incident's, or with no incident the reader's own and their people's."""
    if incident_id:
        rights.require_loader(act, act.get(Incident, incident_id).id)
    page = _past(act, incident_id, number)
    rows = or_else((_row(act, each, with_place=True) for each in page.rows), "There are none.")
    return Card("Past assignments", [*rows, pager(page, AssignmentRoute.PAST, incident_id)])


def _past(act: Act, incident_id: int, number: int = 0, size: int = PAGE_SIZE) -> Page[Assignment]:
    if incident_id:
        query = stored.past_on_incident(incident_id, act.today(act.get(Incident, incident_id).zone))
    else:
        query = stored.past_of(act.actor_id, act.today(act.setup.zone))
    return page_of(act.session, query, number, size)


def _own(act: Act) -> list[Assignment]:
    query = stored.of_person(act.actor_id, act.today(act.setup.zone))
    return page_of(act.session, query, size=_OWN_SHOWN).rows


def _looked_after(act: Act) -> stored.Query:
    return stored.looked_after_by(act.actor_id, act.today(act.setup.zone))


def _own_parts(act: Act, own: list[Assignment]) -> list[Part]:
    return [
        part
        for each in own
        for part in (
            _row(act, each, with_place=True),
            Buttons(*next_moves(act, each)),
        )
    ]


def _incident_row(incident: Incident) -> Row:
    return Row(
        incident.name,
        incident.number or "",
        Button("Who is assigned", AssignmentRoute.INCIDENT, incident.id),
    )


def _row(act: Act, assignment: Assignment, *, with_place: bool = False) -> Row:
    title = title_of(act, assignment) if with_place else assignment.name
    button = Button("Open", AssignmentRoute.SHOW, assignment.id)
    if assignment.state == AssignmentState.CANCELLED:
        return Row(title, f"Canceled. It was {status.span(assignment)}.", button)
    flag = "⚠️ " if any(status.clashes(act, assignment)) else ""
    detail = (
        f"{headline(act, assignment)}. Last work day {show_day(assignment.last_work_day)}, "
        f"available {show_day(assignment.available_on)}."
    )
    return Row(f"{flag}{title}", detail, button)
