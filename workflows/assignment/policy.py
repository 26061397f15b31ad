"""The shape of the `assignment` policy section. The TOML files explain each key."""

from datetime import time
from typing import Literal

from pydantic import NonNegativeInt, PositiveInt

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection

Employment = Literal["federal", "state", "ad", "contractor"]
Weekday = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


class Agency(Entry):
    name: str
    also: tuple[str, ...] = ()
    employment: Employment = "federal"
    leave_code: str = ""
    days_off_after: PositiveInt | None = None


class ReleaseNotice(Entry):
    hours: NonNegativeInt
    from_level: NonNegativeInt
    released_at: time
    to: str
    phone: str
    schedule: Schedule
    source: str


class Sources(Entry):
    length: str
    extension: str
    days_off: str
    days_off_long: str
    remote: str
    pay: str
    ready_reserve: str


class AssignmentPolicy(PolicySection):
    section = "assignment"

    standard_days: PositiveInt
    max_days: PositiveInt
    max_days_without_rest: PositiveInt
    rest_days: tuple[PositiveInt, ...]
    days_off_after: PositiveInt
    days_off_after_long: PositiveInt
    days_off_by_agency: bool
    ready_reserve_days: PositiveInt
    workdays: tuple[Weekday, ...]
    prompt_days: PositiveInt
    remind_at: time
    decide: Schedule
    past_last_day: Schedule
    agencies: dict[str, Agency]
    release_notice: ReleaseNotice
    sources: Sources
