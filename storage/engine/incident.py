"""Incidents, and who holds which role on each."""

from datetime import datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, matching


class Incident(Record, table=True):
    # As `2026-MTFNF-000567`. A new fire may not have one yet.
    number: str | None = Field(default=None, unique=True)
    name: str = Field(index=True)
    zone: str
    closed_at: datetime | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.number})" if self.number else self.name


class FormerNumber(SQLModel, table=True):
    """A number that an incident no longer has, by which it can still be found."""

    number: str = Field(primary_key=True)
    incident_id: int = Field(foreign_key="incident.id", index=True)


class Role(StrEnum):
    IC = "ic"
    SECTION_CHIEF = "section-chief"
    AGENCY_ADMINISTRATOR = "agency-administrator"
    FILER = "209-filer"
    STAFF = "staff"


class IncidentRole(Record, table=True):
    __table_args__ = (sa.UniqueConstraint("incident_id", "role", "person_id"),)

    incident_id: int = Field(foreign_key="incident.id")
    role: Role = enum_field(Role)
    person_id: str = Field(index=True)


# Nearly every act asks these, and building a query takes longer than running it.
_ROLES = select(IncidentRole).order_by(col(IncidentRole.id))
_ROLES_ON = _ROLES.where(IncidentRole.incident_id == sa.bindparam("id"))
_ROLES_OF = _ROLES.where(IncidentRole.person_id == sa.bindparam("id"))


def roles_on(session: Session, incident_id: int) -> list[IncidentRole]:
    return list(session.exec(_ROLES_ON, params={"id": incident_id}))


def holders(session: Session, incident_id: int, role: Role) -> list[str]:
    return [held.person_id for held in roles_on(session, incident_id) if held.role == role]


def roles_of(session: Session, person_id: str) -> list[IncidentRole]:
    return list(session.exec(_ROLES_OF, params={"id": person_id}))


def open_incidents(search: str = "") -> SelectOfScalar[Incident]:
    """By name. `search` matches any part of the name, the number or a former number."""
    query = select(Incident).where(col(Incident.closed_at).is_(None))
    if search.strip():
        current = matching(select(Incident.id), search, Incident.name, Incident.number)
        former = matching(select(FormerNumber.incident_id), search, FormerNumber.number)
        query = query.where(col(Incident.id).in_(current) | col(Incident.id).in_(former))
    return query.order_by(col(Incident.name), col(Incident.id))


def closed_incidents() -> SelectOfScalar[Incident]:
    """The most recently closed first."""
    query = select(Incident).where(col(Incident.closed_at).is_not(None))
    return query.order_by(col(Incident.closed_at).desc(), col(Incident.id))


def incidents_of(session: Session, person_id: str) -> list[Incident]:
    """The open incidents on which this person holds any role."""
    held = select(IncidentRole.incident_id).where(IncidentRole.person_id == person_id)
    return list(session.exec(open_incidents().where(col(Incident.id).in_(held))))


def commanded_by(session: Session, person_id: str) -> list[Incident]:
    held = select(IncidentRole.incident_id).where(
        IncidentRole.person_id == person_id, IncidentRole.role == Role.IC
    )
    return list(session.exec(open_incidents().where(col(Incident.id).in_(held))))
