"""Each incident's 209 facts, the filings recorded for it, and imports."""

from datetime import date, datetime
from enum import StrEnum
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, func, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.audit import AuditEntry
from storage.engine.base import Record, enum_field, json_field
from storage.engine.incident import Incident


class Watch(StrEnum):
    """Whether the incident's reports are reminded."""

    ON = "on"
    DORMANT = "dormant"
    STOPPED = "stopped"
    # Its protecting agency is not chased.
    AGENCY = "agency"
    # IRWIN marks its record invalid or quarantined.
    INVALID = "invalid"
    # The import that added it was undone.
    UNDONE = "undone"
    MERGED = "merged"


class Listing(StrEnum):
    """Whether the feed has the fire. None is for one that it has never had."""

    LISTED = "listed"
    GONE = "gone"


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

    irwin_id: str | None = Field(default=None, unique=True, index=True)
    agency: str | None = None
    listing: Listing | None = enum_field(Listing, default=None)
    # Of the last WFIGS row taken, so that the same row is skipped unread.
    row_digest: str | None = None
    # WFIGS had no later 209 at this time. For a listed fire, the feed's last poll may be later.
    confirmed_at: datetime | None = None
    # The last import that changed it, and how it stood before that or before a merge.
    import_id: int | None = Field(default=None, index=True)
    before: dict[str, Any] | None = Field(default=None, sa_type=sa.JSON)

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
    import_id: int | None = None


class Ics209Import(Record, table=True):
    upload_id: int
    file_name: str
    person_id: str | None
    rows: int
    done: int = 0
    added: int = 0
    updated: int = 0
    # Rows that were not stored, since they were already on record as they stood.
    skipped: int = Field(default=0, sa_column_kwargs={"server_default": "0"})
    # When the file is known to have been current.
    as_of: datetime | None = None
    # The filters as they were typed, for the next upload.
    center: str | None = None
    only: str | None = None
    undone_at: datetime | None = None


class Ics209SkippedAgency(SQLModel, table=True):
    code: str = Field(primary_key=True)


def unlist_all(session: Session, polled_at: datetime | None) -> None:
    listed = sa.update(Ics209Track).where(col(Ics209Track.listing) == Listing.LISTED)
    session.execute(listed.values(listing=None, **{"confirmed_at": polled_at} if polled_at else {}))


def skipped_agencies(session: Session) -> list[str]:
    return sorted(session.exec(select(Ics209SkippedAgency.code)))


def rewatch_agency(session: Session, agency: str, old: Watch, new: Watch, now: datetime) -> None:
    theirs = (col(Ics209Track.agency) == agency, col(Ics209Track.watch) == old)
    session.execute(sa.update(Ics209Track).where(*theirs).values(watch=new, since=now))


def last_import(session: Session) -> Ics209Import | None:
    return session.exec(select(Ics209Import).order_by(col(Ics209Import.id).desc()).limit(1)).first()


def changed_by(session: Session, import_id: int, after_id: int, limit: int) -> list[Ics209Track]:
    query = select(Ics209Track).where(Ics209Track.import_id == import_id, Ics209Track.id > after_id)
    return list(session.exec(query.order_by(col(Ics209Track.id)).limit(limit)))


def count_changed_by(session: Session, import_id: int) -> int:
    query = select(func.count()).select_from(Ics209Track)
    return session.exec(query.where(Ics209Track.import_id == import_id)).one()


def last_change_on(session: Session, track: Ics209Track) -> str | None:
    """The newest line of the incident's history, other than the snoozing of a 209 reminder."""
    query = select(AuditEntry.what).where(
        AuditEntry.incident_id == track.incident_id, AuditEntry.about != track.subject
    )
    return session.exec(query.order_by(col(AuditEntry.id).desc()).limit(1)).first()


def track_of(session: Session, incident_id: int) -> Ics209Track | None:
    return session.exec(select(Ics209Track).where(Ics209Track.incident_id == incident_id)).first()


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


def watched_after(session: Session, track_id: int, limit: int, owing: bool) -> list[Ics209Track]:
    watched = col(Ics209Track.watch).in_((Watch.ON, Watch.AGENCY))
    query = open_tracks().where(Ics209Track.id > track_id, watched)
    query = query.where(col(Ics209Track.due_at).is_not(None)) if owing else query
    return list(session.exec(query.order_by(col(Ics209Track.id)).limit(limit)))


def named(session: Session, name: str) -> list[Incident]:
    """Open incidents of this name, in any case, with or without Fire after it."""
    bare = " ".join(name.lower().split()).removesuffix(" fire")
    alike = func.lower(Incident.name).in_([bare, f"{bare} fire"])
    query = select(Incident).where(col(Incident.closed_at).is_(None))
    return list(session.exec(query.where(alike).limit(3)))
