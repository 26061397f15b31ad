"""The board's records as spreadsheets. Each holds only what that board may show."""

from datetime import datetime
from zoneinfo import ZoneInfo

from sqlmodel import col, select

from forms.documents.sheets import write_csv
from storage.assignment import Assignment, has_left
from storage.engine.audit import AuditEntry
from storage.engine.incident import Incident
from workflows.desk.board import Board
from workflows.engine import audience


def deadline_sheet(board: Board) -> bytes:
    act, names = board.act, _incident_names(board)
    rows = (
        (
            names.get(each.incident_id),
            each.title,
            _local(each.due_at, each.zone),
            each.zone,
            "yes" if each.due_at <= act.now else "no",
            "; ".join(act.name_of(p) for p in audience.members(act, each.owners)),
            each.source,
        )
        for each in act.session.exec(board.owed())
    )
    return write_csv(("Incident", "What", "Due", "Zone", "Overdue", "Assigned to", "Source"), rows)


def assignment_sheet(board: Board) -> bytes:
    names = _incident_names(board)
    columns = (
        *("Incident", "Name", "Position", "Request number", "Home unit", "State", "First day"),
        *("Last work day", "Days off during", "Home", "Days off from", "Days off to", "Available"),
    )
    everyone = select(Assignment).order_by(col(Assignment.id))
    if board.incident_ids is not None:
        # Whoever was reassigned away stays in the records of the incident they left.
        theirs = col(Assignment.id).in_(
            board.people(select(Assignment)).with_only_columns(col(Assignment.id))
        )
        everyone = everyone.where(theirs | has_left(board.incident_ids))
    rows = (
        (
            *(names.get(a.incident_id), a.name, a.position, a.request_number, a.home_unit, a.state),
            *(a.first_day, a.last_work_day, "; ".join(a.days_off), a.home_on),
            *(a.off_from, a.off_to, a.available_on),
        )
        for a in board.act.session.exec(everyone.execution_options(yield_per=1000))
    )
    return write_csv(columns, rows)


def audit_sheet(board: Board) -> bytes:
    act, names = board.act, _incident_names(board)
    entries = (
        select(AuditEntry).where(board.on(AuditEntry.incident_id)).order_by(col(AuditEntry.id))
    )
    rows = (
        (
            _local(e.at, act.setup.zone),
            act.name_of(e.actor_id),
            names.get(e.incident_id),
            e.about,
            e.what,
        )
        for e in act.session.exec(entries.execution_options(yield_per=1000))
    )
    return write_csv(("When", "Who", "Incident", "Record", "What"), rows)


def _incident_names(board: Board) -> dict[int | None, str]:
    return dict(board.act.session.exec(select(Incident.id, Incident.name)).all())


def _local(moment: datetime, zone: str) -> str:
    return moment.astimezone(ZoneInfo(zone)).isoformat(" ", "seconds")
