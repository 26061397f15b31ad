"""The `[rotation]` section of the policy."""

from datetime import time
from typing import Literal, get_args

from pydantic import PositiveInt

from workflows.policy import Section, Zone

Weekday = Literal["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]


class RotationPolicy(Section):
    section = "rotation"

    source: str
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
