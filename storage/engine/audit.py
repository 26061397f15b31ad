"""Who did what, and when. Entries are only ever added."""

from datetime import datetime

from sqlmodel import Field, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record


class AuditEntry(Record, table=True):
    at: datetime
    # None when mobdesk itself acted.
    actor_id: str | None
    about: str = Field(index=True)
    incident_id: int | None = Field(default=None, index=True)
    what: str


def history_of(subject: str) -> SelectOfScalar[AuditEntry]:
    """Newest first."""
    query = select(AuditEntry).where(AuditEntry.about == subject)
    return query.order_by(col(AuditEntry.id).desc())
