"""Taking it with you: a calendar, spreadsheets, and an incident's close-out package."""

import io
import re
import zipfile

from bot.cards import Button, Buttons, Card, Go, Note, Part, Row, Text
from bot.flows import all_routes
from bot.flows.deadline import deadline_row
from bot.router import Attachment, Router
from forms.calendar import Event, write_calendar
from forms.wording import count, show_moment
from storage.assignment import Assignment, unreleased
from storage.base import count_up_to
from storage.incident import Incident
from workflows import messages
from workflows.act import Act, Refused
from workflows.desk import calendar
from workflows.desk.board import Board
from workflows.desk.sheets import assignment_sheet, audit_sheet, deadline_sheet
from workflows.incident import closing

router = Router()
router.menu("Calendar and exports", "desk.export", word="export", order=910, shown=lambda _: True)

CLOSE_OUT, SHEET = "incident.close-out", "desk.csv"
_ON_ITS_WAY = "It is on its way to your messages from mobdesk."
_SHEETS = {
    "assignments": ("Assignments", assignment_sheet),
    "deadlines": ("Open deadlines", deadline_sheet),
    "audit-log": ("Audit log", audit_sheet),
}


@router.screen("desk.export")
def exports(act: Act, incident_id: int = 0) -> Card:
    board = Board.of(act, incident_id)
    runs_any = board.incident_ids != []
    has_people = runs_any or act.session.exec(board.people(unreleased()).limit(1)).first()
    offered = list(_SHEETS) if runs_any else ["assignments"] if has_people else []
    parts = [
        Row(
            "My calendar", "Your deadlines and days off, as .ics.", Button("Send", "desk.calendar")
        ),
        *(
            Row(_SHEETS[key][0], "As CSV.", Button("Send", "desk.sheet", key, incident_id))
            for key in offered
        ),
        Buttons(Button("Close out", CLOSE_OUT, incident_id) if incident_id else None),
    ]
    return Card("Calendar and exports", parts)


@router.tap("desk.calendar")
def send_calendar(act: Act) -> str:
    return _ON_ITS_WAY if calendar.export(act) else "You have no deadlines or days off on record."


@router.file(calendar.FILE)
def calendar_file(act: Act) -> Attachment:
    export = calendar.last_export(act)
    events = (Event(*stored) for stored in export.events.values())
    return Attachment("mobdesk.ics", write_calendar(events, export.sequence, act.now))


@router.tap("desk.sheet")
def send_sheet(act: Act, key: str, incident_id: int) -> str:
    Board.of(act, incident_id)
    if key not in _SHEETS:
        raise Refused("There is no such export.")
    messages.send_file(act, act.actor_id, SHEET, key, incident_id)
    return _ON_ITS_WAY


@router.file(SHEET)
def sheet_file(act: Act, key: str, incident_id: int) -> Attachment:
    board = Board.of(act, incident_id)
    return Attachment(f"{key}-{board.today}.csv", _SHEETS[key][1](board))


@router.screen(CLOSE_OUT)
def close_out_screen(act: Act, incident_id: int) -> Card:
    incident = act.get(Incident, incident_id)
    closing.require_may_close(act, incident)
    package = Button("Send me the package", "incident.send-package", incident.id)
    if incident.closed_at:
        when = show_moment(incident.closed_at, incident.zone, year=True)
        reopen = Button("Reopen", "incident.reopen", incident.id)
        return Card(incident.name, [Text(f"Closed out {when}."), Buttons(package, reopen)])
    if blocking := closing.in_the_way(act, incident):
        rows = [deadline_row(act, each) for each in blocking[:10]]
        return Card(incident.name, [Text("This must be settled before close-out."), *rows])
    close = Button("Close out", "incident.close", incident.id, danger=True, confirm=_STOPS)
    parts = [Text(_STOPS), *_loose_ends(act, incident), Buttons(close, package), Note(_GOES_ON)]
    return Card(f"Close out {incident.name}", parts)


_STOPS = "The incident's reminders will stop, and you will get its PDFs and its audit log."
_GOES_ON = "Reminders of days off and of team unavailability go on. It can be reopened."


@router.tap("incident.close")
def close(act: Act, incident_id: int) -> Go:
    closing.close_out(act, act.get(Incident, incident_id))
    return Go(CLOSE_OUT, incident_id, note="The package is on its way to your messages.")


@router.tap("incident.reopen")
def reopen(act: Act, incident_id: int) -> Go:
    closing.reopen(act, act.get(Incident, incident_id))
    return Go("ics209.incident", incident_id, note="Reopened.")


@router.tap("incident.send-package")
def send_package(act: Act, incident_id: int) -> str:
    closing.send_package(act, act.get(Incident, incident_id))
    return _ON_ITS_WAY


@router.file(closing.PACKAGE)
def package_file(act: Act, incident_id: int) -> Attachment:
    board, incident = Board.of(act, incident_id), act.get(Incident, incident_id)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("audit-log.csv", audit_sheet(board))
        archive.writestr("assignments.csv", assignment_sheet(board))
        papers = (
            paper for make in all_routes().incident_papers for paper in make(act, incident.id)
        )
        for number, paper in enumerate(papers, 1):
            archive.writestr(f"{number:03}-{_file_name(paper.name)}", paper.data)
    return Attachment(f"close-out-{_file_name(incident.name)}.zip", packed.getvalue())


def _loose_ends(act: Act, incident: Incident) -> list[Part]:
    board = Board.of(act, incident.id)
    owed = count_up_to(act.session, board.owed(), 1000)
    out = count_up_to(
        act.session, unreleased().where(Assignment.incident_id == incident.id), 10_000
    )
    return [
        Text(
            f"⚠️ {count(out, 'resource has', 'resources have')} no release on record." if out else ""
        ),
        Text(f"⚠️ {count(owed, 'deadline is', 'deadlines are')} still open:" if owed else ""),
        *(deadline_row(act, each, brief=True) for each in act.session.exec(board.owed().limit(5))),
    ]


def _file_name(text: str) -> str:
    return re.sub(r"[^\w.]+", "-", text).strip("-.") or "incident"
