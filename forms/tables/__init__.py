"""Reads a table as people really save one: CSV, pasted text, a workbook or GeoJSON."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten
from forms.tables import delimited, geojson, workbook
from forms.tables.decoding import decode, refuse_other_text
from forms.tables.isolation import file_reader, is_workbook
from forms.tables.report import ColumnReport
from forms.tables.sheet import MAX_BYTES, MAX_ROWS, TOO_BIG, TOO_LONG, Sheet, SheetLine

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "ColumnReport",
    "Header",
    "Table",
    "TableRow",
    "file_reader",
    "find_header",
    "fold",
    "read_file",
    "read_table",
    "sheets_in",
]

# Each of our keys, and the header names it goes by, the preferred one first.
Columns = Mapping[str, Sequence[str]]

HEADER_WITHIN = 50
_MAX_COLUMNS = 2000
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]"
)
_NOT_A_WORD = re.compile(r"[\W_]+")
_FENCE = re.compile(r"```(\w+(?=\r?\n))?")
_RULE = re.compile(r"[-=:+]{3,}")


@dataclass(slots=True)
class TableRow:
    line: int
    cells: dict[str, str]
    # The text of a row with only one cell filled, in any column: perhaps a section heading.
    heading: str = ""
    # The line ended before the header's last column.
    short: bool = False


@dataclass(frozen=True)
class Table:
    rows: list[TableRow]
    found: frozenset[str]
    # One sentence for each line left out of `rows`, such as "Line 7: a quote is never closed."
    problems: list[str]
    # What `TableRow.line` counts: Line, Row or Feature.
    unit: str = "Line"
    columns: ColumnReport = field(default_factory=ColumnReport)


@dataclass(frozen=True)
class Header:
    """A sheet's row of column names, from which its rows can be read one at a time."""

    sheet: Sheet
    line: SheetLine
    # How many lines with anything on them stand above it.
    depth: int
    columns: Columns
    # Where each of our keys is; in several places if its name is there twice.
    places: dict[str, list[int]]

    def rows(self, problems: list[str]) -> Iterator[TableRow]:
        """With only the columns found. A line that cannot be read is added to `problems`."""
        first = {key: places[0] for key, places in self.places.items()}
        doubled = {key: places for key, places in self.places.items() if len(places) > 1}
        for count, line in enumerate(islice(_filled(self.sheet), self.depth + 1, None), 1):
            if count > MAX_ROWS:
                raise BadInput(TOO_LONG)
            # Printed reports repeat the header on each page, and text tables rule it off.
            if line.cells != self.line.cells and not _is_rule(line.cells):
                try:
                    yield self._row(line, first, doubled)
                except BadInput as error:
                    problems.append(f"{self.sheet.unit} {line.number}: {error}")

    def gaps(self, assumed: Mapping[str, str]) -> list[str]:
        """`assumed` says, by key, what follows if that column is missing."""
        missing = [key for key in assumed if key not in self.places]
        return [f"There is no {self.columns[k][0]} column, so {assumed[k]}." for k in missing]

    def report(self, assumed: Mapping[str, str]) -> ColumnReport:
        taken = {place for places in self.places.values() for place in places}
        names = [shorten(_clean(cell), 60) for cell in self.line.cells[:_MAX_COLUMNS]]
        return ColumnReport(
            [name for place, name in enumerate(names) if place in taken],
            [name for place, name in enumerate(names) if name and place not in taken],
            self.gaps(assumed),
        )

    def _row(
        self, line: SheetLine, first: dict[str, int], doubled: dict[str, list[int]]
    ) -> TableRow:
        if line.fault:
            raise BadInput(line.fault)
        given, width, length = line.cells, len(self.line.cells), len(line.cells)
        if length > width and "".join(given[width:]).strip():
            raise BadInput(
                f"it has {length} cells and the header has {width}. "
                "Put quotes around any value that holds the separator."
            )
        if length < width:
            given = [*given, *[""] * (min(width, _MAX_COLUMNS) - length)]
        # Most rows are plain throughout, and one look at all of it is quicker than one at each.
        whole = "".join(given)
        clean = (
            str.strip if whole.isascii() and whole.isprintable() and "=" not in whole else _clean
        )
        cells = {key: clean(given[place]) for key, place in first.items()}
        for key, places in doubled.items():
            values = {clean(given[place]) for place in places} - {""}
            if len(values) > 1:
                name = _clean(self.line.cells[places[0]])
                raise BadInput(f"two columns are named {name} and they disagree. Remove one.")
            cells[key] = "".join(values)
        filled = list(islice(filter(str.strip, given), 2))
        heading = clean(filled[0]) if len(filled) == 1 else ""
        return TableRow(line.number, cells, heading, length < width)


