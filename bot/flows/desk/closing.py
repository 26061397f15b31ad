"""Closing out an incident, and its package of records."""

import io
import re
import zipfile

from bot.flows.engine.deadline import deadline_row
from bot.ui.cards import Button, Buttons, Card, Go, Note, Part, Text, on_its_way
from bot.ui.router import Attachment, Router
from bot.ui.workflow import routes_of
from forms.engine.wording import count, show_moment
from storage.assignment import Assignment, unreleased
from storage.engine.base import count_up_to
from storage.engine.incident import Incident
from workflows.desk.board import Board
from workflows.desk.sheets import assignment_sheet, audit_sheet
from workflows.engine import access
from workflows.engine.act import Act
from workflows.incident import closing
from workflows.incident.routes import IncidentRoute

router = Router()


@router.screen(IncidentRoute.CLOSE_OUT)
def close_out_screen(act: Act, incident_id: int) -> Card:
    incident = act.get(Incident, incident_id)
    access.require_in_charge(act, incident.id)
    package = Button("Send me the records", IncidentRoute.SEND_PACKAGE, incident.id)
    if incident.closed_at:
        when = show_moment(incident.closed_at, incident.zone, year=True)
        reopen = Button("Reopen", IncidentRoute.REOPEN, incident.id)
        return Card(incident.name, [Text(f"Closed out {when}."), Buttons(package, reopen)])
    if blocking := closing.in_the_way(act, incident):
        rows = [deadline_row(act, each) for each in blocking[:10]]
        return Card(
            incident.name, [Text("You can close out once life safety is taken care of:"), *rows]
        )
    close = Button("Close out", IncidentRoute.CLOSE, incident.id, danger=True, confirm=_STOPS)
    owed = act.session.exec(Board.of(act, incident.id).owed().limit(5))
    parts = [
        Text(_STOPS),
        *_loose_ends(act, incident),
        Buttons(close, package),
        *(deadline_row(act, each, brief=True) for each in owed),
        Note(_GOES_ON),
    ]
    return Card(f"Close out {incident.name}", parts)


_STOPS = "Its reminders will stop, and you'll get its PDFs and audit log. You can reopen it later."
_GOES_ON = (
    "Reminders about days off (R&R), team unavailability and entrapment amendments keep coming. "
    "To reopen it, type /mobdesk incident and tap Closed incidents."
)


@router.tap(IncidentRoute.CLOSE)
def close(act: Act, incident_id: int) -> Go:
    closing.close_out(act, act.get(Incident, incident_id))
    return Go(IncidentRoute.CLOSE_OUT, incident_id, note=on_its_way("The zip of its records"))


@router.tap(IncidentRoute.REOPEN)
def reopen(act: Act, incident_id: int) -> Go:
    closing.reopen(act, act.get(Incident, incident_id))
    return Go(IncidentRoute.SHOW, incident_id, note="Reopened.")


@router.tap(IncidentRoute.SEND_PACKAGE)
def send_package(act: Act, incident_id: int) -> str:
    closing.send_package(act, act.get(Incident, incident_id))
    return on_its_way("The zip of its records")


@router.file(IncidentRoute.PACKAGE)
def package_file(act: Act, incident_id: int) -> Attachment:
    board, incident = Board.of(act, incident_id), act.get(Incident, incident_id)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("audit-log.csv", audit_sheet(board))
        archive.writestr("assignments.csv", assignment_sheet(board))
        papers = (
            paper for make in routes_of(act).incident_papers for paper in make(act, incident.id)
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
            f"⚠️ {count(out, 'resource has', 'resources have')} no release (demob) on record."
            if out
            else ""
        ),
        Text(f"⚠️ {count(owed, 'deadline is', 'deadlines are')} still open." if owed else ""),
    ]


def _file_name(text: str) -> str:
    return re.sub(r"[^\w.]+", "-", text).strip("-.") or "incident"
