"""What every kind of file is turned into before its header is looked for, and the limits."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

MAX_BYTES = 50 * 1024 * 1024
MAX_ROWS = 200_000
MAX_CELLS = 25_000_000
TOO_BIG = "The file is over 50 MB, the limit. Save fewer rows or columns and try again."
TOO_LONG = f"The file has over {MAX_ROWS:,} rows, the limit. Split it and try again."
TOO_MANY_CELLS = (
    "The file has too many cells to read. Delete any stray cell far below or to the right of the "
    "table, or save fewer rows and columns as CSV."
)


class SheetLine(NamedTuple):
    number: int
    cells: Sequence[str]
    # Why the line could not be split into cells.
    fault: str = ""


class Sheet(NamedTuple):
    """One way to read the file: a sheet of a workbook, or text split at one separator."""

    # What a person would count to find a row: Line, Row or Feature.
    unit: str
    # Each call starts again from the top, so that the lines need never all be in memory.
    lines: Callable[[], Iterator[SheetLine]]
    # What the file says of itself, such as that it is only a first page.
    warnings: tuple[str, ...] = ()
