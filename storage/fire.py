"""What is on record of a new fire: its smoke reports, size-ups and ordering point."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field
from storage.engine.incident import Incident


class EntryKind(StrEnum):
    REPORT = "report"
    SIZE_UP = "size-up"
    BORDER = "border"


class FireEntry(Record, table=True):
    """A fire is all the entries on one incident, so a merge and its undoing only move rows."""

    kind: EntryKind = enum_field(EntryKind)
    # None for a report on unprotected land that has not been found to need an incident.
    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    answers: dict[str, Any] = json_field(dict)
    author_id: str
    entered_at: datetime = Field(index=True)
    withdrawn_at: datetime | None = None
    # Each call logged: `to` whom, what they were `told`, `by` whom and `at` what time.
    calls: list[dict[str, str]] = json_field(list)
    # What it did to its incident, so that taking it back can undo that.
    made_incident: bool = False
    closed_incident: bool = False
    replaced_name: str | None = None
    replaced_acres: float | None = None


def all_entries() -> SelectOfScalar[FireEntry]:
    return select(FireEntry).order_by(col(FireEntry.id))


def entries_on(incident_id: int) -> SelectOfScalar[FireEntry]:
    return all_entries().where(FireEntry.incident_id == incident_id)


def newest_reports() -> SelectOfScalar[FireEntry]:
    reports = select(FireEntry).where(FireEntry.kind == EntryKind.REPORT)
    return reports.order_by(col(FireEntry.id).desc())


def all_fires() -> SelectOfScalar[FireEntry]:
    """Each fire's first entry, newest first."""
    one_fire = func.coalesce(FireEntry.incident_id, -col(FireEntry.id))
    firsts = select(func.min(FireEntry.id)).group_by(one_fire)
    return select(FireEntry).where(col(FireEntry.id).in_(firsts)).order_by(col(FireEntry.id).desc())


def entered_since(moment: datetime) -> SelectOfScalar[FireEntry]:
    """Entries that stand and are on no closed incident, newest first."""
    query = select(FireEntry).outerjoin(Incident).where(col(Incident.closed_at).is_(None))
    query = query.where(col(FireEntry.withdrawn_at).is_(None), FireEntry.entered_at >= moment)
    return query.order_by(col(FireEntry.id).desc())
