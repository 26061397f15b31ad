"""Days as people type them: `7/4`, `Sat Jul 4, 2026`, `2026-07-04`, `the 8th`, `last monday`.

dateutil reads ISO dates and the names of months and weekdays. Which number is the day is settled
here, since dateutil takes `13/4` for April 13 and `Jul 45` for the year 2045.
"""

import calendar
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Literal

from dateutil.parser import isoparse, parserinfo
from dateutil.rrule import MONTHLY, rrule

from forms.engine.errors import BadInput
from forms.engine.wording import shorten, show_date, show_day

Lean = Literal["nearest", "past", "future"]

MAX_LENGTH = 80
YEARS_BACK, YEARS_AHEAD = 30, 10
# A day this near is meant even on the wrong side of today: `7/4` typed on 3 July for something
# past is a slip for the form to point out, not a date last year.
_NEAR = timedelta(days=45)
_CLEARLY_NEARER = timedelta(days=10)

_RELATIVE = {"yesterday": -1, "today": 0, "tonight": 0, "tomorrow": 1}
_NAMES = parserinfo()
_SHORT_WEEKDAYS = {"tues": "tue", "weds": "wed", "thur": "thu", "thurs": "thu"}
_SIDES: dict[str, Lean] = {"last": "past", "next": "future"}
_ISO = re.compile(r"\d{4}-\d\d-\d\d|\d{8}", re.ASCII)
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"
_NAME = r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_SHAPES = [
    re.compile(shape, re.ASCII)
    for shape in (
        r"(?P<year>\d{4})[-/.](?P<month>\d{1,2})[-/.](?P<day>\d{1,2})",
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
    # The `last` of `last monday`.
    side: Lean | None = None

    @property
    def is_any_week(self) -> bool:
        """A bare weekday."""
        return self == TypedDay(weekday=self.weekday)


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
    if ago := re.fullmatch(r"(\d{1,3}) days? ago", text, re.ASCII):
        return TypedDay(from_today=-int(ago[1]))
    first, _, rest = text.partition(" ")
    if first in _SIDES and (weekday := _weekday(rest)) is not None:
        return TypedDay(weekday=weekday, side=_SIDES[first])
    weekday = _weekday(first)
    if weekday is not None:
        if not rest:
            return TypedDay(weekday=weekday)
        text = rest
    if ordinal := re.fullmatch(r"([1-9]|[12]\d|3[01])(?:st|nd|rd|th)", text, re.ASCII):
        return TypedDay(day=int(ordinal[1]), weekday=weekday)
    if re.fullmatch(r"[a-z.]+ \d\d?-\d\d?", text):
        # `Jul 16-18` is how we show three days, and is not a day in 2018.
        return None
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            iso = isoparse(text)
            return TypedDay(iso.month, iso.day, iso.year, weekday)
    for shape in _SHAPES:
        if not (found := shape.fullmatch(text)):
            continue
        month = int(found["month"]) if found["month"].isdigit() else _NAMES.month(found["month"])
        if month is None:
            continue
        digits = found["year"]
        year = int(digits if len(digits) == 4 else f"20{digits}") if digits else None
        return TypedDay(month, int(found["day"]), year, weekday)
    return None


def _weekday(word: str) -> int | None:
    word = word.rstrip(".")
    return _NAMES.weekday(_SHORT_WEEKDAYS.get(word, word))


def resolve_day(typed: TypedDay, today: date, lean: Lean) -> date:
    if typed.from_today is not None:
        return today + timedelta(days=typed.from_today)
    if typed.month is None and not typed.day:
        week = [today + timedelta(days=ahead) for ahead in range(-7, 8) if ahead or not typed.side]
        options = [day for day in week if day.weekday() == typed.weekday]
        return _pick(options, today, typed.side or lean)
    if typed.month is None:
        options = _in_months_around(typed.day, today, lean)
    else:
        options = _days_that_exist(typed.month, typed.day, typed.year, today)
    nearest = _pick(options, today, "nearest")
    near = typed.month and abs(nearest - today) <= _NEAR
    # What we printed ourselves names its weekday, and must read back whichever way the field leans.
    day = nearest if near or nearest.weekday() == typed.weekday else _pick(options, today, lean)
    if typed.weekday not in (None, day.weekday()):
        meant = resolve_day(TypedDay(weekday=typed.weekday), day, "nearest")
        raise BadInput(
            f"{day:%b} {day.day}, {day.year} is a {day:%A}, not a {meant:%A}. "
            f"Type {show_day(day, year=True)} or {show_day(meant, year=True)}."
        )
    return day


def _in_months_around(day: int, today: date, lean: Lean) -> list[date]:
    """What `the 8th` could be. With nothing to choose the month by, it must be clearly nearer."""
    start = datetime.combine(today - timedelta(days=62), time())
    options = [each.date() for each in rrule(MONTHLY, start, bymonthday=day, count=6)]
    one, other = sorted(options, key=lambda each: abs(each - today))[:2]
    if lean == "nearest" and abs(one - today) > _CLEARLY_NEARER:
        raise BadInput(f"Which month? Type {show_date(one)} or {show_date(other)}.")
    return options


def _days_that_exist(month: int, day: int, year: int | None, today: date) -> list[date]:
    earliest, latest = today.year - YEARS_BACK, today.year + YEARS_AHEAD
    if year is not None and not earliest <= year <= latest:
        raise BadInput(f"The year {year} is out of range. Use {earliest} to {latest}.")
    if not 1 <= month <= 12:
        raise BadInput(f"There is no month {month}. Put the month first, as in 7/4, or type Jul 4.")
    found = []
    for option in [year] if year else range(today.year - 1, today.year + 2):
        try:
            found.append(date(option, month, day))
        except ValueError:
            continue
    if not found:
        raise BadInput(f"{calendar.month_name[month]} {year or today.year} has no day {day}.")
    return found


def _pick(options: list[date], today: date, lean: Lean) -> date:
    def distance(day: date) -> tuple[bool, timedelta]:
        wrong_side = {"past": day > today, "future": day < today, "nearest": False}[lean]
        return wrong_side, abs(day - today)

    return min(options, key=distance)