def read_file(path: Path | str) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise BadInput(TOO_BIG)
    return data


@file_reader
def read_table(
    data: bytes | str,
    columns: Columns,
    required: Sequence[str],
    assumed: Mapping[str, str] | None = None,
) -> Table:
    """Every row has every key of `columns`. For `assumed`, see `Header.gaps`."""
    header, blanks = find_header(sheets_in(data), columns, required), dict.fromkeys(columns, "")
    problems: list[str] = []
    rows = list(header.rows(problems))
    for row in rows:
        row.cells = blanks | row.cells
    found, report = frozenset(header.places), header.report(assumed or {})
    return Table(rows, found, problems, header.sheet.unit, report)


def sheets_in(data: bytes | str) -> list[Sheet]:
    if len(data) > MAX_BYTES:
        raise BadInput(TOO_BIG)
    if isinstance(data, bytes) and is_workbook(data):
        return workbook.sheets(data)
    text = (data if isinstance(data, str) else decode(data)).lstrip("\ufeff")
    # Text copied from a chat may still be in its code fence.
    if fenced := _FENCE.match(text):
        text = text[fenced.end() :].rstrip().removesuffix("```")
    refuse_other_text(text)
    return geojson.sheets(text) if geojson.START.match(text) else delimited.sheets(text)


def find_header(sheets: Sequence[Sheet], columns: Columns, required: Sequence[str]) -> Header:
    """The row near the top of a sheet that holds the most of our column names."""
    names = {key: [fold(name) for name in known] for key, known in columns.items()}
    candidates = (
        Header(sheet, line, depth, columns, _places(line.cells, names))
        for sheet in sheets
        for depth, line in enumerate(islice(_filled(sheet), HEADER_WITHIN))
    )
    # Of equally good headers, max() keeps the first: the earlier sheet, the commoner separator.
    header = max(
        candidates,
        key=lambda each: (sum(key in each.places for key in required), len(each.places)),
        default=None,
    )
    if header is None:
        raise BadInput("The file is empty.")
    missing = [key for key in required if key not in header.places]
    if missing or not header.places:
        wanted = listed([columns[key][0] for key in missing or columns][:5], "or")
        seen = ", ".join(filter(None, map(_clean, header.line.cells[:30])))
        raise BadInput(
            f"There is no {wanted} column. Is it the right file? It needs a row of column names; "
            f"{header.sheet.unit.lower()} {header.line.number} has: {shorten(seen, 120)}"
        )
    return header


def fold(name: str) -> str:
    """A name without its case, spacing and punctuation, for matching."""
    return _NOT_A_WORD.sub("", unicodedata.normalize("NFKC", name).casefold())


def _filled(sheet: Sheet) -> Iterator[SheetLine]:
    return (line for line in sheet.lines() if line.fault or any(map(str.strip, line.cells)))


def _is_rule(cells: Sequence[str]) -> bool:
    if cells and cells[0][:1].isalnum():
        return False
    return bool(_RULE.fullmatch("".join(cells).replace(" ", "")))


def _places(cells: Sequence[str], names: Mapping[str, list[str]]) -> dict[str, list[int]]:
    where: dict[str, list[int]] = {}
    for index, cell in enumerate(cells[:_MAX_COLUMNS]):
        if 0 < len(cell) < 200 and (name := fold(cell)):
            where.setdefault(name, []).append(index)
    matches = {key: [where[n] for n in known if n in where] for key, known in names.items()}
    return {key: found[0] for key, found in matches.items() if found}


def _clean(cell: str) -> str:
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\xa0", " ")
    cell = cell.strip()
    # ="000567" is how an export keeps a spreadsheet from dropping leading zeros.
    return cell[2:-1].strip() if cell.startswith('="') and cell.endswith('"') else cell
