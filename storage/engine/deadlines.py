"""Deadlines are rows: what is owed, by whom, and when the next reminder goes."""

from collections.abc import Collection, Mapping
from datetime import datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, and_, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field


class DeadlineState(StrEnum):
    OPEN = "open"
    DONE = "done"
    CANCELLED = "cancelled"


class Deadline(Record, table=True):
    __table_args__ = (
        sa.Index("ix_deadline_board", "state", "notice", "due_at"),
        sa.Index("ix_deadline_overdue", "state", "notice", "urgency", "due_at"),
        sa.Index("ix_deadline_incident", "incident_id", "state", "due_at"),
    )

    about: str = Field(index=True)
    name: str
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    title: str
    detail: str = ""
    source: str = ""
    due_at: datetime
    zone: str
    urgency: int
    # A notice is told once and then done. Nobody owes it.
    notice: bool = False
    owners: list[str] = json_field(list)
    # Each is [label, route, ref]. The first is how the deadline gets settled.
    buttons: list[list[str]] = json_field(list)
    # The plan, fixed when the deadline is set: instants, and [instant, audience] to escalate.
    reminders: list[str] = json_field(list)
    escalations: list[list[str]] = json_field(list)
    repeat_minutes: int | None = None
    next_at: datetime | None = Field(default=None, index=True)
    snoozed: bool = False
    state: DeadlineState = enum_field(DeadlineState, default=DeadlineState.OPEN)
    closed_at: datetime | None = None
    outcome: str = ""


class DeadlineOwner(SQLModel, table=True):
    """An index of open deadlines by audience, so that "what is mine" needs no scan."""

    deadline_id: int = Field(foreign_key="deadline.id", primary_key=True)
    audience: str = Field(primary_key=True, index=True)


_NEWEST = select(sa.func.max(Deadline.id)).where(Deadline.about == sa.bindparam("subject"))
_LATEST_ABOUT = select(Deadline).where(col(Deadline.id).in_(_NEWEST.group_by(Deadline.name)))
_UNLIST = (
    sa.delete(DeadlineOwner)
    .where(col(DeadlineOwner.deadline_id).in_(sa.bindparam("ids")))
    .execution_options(synchronize_session=False)
)
_LIST = sa.insert(DeadlineOwner)
_NEXT_REMINDER_AT = select(sa.func.min(Deadline.next_at))


def latest_about(session: Session, subject: str) -> dict[str, Deadline]:
    """The newest deadline of each name on a record, open or not."""
    latest = session.exec(_LATEST_ABOUT, params={"subject": subject})
    return {deadline.name: deadline for deadline in latest}


def index_owners(session: Session, audiences: Mapping[int, Collection[str]]) -> None:
    """Replace whose lists these deadlines, by id, are on."""
    if audiences:
        session.exec(_UNLIST, params={"ids": list(audiences)})
    if rows := [{"deadline_id": d, "audience": a} for d in audiences for a in set(audiences[d])]:
        session.exec(_LIST, params=rows)


def owed() -> SelectOfScalar[Deadline]:
    """Every open obligation, soonest first."""
    query = select(Deadline).where(
        Deadline.state == DeadlineState.OPEN, Deadline.notice == sa.false()
    )
    return query.order_by(col(Deadline.due_at), col(Deadline.id))


def owed_by(audiences: Collection[str]) -> SelectOfScalar[Deadline]:
    mine = select(DeadlineOwner.deadline_id).where(col(DeadlineOwner.audience).in_(audiences))
    query = select(Deadline).where(col(Deadline.id).in_(mine))
    return query.order_by(col(Deadline.due_at), col(Deadline.id))


def open_on(session: Session, incident_id: int, urgency: int) -> list[Deadline]:
    """An incident's open obligations of this urgency, and such notices as it has yet to give."""
    query = select(Deadline).where(_open_on(incident_id), Deadline.urgency == urgency)
    return list(session.exec(query.order_by(col(Deadline.due_at))))


def cancel_all_on(session: Session, incident_id: int, now: datetime, outcome: str) -> list[int]:
    """In one statement, since a large incident has thousands. Returns their ids."""
    ended = {"state": DeadlineState.CANCELLED, "outcome": outcome, "closed_at": now}
    ending = sa.update(Deadline).where(_open_on(incident_id)).values(**ended, next_at=None)
    ids = list(session.scalars(ending.returning(col(Deadline.id))))
    index_owners(session, dict.fromkeys(ids, ()))
    return ids


def needing_reminder(session: Session, now: datetime, limit: int) -> list[Deadline]:
    """The most urgent first. An incident's stay together, so that its people get one bundle."""
    query = select(Deadline).where(col(Deadline.next_at) <= now)
    order = (col(Deadline.urgency), col(Deadline.incident_id))
    return list(session.exec(query.order_by(*order).limit(limit)))


def next_reminder_at(session: Session) -> datetime | None:
    return session.exec(_NEXT_REMINDER_AT).one()


def _open_on(incident_id: int) -> sa.ColumnElement[bool]:
    return and_(Deadline.incident_id == incident_id, Deadline.state == DeadlineState.OPEN)
