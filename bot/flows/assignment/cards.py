"""One assignment at a glance, and the lists that lead to it."""

from datetime import date

from sqlmodel import col

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Heading,
    Note,
    Part,
    Row,
    Text,
    or_else,
    pager,
)
from bot.ui.router import Router
from forms.engine.wording import capitalized, show_day, show_days
from forms.questions.assignment import EMPLOYMENTS, KINDS
from storage import assignment as stored
from storage.assignment import Assignment, AssignmentState
from storage.engine.base import page_of
from storage.engine.incident import Incident, incidents_of, open_incidents
from workflows.assignment import actions, grid, rights, status
from workflows.assignment.pay import pay
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rights import open_assignment
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import ready_reserve
from workflows.engine import access
from workflows.engine.act import Act
from workflows.extension.routes import ExtensionRoute
from workflows.timeline.routes import TimelineRoute

router = Router()

_OWN_SHOWN = 3
_INCIDENTS_SHOWN = 5
router.menu(
    "Assignments", AssignmentRoute.HUB, word="assignment", order=20, shown=access.takes_part
)


def calendar_parts(act: Act, assignment: Assignment, today: date) -> list[Part | None]:
    """The grid with its dates, pay and source. The assignment need not be saved."""
    policy, calendar = act.policy[AssignmentPolicy], status.calendar_of(act, assignment)
    facts, sources = grid.dates(calendar), [f"{calendar.reason} {calendar.source}."]
    if calendar.days_off_after:
        facts.append(
            ("Pay", pay(calendar, assignment.employment, assignment.workdays, policy).reason)
        )
    if assignment.is_open and today <= calendar.last_work_day:
        eligible, why = ready_reserve(calendar.terms, today, policy)
        facts.append(("Ready Reserve", f"{'Eligible' if eligible else 'Not eligible'}: {why}"))
        sources.append(
            f"Counting days after today is our reading of {policy.sources.ready_reserve}."
        )
    return [Text(grid.grid(calendar, today)), Facts(facts), Note(" ".join(sources))]


@router.screen(AssignmentRoute.SHOW, of=Assignment)
def show(act: Act, assignment_id: int) -> Card:
    assignment = open_assignment(act, assignment_id)
    title = f"{assignment.name} on {status.incident_of(act, assignment).name}"
    if assignment.state == AssignmentState.CANCELLED:
        return Card(title, [Text("Cancelled. It counts for nothing, and sends no reminders.")])
    parts = [
        Text(_headline(act, assignment), strong=True),
        *(Text(f"⚠️ {how}") for _, how in status.clashes(act, assignment)),
        *calendar_parts(act, assignment, status.today_for(act, assignment)),
        Note(_particulars(act, assignment)),
        _buttons(act, assignment) if rights.may_manage(act, assignment) else None,
    ]
    return Card(title, parts)


@router.tap(AssignmentRoute.UNRELEASE)
def take_back_release(act: Act, assignment_id: int, version: int) -> str:
    assignment = open_assignment(act, assignment_id)
    actions.require_version(assignment, version)
    actions.take_back_release(act, assignment)
    return "The release is taken back."


@router.tap(AssignmentRoute.CANCEL)
def cancel(act: Act, assignment_id: int, version: int) -> None:
    assignment = open_assignment(act, assignment_id)
    actions.require_version(assignment, version)
    actions.cancel(act, assignment)


@router.screen(AssignmentRoute.TAKEN_OFF)
def taken_off(act: Act) -> Card:
    """Its reader may no longer see the assignment, so the note above it says all."""
    return Card("", [Note("You get no more of its reminders or its requests to extend.")])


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
            Button("All incidents", AssignmentRoute.INCIDENTS)
            if coordinator or incidents[_INCIDENTS_SHOWN:]
            else None,
        ),
    ]
    return Card("Assignments", parts)


