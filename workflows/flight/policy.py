"""The shape of the `flight` section."""

from pydantic import Field

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import PolicySection


class FlightPolicy(PolicySection):
    section = "flight"

    source: str
    relay_over_minutes: int = Field(ge=1, le=240)
    position_minutes: int = Field(ge=1)
    tracking_phone: str
    manager_from_passengers: int = Field(ge=1)
    overdue: Schedule
    duty_officer_minutes: int = Field(ge=0, le=240)
    call_minutes: int = Field(ge=1, le=240)
    departure_minutes: int = Field(ge=1, le=240)
    calls: Schedule
