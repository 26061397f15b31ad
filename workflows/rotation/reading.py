"""Reads a rotation as it is posted: a row for each week, a row for each place, or a plain list."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from difflib import get_close_matches
from itertools import product

from forms.engine.dates import quoted
from forms.engine.errors import BadInput
from forms.engine.times import DAY, read_date
from forms.engine.wording import count, show_day
from forms.tables import Table, TableRow, fold, read_table
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.weeks import WEEK, Posting

MAX_ROWS = 2_000
_ORDINALS = (
    *("1st first", "2nd second", "3rd third", "4th fourth", "5th fifth", "6th sixth"),
    *("7th seventh", "8th eighth", "9th ninth", "10th tenth", "11th eleventh", "12th twelfth"),
)
_PLACES = {
    str(number): [
        *(f"{word} {tail}" for word in words.split() for tail in ("", "up", "out", "call")),
        *(f"{head} {number}" for head in ("", "position", "place", "up", "team", "area", "GA")),
    ]
    for number, words in enumerate(_ORDINALS, start=1)
}
_COLUMNS = {
    "week": [
        *("Week", "Week of", "Week starting", "Week beginning", "Start", "Start date", "Starts"),
        *("Begin", "Begin date", "From", "Date", "Dates", "Effective", "Period", "Rotation dates"),
    ],
    "end": ["End", "End date", "Ends", "To", "Through", "Thru", "Until", "Week ending"],
    "name": ["Team", "Team name", "CIMT", "IMT", "Name", "Area", "Geographic area", "GA", "GACC"],
    "place": ["Position", "Place", "Order", "Rank", "Up"],
    **_PLACES,
}
_DIGIT = re.compile(r"\d")
_BLANK = {"", "na", "none", "tbd"}
# The two days of "7/2-7/8", "Jul 9-15" or "Jul 2 to Jul 8", and a day without its time.
_RANGE = re.compile(r"\s+(?:-|to|thru|through)\s+|\s*[–—]\s*", re.IGNORECASE)
_TIGHT_RANGE = re.compile(
    r"^(\d+/[\d/]+|[a-z]+\.? \d{1,2}|\d{1,2} [a-z]+)\s*-\s*(.+)", re.IGNORECASE
)
_BARE_DAY = re.compile(r"(\d{1,2})(?:st|nd|rd|th)?(?:,? \d{4})?")
_SERIAL = re.compile(r"([45]\d{4})(?:\.\d+)?")
_SERIAL_ZERO = date(1899, 12, 30)
_LONGEST_ROW = 53
_TIME = re.compile(r"[ T](?:\d{1,2}:\d\d.*|000[01])$")


class Names:
    """The areas or the teams that a rotation may list, by every name they go by."""

    def __init__(self, noun: str, known: Mapping[str, Iterable[str]]) -> None:
        self._noun = noun
        self._names = {fold(other): name for name, others in known.items() for other in others}
        self._names |= {fold(name): name for name in known}

    def find(self, text: str) -> str:
        if name := self._names.get(fold(text)):
            return name
        close = get_close_matches(fold(text)[:80], self._names, n=1)
        hint = f" Did you mean {self._names[close[0]]}?" if close else ""
        raise BadInput(f"{quoted(text)} is not {self._noun}.{hint}")


def read_order(text: str, names: Names) -> tuple[str, ...]:
    """A typed list: one name a line, numbered or not, or all on one line with commas."""
    lines = text.strip().splitlines()
    parts = re.split("[,;\t]", lines[0]) if len(lines) == 1 else lines
    bare = (re.sub(r"^\s*(?:\d{1,2}[.)]|[-*•])\s+", "", part) for part in parts)
    order = tuple(names.find(part) for part in bare if fold(part))
    if not order:
        raise BadInput("List the rotation, one to a line, first up on top.")
    if twice := next((name for name in order if order.count(name) > 1), None):
        raise BadInput(f"{twice} is listed twice.")
    return order


def rotation_table(data: bytes | str) -> Table:
    return read_table(data, _COLUMNS, (), {"week": "the order repeats from this week"})


def postings_in(
    table: Table, names: Names, this_week: date, policy: RotationPolicy
) -> list[Posting]:
    """One bad line refuses the whole file."""
    wide = "1" in table.found
    dated = "week" in table.found
    if not wide and "name" not in table.found:
        raise BadInput("The table needs columns named 1st, 2nd and so on, or one named Team.")
    if len(table.rows) > MAX_ROWS:
        raise BadInput(f"The file has over {MAX_ROWS:,} rows, the limit for a rotation.")
    if wide and not dated and len(table.rows) > 1:
        raise BadInput("There is no Week column to say when each row applies.")
    weeks: dict[date, dict[int, str]] = {}
    problems = list(table.problems)
    span = [] if dated else [this_week]
    for row in table.rows:
        cells = _wide_cells(row) if wide else {0: row.cells["name"]}
        cells = {place: text for place, text in cells.items() if fold(text) not in _BLANK}
        try:
            # With a row for each place, the date may stand once, on or above the week's first row.
            if row.cells["week"] and (cells or (not wide and _DIGIT.search(row.cells["week"]))):
                span = _read_weeks(row, span[0] if span else this_week, this_week.year, policy)
            if not cells:
                continue
            if not span or (wide and dated and not row.cells["week"]):
                raise BadInput("the week is missing.")
            for week, (place, text) in product(span, cells.items()):
                order = weeks.setdefault(week, {})
                _put(order, place or _read_place(row, len(order) + 1), names.find(text), week)
        except BadInput as error:
            problems.append(f"{table.unit} {row.line}: {error}")
    if problems:
        raise BadInput(_summary(problems))
    if not weeks:
        raise BadInput("The table has column names but lists nobody.")
    return [
        Posting(week, tuple(name for _, name in sorted(order.items())), repeats=not dated)
        for week, order in sorted(weeks.items())
    ]


def _wide_cells(row: TableRow) -> dict[int, str]:
    return {int(place): row.cells[place] for place in _PLACES}


def _read_weeks(row: TableRow, previous: date, year: int, policy: RotationPolicy) -> list[date]:
    """Every week that the row's dates cover: `7/2 - 7/15` is two."""
    days = _RANGE.split(row.cells["week"][:200], maxsplit=1)
    if len(days) == 1 and (tight := _TIGHT_RANGE.match(days[0])):
        days = list(tight.groups())
    start, end, *_ = (_TIME.sub("", text) for text in (*days, row.cells["end"][:200]))
    first = _read_start(start, previous, year, policy)
    if fold(end) in _BLANK:
        return [first]
    last = _read_end(end, first)
    # The last day may be written as the eve of the turn, or as the day of the turn itself.
    weeks, over = divmod((last - first).days + 1, 7)
    if over > 1 or not 1 <= weeks <= _LONGEST_ROW:
        raise BadInput(
            f"{show_day(first)} to {show_day(last)} is not a whole number of weeks. "
            f"End it the day before a {policy.turn_day}."
        )
    return [first + number * WEEK for number in range(weeks)]


