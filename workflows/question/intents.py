"""A question as it was asked, and an intent: one thing that people ask, in many phrasings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from workflows.question.rules import words_of


@dataclass(frozen=True)
class Intent:
    name: str
    phrasings: Sequence[str]


@dataclass(frozen=True)
class Question:
    text: str

    @cached_property
    def words(self) -> list[str]:
        """Lower case, with no punctuation: `ID-EIC` is `id`, `eic`."""
        return words_of(self.text)

    @cached_property
    def numbers(self) -> list[float]:
        return [float(each) for each in re.findall(r"\d{1,9}(?:\.\d+)?", self.text)]

    def mentions(self, *phrases: str) -> bool:
        """Whether it holds any of these words or phrases."""
        said = f" {' '.join(self.words)} "
        return any(f" {' '.join(words_of(phrase))} " in said for phrase in phrases)

    def number_of(self, *units: str) -> float | None:
        """The number just before one of these words: 150 in `150 acres`."""
        found = re.search(rf"(\d{{1,9}}(?:\.\d+)?)\s*(?:{'|'.join(units)})\b", self.text.lower())
        return float(found[1]) if found else None
