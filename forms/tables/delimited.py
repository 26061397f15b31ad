"""CSV with any usual separator, and cells pasted from a spreadsheet."""

import csv
from collections.abc import Iterator

from forms.engine.errors import BadInput
from forms.tables.sheet import TOO_LONG, Sheet, SheetLine

_SEPARATORS = ",\t;|"
# A spreadsheet may write every one of its 1,048,576 rows, most of them empty.
_MAX_LINES = 1_100_000
# Long enough for a perimeter written out as text in one cell.
_MAX_LINE_LENGTH = 4_000_000
_MAX_LINES_IN_A_ROW = 100

csv.field_size_limit(max(csv.field_size_limit(), _MAX_LINE_LENGTH))


def sheets(text: str) -> list[Sheet]:
    """The text split at each separator. Whichever shows the header is the one that is read."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MAX_LINES:
        raise BadInput(TOO_LONG)
    # Old DOS tools end a file with Ctrl-Z.
    lines = text.rstrip("\x1a\x00").split("\n")
    if max(map(len, lines)) > _MAX_LINE_LENGTH:
        raise BadInput("A line is over 4 million characters long, so this is not a table.")
    used = [separator for separator in _SEPARATORS if separator in text] or [","]
    return [Sheet("Line", _split(lines, separator)) for separator in used]


def _split(lines: list[str], separator: str) -> Iterator[SheetLine]:
    index = 0
    while index < len(lines):
        if '"' in lines[index]:
            line, taken = _split_quoted(lines, index, separator)
        else:
            line, taken = SheetLine(index + 1, lines[index].split(separator)), 1
        yield line
        index += taken


def _split_quoted(lines: list[str], index: int, separator: str) -> tuple[SheetLine, int]:
    """One row and how many lines it took. A stray quote costs its own line and no others."""
    end = min(index + _MAX_LINES_IN_A_ROW, len(lines))
    following = (lines[number] + "\n" for number in range(index, end))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return SheetLine(index + 1, next(reader)), reader.line_num
    except csv.Error:
        if lines[index].count('"') % 2:
            return SheetLine(index + 1, [], "a quote is never closed."), 1
    # Text after a closing quote, as in: "Bud" Smith,DIVS
    cells = next(csv.reader([lines[index]], delimiter=separator, skipinitialspace=True))
    return SheetLine(index + 1, cells), 1
