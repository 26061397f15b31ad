"""Reminders that all fall due together, each to a different person so that none is bundled."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from time import monotonic

import sqlalchemy as sa
from sqlmodel import col

from benchmarks.harness.season import Season
from storage.engine.database import Database
from storage.engine.deadlines import Deadline, DeadlineOwner, DeadlineState, Link, index_owners
from storage.engine.outbox import Message, MessageState, Urgency

REMINDERS = 2_000
TITLE = "Extend or release the backlog"
_ABOUT = "backlog:1"


@contextmanager
def backlog(season: Season, people: Sequence[str], in_seconds: float = 1) -> Iterator[float]:
    """Gives the moment they fall due, by `time.monotonic`. What is left afterwards is dropped."""
    with closing(Database(season.url)) as database:
        with database.writing() as session:
            at, due = datetime.now(UTC) + timedelta(seconds=in_seconds), monotonic() + in_seconds
            template = _obligation(season, at).model_dump(exclude={"id"})
            rows = [template | {"owners": [person], "name": person} for person in people]
            adding = sa.insert(Deadline).returning(col(Deadline.id), col(Deadline.name))
            added = session.exec(adding, params=rows)
            index_owners(session, {deadline_id: [person] for deadline_id, person in added})
        yield due
        with database.writing() as session:
            ours = col(Deadline.about) == _ABOUT
            listed = col(DeadlineOwner.deadline_id).in_(sa.select(col(Deadline.id)).where(ours))
            session.exec(sa.delete(DeadlineOwner).where(listed))
            session.exec(
                sa.update(Deadline).where(ours).values(state=DeadlineState.DONE, next_at=None)
            )
            unsent = sa.update(Message).where(col(Message.state) == MessageState.PENDING)
            session.exec(unsent.values(state=MessageState.UNWANTED))


def _obligation(season: Season, at: datetime) -> Deadline:
    """As an assignment's "Extend or release" stands before its first reminder."""
    due_at, record = at + timedelta(days=4), str(season.incident_id())
    return Deadline(
        about=_ABOUT,
        name="",
        title=TITLE,
        detail="The last work day is in four days, day 14.",
        source="National Interagency Standards for Resource Mobilization, chapter 10",
        due_at=due_at,
        zone=season.zone,
        urgency=Urgency.ROUTINE,
        buttons=[
            Link("Open", "assignment.show", record),
            Link("Extend", "extension", record),
            Link("Release", "assignment.release", record),
        ],
        reminders=[at, due_at],
        repeat_minutes=24 * 60,
        next_at=at,
    )
