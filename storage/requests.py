"""Declared requests. Every kind shares this one table."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field
from storage.engine.incident import Incident


class RequestState(StrEnum):
    WAITING = "waiting"
    OPEN = "open"
    DONE = "done"
    DENIED = "denied"
    WITHDRAWN = "withdrawn"


class MailState(StrEnum):
    SENDING = "sending"
    SENT = "sent"
    FAILED = "failed"


class Request(Record, table=True):
    kind: str
    # The kind's policy entry when the request began. Later policy never rewrites a request.
    declared: dict[str, Any] = json_field(dict)
    answers: dict[str, Any] = json_field(dict)
    # Rises with each correction.
    version: int = 1
    state: RequestState = enum_field(RequestState, default=RequestState.OPEN, index=True)
    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    zone: str
    requester_id: str = Field(index=True)
    # When this version was submitted.
    filed_at: datetime
    # The approval that this version needs, if it needs one.
    approval_id: int | None = None
    # When this version took effect: at once, or on approval.
    started_at: datetime | None = None
    # Each task that is done, by its name: `by` whom and `at` what time.
    done: dict[str, dict[str, str]] = json_field(dict)
    # Everyone who has been sent it, and so must hear if it changes.
    told: list[str] = json_field(list)
    mail: MailState | None = enum_field(MailState, default=None)
    # Counts its letters, so that one that has been overtaken is not sent.
    mail_number: int = 0

    @property
    def is_live(self) -> bool:
        return self.state in (RequestState.WAITING, RequestState.OPEN)


def all_requests() -> SelectOfScalar[Request]:
    """Newest first."""
    return select(Request).order_by(col(Request.id).desc())


def live_requests() -> SelectOfScalar[Request]:
    """Waiting or open, but for those on an incident that has been closed out."""
    running = select(Incident.id).where(col(Incident.closed_at).is_(None))
    return all_requests().where(
        col(Request.state).in_([RequestState.WAITING, RequestState.OPEN]),
        or_(col(Request.incident_id).is_(None), col(Request.incident_id).in_(running)),
    )