def _read_end(text: str, first: date) -> date:
    if bare := _BARE_DAY.fullmatch(text):
        ahead = (first + number * DAY for number in range(1, 32))
        if day := next((each for each in ahead if each.day == int(bare[1])), None):
            return day
    return _read_day(text, first)


def _read_day(text: str, near: date) -> date:
    """A spreadsheet saves a date that has lost its format as a count of days."""
    if serial := _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + int(serial[1]) * DAY
    return read_date(text, near)


def _read_start(text: str, previous: date, year: int, policy: RotationPolicy) -> date:
    # With no year, a schedule runs on from the row above, or else is this calendar year's.
    days = [_read_day(text, near) for near in (previous, date(year, 7, 2))]
    for day in days:
        if day.weekday() == policy.turn_weekday:
            return day
    raise BadInput(
        f"{show_day(days[0], year=True)} is not a {policy.turn_day}, the day the rotation turns. "
        "Write the month first."
    )


def _read_place(row: TableRow, following: int) -> int:
    if not (text := row.cells["place"]):
        return following
    for place, spellings in _PLACES.items():
        if fold(text.removesuffix(".0")) in map(fold, spellings):
            return int(place)
    raise BadInput(f"{quoted(text)} is not a position from 1 to {len(_PLACES)}.")


def _put(order: dict[int, str], place: int, name: str, week: date) -> None:
    if order.get(place, name) != name:
        raise BadInput(f"the week of {show_day(week)} already has {order[place]} in place {place}.")
    if place not in order and name in order.values():
        raise BadInput(f"{name} is listed twice in the week of {show_day(week)}.")
    order[place] = name


def _summary(problems: Sequence[str]) -> str:
    more = f" And {count(len(problems) - 3, 'more line')}." if len(problems) > 3 else ""
    return " ".join(problems[:3]) + more
