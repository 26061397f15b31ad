"""Each incident's 209 facts, the filings recorded for it, and imports in progress."""

from collections.abc import Collection
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, Session, col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field
from storage.engine.incident import Incident


class Watch(StrEnum):
    """Whether the incident's reports are reminded."""

    ON = "on"
    DORMANT = "dormant"
    STOPPED = "stopped"


class Ics209Track(Record, table=True):
    incident_id: int = Field(foreign_key="incident.id", unique=True)
    facts: dict[str, Any] = json_field(dict)
    zone_certain: bool = True
    # When a person last set each fact, and what the newest export said, for merging the next.
    stated_at: dict[str, str] = json_field(dict)
    imported: dict[str, Any] = json_field(dict)
    imported_as_of: datetime | None = None
    # The size that growth is measured from.
    baseline_acres: float | None = None
    # Shared by a complex and its fires: the complex's name, folded.
    complex_key: str | None = Field(default=None, index=True)
    active_at: datetime | None = None
    watch: Watch = enum_field(Watch, default=Watch.ON)

    # The latest filing, and the latest day that any filing covers.
    last_stage: str | None = None
    last_filed_at: datetime | None = None
    last_covers: date | None = None

    # The verdict as last planned, so that lists need not judge every incident.
    report: str = Field(default="none", index=True)
    due_at: datetime | None = Field(default=None, index=True)
    since: datetime | None = None
    # Counts the deadlines met. Each has its own name, so that undoing a filing can reopen one.
    met: int = 0


class Ics209Filing(Record, table=True):
    incident_id: int = Field(foreign_key="incident.id", index=True)
    stage: str
    filed_at: datetime | None
    covers: date | None
    # Nobody, for one that came in an export.
    person_id: str | None = None
    withdrawn_at: datetime | None = None


class Ics209Import(Record, table=True):
    upload_id: int
    file_name: str
    person_id: str | None
    rows: int
    done: int = 0
    added: int = 0
    updated: int = 0


def track_of(session: Session, incident_id: int) -> Ics209Track | None:
    return session.exec(select(Ics209Track).where(Ics209Track.incident_id == incident_id)).first()


def by_number(
    session: Session, numbers: Collection[str]
) -> dict[str | None, tuple[Incident, Ics209Track | None]]:
    query = select(Incident, Ics209Track).join(Ics209Track, isouter=True)
    rows = session.exec(query.where(col(Incident.number).in_(numbers)))
    return {incident.number: (incident, track) for incident, track in rows}


def filings_of(incident_id: int) -> SelectOfScalar[Ics209Filing]:
    """Those that stand, newest first."""
    query = select(Ics209Filing).where(
        Ics209Filing.incident_id == incident_id, col(Ics209Filing.withdrawn_at).is_(None)
    )
    newest = col(Ics209Filing.filed_at).desc().nulls_last()
    return query.order_by(newest, col(Ics209Filing.id).desc())


def open_tracks() -> SelectOfScalar[Ics209Track]:
    return select(Ics209Track).join(Incident).where(col(Incident.closed_at).is_(None))


def owing() -> SelectOfScalar[Ics209Track]:
    query = select(Ics209Track).where(col(Ics209Track.due_at).is_not(None))
    return query.order_by(col(Ics209Track.due_at), col(Ics209Track.id))


def undetermined() -> SelectOfScalar[Ics209Track]:
    query = open_tracks().where(Ics209Track.report == "undetermined", Ics209Track.watch == Watch.ON)
    return query.order_by(col(Ics209Track.id))


def count_owing(session: Session, due_before: datetime | None = None) -> int:
    due = col(Ics209Track.due_at)
    wanted = due < due_before if due_before else due.is_not(None)
    return session.exec(select(func.count()).select_from(Ics209Track).where(wanted)).one()


def in_complex(session: Session, key: str) -> list[Ics209Track]:
    """The complex of this name, if it is on record, and its fires."""
    query = open_tracks().where(Ics209Track.complex_key == key, Ics209Track.watch != Watch.DORMANT)
    return list(session.exec(query.order_by(col(Ics209Track.id))))


def watched_after(session: Session, track_id: int, limit: int) -> list[Ics209Track]:
    query = open_tracks().where(Ics209Track.id > track_id, Ics209Track.watch == Watch.ON)
    return list(session.exec(query.order_by(col(Ics209Track.id)).limit(limit)))


def named(session: Session, name: str) -> list[Incident]:
    """Open incidents of this name, in any case."""
    query = select(Incident).where(col(Incident.closed_at).is_(None))
    return list(session.exec(query.where(func.lower(Incident.name) == name.lower()).limit(3)))


def unnumbered(session: Session) -> list[Incident]:
    blank = (col(Incident.closed_at).is_(None), col(Incident.number).is_(None))
    return list(session.exec(select(Incident).where(*blank)))
