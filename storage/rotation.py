"""The rotations as entered, and what has been recorded against them."""

from datetime import date, datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlmodel import Field, Session, col, or_, select

from storage.engine.base import Record, enum_field, json_field


class RotationWeek(Record, table=True):
    __table_args__ = (sa.UniqueConstraint("rotation", "week"),)

    # "National", or an area.
    rotation: str
    week: date = Field(index=True)
    # Areas by name. Teams by id, so that a renamed team keeps its place.
    entries: list[str] = json_field(list)
    repeats: bool


class MarkKind(StrEnum):
    UNABLE = "unable"
    DECLINED = "declined"
    FIRST = "first"
    HELD = "held"
    AREAS_UP = "areas-up"


class RotationMark(Record, table=True):
    """An unable to fill, a complexity pass or an NMAC override."""

    kind: MarkKind = enum_field(MarkKind)
    area: str = ""
    team_id: int | None = Field(default=None, foreign_key="team.id")
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    number: int | None = None
    reason: str
    # It lapses when this rotation week ends.
    last_week: date = Field(index=True)
    lifted_at: datetime | None = None


def weeks_of(session: Session, rotation: str, since: date) -> list[RotationWeek]:
    query = select(RotationWeek).where(RotationWeek.rotation == rotation)
    return list(session.exec(query.where(RotationWeek.week >= since)))


def weeks_bearing_on(session: Session, week: date) -> list[RotationWeek]:
    """That week's own rows, and each earlier one that repeats."""
    query = select(RotationWeek).where(RotationWeek.week <= week)
    return list(session.exec(query.where(or_(RotationWeek.week == week, RotationWeek.repeats))))


def any_week_after(session: Session, week: date) -> bool:
    later = or_(RotationWeek.week > week, RotationWeek.repeats)
    return session.exec(select(RotationWeek.id).where(later)).first() is not None


def marks_in_force(session: Session, week: date) -> list[RotationMark]:
    """Oldest first."""
    query = select(RotationMark).where(RotationMark.last_week >= week)
    query = query.where(col(RotationMark.lifted_at).is_(None))
    return list(session.exec(query.order_by(col(RotationMark.id))))
