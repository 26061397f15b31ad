"""Requests for approval, and the lines of each one's chain."""

from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa
from sqlmodel import Field, Session, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field


class State(StrEnum):
    WAITING = "waiting"
    CHANGE_ASKED = "change-asked"
    APPROVED = "approved"
    DENIED = "denied"
    WITHDRAWN = "withdrawn"
    VOID = "void"


class Manner(StrEnum):
    SLACK = "slack"
    LINK = "link"
    PHONE = "phone"
    IN_PERSON = "in-person"
    EMAIL = "email"
    PAPER = "paper"


class Approval(Record, table=True):
    """One version of one request. A change makes a new row, so a button's id is its version."""

    __table_args__ = (
        sa.Index("ix_approval_board", "state", "due_at"),
        sa.Index("ix_approval_holder", "holder_id", "due_at"),
        sa.Index("ix_approval_requester", "requester_id", "state"),
        sa.Index("ix_approval_about", "kind", "about_id"),
    )

    kind: str
    # The id of the owning workflow's record.
    about_id: int
    # Requests made together share the id of the first, and reach each approver on one card.
    batch_id: int = Field(default=0, index=True)
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    title: str
    summary: str = ""
    grounds: str = ""
    requester_id: str
    # Those whom it is about. They record nobody's decision and stand in for nobody.
    party_ids: list[str] = json_field(list)
    opened_at: datetime
    due_at: datetime
    zone: str
    state: State = enum_field(State, default=State.WAITING)
    # The last state that the requester has been sent a message about.
    told: State | None = enum_field(State, default=None)
    # Whose turn it is, copied from the line so that lists need no join.
    holder_id: str | None = None
    waiting_on: str = ""
    closed_at: datetime | None = None
    outcome: str = ""
    withdrawn_by: str | None = None
    times_undone: int = Field(default=0, sa_column_kwargs={"server_default": "0"})

    @property
    def is_open(self) -> bool:
        return self.state in (State.WAITING, State.CHANGE_ASKED)


class FormerHolder(NamedTuple):
    # Empty for someone with no Slack account.
    person_id: str
    name: str
    # How the line left them.
    how: str


class ApprovalLine(Record, table=True):
    approval_id: int = Field(foreign_key="approval.id", index=True)
    title: str
    # For someone with no Slack account, their email address or None.
    person_id: str | None = None
    # Empty until a coordinator names the holder of an appointed line.
    name: str
    private: bool = False
    in_writing: bool = False
    role: str | None = None
    appointed: bool = Field(default=False, sa_column_kwargs={"server_default": sa.false()})
    # Read through `former_holders`.
    earlier_holders: list[list[str]] = json_field(list)
    # Who gave it to its present holder, and so can take it back.
    passed_by: str | None = None
    # When the turn came to its present holder, and when they were last sent a card about it.
    reached_at: datetime | None = None
    asked_at: datetime | None = None
    nudged_at: datetime | None = None
    # Approved, denied or change asked.
    decision: State | None = enum_field(State, default=None)
    note: str = ""
    manner: Manner | None = enum_field(Manner, default=None)
    given_at: datetime | None = None
    recorded_by: str | None = None
    recorded_at: datetime | None = None

    @property
    def former_holders(self) -> list[FormerHolder]:
        return [FormerHolder(*each) for each in self.earlier_holders]

    def pass_to(self, person_id: str | None, name: str, how: str, by: str | None) -> None:
        former = FormerHolder(self.person_id or "", self.name, how)
        self.earlier_holders = [*self.earlier_holders, list(former)]
        self.person_id, self.name, self.passed_by = person_id, name, by
        self.reached_at = self.asked_at = self.nudged_at = None


_OPEN = col(Approval.state).in_([State.WAITING, State.CHANGE_ASKED])
_LINES = (
    select(ApprovalLine)
    .where(ApprovalLine.approval_id == sa.bindparam("id"))
    .order_by(col(ApprovalLine.id))
)


def lines_of(session: Session, approval: Approval) -> list[ApprovalLine]:
    """Every right is read from these, and a request never gains a line, so they are read once."""
    known: dict[int, list[ApprovalLine]] = session.info.setdefault("approval lines", {})
    if not (known.get(approval.id) and known[approval.id][0] in session):
        known[approval.id] = list(session.exec(_LINES, params={"id": approval.id}))
    return known[approval.id]


def last_appointed(session: Session, title: str) -> ApprovalLine | None:
    """The latest line with this title whose holder a coordinator named."""
    named = col(ApprovalLine.passed_by).is_not(None)
    query = select(ApprovalLine).where(ApprovalLine.title == title, ApprovalLine.appointed, named)
    return session.exec(query.order_by(col(ApprovalLine.id).desc()).limit(1)).first()


def latest_for(session: Session, kind: str, about_id: int) -> Approval | None:
    query = select(Approval).where(Approval.kind == kind, Approval.about_id == about_id)
    return session.exec(query.order_by(col(Approval.id).desc())).first()


def replaces_another(session: Session, approval: Approval) -> bool:
    """Whether the request before this one, about the same record, was made void."""
    query = select(Approval.state).where(
        Approval.kind == approval.kind,
        Approval.about_id == approval.about_id,
        Approval.id < approval.id,
    )
    return session.exec(query.order_by(col(Approval.id).desc())).first() == State.VOID


def batch(session: Session, batch_id: int) -> list[Approval]:
    query = select(Approval).where(Approval.batch_id == batch_id)
    return list(session.exec(query.order_by(col(Approval.id))))


def approved_on(session: Session, incident_id: int) -> list[Approval]:
    query = select(Approval).where(
        Approval.incident_id == incident_id, Approval.state == State.APPROVED
    )
    return list(session.exec(query.order_by(col(Approval.id))))


def waiting() -> SelectOfScalar[Approval]:
    """Every request that waits on an approver, soonest due first. `waiting_on` says on whom."""
    query = select(Approval).where(Approval.state == State.WAITING)
    return query.order_by(col(Approval.due_at), col(Approval.id))


def waiting_on(person_id: str) -> SelectOfScalar[Approval]:
    query = select(Approval).where(Approval.holder_id == person_id)
    return query.order_by(col(Approval.due_at), col(Approval.id))


def open_on(incident_id: int) -> SelectOfScalar[Approval]:
    return select(Approval).where(Approval.incident_id == incident_id, _OPEN)


def open_from(person_id: str) -> SelectOfScalar[Approval]:
    query = select(Approval).where(Approval.requester_id == person_id, _OPEN)
    return query.order_by(col(Approval.due_at), col(Approval.id))
