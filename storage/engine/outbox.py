"""Messages waiting to go, committed with the act that caused them.

A message names the card, file or letter to send and holds none of its content. That is built at
the moment of sending, from the records as they are then and as its reader may see them.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum, StrEnum, auto
from functools import cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm.util import identity_key
from sqlmodel import Field, Session, SQLModel, and_, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field
from storage.engine.urgency import Urgency as Urgency

# Short, so that little waits on a dead process. A live one renews it for as long as a send takes.
LEASE = timedelta(seconds=10)
LONGEST_WAIT = timedelta(minutes=10)
RATE_LIMITED = "ratelimited"
DEACTIVATED = "user_disabled"
_FAILURES_IN_PLACE = 3


class Medium(StrEnum):
    CARD = "card"
    FILE = "file"
    MAIL = "mail"
    # A card or a file for someone who is not on Slack. Its recipient is their address.
    LETTER = "letter"
    # The second path of an alert. Its recipient is a pager, or a person to be emailed.
    PAGE = "page"


class MessageState(StrEnum):
    PENDING = "pending"
    SENT = "sent"
    # Sent, and its records have changed since.
    OUTDATED = "outdated"
    UNWANTED = "unwanted"
    FAILED = "failed"
    DISMISSED = "dismissed"


class Lane(Enum):
    """Each has senders of its own, so that a backlog in one never stands before another."""

    LIFE_SAFETY = auto()
    PAGES = auto()
    POSTS = auto()
    UPDATES = auto()


class Message(Record, table=True):
    __table_args__ = (
        sa.Index("ix_message_queue", "state", "urgency", "id"),
        sa.Index("ix_message_line", "state", "recipient", "urgency", "id"),
    )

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
    # Until then `holder` is sending it. With no holder, it is waiting to be tried again.
    held_until: datetime | None = Field(default=None, index=True)
    holder: str = ""
    attempts: int = 0
    error: str = ""
    # Still being tried, but failing for so long that someone should know.
    stuck: bool = False
    sent_at: datetime | None = Field(default=None, index=True)
    # Where the card stands in Slack, and a digest of what it shows.
    channel: str | None = None
    ts: str | None = None
    shown: str = ""
    # For an alert: when next to see whether it needs the second path.
    page_at: datetime | None = Field(default=None, index=True)

    @property
    def lane(self) -> Lane:
        if self.state == MessageState.OUTDATED:
            return Lane.UPDATES
        if self.medium == Medium.PAGE:
            return Lane.PAGES
        return Lane.LIFE_SAFETY if self.urgency == Urgency.LIFE_SAFETY else Lane.POSTS

    @property
    def is_unsent(self) -> bool:
        return self.state in (MessageState.PENDING, MessageState.FAILED)

    @property
    def is_alert(self) -> bool:
        return self.medium == Medium.CARD and self.urgency == Urgency.LIFE_SAFETY

    @property
    def is_undelivered(self) -> bool:
        waiting = self.state == MessageState.PENDING
        return self.state == MessageState.FAILED or (waiting and self.stuck)


class MessageSubject(SQLModel, table=True):
    """The records a card shows."""

    about: str = Field(primary_key=True)
    message_id: int = Field(foreign_key="message.id", primary_key=True, index=True)


@dataclass
class Passed:
    """What a lease passes over."""

    ids: Collection[int]
    recipients: set[str] = field(default_factory=set)
    media: set[Medium] = field(default_factory=set)


_Earlier = Message.metadata.tables["message"].alias().c
_UNSENT = (MessageState.PENDING, MessageState.OUTDATED)
# The courier's queries are built once, since building one takes longer than running it.
# A hold longer than any we set means that the clock has stepped back.
_HELD = and_(
    col(Message.held_until) > sa.bindparam("now"), col(Message.held_until) <= sa.bindparam("latest")
)
_SHOWING = select(MessageSubject.message_id).where(
    col(MessageSubject.about).in_(sa.bindparam("subjects"))
)
_WITH_IDS = col(Message.id).in_(sa.bindparam("ids"))
_LOCKED = select(Message).where(_WITH_IDS).with_for_update()
_RATE_LIMITED = select(Message).where(_HELD, Message.holder == "", Message.error == RATE_LIMITED)
_IN_LANE = {
    Lane.LIFE_SAFETY: and_(
        Message.state == MessageState.PENDING, Message.urgency == Urgency.LIFE_SAFETY
    ),
    Lane.PAGES: and_(
        Message.state == MessageState.PENDING,
        # Every page is prompt, and saying so lets the queue's index pass over a backlog.
        Message.urgency == Urgency.PROMPT,
        Message.medium == Medium.PAGE,
    ),
    Lane.POSTS: and_(
        Message.state == MessageState.PENDING,
        Message.urgency > Urgency.LIFE_SAFETY,
        Message.medium != Medium.PAGE,
    ),
    Lane.UPDATES: and_(Message.state == MessageState.OUTDATED),
}
_ANY_IN_EACH_LANE = sa.select(*(sa.exists().where(lane) for lane in _IN_LANE.values()))


def refresh_cards(session: Session, subjects: Collection[str], now: datetime) -> None:
    if ids := list(session.exec(_SHOWING, params={"subjects": list(subjects)})):
        raising, outdating = _refreshing()
        session.exec(raising, params={"ids": ids})
        session.exec(outdating, params={"ids": ids, "now": now})
        # A copy that this session has already read would hide the change, or write over it.
        for key in (identity_key(Message, each) for each in ids):
            if (loaded := session.identity_map.get(key)) is not None:
                session.flush()
                session.expire(loaded, ["revision", "state", "queued_at"])


def lanes_waiting(session: Session) -> set[Lane]:
    session.flush()
    found = session.connection().execute(_ANY_IN_EACH_LANE).one()
    return {lane for lane, any_waiting in zip(_IN_LANE, found, strict=True) if any_waiting}


def lease(
    session: Session, lane: Lane, holder: str, now: datetime, limit: int, but: Passed
) -> list[Message]:
    """Take up to `limit` messages: the next post for each recipient, and one letter in all."""
    passed = {name: list(values) for name, values in vars(but).items()}
    taken: dict[str | int, Message] = {}
    for message in session.exec(_free(lane, limit), params=passed | _held_at(now)).all():
        shared = message.medium if message.medium == Medium.LETTER else message.recipient
        line = message.id if lane == Lane.UPDATES else shared
        if taken.setdefault(line, message) is message:
            message.holder, message.held_until = holder, now + LEASE
    return list(taken.values())


def renew_leases(session: Session, holder: str, ids: Collection[int], now: datetime) -> None:
    # Waiting for a row could deadlock with an act, and nobody can take one that an act has locked.
    mine = select(Message.id).where(col(Message.id).in_(ids), Message.holder == holder)
    unlocked = list(session.exec(mine.with_for_update(skip_locked=True)))
    session.exec(_update().where(col(Message.id).in_(unlocked)).values(held_until=now + LEASE))


def end_leases(session: Session) -> None:
    """For a process that knows itself to be the only one: every holder is dead."""
    leased = _update().where(col(Message.state).in_(_UNSENT), col(Message.holder) != "")
    session.exec(leased.values(holder="", held_until=None))


def locked(session: Session, ids: Collection[int]) -> dict[int, Message]:
    return {message.id: message for message in session.exec(_LOCKED, params={"ids": list(ids)})}


def rate_limited(session: Session, now: datetime) -> list[Message]:
    """The messages that are waiting out a Retry-After."""
    return list(session.exec(_RATE_LIMITED, params=_held_at(now)))


def posted_between(session: Session, start: datetime, end: datetime) -> list[tuple[str, Any]]:
    """To whom and when."""
    query = select(Message.recipient, Message.sent_at).where(Message.medium == Medium.CARD)
    return list(session.exec(query.where(col(Message.sent_at).between(start, end))))


def backlog(session: Session) -> tuple[int, datetime | None]:
    """How many messages have yet to go, and when the oldest was queued."""
    query = select(sa.func.count(), sa.func.min(Message.queued_at))
    return session.exec(query.where(Message.state == MessageState.PENDING)).one()


def undelivered() -> SelectOfScalar[Message]:
    """Those given up on, and those that are still being tried but have failed for long."""
    stuck = and_(Message.state == MessageState.PENDING, col(Message.stuck))
    query = select(Message).where(or_(Message.state == MessageState.FAILED, stuck))
    return query.order_by(col(Message.urgency), col(Message.id))


def count_undelivered(session: Session) -> int:
    return session.exec(select(sa.func.count()).select_from(undelivered().subquery())).one()


def pending_for(recipient: str) -> SelectOfScalar[Message]:
    query = select(Message).where(Message.state == MessageState.PENDING)
    return query.where(Message.recipient == recipient)


def alerts_sent_to(session: Session, recipient: str, since: datetime) -> list[Message]:
    """The latest copy of each life-safety card."""
    query = select(Message).where(
        col(Message.state).in_([MessageState.SENT, MessageState.OUTDATED]),
        Message.recipient == recipient,
        col(Message.sent_at) >= since,
    )
    sent = session.exec(query.order_by(col(Message.id)))
    return list({(each.route, each.ref): each for each in sent if each.is_alert}.values())


def next_page_at(session: Session) -> datetime | None:
    return session.exec(select(sa.func.min(Message.page_at))).one()


def due_for_paging(now: datetime) -> SelectOfScalar[Message]:
    return select(Message).where(col(Message.page_at) <= now)


def was_sent(session: Session, route: str, recipient: str) -> bool:
    query = select(Message.id).where(Message.recipient == recipient, Message.route == route)
    return session.exec(query.limit(1)).first() is not None


def paged_since(session: Session, route: str, ref: str, since: datetime) -> set[str]:
    """Who has had this page since then, or is still waiting for it."""
    query = select(Message.recipient).where(
        or_(
            and_(Message.state == MessageState.PENDING, Message.urgency == Urgency.PROMPT),
            col(Message.sent_at) > since,
        ),
        Message.medium == Medium.PAGE,
        Message.route == route,
        Message.ref == ref,
    )
    return set(session.exec(query))


def subjects_of(session: Session, message_id: int) -> list[str]:
    query = select(MessageSubject.about).where(MessageSubject.message_id == message_id)
    return list(session.exec(query))


@cache
def _refreshing() -> tuple[sa.Update, sa.Update]:
    cards = _update().where(_WITH_IDS)
    posted = cards.where(col(Message.state).in_([MessageState.SENT, MessageState.OUTDATED]))
    outdated = {"state": MessageState.OUTDATED, "queued_at": sa.bindparam("now")}
    return cards.values(revision=Message.revision + 1), posted.values(outdated)


@cache
def _free(lane: Lane, limit: int) -> SelectOfScalar[Message]:
    query = _in_order(lane).where(
        or_(col(Message.held_until).is_(None), ~_HELD),
        col(Message.id).not_in(sa.bindparam("ids")),
        col(Message.recipient).not_in(sa.bindparam("recipients")),
        col(Message.medium).not_in(sa.bindparam("media")),
    )
    return query.limit(limit).with_for_update(skip_locked=True)


def _in_order(lane: Lane) -> SelectOfScalar[Message]:
    query, urgency = select(Message).where(_IN_LANE[lane]), col(Message.urgency)
    if lane == Lane.UPDATES:
        # The latest change goes first, since whoever made it is looking at the card.
        latest = (col(Message.queued_at).desc(), col(Message.id).desc())
        return query.order_by(urgency > Urgency.LIFE_SAFETY, *latest)
    # A message keeps its place through a few failures. Then it is passed, lest it block the rest.
    earlier_in_line = sa.exists().where(
        _Earlier.state == MessageState.PENDING,
        _Earlier.recipient == Message.recipient,
        _Earlier.urgency == Message.urgency,
        _Earlier.id < Message.id,
        _Earlier.medium == Message.medium,
        _Earlier.attempts < (_FAILURES_IN_PLACE if lane == Lane.POSTS else 1),
    )
    return query.where(~earlier_in_line).order_by(urgency, col(Message.id))


def _held_at(now: datetime) -> dict[str, Any]:
    return {"now": now, "latest": now + LONGEST_WAIT}


def _update() -> sa.Update:
    return sa.update(Message).execution_options(synchronize_session=False)
