"""Messages waiting to go, committed with the act that caused them.

A message names the card, file or letter to send and holds none of its content. That is built at
the moment of sending, from the records as they are then and as its reader may see them.
"""

from collections.abc import Collection
from datetime import datetime, timedelta
from enum import IntEnum, StrEnum

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.base import Record, enum_field

LEASE = timedelta(seconds=90)
LONGEST_WAIT = timedelta(minutes=10)


class Urgency(IntEnum):
    """Lower goes first. The first two go at any hour."""

    LIFE_SAFETY = 0
    PROMPT = 1
    NORMAL = 2
    ROUTINE = 3


class Medium(StrEnum):
    CARD = "card"
    FILE = "file"
    MAIL = "mail"


class MessageState(StrEnum):
    PENDING = "pending"
    SENT = "sent"
    UNWANTED = "unwanted"
    FAILED = "failed"
    DISMISSED = "dismissed"


class Message(Record, table=True):
    __table_args__ = (sa.Index("ix_message_queue", "state", "urgency", "id"),)

    medium: Medium = enum_field(Medium)
    # A person's id or a channel's.
    recipient: str
    route: str
    ref: str = ""
    note: str = ""
    urgency: int
    state: MessageState = enum_field(MessageState, default=MessageState.PENDING)
    # Told of another message's failure. If this one fails too, the board is what is left.
    is_fallback: bool = False
    queued_at: datetime
    # Raised whenever the card's records change, so that a change in mid-send is not missed.
    revision: int = 0
    # Until then a worker holds it, or it is waiting to be tried again.
    held_until: datetime | None = None
    attempts: int = 0
    error: str = ""
    sent_at: datetime | None = None
    # Where the card stands in Slack, and a digest of what it shows.
    channel: str | None = None
    ts: str | None = None
    shown: str = ""


class MessageSubject(SQLModel, table=True):
    """The records a card shows."""

    about: str = Field(primary_key=True)
    message_id: int = Field(foreign_key="message.id", primary_key=True, index=True)


def refresh_cards(session: Session, subjects: Collection[str], now: datetime) -> None:
    showing = select(MessageSubject.message_id).where(col(MessageSubject.about).in_(subjects))
    ids = list(session.exec(showing))
    if not ids:
        return
    cards = sa.update(Message).where(col(Message.id).in_(ids))
    cards = cards.execution_options(synchronize_session=False)
    session.exec(cards.values(revision=Message.revision + 1))
    session.exec(
        cards.where(col(Message.state) == MessageState.SENT).values(
            state=MessageState.PENDING, queued_at=now, urgency=Urgency.NORMAL
        )
    )


def lease(
    session: Session, now: datetime, limit: int, busy: Collection[str], most_urgent_only: bool
) -> list[Message]:
    """Take up to `limit` messages, one for each recipient so that each gets theirs in order."""
    held = col(Message.held_until)
    # A hold longer than any we set means that the clock has stepped back.
    free = or_(held.is_(None), held <= now, held > now + LONGEST_WAIT)
    query = select(Message).where(Message.state == MessageState.PENDING, free)
    if most_urgent_only:
        query = query.where(Message.urgency == Urgency.LIFE_SAFETY)
    else:
        query = query.where(Message.urgency > Urgency.LIFE_SAFETY)
    query = query.where(col(Message.recipient).not_in(busy))
    query = query.order_by(col(Message.urgency), col(Message.id)).limit(limit)
    taken: dict[str, Message] = {}
    for message in session.exec(query.with_for_update(skip_locked=True)).all():
        if taken.setdefault(message.recipient, message) is message:
            message.held_until = now + LEASE
    return list(taken.values())


def undelivered() -> SelectOfScalar[Message]:
    query = select(Message).where(Message.state == MessageState.FAILED)
    return query.order_by(col(Message.urgency), col(Message.id))


def pending_for(recipient: str) -> SelectOfScalar[Message]:
    query = select(Message).where(Message.state == MessageState.PENDING)
    return query.where(Message.recipient == recipient)


def subjects_of(session: Session, message_id: int) -> list[str]:
    query = select(MessageSubject.about).where(MessageSubject.message_id == message_id)
    return list(session.exec(query))
