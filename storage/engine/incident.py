"""Incidents, and who holds which role on each."""

from datetime import datetime
from enum import StrEnum
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field, Session, SQLModel, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field, matching


class Incident(Record, table=True):
    # As `2026-MTFNF-000567`. A new fire may not have one yet.
    number: str | None = Field(default=None, unique=True)
    name: str = Field(index=True)
    zone: str
    closed_at: datetime | None = None
    # Nobody, for one that came from WFIGS.
    added_by: str | None = None
    # Not a foreign key: a backup restores rows in order, and this may name a later one.
    merged_into_id: int | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.number})" if self.number else self.name


class FormerNumber(SQLModel, table=True):
    """A number that an incident no longer has, by which it can still be found."""

    number: str = Field(primary_key=True)
    incident_id: int = Field(foreign_key="incident.id", index=True)


# For each column, named `table.column`, the primary keys of the rows that were moved.
Moved = dict[str, list[list[Any]]]


class IncidentMerge(SQLModel, table=True):
    """What it takes to undo a merge. The row goes when the merge is undone."""

    gone_id: int = Field(foreign_key="incident.id", primary_key=True)
    kept_id: int = Field(foreign_key="incident.id", index=True)
    # As they were before it.
    gone_number: str | None
    gone_closed_at: datetime | None
    kept_number: str | None
    moved: Moved = json_field(dict)
    # The highest id in each table, to tell the rows made since.
    newest: dict[str, int] = json_field(dict)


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


def all_incidents(search: str = "") -> SelectOfScalar[Incident]:
    """`search` matches any part of the name, the number or a former number."""
    query = select(Incident).where(col(Incident.merged_into_id).is_(None))
    if search.strip():
        current = matching(select(Incident.id), search, Incident.name, Incident.number)
        former = matching(select(FormerNumber.incident_id), search, FormerNumber.number)
        query = query.where(col(Incident.id).in_(current) | col(Incident.id).in_(former))
    return query


def open_incidents(search: str = "") -> SelectOfScalar[Incident]:
    query = all_incidents(search).where(col(Incident.closed_at).is_(None))
    return query.order_by(col(Incident.name), col(Incident.id))


def closed_incidents(search: str = "") -> SelectOfScalar[Incident]:
    """The most recently closed first."""
    query = all_incidents(search).where(col(Incident.closed_at).is_not(None))
    return query.order_by(col(Incident.closed_at).desc(), col(Incident.id))


def numbered(session: Session, number: str) -> Incident | None:
    """The incident that has this number, or else the one that had it."""
    if current := session.exec(select(Incident).where(Incident.number == number)).first():
        return current
    former = session.get(FormerNumber, number)
    return session.get(Incident, former.incident_id) if former else None


def merged_into(session: Session, kept_id: int) -> list[tuple[Incident, str | None]]:
    """Each with the number that it had."""
    query = select(Incident, col(IncidentMerge.gone_number)).where(
        IncidentMerge.gone_id == Incident.id, IncidentMerge.kept_id == kept_id
    )
    return list(session.exec(query.order_by(col(Incident.id))))


_HELD = select(IncidentRole.incident_id).where(IncidentRole.person_id == sa.bindparam("person_id"))
_INCIDENTS_OF = open_incidents().where(col(Incident.id).in_(_HELD))


def incidents_of(session: Session, person_id: str) -> list[Incident]:
    """The open incidents on which this person holds any role."""
    return list(session.exec(_INCIDENTS_OF, params={"person_id": person_id}))


def commanders(session: Session) -> list[str]:
    """Of the open incidents."""
    query = select(IncidentRole.person_id).join(Incident).where(IncidentRole.role == Role.IC)
    return sorted(set(session.exec(query.where(col(Incident.closed_at).is_(None)))))


def commanded_by(session: Session, person_id: str) -> list[Incident]:
    held = select(IncidentRole.incident_id).where(
        IncidentRole.person_id == person_id, IncidentRole.role == Role.IC
    )
    return list(session.exec(open_incidents().where(col(Incident.id).in_(held))))
