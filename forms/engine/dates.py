"""Days as people type them: `7/4`, `4 Jul`, `Sat Jul 4, 2026`, `2026-07-04`, `yesterday`."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from forms.engine.errors import BadInput
from forms.engine.wording import shorten, show_day

Lean = Literal["nearest", "past", "future"]

MAX_LENGTH = 80
YEARS_BACK, YEARS_AHEAD = 30, 10
# A day this near is meant even on the wrong side of today: `7/4` typed on 3 July for something
# past is a slip for the form to point out, not a date last year.
_NEAR = timedelta(days=45)

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_RELATIVE = {"yesterday": -1, "today": 0, "tonight": 0, "tomorrow": 1}
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_NAME = r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_SHAPES = [
    re.compile(shape, re.ASCII)
    for shape in (
        r"(?P<year>\d{4})[-/.](?P<month>\d{1,2})[-/.](?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>\d{{1,2}})[-/.](?P<day>\d{{1,2}})(?:[-/. ]{_YEAR})?",
        rf"{_DAY}[-/ ]?(?:of )?{_NAME}(?:[-/ ]?{_YEAR})?",
        rf"{_NAME}[-/ ]?{_DAY}(?:[-/ ]{_YEAR})?",
    )
]


@dataclass(frozen=True)
class TypedDay:
    """The parts of a day that were typed, before today fills in the rest."""

    month: int | None = None
    day: int = 0
    year: int | None = None
    weekday: int | None = None
    from_today: int | None = None


def tidy(text: str, what: str) -> str:
    """Lower case with single spaces, and without what phones and word processors slip in."""
    if len(text) > MAX_LENGTH and len(text := text.strip()) > MAX_LENGTH:
        raise BadInput(f"That is too long for {what}: {MAX_LENGTH} characters at most.")
    text = unicodedata.normalize("NFKC", text).lower()
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    text = re.sub("[\u2010-\u2015\u2212]", "-", text).replace(",", " ").replace("@", " ")
    return " ".join(word for word in text.split() if word not in ("at", "on", "the")).rstrip(".")


def quoted(text: str) -> str:
    return f"“{shorten(' '.join(text.split()), 40)}”"


def match_day(text: str) -> TypedDay | None:
    """The parts of tidied text, or None when it is not shaped like a day."""
    if text in _RELATIVE:
        return TypedDay(from_today=_RELATIVE[text])
    first, _, rest = text.partition(" ")
    weekday = _position(first.rstrip("."), _WEEKDAYS)
    if weekday is not None:
        if not rest:
            return TypedDay(weekday=weekday)
        text = rest
    for shape in _SHAPES:
        if not (found := shape.fullmatch(text)):
            continue
        if found["month"].isdigit():
            month = int(found["month"])
        elif (position := _position(found["month"], _MONTHS)) is not None:
            month = position + 1
        else:
            continue
        digits = found["year"]
        year = int(digits if len(digits) == 4 else f"20{digits}") if digits else None
        return TypedDay(month, int(found["day"]), year, weekday)
    return None


def _position(word: str, names: tuple[str, ...]) -> int | None:
    found = (at for at, name in enumerate(names) if len(word) >= 3 and name.startswith(word))
    return next(found, None)


def resolve_day(typed: TypedDay, today: date, lean: Lean) -> date:
    if typed.from_today is not None:
        return today + timedelta(days=typed.from_today)
    if typed.month is None:
        week = [today + timedelta(days=ahead) for ahead in range(-6, 7)]
        return _pick([day for day in week if day.weekday() == typed.weekday], today, lean)
    options = _days_that_exist(typed.month, typed.day, typed.year, today)
    nearest = _pick(options, today, "nearest")
    # What we printed ourselves names its weekday, and must read back whichever way the field leans.
    if abs(nearest - today) <= _NEAR or nearest.weekday() == typed.weekday:
        day = nearest
    else:
        day = _pick(options, today, lean)
    if typed.weekday not in (None, day.weekday()):
        meant = resolve_day(TypedDay(weekday=typed.weekday), day, "nearest")
        raise BadInput(
            f"{day:%b} {day.day}, {day.year} is a {day:%A}, not a {meant:%A}. "
            f"Type {show_day(day, year=True)} or {show_day(meant, year=True)}."
        )
    return day


def _days_that_exist(month: int, day: int, year: int | None, today: date) -> list[date]:
    earliest, latest = today.year - YEARS_BACK, today.year + YEARS_AHEAD
    if year is not None and not earliest <= year <= latest:
        raise BadInput(f"The year {year} is out of range. Use {earliest} to {latest}.")
    if not 1 <= month <= 12:
        raise BadInput(f"There is no month {month}. Put the month first, as in 7/4, or type 4 Jul.")
    found = []
    for option in [year] if year else range(today.year - 1, today.year + 2):
        try:
            found.append(date(option, month, day))
        except ValueError:
            continue
    if not found:
        raise BadInput(f"{_MONTHS[month - 1].title()} {year or today.year} has no day {day}.")
    return found


def _pick(options: list[date], today: date, lean: Lean) -> date:
    def distance(day: date) -> tuple[bool, timedelta]:
        wrong_side = {"past": day > today, "future": day < today, "nearest": False}[lean]
        return wrong_side, abs(day - today)

    return min(options, key=distance)
