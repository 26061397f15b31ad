"""The shape of the `demob` policy section. Its national TOML file explains each key."""

from typing import Literal

from pydantic import Field

from workflows.engine.policy import Entry, PolicySection

Mark = Literal["national", "type-2-crew", "frequency", "caterer"]


class Conditions(Entry):
    origin: list[Literal["local", "neighbor", "area", "in-area", "outside"]] = Field(
        default_factory=list
    )
    hire: list[Literal["agency", "agreement", "contract", "ibpa", "eera"]] = Field(
        default_factory=list
    )
    kind: list[Literal["person", "crew", "equipment", "aircraft"]] = Field(default_factory=list)
    mark: Mark | None = None


class ReleaseClass(Conditions):
    rank: int
    label: str


class Notice(Conditions):
    text: str


class DemobPolicy(PolicySection):
    section = "demob"

    source: str
    local_units: list[str]
    classes: list[ReleaseClass]
    marks: dict[Mark, list[str]]
    notices: dict[str, Notice]
