"""NWCG position codes and titles. The list is incomplete, so an unknown code is only a warning."""

import csv
import difflib
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

OTHER = "Other"
SECTIONS = (
    *("Command", "Operations", "Air Operations", "Planning"),
    *("Logistics", "Finance", "Dispatch", OTHER),
)
_LOOK_ALIKES = str.maketrans("015", "OIS")


@dataclass(frozen=True)
class Position:
    code: str
    title: str
    section: str


@cache
def catalog() -> dict[str, Position]:
    with Path(__file__).with_name("positions.csv").open(encoding="utf-8", newline="") as file:
        return {row["code"]: Position(**row) for row in csv.DictReader(file)}


def section_of(code: str) -> str:
    return catalog()[code].section if code in catalog() else OTHER


def title_of(code: str) -> str:
    return catalog()[code].title if code in catalog() else ""


def code_for(text: str) -> str | None:
    """The code that a code or a full title names, whatever its case and punctuation."""
    return _spellings().get(_squeeze(text))


@lru_cache(maxsize=1024)
def likely_codes(text: str) -> tuple[str, ...]:
    """What a misspelt code or a loose title may mean: all the equally good guesses."""
    typed = _squeeze(text)
    if len(typed) > 6:
        titles = {_squeeze(position.title): code for code, position in catalog().items()}
        begun = [title for title in titles if title.startswith(typed)]
        near = begun or difflib.get_close_matches(typed, titles, n=1, cutoff=0.75)
        return tuple(titles[title] for title in near)
    costs = {code: cost for code in catalog() if (cost := _slip(typed, code))}
    least = min(costs.values(), default=0)
    return tuple(code for code, cost in costs.items() if cost == least)


def _slip(typed: str, code: str) -> int | None:
    """1 for a look-alike or swapped letters, 2 for one letter wrong, missing or extra."""
    if typed.translate(_LOOK_ALIKES) == code.translate(_LOOK_ALIKES):
        return 1
    if len(typed) == len(code):
        wrong = sum(a != b for a, b in zip(typed, code, strict=True))
        if wrong == 2 and sorted(typed) == sorted(code):
            return 1
        return 2 if wrong == 1 else None
    short, long = sorted((typed, code), key=len)
    return 2 if any(long[:i] + long[i + 1 :] == short for i in range(len(long))) else None


@cache
def _spellings() -> dict[str, str]:
    spellings = {"ARA": "THSP-ARA"}
    for code, position in catalog().items():
        short = re.sub("/(Administration|Group)", "", position.title)
        for text in (code, position.title, short, f"{position.title} {code}"):
            spellings[_squeeze(text)] = code
    return spellings


def _squeeze(text: str) -> str:
    return re.sub(r"[\W_]+", "", text).upper()
