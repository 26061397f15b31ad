"""The shape of one timer's entry."""

from datetime import time
from typing import Annotated, Self

from pydantic import Field, model_validator

from workflows.engine.deadlines.policy import Hours, Schedule
from workflows.engine.policy import Entry, PolicySection, Zone
from workflows.engine.seasons import Season


class Rule(Entry):
    title: str = Field(min_length=1, max_length=150)
    card_title: str = Field(default="", max_length=150)
    source: str = Field(min_length=1, max_length=500)
    what: str = Field(default="", max_length=100)
    when: str = Field(default="When", min_length=1, max_length=100)
    hours: Hours | None = None
    at: time | None = None
    zone: Zone | None = None
    daily: bool = False
    season: Season | None = None
    confirm_hours: float | None = Field(default=None, ge=1, le=8784)
    duty_officer_minutes: int | None = Field(default=None, ge=0, le=1440)
    caveat: str = Field(default="", max_length=500)
    schedule: Schedule = Schedule(remind_hours_before=[1], coordinators_hours_before=0)

    @model_validator(mode="after")
    def _one_way_to_be_due(self) -> Self:
        if (self.hours is None) == (self.at is None):
            raise ValueError("give either `hours` or `at`")
        if self.at is None and (self.daily or self.season):
            raise ValueError("`daily` and `season` need `at`")
        if self.confirm_hours and (self.hours or 0) / self.confirm_hours > 30:
            raise ValueError("`confirm_hours` would ask for more than 30 confirmations")
        return self


class ClockPolicy(PolicySection):
    section = "clock"

    kinds: dict[Annotated[str, Field(pattern=r"^[\w-]{1,60}$")], Rule]
