"""Slack accounts, as last seen in the workspace's directory."""

from collections.abc import Collection, Iterable
from datetime import datetime

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, select


class Person(SQLModel, table=True):
    id: str = Field(primary_key=True)
    name: str
    zone: str | None = None
    # Slack gives it only to an app with the users:read.email scope.
    email: str | None = None
    active: bool = True
    # A guest, or someone from another workspace. So is anyone Slack has not yet described to us.
    outsider: bool = True
    admin: bool = Field(default=False, index=True)
    coordinator: bool = Field(default=False, index=True)
    checked_at: datetime | None = None
    # Their own quiet hours, as hours of the day where they are.
    quiet_from: int | None = None
    quiet_until: int | None = None
    # Who gets their reminders while they are away.
    stand_in_id: str | None = Field(default=None, index=True)
    away_until: datetime | None = None


_COORDINATORS = select(Person.id).where(col(Person.coordinator), col(Person.active))
_WITH_IDS = select(Person).where(col(Person.id).in_(sa.bindparam("ids")))


def active_coordinators(session: Session) -> list[str]:
    return sorted(session.exec(_COORDINATORS))


def active_admins(session: Session) -> list[str]:
    return sorted(session.exec(select(Person.id).where(col(Person.admin), col(Person.active))))


def handed_to(session: Session, person_id: str) -> list[str]:
    """Those who named this person as their stand-in, though they may since be back."""
    return sorted(session.exec(select(Person.id).where(Person.stand_in_id == person_id)))


def people_with(session: Session, person_ids: Iterable[str]) -> list[Person]:
    return list(session.exec(_WITH_IDS, params={"ids": list(set(person_ids))}))


def known_active(session: Session, person_ids: Collection[str]) -> set[str]:
    """Those of these people whom Slack has described to us as active."""
    query = select(Person.id).where(col(Person.id).in_(person_ids), col(Person.active))
    return set(session.exec(query.where(col(Person.checked_at).is_not(None))))


def active_people(session: Session) -> list[Person]:
    return list(session.exec(select(Person).where(col(Person.active))))


def emails_at(session: Session, domain: str) -> list[tuple[str, str]]:
    """The id and address of each active account with an address there."""
    there = sa.func.lower(Person.email).endswith(f"@{domain}", autoescape=True)
    found = session.exec(select(Person.id, Person.email).where(col(Person.active), there))
    return [(person_id, email) for person_id, email in found if email]
