"""Flight schedules."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlmodel import Field, col, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field


class FlightState(StrEnum):
    OPEN = "open"
    ARRIVED = "arrived"
    CANCELED = "canceled"


class Flight(Record, table=True):
    incident_id: int | None = Field(default=None, foreign_key="incident.id", index=True)
    # The center's, since a flight may cross several.
    zone: str
    filer_id: str = Field(index=True)
    filed_at: datetime
    state: FlightState = enum_field(FlightState, default=FlightState.OPEN, index=True)
    # The schedule as planned, and apart from it the actual times and revised ETAs.
    answers: dict[str, Any] = json_field(dict)
    times: dict[str, Any] = json_field(dict)
    # None for whichever coordinator is on duty.
    dispatcher_id: str | None = None
    duty_officer_id: str | None = None
    # What the GACC is taken to know before any call, and then each call to it.
    as_filed: dict[str, Any] = json_field(dict)
    relays: list[dict[str, Any]] = json_field(list)
    # Rises with each change, so that a call is logged only for the news its button showed.
    version: int = 1


def all_flights() -> SelectOfScalar[Flight]:
    return select(Flight).order_by(col(Flight.id))


def flights_on(incident_id: int) -> SelectOfScalar[Flight]:
    return all_flights().where(Flight.incident_id == incident_id)