@router.home(15)
def own_on_home(act: Act) -> list[Part]:
    own = _own(act)
    return [Heading("Your assignment"), *_own_parts(act, own)] if own else []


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
            Button("Extend several", ExtensionRoute.SEVERAL, incident.id) if several else None,
            Button("Release several", AssignmentRoute.RELEASE_SEVERAL, incident.id)
            if several
            else None,
            Button("Timeline", TimelineRoute.INCIDENT, incident.id) if page.rows else None,
            Button("Load a check-in sheet", AssignmentRoute.LOAD, incident.id),
        ),
    ]
    return Card(f"Assigned to {incident.name}", parts)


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
            Text(grid.grid(status.calendar_of(act, each), status.today_for(act, each))),
            Buttons(*_next_moves(act, each)),
        )
    ]


def _incident_row(incident: Incident) -> Row:
    return Row(
        incident.name,
        incident.number or "",
        Button("Who is assigned", AssignmentRoute.INCIDENT, incident.id),
    )


def _row(act: Act, assignment: Assignment, *, with_place: bool = False) -> Row:
    place = f" on {status.incident_of(act, assignment).name}" if with_place else ""
    flag = "⚠️ " if any(status.clashes(act, assignment)) else ""
    detail = (
        f"{_headline(act, assignment)}. Last work day {show_day(assignment.last_work_day)}, "
        f"available {show_day(assignment.available_on)}."
    )
    return Row(
        f"{flag}{assignment.name}{place}",
        detail,
        Button("Open", AssignmentRoute.SHOW, assignment.id),
    )


def _headline(act: Act, assignment: Assignment) -> str:
    now = status.of(act, assignment)
    working = status.today_for(act, assignment) <= assignment.last_work_day
    marks = (
        ("staging", assignment.staging and working),
        ("remote", assignment.remote and working),
        ("extension asked for", assignment.extension_asked),
        ("released", not assignment.is_open),
    )
    words = ", ".join([capitalized(now), *(word for word, holds in marks if holds)])
    return f"🚨 {words}" if status.is_overdue(act, assignment) else words


def _particulars(act: Act, assignment: Assignment) -> str:
    def named(person_id: str | None, name: str) -> str:
        return act.name_of(person_id) if person_id else name

    leader = assignment.kind in KINDS and named(assignment.person_id, assignment.leader_name)
    supervisor = named(assignment.supervisor_id, assignment.supervisor_name)
    earlier = [
        f"on {act.get(Incident, incident_id).name} until {show_days([date.fromisoformat(day)])}"
        for incident_id, day in assignment.earlier_incidents[-3:]
    ]
    facts = (
        KINDS.get(assignment.kind),
        assignment.position,
        assignment.request_number,
        assignment.agency,
        EMPLOYMENTS.get(assignment.employment),
        assignment.home_unit,
        assignment.out_of_area and "out of area",
        leader and f"leader: {leader}",
        f"home supervisor: {supervisor or 'not given'}",
        *earlier,
    )
    return " · ".join(fact for fact in facts if fact)


def _next_moves(act: Act, assignment: Assignment) -> list[Button | None]:
    ref, asked = assignment.id, assignment.extension_asked
    may_extend = status.can_extend(act, assignment) and not asked
    return [
        Button("Extend", ExtensionRoute.MENU, ref) if may_extend else None,
        Button("See the request", ExtensionRoute.OPEN, ref) if asked else None,
        Button("Release", AssignmentRoute.RELEASE, ref) if assignment.is_open else None,
    ]


def _buttons(act: Act, assignment: Assignment) -> Buttons:
    ref, is_open = assignment.id, assignment.is_open
    ending = status.today_for(act, assignment) >= assignment.last_work_day
    return Buttons(
        *_next_moves(act, assignment),
        Button("Return travel", AssignmentRoute.RETURN, ref)
        if not assignment.remote and (ending or not is_open)
        else None,
        Button("Reassign", AssignmentRoute.REASSIGN, ref) if is_open else None,
        Button("Correct dates", AssignmentRoute.CORRECT, ref),
        Button("Edit details", AssignmentRoute.EDIT, ref),
        None
        if is_open
        else Button("Undo release", AssignmentRoute.UNRELEASE, ref, assignment.version),
        Button(
            "Cancel assignment",
            AssignmentRoute.CANCEL,
            ref,
            assignment.version,
            confirm="Only for what was entered by mistake or never began. Its days stop counting.",
        )
        if rights.may_cancel(act, assignment)
        else None,
    )
