"""The policy behind reminders."""

from datetime import time, timedelta
from typing import Annotated, Literal, cast

from pydantic import Field

from storage.engine.urgency import Urgency
from workflows.engine.policy import Entry, PolicySection

UrgencyName = Literal["life-safety", "prompt", "normal", "routine"]
Hours = Annotated[float, Field(ge=-24 * 366, le=24 * 366)]


def urgency_named(name: UrgencyName) -> Urgency:
    return Urgency[name.upper().replace("-", "_")]


def urgency_name(urgency: int) -> UrgencyName:
    return cast(UrgencyName, Urgency(urgency).name.lower().replace("_", "-"))


class Schedule(Entry):
    """When one kind of deadline reminds and escalates, in hours before it. After is negative.

    Owners are always reminded at the deadline itself, and then every `repeat_hours` until it
    backs off into the daily message.
    """

    urgency: UrgencyName = "normal"
    remind_hours_before: list[Hours] = Field(default_factory=list)
    ic_hours_before: Hours | None = None
    coordinators_hours_before: Hours | None = None
    repeat_hours: float = Field(default=4, ge=0.05, le=24 * 366)


class ReminderPolicy(PolicySection):
    section = "reminders"

    night_starts: time
    night_ends: time
    daily_at: time
    repeats_before_daily: dict[UrgencyName, Annotated[int, Field(ge=0, le=1000)]]
    gather_minutes: int = Field(ge=0, le=120)
    late_after_minutes: int = Field(ge=1, le=1440)
    all_coordinators_after_hours: float = Field(ge=0, le=720)
    acknowledged_repeats_slower_by: int = Field(ge=1, le=12)
    snooze_minutes: dict[UrgencyName, Annotated[int, Field(ge=1, le=10_080)]]
    history_days: int = Field(ge=30, le=36_600)

    @property
    def history(self) -> timedelta:
        return timedelta(days=self.history_days)
