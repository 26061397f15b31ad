"""Events already answered. Slack redelivers one whenever it misses our ack."""

from datetime import datetime, timedelta

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col

# Slack can be set to keep retrying for a day.
_KEPT_FOR = timedelta(days=2)


class SeenEvent(SQLModel, table=True):
    id: str = Field(primary_key=True)
    at: datetime = Field(index=True)


def first_sight(session: Session, event_id: str, now: datetime) -> bool:
    if session.get(SeenEvent, event_id):
        return False
    session.exec(sa.delete(SeenEvent).where(col(SeenEvent.at) < now - _KEPT_FOR))
    session.add(SeenEvent(id=event_id, at=now))
    return True
