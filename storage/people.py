"""Slack accounts, as last seen in the workspace's directory."""

from collections.abc import Collection
from datetime import datetime

from sqlmodel import Field, Session, SQLModel, col, select


class Person(SQLModel, table=True):
    id: str = Field(primary_key=True)
    name: str
    zone: str | None = None
    active: bool = True
    # A guest, or someone from another workspace. So is anyone Slack has not yet described to us.
    outsider: bool = True
    admin: bool = Field(default=False, index=True)
    coordinator: bool = Field(default=False, index=True)
    checked_at: datetime | None = None


def active_coordinators(session: Session) -> list[str]:
    query = select(Person.id).where(col(Person.coordinator), col(Person.active))
    return sorted(session.exec(query))


def active_admins(session: Session) -> list[str]:
    return sorted(session.exec(select(Person.id).where(col(Person.admin), col(Person.active))))


def described(session: Session, person_ids: Collection[str]) -> set[str]:
    """Those of these people whom Slack has described to us."""
    query = select(Person.id).where(col(Person.id).in_(person_ids))
    return set(session.exec(query.where(col(Person.checked_at).is_not(None))))


def active_people(session: Session) -> list[Person]:
    return list(session.exec(select(Person).where(col(Person.active))))
