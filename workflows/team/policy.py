"""The shape of the `team` policy section. The TOML files explain each key."""

from datetime import time
from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, model_validator

from workflows.engine.approval.policy import ChainLine
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection

TeamKind = Literal["cimt", "type3", "all-hazard", "nimo"]


class Chains(Entry):
    wildfire: tuple[str, ...] = Field(min_length=1)
    all_hazard: tuple[str, ...] = Field(min_length=1)


class NmacSupport(Entry):
    line: str
    kinds: tuple[TeamKind, ...]
    answer_hours: PositiveFloat = 1


class Sources(Entry):
    chain: str
    all_hazard_chain: str
    nmac_support: str
    rationale: str
    concurrence: str
    time: str
    encouraged: str


class TeamPolicy(PolicySection):
    section = "team"

    unavailable_from_days: PositiveInt
    unavailable_days: PositiveInt
    encouraged_only: tuple[TeamKind, ...]
    preposition_nmac_days: PositiveInt
    morning_ends: time
    closeout_notice_days: PositiveInt
    remind_at: time
    schedule: Schedule
    chains: Chains
    lines: dict[str, ChainLine]
    nmac_support: NmacSupport
    sources: Sources

    @model_validator(mode="after")
    def _names_only_its_own_lines(self) -> Self:
        named = {*self.chains.wildfire, *self.chains.all_hazard, self.nmac_support.line}
        if unknown := named - self.lines.keys():
            raise ValueError(f"{min(unknown)!r} is not one of [team.lines]")
        return self
