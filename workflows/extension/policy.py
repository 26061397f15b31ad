"""The shape of the `extension` policy section. The TOML file explains each key."""

from datetime import time
from typing import Self

from pydantic import Field, PositiveInt, model_validator

from workflows.engine.approval.policy import ChainLine as ChainLine
from workflows.engine.policy import Entry, PolicySection


class Ground(Entry):
    label: str
    needs_mitigations: bool = False


class Chains(Entry):
    single: tuple[str, ...] = Field(min_length=1)
    crew: tuple[str, ...] = Field(min_length=1)
    reassignment: tuple[str, ...] = Field(min_length=1)


class Sources(Entry):
    limits: str
    chain: str


class ExtensionPolicy(PolicySection):
    section = "extension"

    max_added_work_days: PositiveInt
    decide_by: time
    reassignment_hours: PositiveInt
    directed: tuple[str, ...]
    grounds: dict[str, Ground]
    chains: Chains
    lines: dict[str, ChainLine]
    sources: Sources

    @model_validator(mode="after")
    def _names_only_its_own_lines(self) -> Self:
        chains = (self.chains.single, self.chains.crew, self.chains.reassignment)
        stand_ins = [line.stand_in for line in self.lines.values() if line.stand_in]
        if unknown := set(self.directed).union(stand_ins, *chains) - self.lines.keys():
            raise ValueError(f"{min(unknown)!r} is not one of [extension.lines]")
        if any(len(set(chain)) < len(chain) for chain in chains):
            raise ValueError("a chain names one line twice")
        return self
