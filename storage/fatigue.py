"""Fatigue checks, each with its findings and any justification written for it."""

from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from sqlmodel import Field

from storage.engine.base import Record
from storage.engine.forgiving import list_field


class Level(StrEnum):
    # Allowed as an exception, with the IC's or agency administrator's written justification.
    JUSTIFY = "justify"
    # No justification makes it allowed.
    BROKEN = "broken"
    ADVICE = "advice"


class Finding(NamedTuple):
    level: Level
    reason: str
    source: str


class FatigueCheck(Record, table=True):
    checker_id: str
    checked_at: datetime
    # Each question with its answer, and the findings as the policy stood that day.
    facts: list[tuple[str, str]] = list_field(tuple[str, str])
    findings: list[Finding] = list_field(Finding)

    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    person_id: str | None = None
    name: str = ""
    day: date | None = None
    why: str = ""
    mitigation: str = ""
