"""The shape of `buying.toml`."""

from pydantic import NonNegativeInt, PositiveFloat, PositiveInt

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import PolicySection


class BuyingPolicy(PolicySection):
    section = "buying"

    source: str
    on_call_days: PositiveInt
    also_told: NonNegativeInt
    tell_within_hours: PositiveFloat
    schedule: Schedule
