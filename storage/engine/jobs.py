"""Work to be done at a set time, or after the ack, that must outlive a restart."""

from datetime import datetime

import sqlalchemy as sa
from sqlmodel import Field, Session, col, select

from storage.engine.base import Record


class Job(Record, table=True):
    __table_args__ = (sa.UniqueConstraint("name", "ref"),)

    name: str
    ref: str
    run_at: datetime = Field(index=True)
    failures: int = 0


_NAMED = select(Job).where(Job.name == sa.bindparam("name"), Job.ref == sa.bindparam("ref"))
_NEXT = select(Job).order_by(col(Job.run_at), col(Job.id)).limit(1)


def find_job(session: Session, name: str, ref: str) -> Job | None:
    return session.exec(_NAMED, params={"name": name, "ref": ref}).first()


def next_job(session: Session) -> Job | None:
    return session.exec(_NEXT).first()
