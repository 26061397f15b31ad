"""The shape of the `fire` section."""

from typing import Literal

from pydantic import Field

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import PolicySection


class FirePolicy(PolicySection):
    section = "fire"

    source: str
    # Blank where the center makes no such call.
    state_office: str = Field(max_length=100)
    county_office: str = Field(max_length=100)
    boundary_nm: float = Field(ge=0, le=500)
    call_minutes: int = Field(ge=1, le=1440)
    schedule: Schedule
    same_fire_nm: float = Field(ge=0, le=100)
    same_fire_days: int = Field(ge=0, le=366)
    far_off_nm: float = Field(ge=0, le=10_000)
    board_hours: int = Field(ge=0, le=720)
    border_source: str
    border_lines: list[Literal["area", "dispatch"]] = Field(min_length=1)
    border_burning_periods: int = Field(ge=1, le=14)
    gacc: str = Field(max_length=60)
