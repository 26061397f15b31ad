"""The shape of the `ics209` policy section. The TOML files explain each setting."""

import datetime as dt
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection, Zone
from workflows.engine.seasons import Weekday

Days = Annotated[int, Field(ge=1, le=3650)]
Amount = Annotated[float, Field(gt=0)]


def _plain(time: dt.time) -> dt.time:
    if time.tzinfo:
        raise ValueError("give the time without an offset, such as 18:00:00")
    return time


ClockTime = Annotated[dt.time, Field(strict=True), AfterValidator(_plain)]


class Cutoff(Entry):
    time: ClockTime
    days_after: int = Field(ge=0, le=1)
    zone: Literal["incident"] | Zone

    @property
    def local(self) -> bool:
        return self.zone == "incident"

    def zone_for(self, incident_zone: str) -> str:
        return incident_zone if self.local else self.zone


class FilingDeadline(Cutoff):
    weekly_day: Weekday
    covers_yesterday_before: ClockTime
    initial_also: tuple[Cutoff, ...]


class StepDown(Entry):
    contained_percent: float = Field(ge=0, le=100)
    days_without_growth: Days
    under_people: int = Field(ge=1)


class Growth(Entry):
    acres: Amount
    doubling_from_acres: Amount


class Reminders(Entry):
    hours_before: float = Field(gt=0, le=12)
    evening: ClockTime
    night_ends: ClockTime
    ic_after_hours: float = Field(ge=0, le=24)
    coordinators_after_hours: float = Field(ge=0, le=24)
    schedule: Schedule
    fuel_schedule: Schedule


class Feed(Entry):
    poll_minutes: int = Field(ge=5, le=60)
    full_pass_hours: float = Field(ge=0.5, le=48)
    stale_after_minutes: int = Field(ge=10, le=1440)


class Sources(Entry):
    standard: str
    area: str
    dropped: str


class Ics209Policy(PolicySection):
    section = "ics209"

    timber_acres: Amount
    grass_acres: Amount
    timber_fuels: tuple[str, ...]
    grass_fuels: tuple[str, ...]
    teams: tuple[str, ...]
    event_qualifies: bool
    request_qualifies: bool
    daily_from_people: int = Field(ge=1)
    weekly_needs_grant: bool
    dropped_after_days: Days
    dormant_after_days: Days
    step_down: StepDown
    growth: Growth
    deadline: FilingDeadline
    reminders: Reminders
    feed: Feed
    sources: Sources

    def is_dormant(self, active_at: dt.datetime | None, now: dt.datetime) -> bool:
        return active_at is not None and now - active_at > dt.timedelta(self.dormant_after_days)
