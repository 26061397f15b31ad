"""CSV that any spreadsheet opens with its accents whole and never runs as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Apostrophes are skipped so that text which already looks guarded survives `unguard` unchanged.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]")


def write_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with the mark Excel needs. Numbers stay numbers, and None is an empty cell."""
    out = io.StringIO()
    # Every text is quoted, or a spreadsheet that splits on semicolons would find new cells in it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for row in (columns, *rows):
        writer.writerow([_guard(cell) for cell in row])
    return out.getvalue().encode("utf-8-sig", errors="replace")


def unguard(cell: str) -> str:
    """The text that `write_csv` was given for this cell."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _guard(cell: object) -> object:
    if isinstance(cell, int | float):
        return cell
    text = "" if cell is None else str(cell)
    return f"'{text}" if _FORMULA.match(text) else text
