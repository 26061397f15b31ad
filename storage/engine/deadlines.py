"""Deadlines are rows: what is owed, by whom, and when the next reminder goes."""

from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from enum import StrEnum
from typing import NamedTuple
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from pydantic import AwareDatetime
from sqlmodel import Field, Session, SQLModel, and_, col, select
from sqlmodel.sql.expression import SelectOfScalar
from sqlmodel.sql.sqltypes import UTCDateTime

from storage.engine.base import Record
from storage.engine.forgiving import Forgiving, forgiving_field, list_field
from storage.engine.outbox import Urgency

# What a damaged time and zone read as. The time is past, so that the row is raised at once.
UNKNOWN_TIME = datetime(2000, 1, 1, tzinfo=UTC)
_UNKNOWN_ZONE = "Etc/Universal"


class DeadlineState(StrEnum):
    OPEN = "open"
    DONE = "done"
    CANCELLED = "cancelled"


class Link(NamedTuple):
    """A labeled way to a route. On a deadline it becomes a button."""

    label: str
    route: str
    ref: str


class Escalation(NamedTuple):
    at: AwareDatetime
    to: str


class Wording(NamedTuple):
    """What one audience reads in place of the deadline's title and, if given, its detail."""

    audience: str
    title: str
    detail: str | None = None


_TIME = Forgiving(UTCDateTime(), UNKNOWN_TIME)
_ZONE = Forgiving(sa.String(), _UNKNOWN_ZONE, lambda name: ZoneInfo(name).key)
_STATE = Forgiving(sa.String(40), DeadlineState.OPEN, DeadlineState)


class Deadline(Record, table=True):
    """A damaged row still loads, since every reminder, list and board reads these in bulk."""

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
    wordings: list[Wording] = list_field(Wording, sa_column_kwargs={"server_default": "[]"})
    # What heads it once it is late, where "Overdue" would say more than we know.
    when_late: str = Field(default="", sa_column_kwargs={"server_default": ""})
    source: str = ""
    due_at: datetime = forgiving_field(_TIME)
    zone: str = forgiving_field(_ZONE)
    urgency: int = forgiving_field(Forgiving(sa.Integer(), Urgency.PROMPT, Urgency))
    # A notice is told once and then done. Nobody owes it.
    notice: bool = False
    owners: list[str] = list_field(str)
    # The first is how the deadline gets settled.
    buttons: list[Link] = list_field(Link)
    settle_from: datetime | None = forgiving_field(_TIME, default=None)
    reminders: list[datetime] = list_field(AwareDatetime)
    escalations: list[Escalation] = list_field(Escalation)
    repeat_minutes: int | None = None
    next_at: datetime | None = forgiving_field(_TIME, default=None, index=True)
    # Someone has snoozed it, so drawing it must look for the reader's own snooze.
    snoozed: bool = False
    # Who tapped "I have it" on a life-safety deadline.
    taken_by: str | None = None
    taken_at: datetime | None = forgiving_field(_TIME, default=None)
    state: DeadlineState = forgiving_field(_STATE, default=DeadlineState.OPEN)
    closed_at: datetime | None = forgiving_field(_TIME, default=None)
    # Who tapped a plain Done, for as long as that can be undone.
    closed_by: str | None = Field(default=None, index=True)
    outcome: str = ""

    @property
    def is_owed(self) -> bool:
        return self.state == DeadlineState.OPEN and not self.notice

    @property
    def stands(self) -> bool:
        """A notice is done as soon as it is queued, and is still to be told."""
        told = self.notice and self.state == DeadlineState.DONE and not self.outcome
        return told or self.state == DeadlineState.OPEN

    @property
    def is_damaged(self) -> bool:
        lists: tuple[object, ...] = (self.owners, self.buttons, self.reminders, self.escalations)
        unknown = UNKNOWN_TIME in (self.due_at, self.next_at) or self.zone == _UNKNOWN_ZONE
        return unknown or () in lists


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
_FIRST = _NEXT_REMINDER_AT.correlate(None).scalar_subquery()


def latest_about(session: Session, subject: str) -> dict[str, Deadline]:
    """The newest deadline of each name on a record, open or not."""
    latest = session.exec(_LATEST_ABOUT, params={"subject": subject})
    return {deadline.name: deadline for deadline in latest}


def was_pruned(session: Session, missing_id: str) -> bool:
    """Ids only rise and the newest is never pruned, so a gap below it was once a deadline."""
    newest = session.exec(select(sa.func.max(Deadline.id))).one() or 0
    return missing_id.isdecimal() and len(missing_id) < 11 and 0 < int(missing_id) < newest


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


def done_by(person_id: str) -> SelectOfScalar[Deadline]:
    """The latest first."""
    query = select(Deadline).where(Deadline.closed_by == person_id)
    return query.order_by(col(Deadline.closed_at).desc(), col(Deadline.id).desc())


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
    found = list(session.exec(query.order_by(*order).limit(limit)))
    if not found and next_reminder_at(session) == UNKNOWN_TIME:
        # Its time is damaged in a way that no comparison finds.
        return list(session.exec(select(Deadline).where(Deadline.next_at == _FIRST).limit(1)))
    return found


def coming_up(session: Session, after: datetime, until: datetime) -> list[Deadline]:
    """The first hundred to remind in this time."""
    query = select(Deadline).where(col(Deadline.next_at) > after, col(Deadline.next_at) <= until)
    return list(session.exec(query.order_by(col(Deadline.next_at)).limit(100)))


def next_reminder_at(session: Session) -> datetime | None:
    return session.exec(_NEXT_REMINDER_AT).one()


def _open_on(incident_id: int) -> sa.ColumnElement[bool]:
    return and_(Deadline.incident_id == incident_id, Deadline.state == DeadlineState.OPEN)
