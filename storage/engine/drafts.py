"""Forms in progress, and the rows read from the files attached to them."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field
from storage.engine.database import Database
from storage.engine.forgiving import typed_field

ROWS_IN_A_PART = 100
_PARTS_IN_A_TRANSACTION = 20


class DraftState(StrEnum):
    OPENED = "opened"
    SAVED = "saved"
    SUBMITTED = "submitted"
    DISCARDED = "discarded"


class Outcome(NamedTuple):
    route: str = ""
    ref: str = ""
    note: str = ""


class Draft(Record, table=True):
    __table_args__ = (sa.Index("ix_draft_mine", "state", "person_id"),)

    person_id: str
    route: str
    ref: str
    title: str
    state: DraftState = enum_field(DraftState, default=DraftState.OPENED)
    step: int = 0
    prefilled: dict[str, Any] = json_field(dict)
    answers: dict[str, Any] = json_field(dict)
    # What was typed but could not be read, kept so that the person can mend it.
    unread: dict[str, Any] = json_field(dict)
    # Where submitting led, so that a second submit leads there too.
    outcome: Outcome = typed_field(Outcome)
    saved_at: datetime


class QueuedSubmission(Record, table=True):
    """A form's last page, as Slack sent it in a rush. It is deleted as it is applied."""

    person_id: str
    view: dict[str, Any] = json_field(dict)
    at: datetime


class Upload(Record, table=True):
    """Rows read from one file. They are kept in parts, so a large import can go part by part."""

    parts: int
    saved_at: datetime


class UploadPart(SQLModel, table=True):
    upload_id: int = Field(foreign_key="upload.id", primary_key=True)
    number: int = Field(primary_key=True)
    rows: list[Any] = json_field(list)


def saved_drafts(person_id: str) -> SelectOfScalar[Draft]:
    query = select(Draft).where(Draft.person_id == person_id, Draft.state == DraftState.SAVED)
    return query.order_by(col(Draft.id).desc())


def unfinished(session: Session, route: str, ref: str) -> list[str]:
    """Who has a saved draft of this form on the record that `ref` begins with."""
    about = or_(col(Draft.ref) == ref, col(Draft.ref).startswith(f"{ref}:"))
    query = select(Draft.person_id).where(Draft.state == DraftState.SAVED, Draft.route == route)
    return sorted(set(session.exec(query.where(about))))


def queue_submissions(session: Session, rows: list[dict[str, Any]]) -> None:
    session.connection().execute(sa.insert(QueuedSubmission), rows)


def next_submission(session: Session) -> QueuedSubmission | None:
    query = select(QueuedSubmission).order_by(col(QueuedSubmission.id)).limit(1)
    return session.exec(query).first()


def save_upload(database: Database, rows: Sequence[Any], now: datetime) -> int:
    """In many short transactions, so that a large file keeps nobody's ack waiting."""
    parts = [list(rows[at : at + ROWS_IN_A_PART]) for at in range(0, len(rows), ROWS_IN_A_PART)]
    upload = Upload(parts=len(parts), saved_at=now)
    with database.writing() as session:
        session.add(upload)
    for first in range(0, len(parts), _PARTS_IN_A_TRANSACTION):
        with database.writing() as session:
            batch = enumerate(parts[first : first + _PARTS_IN_A_TRANSACTION], first)
            session.add_all(UploadPart(upload_id=upload.id, number=n, rows=r) for n, r in batch)
    return upload.id


def upload_part(session: Session, upload_id: int, number: int) -> list[Any]:
    """Empty past the last part."""
    part = session.get(UploadPart, (upload_id, number))
    return part.rows if part else []


def upload_rows(session: Session, upload_id: int) -> list[Any]:
    query = select(UploadPart).where(UploadPart.upload_id == upload_id)
    return [
        row for part in session.exec(query.order_by(col(UploadPart.number))) for row in part.rows
    ]
