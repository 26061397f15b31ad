"""The negotiation of each mobilization roster, and the moves made in it."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, Session, col, select

from storage.engine.base import Record, enum_field, json_field


class Negotiation(Record, table=True):
    order_id: int = Field(foreign_key="teamorder.id", unique=True)
    roster_id: int = Field(foreign_key="roster.id")
    incident_id: int = Field(foreign_key="incident.id", index=True)
    # The answers of the pre-mobilization call. Empty until it is recorded.
    call: dict[str, Any] = json_field(dict)
    # Roster version numbers. The first two are cleared when an approval is refused.
    proposed: int | None = None
    agreed: int | None = None
    final: int | None = None
    # Team or host.
    proposed_by: str | None = None
    final_size: int = 0
    in_briefing: datetime | None = None
    # When the next step fell to whoever now owes it.
    turn_since: datetime


class MoveKind(StrEnum):
    PROPOSED = "proposed"
    COUNTERED = "countered"
    ACCEPTED = "accepted"
    TOOK_BACK = "took back"


class NegotiationMove(Record, table=True):
    """An acceptance is what the approvals are about, which ties them to its version."""

    negotiation_id: int = Field(foreign_key="negotiation.id", index=True)
    kind: MoveKind = enum_field(MoveKind)
    version: int
    # Whose move it is, and who entered it. They differ when it was made outside Slack.
    name: str
    actor_id: str
    made_at: datetime
    note: str = ""
    # For an acceptance, the record of the call as it then stood.
    call: dict[str, Any] = json_field(dict)


def negotiation_for(session: Session, order_id: int) -> Negotiation | None:
    return session.exec(select(Negotiation).where(Negotiation.order_id == order_id)).first()


def negotiations_on(session: Session, incident_id: int) -> list[Negotiation]:
    return list(session.exec(select(Negotiation).where(Negotiation.incident_id == incident_id)))


def moves_of(session: Session, negotiation_id: int) -> list[NegotiationMove]:
    query = select(NegotiationMove).where(NegotiationMove.negotiation_id == negotiation_id)
    return list(session.exec(query.order_by(col(NegotiationMove.id))))
