"""The parts of a declared request. docs/running/requests.md explains each key."""

import re
from datetime import time
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from forms.engine.dates import Lean
from storage.engine.incident import Role
from workflows.engine.deadlines.policy import Hours, Schedule
from workflows.engine.policy import Entry, Zone

FieldType = Literal[
    "text",
    "paragraph",
    "whole",
    "number",
    "day",
    "time",
    "yes-no",
    "choice",
    "choices",
    "person",
    "coordinates",
    "tfr-point",
    "tfr-corners",
]
Key = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_-]{0,39}$")]
Label = Annotated[str, Field(min_length=1, max_length=150)]
# As much as Slack shows of an option.
Short = Annotated[str, Field(min_length=1, max_length=75)]
Sentences = Annotated[str, Field(max_length=600)]


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _as_comparison(value: Any) -> Any:
    return value if isinstance(value, dict) else {"one_of": value}


def _as_options(value: Any) -> Any:
    return {str(each): str(each) for each in value} if isinstance(value, list) else value


def _as_recipient(value: Any) -> Any:
    return {"who": value} if isinstance(value, str) else value


def _time_of_day(value: Any) -> Any:
    """Pydantic would read 1530 as that many seconds past midnight."""
    if value is not None and not re.fullmatch(r"\d\d:\d\d(:\d\d)?", str(value)):
        raise ValueError("write a time of day as 15:30:00")
    return value


Literals = Annotated[list[bool | float | str], BeforeValidator(_as_list)]


class Comparison(Entry):
    """Of one answer. Every part that is given must hold."""

    one_of: Literals = Field(default_factory=list)
    none_of: Literals = Field(default_factory=list)
    at_least: float | None = None
    at_most: float | None = None
    # The time given is less than this long after the request is submitted.
    within_hours: Hours | None = None


# Field key to comparison. All must hold.
Condition = dict[str, Annotated[Comparison, BeforeValidator(_as_comparison)]]


class Conditional(Entry):
    when: Condition = Field(default_factory=dict)


class FieldEntry(Conditional):
    key: Key
    label: Label
    type: FieldType = "text"
    hint: Sentences = ""
    optional: bool = False
    options: Annotated[dict[Short, Short], BeforeValidator(_as_options)] = Field(
        default_factory=dict, max_length=100
    )
    least: float = 0
    most: float = 1_000_000_000
    # Which day "0900" or "7/4" means.
    lean: Lean = "nearest"
    # Begins a new page with this title.
    step: Annotated[str, Field(max_length=75)] = ""


class CheckEntry(Conditional):
    level: Literal["note", "warn", "block"] = "note"
    say: Sentences = ""
    # The field that it is shown beside, and that a named check reads.
    field: str = ""
    use: Literal["first-meal", "clockwise"] | None = None
    hours: Hours = 0


class ApproverEntry(Conditional):
    title: Short
    role: Role | None = None
    appointed: bool = False
    in_writing: bool = False


class RecipientEntry(Conditional):
    who: str


Recipient = Annotated[RecipientEntry, BeforeValidator(_as_recipient)]


class DeadlineEntry(Conditional):
    title: Label
    owner: str = "coordinators"
    phone: Annotated[str, Field(max_length=30)] = ""
    # The field that it counts from. Without one, it counts from when the request takes effect.
    start: str = ""
    hours: Hours = 0
    at: Annotated[time | None, BeforeValidator(_time_of_day)] = None
    zone: Zone | None = None
    daily: bool = False
    until: str = ""
    # Stays done when the request is corrected.
    once: bool = False
    # Whether a publication sets the time. If not, it is shown as a default.
    published: bool = False
    schedule: Schedule = Schedule(coordinators_hours_before=0)
