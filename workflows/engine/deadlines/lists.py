"""The one list of what is due, as each reader may see it.

The board, `/mobdesk status`, questions, the calendar, the digest and the handover all read it.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

import sqlalchemy as sa
from sqlmodel import col, select
from sqlmodel.sql.expression import SelectOfScalar

from forms.engine.times import DAY
from storage.engine.base import Record
from storage.engine.deadlines import (
    Deadline,
    DeadlineOwner,
    DeadlineState,
    owed,
    owed_by,
    was_pruned,
)
from storage.engine.incident import commanded_by
from storage.engine.outbox import Urgency
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused

R = TypeVar("R", bound=Record)
DueList = SelectOfScalar[Deadline]
CLOSED_LONG_AGO = "Nothing is left to do here. This was closed long ago."


def due_for(act: Act) -> DueList:
    """A coordinator's holds everything, an IC's their incidents, and everyone's their own."""
    if access.is_coordinator(act):
        return due_at_center()
    audiences = audience.answered_for(act)
    if not (commanded := [each.id for each in commanded_by(act.session, act.actor_id)]):
        return assigned_to(audiences)
    # A union, since an `or` would read every open deadline.
    own = select(DeadlineOwner.deadline_id).where(col(DeadlineOwner.audience).in_(audiences))
    theirs = select(Deadline.id).where(
        col(Deadline.incident_id).in_(commanded), Deadline.state == DeadlineState.OPEN
    )
    both = select(Deadline).where(col(Deadline.id).in_(sa.union(own, theirs)))
    # Asked inside the union, this would lead SQLite to the whole center's index.
    return _pressing_first(both.where(Deadline.notice == sa.false()))


def due_at_center() -> DueList:
    return _pressing_first(owed())


def assigned_to(audiences: list[str]) -> DueList:
    return _pressing_first(owed_by(audiences))


def overdue(due: DueList, now: datetime) -> DueList:
    """The most urgent first, then the longest overdue. An index keeps this order."""
    late = due.where(Deadline.due_at <= now).order_by(None)
    return late.order_by(col(Deadline.urgency), col(Deadline.due_at), col(Deadline.id))


def overdue_alerts(due: DueList, now: datetime) -> DueList:
    return overdue(due, now).where(Deadline.urgency == Urgency.LIFE_SAFETY)


def within_a_day(due: DueList, now: datetime) -> DueList:
    soon = due.where(Deadline.due_at > now, Deadline.due_at <= now + DAY).order_by(None)
    return soon.order_by(col(Deadline.due_at), col(Deadline.id))


def records_owing(act: Act, table: type[R]) -> list[R]:
    """Those with a deadline open, for a kind of record that has only a few at a time."""
    prefix = f"{table.__tablename__}:"
    about = select(Deadline.about).where(
        Deadline.state == DeadlineState.OPEN, col(Deadline.about).startswith(prefix)
    )
    return [act.get(table, each.removeprefix(prefix)) for each in set(act.session.exec(about))]


def still_kept(act: Act, ids: Iterable[int | str]) -> list[Deadline]:
    """The deadlines that a posted button names, less any closed so long ago as to be pruned."""
    kept = []
    for each in ids:
        try:
            kept.append(act.get(Deadline, each))
        except Refused:
            if not was_pruned(act.session, str(each)):
                raise
    return kept


def named(act: Act, deadline_id: int) -> Deadline:
    if kept := still_kept(act, [deadline_id]):
        return kept[0]
    raise Refused(CLOSED_LONG_AGO)


def may_see(act: Act, deadline: Deadline) -> bool:
    """Its owners, anyone it escalates to, their stand-ins, its IC and the coordinators."""
    told = {*deadline.owners, *(each.to for each in deadline.escalations)}
    if act.actor_id in told:
        return True
    if not act.actor_id:
        return audience.CHANNEL in told
    return access.runs(act, deadline.incident_id) or not told.isdisjoint(audience.answered_for(act))


def _pressing_first(due: DueList) -> DueList:
    """Life safety, then the soonest."""
    the_rest = col(Deadline.urgency) != Urgency.LIFE_SAFETY
    return due.order_by(None).order_by(the_rest, col(Deadline.due_at), col(Deadline.id))
