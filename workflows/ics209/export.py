"""Reads an incident export from NIFC's Wildland Fire Interagency Geospatial Services (WFIGS)."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import TypeVar

from forms.engine.errors import BadInput
from forms.engine.times import local_day
from forms.engine.wording import shorten
from forms.tables import Table, TableRow, feature_table, fold, read_table
from workflows.ics209.cells import has_days_first, has_decimal_commas, read_amount, read_instant
from workflows.ics209.columns import (
    AMOUNTS,
    ASSUMED,
    BLANKS,
    COLUMNS,
    FLAGS,
    INSTANTS,
    KINDS,
    SAME_CODES,
    STAGES,
)
from workflows.ics209.facts import Facts, Filing, Kind, Strategy
from workflows.incident.naming import LONGEST_NAME, read_number, state_of
from workflows.incident.zones import locate

# Stands for the time of a row that has no dates: older than anything that has one.
UNDATED = datetime(1900, 1, 1, tzinfo=UTC)
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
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


@dataclass(frozen=True)
class Export:
    records: list[ExportRow]
    # A sentence for each row that was left out, by its line.
    problems: list[str]
    # What had to be assumed about the file as a whole.
    notes: list[str]


def read_export(data: bytes, year: int) -> Export:
    """`year` serves for a number such as MT-FNF-000567 in a row with no dates."""
    export = _export(read_table(data, COLUMNS, ["number"]), year)
    if export.problems and not export.records:
        raise BadInput(f"No row of the export could be read. {export.problems[0]}")
    return export


def read_features(features: Sequence[object], year: int) -> Export:
    """The `features` of a feature service's reply, as `f=json` or `f=geojson` gives them."""
    if not features:
        return Export([], [], [])
    return _export(feature_table(features, COLUMNS, ["number"]), year)


def read_code(text: str) -> str:
    """One spelling for a center, area, unit or agency: `wa-cwc` and `US-WA-CWC` are WACWC."""
    code = re.sub(r"^US-|[\s_.-]", "", text.strip().upper())[:20]
    return SAME_CODES.get(code, code)


def _export(table: Table, year: int) -> Export:
    reader = _Reader(table, year)
    records, problems = [], list(table.problems)
    for row in table.rows:
        try:
            records.append(reader.record(row))
        except BadInput as error:
            problems.append(f"{table.unit} {row.line}: {error}")
    problems.sort(key=lambda problem: int(re.split("[ :]", problem, maxsplit=2)[1]))
    notes = [
        f"There is no {COLUMNS[key][0]} column, so {assumed}."
        for key, assumed in ASSUMED.items()
        if key not in table.found
    ]
    return Export(records, problems, notes)


def latest(records: Iterable[ExportRow], at: datetime) -> list[ExportRow]:
    """For each incident, the row with the latest 209 not after `at`.

    An incident whose every 209 is later keeps its earliest row, as one that has not yet reported.
    """
    chosen: dict[str, ExportRow] = {}
    for record in records:
        held = chosen.get(record.number)
        if held is None or _rank(record, at) >= _rank(held, at):
            chosen[record.number] = record
    return [
        replace(record, filing=None) if _filed(record) > at else record
        for record in chosen.values()
    ]


def _filed(record: ExportRow) -> datetime:
    return (record.filing and record.filing.filed_at) or UNDATED


def _rank(record: ExportRow, at: datetime) -> tuple[bool, timedelta, datetime]:
    return _filed(record) <= at, -abs(at - _filed(record)), record.as_of


