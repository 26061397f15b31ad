"""The center's own choices, made in Slack. One row."""

from typing import Any

from sqlmodel import JSON, Field, Session

from storage.engine.base import Record, by_id


class Setup(Record, table=True):
    area: str | None = None
    zone: str = "America/Denver"
    channel: str | None = None
    on_duty_id: str | None = None
    # The top layer of policy, by dotted key. Replace it whole: a change inside is not noticed.
    settings: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    checklist_hidden: bool | None = None


def current_setup(session: Session) -> Setup:
    """The row, or before first use an unsaved one with the defaults."""
    return by_id(session, Setup, 1) or Setup(id=1)
