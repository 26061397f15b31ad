"""The shape of the `answers` policy section. Its TOML file explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from workflows.engine.policy import Entry, PolicySection
from workflows.question.intents import Question

Sentence = Annotated[str, Field(min_length=1, max_length=500)]
Quantity = Literal["people", "hours", "level"]


class Case(Entry):
    say: Sentence
    mentions: tuple[str, ...] = ()
    at_least: dict[Quantity, float] = Field(default_factory=dict)
    under: dict[Quantity, float] = Field(default_factory=dict)
    required: bool | None = None
    allowed: bool | None = None

    def fits(self, question: Question) -> bool:
        given = _quantities(question)
        return (
            (not self.mentions or question.mentions(*self.mentions))
            and all(name in given and given[name] >= n for name, n in self.at_least.items())
            and all(name in given and given[name] < n for name, n in self.under.items())
        )

    def sentence(self, question: Question) -> str:
        if self.required is not None and question.mentions("need", "require", "must", "have to"):
            return question.yes_no(self.required) + self.say
        return self.say if self.allowed is None else question.may(self.allowed) + self.say


class RuleAnswer(Entry):
    asked: str = Field(min_length=1, max_length=5000)
    say: Sentence
    source: Sentence
    cases: tuple[Case, ...] = ()
    request: str = ""
    timer: str = ""

    def sentence(self, question: Question) -> str:
        return next((c.sentence(question) for c in self.cases if c.fits(question)), self.say)


class AnswersPolicy(PolicySection):
    section = "answers"

    rules: dict[Annotated[str, Field(pattern=r"^[\w-]{1,60}$")], RuleAnswer]


def _quantities(question: Question) -> dict[Quantity, float]:
    days = question.number_of("days")
    found: dict[Quantity, float | None] = {
        "people": question.number_of("people", "person", "personnel", "firefighters", "folks")
        or question.number_after("feed", "feeding"),
        "hours": question.number_of("hours") or (days and days * 24),
        "level": question.number_after("level", "pl"),
    }
    return {name: number for name, number in found.items() if number is not None}