class _Reader:
    """Reads rows in the way that their file as a whole writes numbers and dates."""

    def __init__(self, table: Table, year: int) -> None:
        rows = table.rows
        self._year = year
        self._commas = has_decimal_commas(row.cells[key] for row in rows for key in AMOUNTS)
        self._days_first = has_days_first(row.cells[key] for row in rows for key in INSTANTS)
        # Some programs leave off every row's trailing blanks. Elsewhere a short row is damaged.
        self._rows_are_whole = sum(row.short for row in rows) <= max(1, len(rows) // 20)

    def record(self, row: TableRow) -> ExportRow:
        cells = {key: text for key, text in row.cells.items() if text.lower() not in BLANKS}
        if "number" not in cells:
            raise BadInput("it has no incident number (UniqueFireIdentifier).")
        if row.short and self._rows_are_whole:
            raise BadInput("it has fewer cells than the header, so it may be cut short.")
        times = {key: self._instant(cells, key) for key in INSTANTS if key in cells}
        discovered = times.get("discovered_at")
        number = read_number(cells["number"], self._year)
        state = cells.get("state", "").upper().removeprefix("US-")
        state = state if len(state) == 2 else state_of(number)
        zone, zone_certain = self._zone(cells, state)
        codes = {key: read_code(cells[key]) for key in _CODES if key in cells}
        period = {key: self._instant(cells, key) for key in _PERIOD if key in cells}
        began = discovered or min(times.values(), default=None)
        if began and (year := local_day(began, zone).year) != self._year:
            number = read_number(cells["number"], year)
        facts = self._facts(cells, times)
        stage = _coded(cells, "stage", STAGES, "I, U or F")
        filed = times.get("filed_at")
        # Records are tidied for months after a fire, so an edit is no sign of life in a dead one.
        over = facts.ended or facts.contained_percent == 100 or stage == "final"
        signs = [time for key, time in times.items() if key != "modified_at" or not over]
        return ExportRow(
            row.line,
            number,
            shorten(" ".join(cells.get("name", number).split()), LONGEST_NAME),
            zone,
            zone_certain,
            facts=facts,
            filing=Filing(stage or "update", filed) if stage or filed else None,
            discovered_at=discovered,
            as_of=max(times.values(), default=UNDATED),
            active_at=max(signs or times.values(), default=None),
            irwin_id=cells.get("irwin_id", "").strip("{}").lower()[:36] or None,
            center=codes.get("center"),
            area=codes.get("area"),
            unit=codes.get("unit") or number.split("-")[1],
            agency=codes.get("agency"),
            state=state,
            period_from=period.get("period_from"),
            period_to=period.get("period_to"),
            valid=_coded(cells, "valid", FLAGS, "1 or 0") is not False,
            quarantined=bool(_coded(cells, "quarantined", FLAGS, "1 or 0")),
            modified_at=times.get("modified_at"),
        )

    def _facts(self, cells: Mapping[str, str], times: Mapping[str, datetime]) -> Facts:
        people = self._amount(cells, "people", 1_000_000)
        words = {key: shorten(cells[key], 80) for key in _WORDS if key in cells}
        in_complex = _coded(cells, "in_complex", FLAGS, "1 or 0")
        return Facts(
            kind=_kind(cells),
            in_complex=True if in_complex is None and "complex_name" in cells else in_complex,
            complex_name=words.get("complex_name"),
            acres=self._amount(cells, "acres", 100_000_000),
            fuel_model=words.get("fuel_model"),
            fuel_group=words.get("fuel_group"),
            team=words.get("team"),
            people=None if people is None else int(people),
            strategy=self._strategy(cells),
            contained_percent=self._amount(cells, "contained", 100),
            ended=any(key in times for key in ("contained_at", "controlled_at", "out_at")) or None,
        )

    def _strategy(self, cells: Mapping[str, str]) -> Strategy | None:
        full, *others = (
            self._amount(cells, key, 100) for key in ("full", "monitor", "confine", "point")
        )
        if full:
            return "mixed" if any(others) else "full"
        return "limited" if any(others) else None

    def _zone(self, cells: Mapping[str, str], state: str) -> tuple[str, bool]:
        for pair in (("latitude", "longitude"), ("y", "x")):
            try:
                point = [read_amount(cells.get(key, ""), self._commas) for key in pair]
            except BadInput:
                continue  # The state still gives a zone, so this need not cost the row.
            if (found := locate("", *point)).certain:
                return found
        return locate(state)

    def _amount(self, cells: Mapping[str, str], key: str, most: int) -> float | None:
        if key not in cells:
            return None
        try:
            amount = read_amount(cells[key], self._commas)
        except BadInput as error:
            raise _bad_cell(cells, key, str(error)) from None
        if not 0 <= amount <= most:
            raise _bad_cell(cells, key, f"is not between 0 and {most:,}")
        return amount

    def _instant(self, cells: Mapping[str, str], key: str) -> datetime:
        try:
            return read_instant(cells[key], self._days_first, self._commas)
        except BadInput as error:
            raise _bad_cell(cells, key, str(error)) from None


_CODES = ("center", "area", "unit", "agency")
_PERIOD = ("period_from", "period_to")
_WORDS = ("complex_name", "fuel_model", "fuel_group", "team")


def _kind(cells: Mapping[str, str]) -> Kind | None:
    if "kind" not in cells:
        return None
    code = fold(cells["kind"])
    if code not in KINDS and len(code) != 2:
        raise _bad_cell(cells, "kind", "is not a category such as WF, RX or CX")
    return KINDS.get(code, "other")


def _coded(cells: Mapping[str, str], key: str, codes: Mapping[str, T], wanted: str) -> T | None:
    if key not in cells:
        return None
    if (code := cells[key].lower()) not in codes:
        raise _bad_cell(cells, key, f"is not {wanted}")
    return codes[code]


def _bad_cell(cells: Mapping[str, str], key: str, fault: str) -> BadInput:
    return BadInput(f"{COLUMNS[key][0]} “{shorten(cells[key], 40)}” {fault}.")
