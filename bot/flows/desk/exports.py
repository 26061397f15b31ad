"""Taking it with you: a calendar and spreadsheets."""

from bot.ui.cards import Button, Buttons, Card, Row, on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.calendar import write_calendar
from storage.assignment import unreleased
from workflows.desk import calendar
from workflows.desk.board import Board
from workflows.desk.routes import DeskRoute
from workflows.desk.sheets import assignment_sheet, audit_sheet, deadline_sheet
from workflows.engine import messages
from workflows.engine.act import Act, Refused
from workflows.fire.document import fire_sheet
from workflows.flight.document import flight_sheet
from workflows.incident.routes import IncidentRoute
from workflows.requests.document import request_sheet

router = Router()
router.menu(
    "Calendar and exports", DeskRoute.EXPORT, word="export", order=910, shown=lambda _: True
)

_SHEETS = {
    "assignments": ("Assignments", assignment_sheet),
    "deadlines": ("Open deadlines", deadline_sheet),
    "requests": ("Requests", request_sheet),
    "fires": ("Fire reports", fire_sheet),
    "flights": ("Flights", flight_sheet),
    "audit-log": ("Audit log", audit_sheet),
}


@router.screen(DeskRoute.EXPORT)
def exports(act: Act, incident_id: int = 0) -> Card:
    board = Board.of(act, incident_id)
    runs_any = board.incident_ids != []
    has_people = runs_any or act.session.exec(board.people(unreleased()).limit(1)).first()
    offered = list(_SHEETS) if runs_any else ["assignments"] if has_people else []
    live = Row(
        "Live calendar", "A link that keeps itself up to date.", Button("Open", DeskRoute.FEED)
    )
    parts = [
        live if act.public_url else None,
        Row(
            "My calendar",
            "Your deadlines and days off, for your calendar app (.ics).",
            Button("Send", DeskRoute.CALENDAR),
        ),
        *(
            Row(
                _SHEETS[key][0],
                "A spreadsheet (.csv).",
                Button("Send", DeskRoute.SHEET, key, incident_id),
            )
            for key in offered
        ),
        Buttons(Button("Close out", IncidentRoute.CLOSE_OUT, incident_id) if incident_id else None),
    ]
    return Card("Calendar and exports", parts)


@router.tap(DeskRoute.CALENDAR)
def send_calendar(act: Act) -> str:
    return (
        on_its_way("It") if calendar.export(act) else "You have no deadlines or days off on record."
    )


@router.file(DeskRoute.ICS)
def calendar_file(act: Act) -> Attachment:
    export = calendar.last_export(act)
    events = calendar.events_in(export)
    return Attachment(
        "mobdesk.ics", write_calendar(events, export.sequence, act.now, act.mail_from)
    )


@router.tap(DeskRoute.SHEET)
def send_sheet(act: Act, key: str, incident_id: int) -> str:
    Board.of(act, incident_id)
    _require_known(key)
    messages.send_file(act, act.actor_id, DeskRoute.CSV, key, incident_id)
    return on_its_way("It")


@router.file(DeskRoute.CSV)
def sheet_file(act: Act, key: str, incident_id: int) -> Attachment:
    board = Board.of(act, incident_id)
    _require_known(key)
    return Attachment(f"{key}-{board.today}.csv", _SHEETS[key][1](board))


def _require_known(key: str) -> None:
    if key not in _SHEETS:
        raise Refused("That export is no longer offered. Pick one in /mobdesk export.")
