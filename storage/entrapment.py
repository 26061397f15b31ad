"""Entrapment reports, their phone calls and each time one was sent."""

from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

from sqlmodel import Field, Session, SQLModel, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field
from storage.engine.incident import IncidentRole, Role


class Entrapment(Record, table=True):
    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    occurred_at: datetime = Field(index=True)
    zone: str
    drill: bool
    reporter_id: str
    # The report form's answers. `version` rises with each change to them.
    facts: dict[str, Any] = json_field(dict)
    version: int = 1
    # When facts that have not gone out should go as an amendment.
    amend_by: datetime | None = None
    # A second report of one event asks to join the first, and is then folded into it.
    asks_to_join: int | None = None
    joined_to: int | None = None
    # Who marked it recorded in error. Their reason is among the facts, so amendments carry it.
    withdrawn_by: str | None = None
    drill_ends_at: datetime | None = None


class EntrapmentMember(SQLModel, table=True):
    """The reporter, and each person added."""

    report_id: int = Field(foreign_key="entrapment.id", primary_key=True)
    person_id: str = Field(primary_key=True, index=True)


class EntrapmentCall(Record, table=True):
    report_id: int = Field(foreign_key="entrapment.id", index=True)
    called: str
    at: datetime
    caller_id: str


class SendingState(StrEnum):
    MAILING = "mailing"
    BY_HAND = "by-hand"
    SENT = "sent"


class EntrapmentSending(Record, table=True):
    """The facts as they stood when someone confirmed that they should go."""

    report_id: int = Field(foreign_key="entrapment.id", index=True)
    # 0 for the initial report, then each amendment's number.
    number: int
    facts: dict[str, Any] = json_field(dict)
    sender_id: str
    confirmed_at: datetime
    state: SendingState = enum_field(SendingState)
    trouble: str = ""
    sent_at: datetime | None = None
    manner: str = ""

    @property
    def went_by_hand(self) -> bool:
        return self.state == SendingState.SENT and bool(self.trouble)


def members_of(session: Session, report_id: int) -> list[str]:
    query = select(EntrapmentMember.person_id).where(EntrapmentMember.report_id == report_id)
    return sorted(session.exec(query))


def calls_of(session: Session, report_id: int) -> list[EntrapmentCall]:
    query = select(EntrapmentCall).where(EntrapmentCall.report_id == report_id)
    return list(session.exec(query.order_by(col(EntrapmentCall.at), col(EntrapmentCall.id))))


def sendings_of(session: Session, report_id: int) -> list[EntrapmentSending]:
    query = select(EntrapmentSending).where(EntrapmentSending.report_id == report_id)
    return list(session.exec(query.order_by(col(EntrapmentSending.id))))


def reports_joined_to(session: Session, report_id: int) -> list[Entrapment]:
    query = select(Entrapment).where(Entrapment.joined_to == report_id)
    return list(session.exec(query.order_by(col(Entrapment.id))))


def all_reports() -> SelectOfScalar[Entrapment]:
    """Newest first, without those folded into another."""
    query = select(Entrapment).where(col(Entrapment.joined_to).is_(None))
    return query.order_by(col(Entrapment.id).desc())


def reports_for(person_id: str) -> SelectOfScalar[Entrapment]:
    added = select(EntrapmentMember.report_id).where(EntrapmentMember.person_id == person_id)
    commands = select(IncidentRole.incident_id).where(
        IncidentRole.person_id == person_id, IncidentRole.role == Role.IC
    )
    mine = or_(col(Entrapment.id).in_(added), col(Entrapment.incident_id).in_(commands))
    return all_reports().where(mine)


def earlier_reports_near(
    session: Session, report: Entrapment, window: timedelta
) -> list[Entrapment]:
    near = col(Entrapment.occurred_at).between(
        report.occurred_at - window, report.occurred_at + window
    )
    query = all_reports().where(near, Entrapment.id < report.id, Entrapment.drill == report.drill)
    return [each for each in session.exec(query) if not each.withdrawn_by][::-1]
