"""Clocks that someone has started."""

from datetime import datetime
from typing import Any

from sqlmodel import Field, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, json_field


class Clock(Record, table=True):
    # The policy entry as it stood at the start, so that a later edit cannot strand this clock.
    rule: dict[str, Any] = json_field(dict)
    what: str
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    zone: str
    # None for a duty that comes round every day.
    due_at: datetime | None
    started_at: datetime
    starter_id: str
    # None for whichever coordinator is on duty.
    owner_id: str | None
    duty_officer_id: str | None = None
    stopped_at: datetime | None = Field(default=None, index=True)


def clocks_on(incident_id: int) -> SelectOfScalar[Clock]:
    return select(Clock).where(Clock.incident_id == incident_id).order_by(col(Clock.id))


def running_clocks(person_id: str | None = None) -> SelectOfScalar[Clock]:
    query = select(Clock).where(col(Clock.stopped_at).is_(None)).order_by(col(Clock.id).desc())
    if person_id is None:
        return query
    people = (Clock.starter_id, Clock.owner_id, Clock.duty_officer_id)
    return query.where(or_(*(col(column) == person_id for column in people)))
