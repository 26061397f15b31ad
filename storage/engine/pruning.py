"""Which delivery records nothing needs any more, and deleting them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import aliased
from sqlmodel import Session, and_, col, or_, select

from storage.engine.audit import AuditEntry
from storage.engine.base import Record
from storage.engine.deadlines import Deadline, DeadlineOwner, DeadlineState
from storage.engine.drafts import Draft, DraftState
from storage.engine.outbox import Medium, Message, MessageState, MessageSubject
from storage.engine.reminders import HeldReminder
from storage.engine.upkeep import not_the_newest


@dataclass(frozen=True)
class Spent:
    """The rows of one table that can go, and the columns of other tables that point at them."""

    table: type[Record]
    condition: sa.ColumnElement[bool]
    links: Collection[Any] = ()
    # Too slow to ask again under the lock. Whatever changes their answer must fail `condition`.
    when_finding: Collection[sa.ColumnElement[bool]] = ()

    def find(self, session: Session, most: int) -> list[int]:
        """Oldest first, so that deleting a deadline never uncovers one that it had replaced."""
        query = select(self.table.id).where(self.condition, not_the_newest(self.table))
        query = query.where(*self.when_finding).order_by(col(self.table.id))
        return list(session.exec(query.limit(most)))

    def delete(self, session: Session, found: list[int]) -> None:
        """Those that are still spent. One may have been reopened since it was found."""
        row_id: Any = col(self.table.id)
        ids = list(session.exec(select(row_id).where(row_id.in_(found), self.condition)))
        for column in (*self.links, row_id):
            session.connection().execute(sa.delete(column.table).where(column.in_(ids)))


def spent_messages(before: datetime, but_route: str) -> Spent:
    """Delivered or unwanted, and unchanged since. A button holds its own route, so it works on."""
    subject = _subject(Message)
    naming = aliased(MessageSubject)
    open_deadlines = select(_subject(Deadline)).where(Deadline.state == DeadlineState.OPEN)
    live = select(MessageSubject.message_id).where(col(MessageSubject.about).in_(open_deadlines))
    condition = and_(
        col(Message.state).in_([MessageState.SENT, MessageState.UNWANTED]),
        col(Message.queued_at) < before,
        or_(col(Message.sent_at).is_(None), col(Message.sent_at) < before),
        col(Message.medium) != Medium.MAIL,
        col(Message.route) != but_route,
        # One that failed is named by the buttons that told of it, and by the audit log.
        ~col(Message.is_fallback),
        ~sa.exists().where(col(naming.about) == subject),
        ~sa.exists().where(col(AuditEntry.about) == subject),
    )
    # Reopening a deadline queues its cards again.
    return Spent(Message, condition, [MessageSubject.message_id], [col(Message.id).not_in(live)])


def spent_deadlines(before: datetime) -> Spent:
    """The newest Done of each name stays, since it is what keeps its record from asking again."""
    newer = aliased(Deadline)
    replaced = sa.exists().where(
        col(newer.about) == Deadline.about,
        col(newer.name) == Deadline.name,
        col(newer.id) > Deadline.id,
    )
    told_long_ago = and_(col(Deadline.notice), col(Deadline.due_at) < before)
    condition = and_(
        col(Deadline.closed_at) < before,
        or_(
            col(Deadline.state) == DeadlineState.CANCELLED,
            and_(col(Deadline.state) == DeadlineState.DONE, or_(told_long_ago, replaced)),
        ),
    )
    return Spent(Deadline, condition, [DeadlineOwner.deadline_id, HeldReminder.deadline_id])


def spent_drafts(submitted: datetime, abandoned: datetime, but: Collection[int]) -> Spent:
    """A saved draft stays until its owner discards it."""
    state, saved_at = col(Draft.state), col(Draft.saved_at)
    finished = or_(
        and_(state == DraftState.SUBMITTED, saved_at < submitted),
        and_(state.in_([DraftState.OPENED, DraftState.DISCARDED]), saved_at < abandoned),
    )
    return Spent(Draft, and_(finished, col(Draft.id).not_in(but)))


def refs_sent(session: Session, route: str) -> list[str]:
    return list(session.exec(select(Message.ref).where(Message.route == route).distinct()))


def _subject(table: type[Record]) -> sa.ColumnElement[str]:
    return f"{table.__tablename__}:" + sa.cast(col(table.id), sa.String)
