"""Timers that someone has started."""

from datetime import datetime
from typing import Any

from sqlalchemy import false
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
    # Then reopening the incident starts it again.
    stopped_by_close_out: bool = Field(default=False, sa_column_kwargs={"server_default": false()})


def clocks_on(incident_id: int) -> SelectOfScalar[Clock]:
    return select(Clock).where(Clock.incident_id == incident_id).order_by(col(Clock.id))


def clocks_of(person_id: str | None, *, stopped: bool = False) -> SelectOfScalar[Clock]:
    """Everyone's for None. The latest started, or the latest stopped, come first."""
    stopped_at = col(Clock.stopped_at)
    query = select(Clock).where(stopped_at.is_not(None) if stopped else stopped_at.is_(None))
    query = query.order_by(stopped_at.desc(), col(Clock.id).desc())
    if person_id is None:
        return query
    people = (Clock.starter_id, Clock.owner_id, Clock.duty_officer_id)
    return query.where(or_(*(col(column) == person_id for column in people)))
