"""The handover note, and what each calendar was last given so that the next file corrects it."""

from datetime import datetime
from typing import Any

from sqlmodel import Field

from storage.engine.base import Record, json_field


class CalendarExport(Record, table=True):
    person_id: str = Field(unique=True)
    sequence: int = 0
    # By uid.
    events: dict[str, Any] = json_field(dict)


class HandoverNote(Record, table=True):
    """The newest is on the board. An empty one takes the note down."""

    text: str
    author_id: str
    written_at: datetime
