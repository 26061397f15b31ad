"""The numbers and times in an export, as WFIGS writes them and as spreadsheets rewrite them."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from forms.engine.errors import BadInput
from forms.tables import TableRow
from workflows.ics209.columns import AMOUNTS, INSTANTS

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
_SURELY_DECIMAL_POINT = re.compile(r"\.(\d\d?|\d{4,})$")
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(\.\d{1,20})?", re.ASCII)
_PLAIN_ISO = re.compile(r"20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d(Z|\+00:00)", re.ASCII)
# West of Greenwich, January 1, 1970 begins on December 31, 1969.
_DAY_ZERO = re.compile(
    r"0(\.0+)?|25569|(1970|1969|1900|1899)[-/].*|\d\d?[-/.]\d\d?[-/.](70|69)( .*)?"
    r"|((Wed|Thu)\w*,? )?(\d\d?|[A-Za-z]+)[-/. ]\w+[-/., ]{1,2}(1970|1969|1900|1899)\b.*"
)
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_UNIX_DAY_ZERO = datetime(1970, 1, 1, tzinfo=UTC)


class Style(NamedTuple):
    """How a file as a whole is written. The defaults are WFIGS's own."""

    # 1,5 for 1.5. Otherwise 1,500 is 1500.
    decimal_comma: bool = False
    # 20/6/2026.
    days_first: bool = False
    # Some programs leave off every row's trailing blanks. Elsewhere a short row is damaged.
    short_rows: bool = False


def style_of(rows: Iterable[TableRow]) -> Style:
    total = short = commas = points = highest_first = highest_second = 0
    for row in rows:
        total, short = total + 1, short + row.short
        for text in filter(None, map(row.cells.get, AMOUNTS)):
            commas += "," in text and bool(_SURELY_DECIMAL_COMMA.fullmatch("".join(text.split())))
            points += bool(_SURELY_DECIMAL_POINT.search(text))
        for text in filter(None, map(row.cells.get, INSTANTS)):
            if (parts := _TWO_SMALL_PARTS.match(text)) and not is_placeholder(text):
                highest_first = max(highest_first, int(parts[1]))
                highest_second = max(highest_second, int(parts[2]))
    # One slip of the keyboard must not change how all the other rows are read.
    return Style(commas > points, highest_first > 12 >= highest_second, short > max(1, total // 20))


def is_placeholder(text: str) -> bool:
    """Whether this is day zero of Unix or of a spreadsheet, which exports write for no date."""
    return bool(_DAY_ZERO.fullmatch(text))


def read_amount(text: str, decimal_comma: bool = False) -> float:
    if not decimal_comma and _PLAIN_NUMBER.fullmatch(text):
        return float(text)
    plain = unicodedata.normalize("NFKC", text).lower().removesuffix("acres").removesuffix("%")
    plain = "".join(plain.split()).replace("\u2212", "-").replace("'", "").replace("’", "")
    # A spreadsheet's accounting formats write a western longitude as (116.9) or 116.9-.
    plain = re.sub(r"^\((.+)\)$|^(.+)-$", r"-\1\2", plain)
    if decimal_comma:
        plain = plain.translate(str.maketrans(",.", ".,"))
    if len(plain) > 40 or not _NUMBER.fullmatch(plain) or not re.match(r"[-+]?\.?\d", plain):
        raise BadInput("is not a number")
    return float(plain.replace(",", ""))


def read_epoch_ms(text: str) -> datetime | None:
    if len(text) == 13 and text.isdecimal() and text[0] == "1":
        return datetime.fromtimestamp(int(text[:10]), UTC)
    return None


def read_instant(text: str, days_first: bool = False, decimal_comma: bool = False) -> datetime:
    """A time with no zone is UTC, as it is throughout WFIGS."""
    # The service's own two spellings are nearly all that is ever read.
    if usual := read_epoch_ms(text):
        return usual
    if _PLAIN_ISO.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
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
