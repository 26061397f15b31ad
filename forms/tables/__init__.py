"""Reads a table as people really save one: CSV, pasted text, a workbook or GeoJSON."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten
from forms.tables import delimited, geojson, workbook
from forms.tables.decoding import decode, refuse_other_text
from forms.tables.sheet import MAX_BYTES, MAX_ROWS, TOO_BIG, TOO_LONG, Sheet, SheetLine

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "Table",
    "TableRow",
    "feature_table",
    "fold",
    "read_file",
    "read_table",
]

HEADER_WITHIN = 50
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]"
)
_NOT_A_WORD = re.compile(r"[\W_]+")
_FENCE = re.compile(r"```(\w+(?=\r?\n))?")
_RULE = re.compile(r"[-=:+]{3,}")


@dataclass(frozen=True, slots=True)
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
    # What `Row.line` counts: Line, Row or Feature.
    unit: str = "Line"


@dataclass(frozen=True)
class _Header:
    line: SheetLine
    # Where each of our keys is; in several places if its name is there twice.
    places: dict[str, list[int]]
    unit: str
    below: Iterator[SheetLine]


def read_file(path: Path | str) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise BadInput(TOO_BIG)
    return data


def read_table(
    data: bytes | str, columns: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Table:
    """`columns` maps each of our keys to the header names it goes by, the preferred one first."""
    if len(data) > MAX_BYTES:
        raise BadInput(TOO_BIG)
    return _best_table(_sheets(data), columns, required)


def feature_table(
    features: Sequence[object], columns: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Table:
    """The same, from features that are already parsed."""
    return _best_table([geojson.sheet_of(features)], columns, required)


def _best_table(
    sheets: list[Sheet], columns: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Table:
    names = {key: [fold(name) for name in known] for key, known in columns.items()}
    # Of equally good headers, max() keeps the first: the earlier sheet, the commoner separator.
    header = max(
        filter(None, (_find_header(sheet, names, required) for sheet in sheets)),
        key=lambda header: _fit(header.places, required),
        default=None,
    )
    if header is None:
        raise BadInput("The file is empty.")
    missing = [key for key in required if key not in header.places]
    if missing or not header.places:
        wanted = listed([columns[key][0] for key in missing or columns][:5], "or")
        seen = ", ".join(filter(None, map(_clean, header.line.cells[:30])))
        raise BadInput(
            f"There is no {wanted} column. The table needs a row of column names; "
            f"{header.unit.lower()} {header.line.number} has: {shorten(seen, 120)}"
        )
    return _read_rows(header, list(columns))


def fold(name: str) -> str:
    """A name without its case, spacing and punctuation, for matching."""
    return _NOT_A_WORD.sub("", unicodedata.normalize("NFKC", name).casefold())


def _sheets(data: bytes | str) -> list[Sheet]:
    if isinstance(data, bytes) and data.startswith(workbook.SIGNATURES):
        return workbook.sheets(data)
    text = (data if isinstance(data, str) else decode(data)).lstrip("\ufeff")
    # Text copied from a chat may still be in its code fence.
    if fenced := _FENCE.match(text):
        text = text[fenced.end() :].rstrip().removesuffix("```")
    refuse_other_text(text)
    return geojson.sheets(text) if geojson.START.match(text) else delimited.sheets(text)


def _fit(places: Mapping[str, list[int]], required: Sequence[str]) -> tuple[int, int]:
    return sum(key in places for key in required), len(places)


def _find_header(
    sheet: Sheet, names: Mapping[str, list[str]], required: Sequence[str]
) -> _Header | None:
    """The row near the top that holds the most of our column names."""
    lines = (line for line in sheet.lines if line.fault or "".join(line.cells).strip())
    top = list(islice(lines, HEADER_WITHIN))
    if not top:
        return None
    places = [_places(line.cells, names) for line in top]
    best = max(range(len(top)), key=lambda index: _fit(places[index], required))
    below = (line for part in (top[best + 1 :], lines) for line in part)
    return _Header(top[best], places[best], sheet.unit, below)


def _places(cells: Sequence[str], names: Mapping[str, list[str]]) -> dict[str, list[int]]:
    where: dict[str, list[int]] = {}
    for index, cell in enumerate(cells[:2000]):
        if len(cell) < 200 and (name := fold(cell)):
            where.setdefault(name, []).append(index)
    matches = {key: [where[n] for n in known if n in where] for key, known in names.items()}
    return {key: found[0] for key, found in matches.items() if found}


def _read_rows(header: _Header, keys: list[str]) -> Table:
    rows: list[TableRow] = []
    problems: list[str] = []
    for count, line in enumerate(header.below, 1):
        if count > MAX_ROWS:
            raise BadInput(TOO_LONG)
        # Printed reports repeat the header on each page, and text tables rule it off.
        if line.cells == header.line.cells or _RULE.fullmatch("".join(line.cells).replace(" ", "")):
            continue
        try:
            rows.append(_read_row(line, header, keys))
        except BadInput as error:
            problems.append(f"{header.unit} {line.number}: {error}")
    return Table(rows, frozenset(header.places), problems, header.unit)


def _read_row(line: SheetLine, header: _Header, keys: list[str]) -> TableRow:
    if line.fault:
        raise BadInput(line.fault)
    width, length = len(header.line.cells), len(line.cells)
    if length > width and "".join(line.cells[width:]).strip():
        raise BadInput(
            f"it has {length} cells and the header has {width}. "
            "Put quotes around any value that holds the separator."
        )
    cells = dict.fromkeys(keys, "")
    for key, places in header.places.items():
        for place in places:
            if place < length and (value := _clean(line.cells[place])):
                if cells[key] not in ("", value):
                    name = _clean(header.line.cells[place])
                    raise BadInput(f"two columns are named {name} and they disagree. Remove one.")
                cells[key] = value
    filled = list(islice(filter(str.strip, line.cells), 2))
    return TableRow(
        line.number, cells, _clean(filled[0]) if len(filled) == 1 else "", length < width
    )


def _clean(cell: str) -> str:
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\xa0", " ")
    cell = cell.strip()
    # ="000567" is how an export keeps a spreadsheet from dropping leading zeros.
    return cell[2:-1].strip() if cell.startswith('="') and cell.endswith('"') else cell
