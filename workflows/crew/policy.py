"""The shape of the `crew` policy section. The comments in its TOML file explain each key."""

from datetime import time
from typing import Self

from pydantic import NonNegativeInt, PositiveInt, model_validator

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection
from workflows.engine.seasons import Season


class Weights(Entry):
    source: str
    pack: PositiveInt
    web_gear: PositiveInt
    crew: PositiveInt


class CrewPolicy(PolicySection):
    section = "crew"

    source: str
    season: Season
    post_by: time
    posting_schedule: Schedule
    fill_minutes: PositiveInt
    answer_minutes: PositiveInt
    order_schedule: Schedule
    minimum: PositiveInt
    maximum: PositiveInt
    squad_bosses: NonNegativeInt
    ict5s: NonNegativeInt
    sawyers: NonNegativeInt
    vehicles: NonNegativeInt
    saws: NonNegativeInt
    turn: PositiveInt
    confirm_hours: PositiveInt
    confirm_schedule: Schedule
    weights: Weights

    @model_validator(mode="after")
    def _sizes_in_order(self) -> Self:
        if self.minimum > self.maximum:
            raise ValueError("minimum is above maximum")
        return self
