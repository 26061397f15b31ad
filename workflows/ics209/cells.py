"""The numbers and times in an export, as WFIGS writes them and as spreadsheets rewrite them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from forms.engine.errors import BadInput

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_HOURS_FROM_UTC = {"z": 0, "utc": 0, "gmt": 0, "edt": -4, "est": -5, "cdt": -5, "cst": -6}
_HOURS_FROM_UTC |= {"mdt": -6, "mst": -7, "pdt": -7, "pst": -8, "akdt": -8, "akst": -9, "hst": -10}
_MOMENT = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<b>\d{1,2}|[a-z]{3,9})"
    r"[-/., ]{1,2}(?P<c>\d{1,4})"
    r"(?:(?:t|,? (?:at )?)(?P<hour>\d{1,2}):?(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>[a-z]{1,4})?"
    r" ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?)?",
    re.ASCII,
)
_TWO_SMALL_PARTS = re.compile(r"(\d\d?)[-/](\d\d?)[-/]", re.ASCII)
_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e[-+]?\d\d?)?", re.ASCII)
_SURELY_DECIMAL_COMMA = re.compile(r"-?([\d.]*,(\d\d?|\d{4,})|(0|\d{4,}|\d+\.\d{3}),\d+) ?%?")
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_UNIX_DAY_ZERO = datetime(1970, 1, 1, tzinfo=UTC)


def has_decimal_commas(numbers: Iterable[str]) -> bool:
    """Whether any number shows that this file writes 1.5 as 1,5. If none does, 1,500 is 1500."""
    cells = [text for text in numbers if "," in text or "." in text]
    commas = sum(bool(_SURELY_DECIMAL_COMMA.fullmatch(text)) for text in cells if "," in text)
    # One slip of the keyboard must not change how all the other numbers are read.
    return commas > sum(bool(re.search(r"\.(\d\d?|\d{4,})$", text)) for text in cells)


def has_days_first(moments: Iterable[str]) -> bool:
    """Whether the dates show that this file writes 20/6/2026. WFIGS itself puts the month first."""
    pairs = [match.groups() for match in map(_TWO_SMALL_PARTS.match, moments) if match]
    return any(int(a) > 12 for a, _ in pairs) and not any(int(b) > 12 for _, b in pairs)


def read_amount(text: str, decimal_comma: bool = False) -> float:
    plain = unicodedata.normalize("NFKC", text).lower().removesuffix("acres").removesuffix("%")
    plain = "".join(plain.split()).replace("\u2212", "-").replace("'", "").replace("’", "")
    if decimal_comma:
        plain = plain.translate(str.maketrans(",.", ".,"))
    if len(plain) > 40 or not _NUMBER.fullmatch(plain) or not re.match(r"[-+]?\.?\d", plain):
        raise BadInput("is not a number")
    return float(plain.replace(",", ""))


def read_instant(text: str, days_first: bool = False, decimal_comma: bool = False) -> datetime:
    """A time with no zone is UTC, as it is throughout WFIGS."""
    text = " ".join(text.lower().split())
    if re.fullmatch(r"\d[.,]\d{1,7}e\+?\d+", text):
        raise BadInput("was rounded by a spreadsheet; use the export as it was downloaded")
    try:
        match = _MOMENT.fullmatch(text)
        moment = _from_parts(match, days_first) if match else _from_count(text, decimal_comma)
    except (ValueError, KeyError, OverflowError):
        raise BadInput("is not a date and time such as 2026-06-20 14:30") from None
    if not 1900 <= moment.year <= 2200:
        raise BadInput("is not in a likely year")
    # Whole seconds, so that one filing is the same instant in every spelling.
    return moment.replace(microsecond=0)


def _from_count(text: str, decimal_comma: bool) -> datetime:
    number = int(text) if text.isdecimal() else read_amount(text, decimal_comma)
    if 20_000 < number < 100_000:
        return _SPREADSHEET_DAY_ZERO + timedelta(seconds=round(number * 86_400))
    if abs(number) < 1e8:
        raise ValueError(text)
    return _UNIX_DAY_ZERO + timedelta(seconds=number / 1000 if abs(number) > 1e10 else number)


def _from_parts(match: re.Match[str], days_first: bool) -> datetime:
    a, b, c = match["a"], match["b"], match["c"]
    if len(a) == 4 and a.isdigit():
        year, month, day = a, b, c
    elif b.isalpha() or (a.isdigit() and (days_first or match["mark"] == ".")):
        day, month, year = a, b, c
    else:
        month, day, year = a, b, c
    hour = int(match["hour"] or 0)
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    if not match["sign"]:
        offset = timedelta(hours=_HOURS_FROM_UTC[match["zone"] or "z"])
    clock = datetime(
        int(year) + (2000 if len(year) == 2 else 0),
        _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month),
        int(day),
        hour,
        int(match["minute"] or 0),
        int(match["second"] or 0),
        tzinfo=UTC,
    )
    return clock + offset if match["sign"] == "-" else clock - offset
