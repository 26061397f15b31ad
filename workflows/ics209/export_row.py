"""One row of a WFIGS export, and how its cells are read."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import TypeVar

from forms.engine.errors import BadInput
from forms.engine.times import local_day
from forms.engine.wording import shorten
from forms.tables import TableRow, fold
from workflows.ics209.cells import Style, is_placeholder, read_amount, read_epoch_ms, read_instant
from workflows.ics209.columns import BLANKS, COLUMNS, FLAGS, INSTANTS, KINDS, SAME_CODES, STAGES
from workflows.ics209.facts import Facts, Filing, Kind, Strategy
from workflows.incident.naming import LONGEST_NAME, read_number, state_of
from workflows.incident.zones import Located, is_in_state, locate

# Stands for the time of a row that has no dates: older than anything that has one.
UNDATED = datetime(1900, 1, 1, tzinfo=UTC)
T = TypeVar("T")
Cells = Mapping[str, str]

_ENDINGS = ("contained_at", "controlled_at", "out_at")
# The map's point comes first: the initial one is typed by hand and never corrected.
_POINTS = (("y", "x"), ("latitude", "longitude"))


# Like `Facts`, never changed.
@dataclass(slots=True)
class ExportRow:
    """One incident as one row shows it."""

    line: int
    number: str
    name: str
    zone: str
    zone_certain: bool
    facts: Facts
    filing: Filing | None
    discovered_at: datetime | None
    # The latest time in the row, which is when its facts were true.
    as_of: datetime
    # The last sign that anyone was working the incident.
    active_at: datetime | None
    # Lowercase, without braces. It stays the same when a fire's number or name changes.
    irwin_id: str | None = None
    # These four are spelled by `read_code`: WACWC, NWCC, WAOWF, USFS.
    center: str | None = None
    area: str | None = None
    unit: str | None = None
    agency: str | None = None
    state: str | None = None
    # The period that the latest 209 covers.
    period_from: datetime | None = None
    period_to: datetime | None = None
    valid: bool = True
    quarantined: bool = False
    modified_at: datetime | None = None


@lru_cache(4096)
def read_code(text: str) -> str:
    """One spelling for a center, area, unit or agency: `wa-cwc` and `US-WA-CWC` are WACWC."""
    code = re.sub(r"^US-|[\s_.-]", "", text.strip().upper())[:20]
    return SAME_CODES.get(code, code)


class RowReader:
    def __init__(self, year: int, style: Style) -> None:
        self._year, self._style = year, style
        # Whether any number had a comma in it, which the file as a whole must then explain.
        self.saw_comma = False

    def read(self, row: TableRow) -> ExportRow:
        cells = {key: text for key, text in row.cells.items() if text not in BLANKS}
        if "number" not in cells:
            raise BadInput("it has no incident number (UniqueFireIdentifier).")
        if row.short and not self._style.short_rows:
            raise BadInput("it has fewer cells than the header, so it may be cut short.")
        times = {key: at for key in INSTANTS if key in cells and (at := self._instant(cells, key))}
        discovered = times.get("discovered_at")
        number = read_number(cells["number"], self._year)
        stated = cells.get("state", "").upper().removeprefix("US-")
        state = sys.intern(stated if len(stated) == 2 else state_of(number))
        zone, zone_certain = self._zone(cells, state, state == stated)
        began = discovered or min(times.values(), default=None)
        if began and not cells["number"].startswith(number[:4]):
            number = read_number(cells["number"], local_day(began, zone).year)
        facts = self._facts(cells, times)
        stage = _coded(cells, "stage", STAGES, "I, U or F")
        filed, as_of = times.get("filed_at"), max(times.values(), default=None)
        active_at = as_of
        if facts.contained or stage == "final":
            # Records are tidied for months after a fire, so an edit is no sign of life.
            active_at = max((at for k, at in times.items() if k != "modified_at"), default=as_of)
        return ExportRow(
            row.line,
            number,
            shorten(" ".join(cells.get("name", number).split()), LONGEST_NAME),
            sys.intern(zone),
            zone_certain,
            facts=facts,
            filing=Filing(stage or "update", filed) if stage or filed else None,
            discovered_at=discovered,
            as_of=as_of or UNDATED,
            active_at=active_at,
            irwin_id=cells.get("irwin_id", "").strip("{}").lower()[:36] or None,
            center=read_code(cells.get("center") or cells.get("origin_center", "")) or None,
            area=read_code(cells.get("area", "")) or None,
            unit=read_code(cells.get("unit") or number.split("-")[1]),
            agency=read_code(cells.get("agency", "")) or None,
            state=state,
            period_from=self._instant(cells, "period_from"),
            period_to=self._instant(cells, "period_to"),
            valid=_coded(cells, "valid", FLAGS, "1 or 0") is not False,
            quarantined=bool(_coded(cells, "quarantined", FLAGS, "1 or 0")),
            modified_at=times.get("modified_at"),
        )

    def _facts(self, cells: Cells, times: Mapping[str, datetime]) -> Facts:
        people = self._amount(cells, "people", 1_000_000)
        in_complex = _coded(cells, "in_complex", FLAGS, "1 or 0")
        ended_at = min([times[key] for key in _ENDINGS if key in times], default=None)
        return Facts(
            kind=_kind(cells),
            in_complex=True if in_complex is None and "complex_name" in cells else in_complex,
            complex_name=_words(cells, "complex_name"),
            acres=self._amount(cells, "acres", 100_000_000),
            fuel_model=_words(cells, "fuel_model"),
            fuel_group=_words(cells, "fuel_group"),
            team=_words(cells, "team"),
            people=None if people is None else int(people),
            strategy=self._strategy(cells),
            contained_percent=self._amount(cells, "contained", 100),
            ended=True if ended_at else None,
            ended_at=ended_at,
        )

    def _strategy(self, cells: Cells) -> Strategy | None:
        limited = False
        for key in ("monitor", "confine", "point"):
            limited |= key in cells and bool(self._amount(cells, key, 100))
        if self._amount(cells, "full", 100):
            return "mixed" if limited else "full"
        return "limited" if limited else None

    def _zone(self, cells: Cells, state: str, state_is_stated: bool) -> Located:
        """From the first point that agrees with the state. If none does, the zone is in doubt."""
        disagreed = False
        for north, east in _POINTS:
            if north not in cells or east not in cells:
                continue
            try:
                found = locate("", self._number(cells[north]), self._number(cells[east]))
            except BadInput:
                continue  # The state still gives a zone, so this need not cost the row.
            if found.certain and (not state_is_stated or is_in_state(found.zone, state)):
                return found
            disagreed |= found.certain
        return Located(locate(state).zone, False) if disagreed else locate(state)

    def _number(self, text: str) -> float:
        self.saw_comma |= "," in text
        return read_amount(text, self._style.decimal_comma)

    def _amount(self, cells: Cells, key: str, most: int) -> float | None:
        if key not in cells:
            return None
        try:
            amount = self._number(cells[key])
        except BadInput as error:
            raise _bad_cell(cells, key, str(error)) from None
        if not 0 <= amount <= most:
            raise _bad_cell(cells, key, f"is not between 0 and {most:,}")
        return amount

    def _instant(self, cells: Cells, key: str) -> datetime | None:
        if (text := cells.get(key)) is None:
            return None
        if usual := read_epoch_ms(text):
            return usual
        if is_placeholder(text):
            return None
        try:
            return read_instant(text, self._style.days_first, self._style.decimal_comma)
        except BadInput as error:
            raise _bad_cell(cells, key, str(error)) from None


def _words(cells: Cells, key: str) -> str | None:
    # A season's rows share a few dozen of these.
    return sys.intern(shorten(cells[key], 80)) if key in cells else None


def _kind(cells: Cells) -> Kind | None:
    if "kind" not in cells:
        return None
    code = cells["kind"].lower()
    if code not in KINDS and (code := fold(code)) not in KINDS and len(code) != 2:
        raise _bad_cell(cells, "kind", "is not a category such as WF, RX or CX")
    return KINDS.get(code, "other")


def _coded(cells: Cells, key: str, codes: Mapping[str, T], wanted: str) -> T | None:
    if key not in cells:
        return None
    if (code := cells[key].lower()) not in codes:
        raise _bad_cell(cells, key, f"is not {wanted}")
    return codes[code]


def _bad_cell(cells: Cells, key: str, fault: str) -> BadInput:
    return BadInput(f"{COLUMNS[key][0]} “{shorten(cells[key], 40)}” {fault}.")
