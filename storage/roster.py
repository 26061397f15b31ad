"""Master and mobilization rosters, and every version of each."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field, Session, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, json_field
from storage.team import OrderState, TeamOrder


class Roster(Record, table=True):
    team_id: int = Field(foreign_key="team.id", index=True)
    # Both are null for the team's master roster.
    order_id: int | None = Field(default=None, foreign_key="teamorder.id", unique=True)
    incident_id: int | None = Field(default=None, foreign_key="incident.id")
    # The latest version's number. Version 0 is the empty roster and has no row.
    version: int = 0
    # Named in its negotiation, and so able to read it even as guests.
    reader_ids: list[str] = json_field(list)


class RosterVersion(Record, table=True):
    """Never changed once written."""

    __table_args__ = (sa.UniqueConstraint("roster_id", "number"),)

    roster_id: int = Field(foreign_key="roster.id")
    number: int
    seats: list[dict[str, Any]] = json_field(list)
    author_id: str
    made_at: datetime
    note: str


def master_of(session: Session, team_id: int) -> Roster | None:
    query = select(Roster).where(Roster.team_id == team_id, col(Roster.order_id).is_(None))
    return session.exec(query).first()


def roster_for(session: Session, order_id: int) -> Roster | None:
    return session.exec(select(Roster).where(Roster.order_id == order_id)).first()


def on_open_orders() -> SelectOfScalar[Roster]:
    query = select(Roster).join(TeamOrder).where(TeamOrder.state == OrderState.OPEN)
    return query.order_by(col(Roster.id).desc())


def versions_of(roster_id: int) -> SelectOfScalar[RosterVersion]:
    query = select(RosterVersion).where(RosterVersion.roster_id == roster_id)
    return query.order_by(col(RosterVersion.number).desc())


def find_version(session: Session, roster_id: int, number: int) -> RosterVersion | None:
    return session.exec(versions_of(roster_id).where(RosterVersion.number == number)).first()
