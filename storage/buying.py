"""The buying team rotation, as each change to it left it."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Session, col, select

from storage.engine.base import Record, enum_field, json_field


class BuyingEvent(StrEnum):
    ENTERED = "entered"
    ORDERED = "ordered"
    PASSED = "passed"


class BuyingChange(Record, table=True):
    event: BuyingEvent = enum_field(BuyingEvent)
    at: datetime
    # The rotation from then on, with the team on call first.
    line: list[str] = json_field(list)
    note: str = ""
    undone_at: datetime | None = None


def latest_changes(session: Session, most: int = 1) -> list[BuyingChange]:
    """Those that stand, newest first."""
    query = select(BuyingChange).where(col(BuyingChange.undone_at).is_(None))
    return list(session.exec(query.order_by(col(BuyingChange.id).desc()).limit(most)))
