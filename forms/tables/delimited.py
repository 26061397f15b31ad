"""CSV with any usual separator, and cells pasted from a spreadsheet."""

import csv
from collections.abc import Iterator
from functools import partial
from itertools import islice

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
    text = text.rstrip("\x1a\x00")
    used = [separator for separator in _SEPARATORS if separator in text] or [","]
    return [Sheet("Line", partial(_split, text, separator)) for separator in used]


def _lines(text: str, start: int = 0) -> Iterator[tuple[int, str]]:
    """Each line from `start` on, with where it starts."""
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        if end - start > _MAX_LINE_LENGTH:
            raise BadInput("A line is over 4 million characters long, so this is not a table.")
        yield start, text[start:end]
        start = end + 1


def _split(text: str, separator: str) -> Iterator[SheetLine]:
    next_row = 1
    for number, (start, line) in enumerate(_lines(text), 1):
        if number < next_row:
            continue
        if '"' not in line:
            yield SheetLine(number, line.split(separator))
            continue
        following = (each + "\n" for _, each in islice(_lines(text, start), _MAX_LINES_IN_A_ROW))
        reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield SheetLine(number, next(reader))
            next_row = number + reader.line_num
        except csv.Error:
            yield _split_loosely(number, line, separator)


def _split_loosely(number: int, line: str, separator: str) -> SheetLine:
    """A stray quote costs its own line and no others."""
    if line.count('"') % 2:
        return SheetLine(number, [], "a quote is never closed.")
    # Text after a closing quote, as in: "Bud" Smith,DIVS
    return SheetLine(number, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
