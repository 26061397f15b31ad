"""The shape of the `preparedness` policy section. Its TOML files explain each key."""

from datetime import time
from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, NonNegativeInt, model_validator

from workflows.engine.deadlines.policy import Schedule
from workflows.engine.policy import Entry, PolicySection
from workflows.engine.seasons import Season

LEVELS = range(1, 6)


def _rising(bounds: list[int]) -> list[int]:
    if bounds and (bounds[0] != 0 or any(a >= b for a, b in pairwise(bounds))):
        raise ValueError("must start at 0 and rise")
    return bounds


Level = Annotated[int, Field(ge=LEVELS[0], le=LEVELS[-1])]
Key = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,39}$")]
Bounds = Annotated[list[int], AfterValidator(_rising)]


class WorksheetCount(Entry):
    """A count on the worksheet, scored by band or at so many points each."""

    key: Key
    part: str
    label: str
    hint: str = ""
    bands: Bounds = Field(default_factory=list)
    points: list[NonNegativeInt] = Field(default_factory=list)
    each: NonNegativeInt = 0
    among: str = ""

    @model_validator(mode="after")
    def _scored_one_way(self) -> Self:
        if len(self.bands) != len(self.points) or bool(self.bands) == bool(self.each):
            raise ValueError("give either `each`, or as many `points` as `bands`")
        return self


class Question(Entry):
    key: Key
    label: str
    worrying: bool
    advice: str


class LevelRow(Entry):
    """A line of a table by level: in force from one level up, or with a cell for each level."""

    what: str
    who: str = ""
    from_level: Level = 1
    levels: Annotated[list[str], Field(min_length=5, max_length=5)] | None = None
    # In the drawdown table: each of these is counted apart.
    places: list[str] = Field(default_factory=list)


class Condition(Entry):
    leaving: Level
    # Shown as a checkbox, which holds 75 characters.
    text: Annotated[str, Field(max_length=75)]


class PreparednessPolicy(PolicySection):
    section = "preparedness"

    source: str
    season: Season
    daily_while: str
    due_by: time
    schedule: Schedule
    worksheet: list[WorksheetCount]
    questions: list[Question]
    level_points: Bounds
    step_down_days: NonNegativeInt
    step_down: list[Condition]
    signs: list[LevelRow]
    actions: list[LevelRow]
    drawdown: list[LevelRow]
    drawdown_area: str
    drawdown_decider: str
    national_actions: list[LevelRow]
    meanings: Annotated[list[str], Field(min_length=5, max_length=5)]
    national_source: str

    @model_validator(mode="after")
    def _worksheet_is_whole(self) -> Self:
        counts = [line.key for line in self.worksheet]
        keys = counts + [question.key for question in self.questions]
        if len(set(keys)) < len(keys):
            raise ValueError("two lines of the worksheet have the same key")
        if any(line.among and line.among not in counts for line in self.worksheet):
            raise ValueError("`among` must be the key of another line")
        if self.worksheet and len(self.level_points) != len(LEVELS):
            raise ValueError("a worksheet needs five `level_points`")
        return self
