"""What mobdesk notes about its own running, and the queries that keep the database tidy."""

from datetime import datetime

import sqlalchemy as sa
from sqlmodel import Session, col, or_, select

from storage.engine.base import Record
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.drafts import Draft, DraftState, Upload, UploadPart
from storage.engine.jobs import Job


class Upkeep(Record, table=True):
    """One row."""

    # Of the policy that the open deadlines were worked out from.
    policy_digest: str = ""
    written_at: datetime | None = None


def current_upkeep(session: Session) -> Upkeep:
    return session.get(Upkeep, 1) or Upkeep(id=1)


def quiet_deadlines(session: Session, until: datetime) -> list[Deadline]:
    """Open, and with no reminder set before both `until` and their own time have passed."""
    next_at = col(Deadline.next_at)
    quiet = or_(next_at.is_(None), (next_at > until) & (next_at > Deadline.due_at))
    return list(session.exec(select(Deadline).where(Deadline.state == DeadlineState.OPEN, quiet)))


def uploads_before(session: Session, before: datetime) -> set[int]:
    query = select(Upload.id).where(Upload.saved_at < before, not_the_newest(Upload))
    return set(session.exec(query))


def uploads_in_drafts(session: Session) -> set[int]:
    """A file's answer is stored as a list that begins with its upload's id."""
    live = col(Draft.state).in_([DraftState.OPENED, DraftState.SAVED])
    answers = (a for each in session.exec(select(Draft.answers).where(live)) for a in each.values())
    return {a[0] for a in answers if isinstance(a, list) and a and isinstance(a[0], int)}


def any_job_under_way(session: Session, now: datetime) -> bool:
    """Due, or waiting after a failure."""
    query = select(Job.id).where(or_(Job.run_at <= now, Job.failures > 0))
    return session.exec(query.limit(1)).first() is not None


def delete_upload(session: Session, upload_id: int) -> None:
    session.exec(sa.delete(UploadPart).where(col(UploadPart.upload_id) == upload_id))
    session.exec(sa.delete(Upload).where(col(Upload.id) == upload_id))


def not_the_newest(table: type[Record]) -> sa.ColumnElement[bool]:
    # SQLite would give the highest id out again, and a button or an open modal may carry it.
    return col(table.id) < select(sa.func.max(table.id)).correlate(None).scalar_subquery()
