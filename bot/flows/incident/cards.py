"""`/mobdesk incident`: the lists of incidents, and each one's own card."""

from collections.abc import Iterable, Iterator

from bot.ui.cards import Button, Buttons, Card, Facts, Go, Part, Row, Text, or_else, pager
from bot.ui.pickers import MOST_CHOICES, incident_choices
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers
from forms.engine.wording import listed, show_moment
from forms.questions.incident import FIND, WANTED
from storage.engine.base import count_up_to, page_of
from storage.engine.incident import (
    Incident,
    Role,
    closed_incidents,
    holders,
    incidents_of,
    merged_into,
    open_incidents,
    roles_on,
)
from storage.fire import entries_on
from workflows.assignment.rights import may_list
from workflows.assignment.routes import AssignmentRoute
from workflows.desk.routes import DeskRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.audience import ROLE_TITLES
from workflows.fire.routes import FireRoute
from workflows.ics209.routes import Ics209Route
from workflows.incident.adding import may_correct
from workflows.incident.roles import typed_ic
from workflows.incident.routes import IncidentRoute
from workflows.incident.zones import ZONE_NAMES
from workflows.timeline.routes import TimelineRoute

router = Router()
router.menu("Incidents", IncidentRoute.ALL_OPEN, word="incident", order=15, shown=access.takes_part)

_PAGE = 20


@router.screen(IncidentRoute.ALL_OPEN)
def all_open(act: Act, number: int = 0) -> Card:
    access.require_part(act)
    mine = incidents_of(act.session, act.actor_id)[:_PAGE]
    if not access.is_member(act):
        return Card("Incidents", [_row(act, each) for each in mine])
    page = page_of(act.session, open_incidents(), number, _PAGE)
    shown = [*([] if number else mine), *(each for each in page.rows if each not in mine)]
    any_closed = count_up_to(act.session, closed_incidents(), 1)
    return Card(
        "Incidents",
        [
            Buttons(
                Button("Add an incident", IncidentRoute.EDIT, primary=True),
                Button("Find", IncidentRoute.FIND) if page.more or number or any_closed else None,
            ),
            *or_else((_row(act, each) for each in shown), "No incident is open."),
            pager(page, IncidentRoute.ALL_OPEN),
            Buttons(Button("Closed incidents", IncidentRoute.CLOSED) if any_closed else None),
        ],
    )


@router.screen(IncidentRoute.CLOSED)
def closed(act: Act, number: int = 0) -> Card:
    access.require_member(act)
    page = page_of(act.session, closed_incidents(), number, _PAGE)
    rows = or_else((_row(act, each) for each in page.rows), "No incident is closed out.")
    return Card("Closed incidents", [*rows, pager(page, IncidentRoute.CLOSED)])


@router.form(IncidentRoute.FIND)
class Find(FormFlow):
    form = FIND

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_member(act)

    def choices(self, field: Field[object], search: str, answers: Answers) -> Iterable[Option]:
        return any_incident_choices(self.act, search)

    def submit(self, answers: Answers) -> Go:
        return Go(IncidentRoute.SHOW, answers[WANTED].value)


@router.screen(IncidentRoute.SHOW, of=Incident)
def show(act: Act, incident_id: int) -> Card:
    access.require_member(act, incident_id)
    incident = act.get(Incident, incident_id)
    runs, on_staff = access.runs(act, incident.id), may_list(act, incident.id)
    edits = may_correct(act, incident) and not incident.closed_at
    reported = act.session.exec(entries_on(incident.id).limit(1)).first()
    closing = "Reopen" if incident.closed_at else "Close out"
    named = [
        (held.role, act.name_of(held.person_id)) for held in roles_on(act.session, incident.id)
    ]
    return Card(
        incident.name,
        [
            Text(_status(act, incident), strong=True),
            Buttons(
                _naming(act, incident) if runs and not incident.closed_at else None,
                Button("Edit", IncidentRoute.EDIT, incident.id) if edits else None,
            ),
            Facts(
                [
                    ("Number", incident.number or "None yet"),
                    ("Time zone", ZONE_NAMES.get(incident.zone, incident.zone.replace("_", " "))),
                    *(
                        (title, listed([name for held, name in named if held == role]))
                        for role, title in ROLE_TITLES.items()
                        if role != Role.IC or incident.closed_at
                    ),
                    ("Added by", act.name_of(incident.added_by) if incident.added_by else ""),
                ]
            ),
            Buttons(
                Button("Fire report", FireRoute.SHOW, reported.id) if reported else None,
                Button("ICS-209", Ics209Route.INCIDENT, incident.id),
                Button("Assignments", AssignmentRoute.INCIDENT, incident.id) if on_staff else None,
                Button("Timeline", TimelineRoute.INCIDENT, incident.id) if on_staff else None,
                Button("Board", DeskRoute.BOARD, incident.id) if runs else None,
            ),
            *_merged(act, incident),
            Buttons(
                Button("Merge", IncidentRoute.MERGE_WITH, incident.id)
                if access.is_coordinator(act)
                else None,
                Button(closing, IncidentRoute.CLOSE_OUT, incident.id) if runs else None,
            ),
        ],
    )


def any_incident_choices(act: Act, search: str) -> list[Option]:
    """The open ones, then the closed."""
    closed = act.session.exec(closed_incidents(search).limit(MOST_CHOICES))
    return incident_choices(act, search) + [Option(str(i.id), f"{i.label}, closed") for i in closed]


def _row(act: Act, incident: Incident) -> Row:
    button = Button("Open", IncidentRoute.SHOW, incident.id)
    return Row(incident.label, _status(act, incident), button)


def _status(act: Act, incident: Incident) -> str:
    if incident.closed_at:
        return f"Closed out {show_moment(incident.closed_at, incident.zone, year=True)}"
    ics = [act.name_of(each) for each in holders(act.session, incident.id, Role.IC)]
    return f"IC: {listed(ics)}" if ics else "No IC is named yet"


def _naming(act: Act, incident: Incident) -> Button:
    if holders(act.session, incident.id, Role.IC):
        return Button("Set roles", IncidentRoute.ROLES, incident.id)
    typed = typed_ic(act, incident)
    label = f"Name {typed.name} as IC" if typed else "Name the IC"
    return Button(label, IncidentRoute.ROLES, incident.id, primary=True)


def _merged(act: Act, incident: Incident) -> Iterator[Part]:
    for gone, number in merged_into(act.session, incident.id)[:_PAGE]:
        asked = f"{gone.name} becomes its own incident again, with all that it had."
        undo = Button("Undo merge", IncidentRoute.UNMERGE, gone.id, confirm=asked)
        name = f"{gone.name} ({number})" if number else gone.name
        yield Row(name, "Merged into this incident", undo if access.is_coordinator(act) else None)
