"""The `[rotation]` section of the policy."""

from datetime import time
from typing import Self, get_args

from pydantic import PositiveInt, model_validator

from workflows.engine.policy import PolicySection, Zone
from workflows.engine.seasons import Weekday


class RotationPolicy(PolicySection):
    section = "rotation"

    source: str
    home_area: str
    turn_day: Weekday
    turn_time: time
    zone: Zone
    turn_by: PositiveInt
    peak_months: list[int]
    areas_up_peak: PositiveInt
    areas_up_off_peak: PositiveInt
    return_within_hours: PositiveInt
    preposition_counts_hours: PositiveInt
    yearly_goal: PositiveInt
    areas: dict[str, list[str]]

    @property
    def turn_weekday(self) -> int:
        return get_args(Weekday).index(self.turn_day)

    @model_validator(mode="after")
    def _home_is_an_area(self) -> Self:
        if self.home_area and self.home_area not in self.areas:
            raise ValueError(f"home_area {self.home_area!r} is not one of [rotation.areas]")
        return self
