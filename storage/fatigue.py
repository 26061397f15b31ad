"""Fatigue checks, each with its findings and any justification written for it."""

from datetime import date, datetime

from sqlmodel import Field

from storage.engine.base import Record, json_field


class FatigueCheck(Record, table=True):
    checker_id: str
    checked_at: datetime
    # Each is [label, value], as entered.
    facts: list[list[str]] = json_field(list)
    # Each is [level, reason, source], as the policy stood that day.
    findings: list[list[str]] = json_field(list)

    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    person_id: str | None = None
    name: str = ""
    day: date | None = None
    why: str = ""
    mitigation: str = ""
