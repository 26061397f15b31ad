"""The shape of the `fatigue` policy section. The TOML files explain each key."""

from datetime import time

from pydantic import PositiveFloat, PositiveInt

from workflows.engine.policy import Entry, PolicySection


class Sources(Entry):
    all: str
    work_rest: str
    driving: str
    home_unit: str
    home_by: str
    night: str


class FatiguePolicy(PolicySection):
    section = "fatigue"

    work_per_rest_hour: PositiveFloat
    max_shift_hours: PositiveFloat
    max_driving_hours: PositiveFloat
    off_before_driving_hours: PositiveFloat
    home_by: time
    morning: time
    avoid_night_mobilization: bool
    sign_within_hours: PositiveInt
    home_days_off: PositiveInt
    home_period_days: PositiveInt
    home_period_days_by_agency: dict[str, PositiveInt]
    sources: Sources

    def home_period(self, agency: str) -> int:
        return self.home_period_days_by_agency.get(agency, self.home_period_days)
