"""A timeline of work and rest as pictures for a phone, each with alt text that says the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from forms.documents.timeline.model import BarKind, Span, TimelineRow, Window, spans_of
from forms.engine.wording import shorten, show_day, show_days

__all__ = [
    "MAX_ALT",
    "MAX_ROWS",
    "BarKind",
    "Picture",
    "Span",
    "TimelineRow",
    "Window",
    "draw",
    "spans_of",
]

# More rows than this and a phone shrinks the picture to fit its height.
MAX_ROWS = 10
# What Slack keeps of a file's description.
MAX_ALT = 1000
_TITLE, _LABEL, _HEADING = 60, 60, 200


@dataclass(frozen=True)
class Picture:
    title: str
    # "2 of 3", or empty for the only one.
    part: str
    rows: Sequence[TimelineRow]
    window: Window

    @property
    def alt(self) -> str:
        heading = (
            f"{f'Timeline {self.part}'.strip()}: {shorten(self.title, _TITLE)}, "
            f"{show_days(self.window.days)}. Today is {show_day(self.window.today)}."
        )
        rows = (_describe(row, self.window) for row in self.rows)
        return shorten(" ".join([heading, *rows]), MAX_ALT)

    @property
    def png(self) -> bytes:
        from forms.documents.timeline.drawing import paint

        return paint(self.title, self.part, self.rows, self.window)


def draw(title: str, rows: Sequence[TimelineRow], window: Window) -> list[Picture]:
    """Nothing is painted until a picture's `png` is read."""
    pages = list(_pages(rows, window))
    return [
        Picture(title, f"{number} of {len(pages)}" if len(pages) > 1 else "", page, window)
        for number, page in enumerate(pages, start=1)
    ]


def _pages(rows: Sequence[TimelineRow], window: Window) -> Iterator[list[TimelineRow]]:
    """A picture ends early rather than show a row that its alt text has no room for."""
    page: list[TimelineRow] = []
    used = _HEADING
    for row in rows:
        length = len(_describe(row, window)) + 1
        if page and (len(page) == MAX_ROWS or used + length > MAX_ALT):
            yield page
            page, used = [], _HEADING
        page.append(row)
        used += length
    if page:
        yield page


def _describe(row: TimelineRow, window: Window) -> str:
    days: dict[BarKind, list[date]] = {kind: [] for kind in BarKind if kind is not BarKind.TRAVEL}
    for span in row.spans:
        if span.kind in days and window.shows(span):
            days[span.kind] += span.days
    parts = [f"{kind} {show_days(when)}" for kind, when in days.items() if when]
    note = f" ({row.note})" if row.note else ""
    return f"{shorten(row.label, _LABEL)}{note}: {'; '.join(parts) or 'nothing planned'}."
