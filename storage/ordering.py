"""The center's own place among its neighbors, and withdrawals from the neighborhood."""

from datetime import datetime

from sqlmodel import Field, Session, col, select

from storage.engine.base import Record, json_field


class Neighborhood(Record, table=True):
    """One row at most."""

    center: str
    # Both are empty when the center is one of the policy's.
    gacc: str = ""
    neighbors: list[str] = json_field(list)


class Withdrawal(Record, table=True):
    # A center's key, or `*` for the whole area.
    center: str
    approved_by: str
    reason: str
    at: datetime
    recorder_id: str
    ended_at: datetime | None = Field(default=None, index=True)


def own_neighborhood(session: Session) -> Neighborhood | None:
    return session.exec(select(Neighborhood).limit(1)).first()


def withdrawals_in_force(session: Session) -> list[Withdrawal]:
    query = select(Withdrawal).where(col(Withdrawal.ended_at).is_(None))
    return list(session.exec(query.order_by(col(Withdrawal.id))))
