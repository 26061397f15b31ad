"""The WFIGS feed, and the quick queries that match and add its rows."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlmodel import Field, Session, col, func, select

from storage.engine.audit import AuditEntry
from storage.engine.base import Record, enum_field, json_field, subject_of
from storage.engine.incident import FormerNumber, Incident
from storage.ics209 import Ics209Filing, Ics209Track, Listing, Watch

Rows = Sequence[Mapping[str, Any]]


class By(StrEnum):
    """What the feed's fires are chosen by. Each value is also the key of a WFIGS column."""

    CENTER = "center"
    AREA = "area"
    STATE = "state"
    UNIT = "unit"


class Ics209FeedChoice(Record, table=True):
    """The fires that an admin has asked to follow, and the preview of them."""

    by: By = enum_field(By)
    codes: list[str] = json_field(list)
    person_id: str
    # When the preview is to be fetched. None once it has been, or has failed.
    fetch_at: datetime | None = Field(default=None, index=True)
    preview: dict[str, Any] = json_field(dict)
    trouble: str = ""


class Ics209Feed(Record, table=True):
    """The one row that says how following WFIGS is going."""

    choice_id: int = Field(foreign_key="ics209feedchoice.id")
    # None while it is off. A replica moves it ahead before it fetches, so no other does.
    poll_at: datetime | None = None
    # The start of the last poll, and of the last full pass, that was applied whole.
    polled_at: datetime | None = None
    full_pass_at: datetime | None = None
    newest_change: datetime | None = None
    failures: int = 0
    trouble: str = ""


def current_feed(session: Session) -> Ics209Feed | None:
    """None until an admin first turns it on."""
    return session.exec(_FEED).first()


def preview_to_fetch(session: Session, now: datetime) -> Ics209FeedChoice | None:
    return session.exec(_TO_FETCH, params={"now": now}).first()


_FEED = select(Ics209Feed)
_TO_FETCH = select(Ics209FeedChoice).where(col(Ics209FeedChoice.fetch_at) <= sa.bindparam("now"))


class Known(NamedTuple):
    """Enough of an incident to match a row to it and to see that the row is no news."""

    incident_id: int
    number: str | None
    name: str
    # These are None for an incident that has no 209 record yet.
    irwin_id: str | None
    row_digest: str | None
    watch: Watch | None
    report: str | None
    listing: Listing | None
    active_at: datetime | None


_COLUMNS = sa.select(
    *map(col, (Incident.id, Incident.number, Incident.name)),
    *(getattr(Ics209Track, name) for name in Known._fields[3:]),
)
_KNOWN = _COLUMNS.join_from(Incident, Ics209Track, isouter=True)
# Through an outer join SQLite would read every incident, and pass over the index of IRWIN ids.
_TRACKED = _COLUMNS.join_from(Incident, Ics209Track)


def known_by_irwin_id(session: Session, ids: Collection[str]) -> dict[str | None, Known]:
    rows = session.execute(_TRACKED.where(col(Ics209Track.irwin_id).in_(ids)))
    return {row.irwin_id: Known(*row) for row in rows}


def known_by_number(session: Session, numbers: Collection[str]) -> dict[str | None, Known]:
    """By the number that each has now, or else by one that it had."""
    query = _KNOWN.add_columns(col(FormerNumber.number)).join_from(Incident, FormerNumber)
    rows = session.execute(query.where(col(FormerNumber.number).in_(numbers)))
    former = {number: Known(*fields) for *fields, number in rows}
    current = _known(session, col(Incident.number).in_(numbers))
    return former | {each.number: each for each in current}


def known_to_the_feed(session: Session) -> list[Known]:
    """Open incidents that are being reminded, and that the feed has or had."""
    return _known(
        session,
        col(Ics209Track.listing).is_not(None),
        col(Ics209Track.watch) == Watch.ON,
        col(Incident.closed_at).is_(None),
    )


def typed_in(session: Session) -> list[Known]:
    """Open incidents that no WFIGS row has been matched to."""
    blank = (col(Incident.closed_at).is_(None), col(Ics209Track.imported_as_of).is_(None))
    return _known(session, *blank)


def imported_like(session: Session, name: str) -> list[Known]:
    """Open incidents from WFIGS, not long dead, with this in their name."""
    return _known(
        session,
        col(Incident.closed_at).is_(None),
        col(Ics209Track.imported_as_of).is_not(None),
        col(Ics209Track.watch) != Watch.DORMANT,
        func.lower(Incident.name).contains(name.lower(), autoescape=True),
    )


def _known(session: Session, *conditions: sa.ColumnElement[bool]) -> list[Known]:
    return [Known(*row) for row in session.execute(_KNOWN.where(*conditions))]


def add_in_bulk(
    session: Session, incidents: Rows, tracks: Rows, entry: Mapping[str, Any], import_id: int | None
) -> list[int]:
    """Numbered incidents, each with its 209 record, its latest filing and an audit entry."""
    if not incidents:
        return []
    session.flush()
    connection = session.connection()
    adding = sa.insert(Incident).returning(col(Incident.number), col(Incident.id))
    by_number = {row.number: row.id for row in connection.execute(adding, incidents)}
    ids = [by_number[each["number"]] for each in incidents]
    tracks = [{**track, "incident_id": each} for track, each in zip(tracks, ids, strict=True)]
    entries = [{**entry, "about": subject_of(Incident, each), "incident_id": each} for each in ids]
    filings = [
        {"incident_id": track["incident_id"], "import_id": import_id}
        | {key: track[f"last_{key}"] for key in ("stage", "filed_at", "covers")}
        for track in tracks
        if track["last_stage"]
    ]
    for table, rows in ((Ics209Track, tracks), (AuditEntry, entries), (Ics209Filing, filings)):
        if rows:
            connection.execute(sa.insert(table), rows)
    return ids
