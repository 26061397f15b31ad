"""An incident's resources in release priority."""

from sqlmodel import col

from bot.ui.cards import Button, Buttons, Card, Note, Part, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import show_day
from storage.assignment import Assignment
from storage.engine.base import PAGE_SIZE, Page, page_of
from storage.engine.incident import Incident, incidents_of, open_incidents
from workflows.assignment import rights
from workflows.assignment.routes import AssignmentRoute
from workflows.demob import rules
from workflows.demob.listing import DemobList
from workflows.demob.routes import DemobRoute
from workflows.engine import access
from workflows.engine.act import Act

router = Router()
router.menu("Demob order", DemobRoute.START, word="demob", order=22, shown=access.takes_part)
_RELEASED = "Released, and still here"


@router.screen(DemobRoute.START)
def start(act: Act, number: int = 0) -> Card:
    access.require_part(act)
    query = open_incidents()
    if not access.is_coordinator(act):
        own = [incident.id for incident in incidents_of(act.session, act.actor_id)]
        query = query.where(col(Incident.id).in_(own))
    page = page_of(act.session, query, number)
    if len(page.rows) == 1 and not number:
        return on_incident(act, page.rows[0].id)
    if not page.rows:
        text = Text("You have no open incident. The demob list is for its staff and coordinators.")
        return Card("Demob", [text, Buttons(Button("Open assignments", AssignmentRoute.HUB))])
    rows = [
        Row(each.name, each.number or "", Button("Open", DemobRoute.INCIDENT, each.id))
        for each in page.rows
    ]
    return Card("Demob which incident?", [*rows, pager(page, DemobRoute.START)])


@router.screen(DemobRoute.INCIDENT)
def on_incident(act: Act, incident_id: int, number: int = 0) -> Card:
    incident = act.get(Incident, incident_id)
    rights.require_loader(act, incident.id)
    demob, leads = DemobList(act, incident), rights.leads(act, incident.id)
    here = demob.assignments()
    staying = [demob.resource(each) for each in here.values() if each.is_open]
    places = rules.in_release_order(staying, demob.policy)
    entries = [(p.release_class.label, here[p.resource.id], p.moved_up) for p in places]
    entries += [(_RELEASED, each, False) for each in here.values() if not each.is_open]
    first = number * PAGE_SIZE
    page = Page(entries[first : first + PAGE_SIZE], number, len(entries) > first + PAGE_SIZE)
    rows: list[Part] = []
    above = ""
    for place, (label, assignment, moved_up) in enumerate(page.rows, first + 1):
        rows += [Note(label)] if label != above else []
        rows.append(_row(demob, place, assignment, moved_up, leads))
        above = label
    parts = [
        *or_else(rows, "Nobody is on record here to release."),
        pager(page, DemobRoute.INCIDENT, incident.id),
        Buttons(
            Button("Release several", AssignmentRoute.RELEASE_SEVERAL, incident.id),
            Button("Correct a class", DemobRoute.CHOOSE, incident.id),
        )
        if leads and places
        else None,
        Note(f"The top leaves first. {demob.policy.source}"),
    ]
    return Card(f"Demob: {incident.name}", parts)


def _row(demob: DemobList, place: int, assignment: Assignment, moved_up: bool, leads: bool) -> Row:
    name = f"{assignment.request_number} {assignment.name}".strip()
    late = assignment.is_open and assignment.last_work_day < demob.today
    lines = [f"{'🔴 ' if late else ''}Last work day {show_day(assignment.last_work_day)}."]
    lines += ["An extension is waiting on approval."] if assignment.extension_asked else []
    lines += ["An EERA leaves before I-BPA equipment."] if moved_up else []
    detail = " ".join([*lines, *demob.notices(assignment)])
    button = Button("Open", AssignmentRoute.SHOW, assignment.id)
    if not assignment.is_open:
        return Row(name, detail, button)
    if leads or rights.may_manage(demob.act, assignment):
        button = Button("Release", DemobRoute.RELEASE, assignment.id)
    return Row(f"{place}. {name}", detail, button)
