"""Free resources against a level's drawdown figures.

Great Basin Interagency Standards for Resource Mobilization, chapter 10, Drawdown Levels.
It doesn't say how to read a range. mobdesk counts the uncommitted resources that would be left:
under the low figure is a breach, and under the high one a caution.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from forms.engine.errors import BadInput
from forms.engine.wording import shorten
from workflows.preparedness.policy import LEVELS, LevelRow

_FIGURE = re.compile(r"([0-9]{1,4})(?:\s*[-\u2013]\s*([0-9]{1,4}))?(?![0-9])")
_MOST_OWN_ROWS = 20


class Verdict(Enum):
    FINE = auto()
    CAUTION = auto()
    BREACH = auto()
    # More are wanted than are free.
    TOO_FEW = auto()
    # The level has no number, only words such as "as allowed".
    ASK = auto()
    NOT_COUNTED = auto()


@dataclass(frozen=True)
class Line:
    what: str
    # The level's cell as the policy words it.
    keep: str
    free: int | None = None

    def after(self, sending: int) -> Verdict:
        figure = read_figure(self.keep)
        if self.free is not None and sending > self.free:
            return Verdict.TOO_FEW
        if figure is None:
            return Verdict.ASK
        if self.free is None:
            return Verdict.NOT_COUNTED
        low, high = figure
        left = self.free - sending
        return Verdict.BREACH if left < low else Verdict.CAUTION if left < high else Verdict.FINE


def read_figure(cell: str) -> tuple[int, int] | None:
    """The low and high figure that a cell starts with: `2-5`, `3 loads`."""
    if not (found := _FIGURE.match(cell.strip())):
        return None
    low, high = sorted((int(found[1]), int(found[2] or found[1])))
    return low, high


def lines(rows: Sequence[LevelRow], level: int, counts: Mapping[str, int]) -> list[Line]:
    """What is counted: each row with a number at any level, once for each of its places."""
    return [
        Line(what, row.levels[level - 1], counts.get(what))
        for row in rows
        if row.levels and row.levels[level - 1] and any(map(read_figure, row.levels))
        for what in [f"{row.what} in {place}" for place in row.places] or [row.what]
    ]


def read_rows(text: str) -> list[LevelRow]:
    """A center's own figures, a line each: `Engines: 2, 2, 3-4, 4, as allowed`."""
    rows: dict[str, LevelRow] = {}
    for line in filter(str.strip, text.splitlines()):
        what, _, figures = (part.strip() for part in line.rpartition(":"))
        cells = [cell.strip() for cell in figures.split(",")]
        quoted = f"“{shorten(line.strip(), 40)}”"
        if not 0 < len(what) <= 60 or len(cells) != len(LEVELS):
            raise BadInput(f"{quoted} needs a short name, a colon and five figures with commas.")
        readable = (_FIGURE.fullmatch(cell) or cell.lower() == "as allowed" for cell in cells)
        if not all(readable) or not any(map(read_figure, cells)):
            raise BadInput(
                f"In {quoted}, write each figure as 3, 2-5 or as allowed, with a number."
            )
        if what.casefold() in rows:
            raise BadInput(f"{what} is there twice.")
        rows[what.casefold()] = LevelRow(what=what, levels=cells)
    if len(rows) > _MOST_OWN_ROWS:
        raise BadInput(f"Enter up to {_MOST_OWN_ROWS} lines.")
    return list(rows.values())


def write_rows(rows: Sequence[LevelRow]) -> str:
    return "\n".join(f"{row.what}: {', '.join(row.levels or [])}" for row in rows)
