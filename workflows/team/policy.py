"""The shape of the `team` policy section. The TOML files explain each key."""

from datetime import time
from typing import Literal

from pydantic import PositiveInt

from workflows.policy import Entry, Section

Kind = Literal["cimt", "type3", "all-hazard", "nimo"]


class Sources(Entry):
    time: str
    encouraged: str


class TeamPolicy(Section):
    section = "team"

    unavailable_from_days: PositiveInt
    unavailable_days: PositiveInt
    encouraged_only: tuple[Kind, ...]
    preposition_nmac_days: PositiveInt
    morning_ends: time
    closeout_notice_days: PositiveInt
    remind_at: time
    sources: Sources
