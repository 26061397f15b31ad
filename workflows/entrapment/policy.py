"""The policy behind the entrapment report."""

from typing import Annotated

from pydantic import Field

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection


class Call(Entry):
    who: str = Field(min_length=1, max_length=60)
    number: str = Field(min_length=1, max_length=40)
    detail: str = Field(default="", max_length=300)
    after_hours: list[Annotated[str, Field(min_length=1, max_length=40)]] = Field([], max_length=3)


class Period(Entry):
    hours: int = Field(ge=1, le=720)
    schedule: Schedule


class EntrapmentPolicy(PolicySection):
    section = "entrapment"

    hours: int = Field(ge=1, le=720)
    mail_to: str = Field(pattern=r"^[\w.+-]+@[\w.-]+$")
    source: str
    calls: list[Call] = Field(min_length=1, max_length=10)
    also_tell: str
    schedule: Schedule
    page_again_minutes: list[Annotated[int, Field(ge=1, le=1440)]] = Field(max_length=10)
    amendment: Period
    drill: Period
