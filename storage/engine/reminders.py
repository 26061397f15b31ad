"""Each person's side of a deadline: the card they have for it, and a reminder that waits."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, select

from storage.engine.deadlines import Deadline
from storage.engine.outbox import Message, MessageState, MessageSubject


class HeldReminder(SQLModel, table=True):
    """A reminder that waits for one person: they snoozed it, or it came in their quiet hours."""

    deadline_id: int = Field(foreign_key="deadline.id", primary_key=True)
    person_id: str = Field(primary_key=True)
    until: datetime = Field(index=True)
    snoozed: bool = False


class LiveCard(NamedTuple):
    """A reminder that is posted or on its way, and still follows its deadline."""

    message_id: int
    route: str
    ref: str
    sent_at: datetime | None


# By deadline id and recipient.
LiveCards = dict[tuple[int, str], list[LiveCard]]

_NEXT_RELEASE_AT = select(sa.func.min(HeldReminder.until))
_POSTED = (MessageState.SENT, MessageState.OUTDATED)
_FOLLOWING = select(MessageSubject.about, Message).join(Message)


def live_cards(session: Session, route: str, deadlines: Sequence[Deadline]) -> LiveCards:
    ids = {deadline.subject: deadline.id for deadline in deadlines}
    found: LiveCards = defaultdict(list)
    for about, card in session.exec(_FOLLOWING.where(col(MessageSubject.about).in_(ids))):
        if card.route == route and card.state in (MessageState.PENDING, *_POSTED):
            found[ids[about], card.recipient].append(
                LiveCard(card.id, route, card.ref, card.sent_at)
            )
    return dict(found)


def redraw(session: Session, cards: Sequence[LiveCard], now: datetime) -> None:
    """Have just these cards drawn again, from the route and ref given."""
    if not cards:
        return
    shows = sa.update(Message).where(col(Message.id) == sa.bindparam("card"))
    session.connection().execute(
        shows.values(revision=Message.revision + 1),
        [{"card": card.message_id, "route": card.route, "ref": card.ref} for card in cards],
    )
    posted = sa.update(Message).where(
        col(Message.id).in_([card.message_id for card in cards]),
        sa.or_(*(col(Message.state) == state for state in _POSTED)),
    )
    session.connection().execute(posted.values(state=MessageState.OUTDATED, queued_at=now))


def unfollow(session: Session, shown: Sequence[tuple[LiveCard, Deadline]]) -> None:
    if shown:
        link = sa.delete(MessageSubject).where(
            col(MessageSubject.about) == sa.bindparam("subject"),
            col(MessageSubject.message_id) == sa.bindparam("card"),
        )
        rows = [{"subject": deadline.subject, "card": card.message_id} for card, deadline in shown]
        session.connection().execute(link, rows)


def held_for(session: Session, deadline_id: int, person_id: str) -> HeldReminder | None:
    return session.get(HeldReminder, (deadline_id, person_id))


def held_on(session: Session, deadlines: Sequence[Deadline]) -> set[tuple[int, str]]:
    query = select(HeldReminder.deadline_id, HeldReminder.person_id)
    held = session.exec(query.where(col(HeldReminder.deadline_id).in_([d.id for d in deadlines])))
    return {(deadline_id, person_id) for deadline_id, person_id in held}


def released(session: Session, now: datetime, limit: int) -> list[HeldReminder]:
    """A person's stay together, so that they get one bundle."""
    query = select(HeldReminder).where(HeldReminder.until <= now)
    return list(session.exec(query.order_by(col(HeldReminder.person_id)).limit(limit)))


def next_release_at(session: Session) -> datetime | None:
    return session.exec(_NEXT_RELEASE_AT).one()


def release_quiet(session: Session, person_id: str, now: datetime) -> None:
    theirs = sa.update(HeldReminder).where(col(HeldReminder.person_id) == person_id)
    session.exec(theirs.where(~col(HeldReminder.snoozed)).values(until=now))


def drop_held(session: Session, *conditions: sa.ColumnElement[bool]) -> None:
    """Those of the deadlines that meet these conditions."""
    held = select(Deadline.id).where(Deadline.id == HeldReminder.deadline_id, *conditions)
    session.exec(
        sa.delete(HeldReminder).where(held.exists()).execution_options(synchronize_session=False)
    )
