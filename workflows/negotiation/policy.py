"""The shape of `negotiation.toml`."""

from pydantic import Field

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection


class Parties(Entry):
    """Who sits across from the IC."""

    counterpart: str
    administrator: bool
    area: bool
    rated: bool


class NegotiationPolicy(PolicySection):
    section = "negotiation"

    source: str
    functions: list[str] = Field(min_length=1, max_length=20)
    area_approves_every_roster: bool
    area_only_advises: tuple[str, ...]
    step_hours: float = Field(gt=0, le=24 * 14)
    schedule: Schedule
    purposes: dict[str, Parties]
