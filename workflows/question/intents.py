"""A question as it was asked, and an intent: one thing that people ask, in many phrasings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from itertools import pairwise

from workflows.question.language import DATA, entries, read_data, split, stem, word_list
from workflows.question.rules import words_of

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY = re.compile(rf"\b(?:({'|'.join(_MONTHS)})[a-z]{{0,6}}\.? ?|(\d\d?)/)(\d\d?)(?!\d| ?days?)")
_ASKS_LEAVE = ("can", "may", "could", "ok", "okay", "allowed", "legal", "able", "fine", "enough")
_ASKS_FAULT = ("too", "violate", "violation", "illegal", "bust", "problem", "justification")


@dataclass(frozen=True)
class Intent:
    name: str
    phrasings: Sequence[str]


@cache
def shipped_phrasings() -> dict[str, tuple[str, ...]]:
    """By intent: `last-day` in `data/phrasings/assignment.toml` is `assignment.last-day`."""
    return {
        f"{file.stem}.{key}": entries(text)
        for file in sorted((DATA / "phrasings").glob("*.toml"))
        for key, text in read_data(f"phrasings/{file.name}").items()
    }


def shipped(name: str) -> tuple[str, ...]:
    """The name and its phrasings, as `Router.question` takes them."""
    return name, *shipped_phrasings()[name]


@dataclass(frozen=True)
class Question:
    text: str
    # Its words with their spelling corrected, once a matcher has read it.
    corrected: Sequence[str] = ()
    # Those of them that are in no phrasing, such as names.
    unknown: Sequence[str] = ()
    # It may be about something else, so a Yes or No could answer the wrong question.
    unsure: bool = False

    @cached_property
    def words(self) -> list[str]:
        """As typed, in lower case and with no punctuation: `ID-EIC` is `id`, `eic`."""
        return words_of(self.text)

    @cached_property
    def numbers(self) -> list[float]:
        return [float(word) for word in split(self.text) if word[0].isdecimal()]

    def mentions(self, *phrases: str) -> bool:
        """Whether it holds any of these words or phrases, with any ending or a slip."""
        wanted = [f" {' '.join(map(stem, split(phrase)))} " for phrase in phrases]
        return any(each in f" {' '.join(said)} " for said in self._readings for each in wanted)

    def number_of(self, *units: str) -> float | None:
        """The number just before one of these words: 150 in `150 acres` or `150 more acres`."""
        return next(iter(self.numbers_of(*units)), None)

    def numbers_of(self, *units: str) -> list[float]:
        wanted = {stem(word) for unit in units for word in split(unit)}
        said = [each for each in self._readings[-1] if each not in word_list("before_a_unit")]
        pairs = pairwise(said)
        return [float(word) for word, unit in pairs if word[0].isdecimal() and unit in wanted]

    def number_after(self, *labels: str) -> float | None:
        """4 in `level 4`."""
        said, wanted = self._readings[-1], set(map(stem, labels))
        pairs = pairwise(said)
        return next((float(n) for label, n in pairs if label in wanted and n[0].isdecimal()), None)

    @property
    def has_date(self) -> bool:
        """`July 3`, `7/3` or `the 3rd`, whose number is no count of anything."""
        text = self.text.lower()
        return bool(_DAY.search(text) or re.search(r"\d(?:st|nd|rd|th)\b(?! day)", text))

    def day(self, near: date) -> date | None:
        """`July 1` or `7/1`, in the year that puts it nearest."""
        found = _DAY.search(self.text.lower())
        if not found:
            return None
        month, day = _MONTHS.index(found[1]) + 1 if found[1] else int(found[2]), int(found[3])
        try:
            days = [date(near.year + shift, month, day) for shift in (-1, 0, 1)]
        except ValueError:
            return None
        return min(days, key=lambda each: abs(each - near))

    def yes_no(self, holds: bool, *cues: str) -> str:
        """`Yes. ` or `No. `, or nothing where it could be taken the wrong way.

        That is so of a question that is open, negative or either-or, or that has none of `cues`.
        """
        unclear = not word_list("not_yes_or_no").isdisjoint(self.corrected or split(self.text))
        if self.unsure or unclear or (cues and not self.mentions(*cues)):
            return ""
        return "Yes. " if holds else "No. "

    def may(self, allowed: bool) -> str:
        """`No. ` to "can I drive 12 hours", and `Yes. ` to "is 12 hours too long"."""
        if self.mentions(*_ASKS_FAULT):
            return "" if self.mentions("without") else self.yes_no(not allowed)
        return self.yes_no(allowed, *_ASKS_LEAVE)

    @cached_property
    def _readings(self) -> list[list[str]]:
        typed = split(self.text)
        return [list(map(stem, words)) for words in (typed, self.corrected or typed)]
