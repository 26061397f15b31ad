"""Paints one timeline. Every kind of day has its own pattern, so colour is never needed."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from io import BytesIO
from pathlib import Path

from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from forms.documents.timeline.model import BarKind, TimelineRow, Window
from forms.documents.typeset import drawable
from forms.engine.times import DAY
from forms.engine.wording import show_date, show_day

_FONTS = Path(__file__).parent.parent / "fonts"
_REGULAR, _BOLD = "DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"

# Pixels. A phone shows the picture at about a third of this size, so no text is under 36.
MARGIN, DAY_WIDTH = 36, 36
WIDTH = 2 * MARGIN + 28 * DAY_WIDTH
HEAD, ROW, BAR, LEGEND = 230, 116, 46, 150
TEXT, SMALL = 40, 36

INK, FAINT, PAPER = "#111111", "#c8c8c8", "#ffffff"
_COLOURS = {
    BarKind.WORK: "#14406e",
    BarKind.EXTENSION: "#b34700",
    BarKind.OFF: "#1a6b34",
    BarKind.UNAVAILABLE: "#6b2478",
    BarKind.TRAVEL: "#444444",
}


def paint(title: str, part: str, rows: Sequence[TimelineRow], window: Window) -> bytes:
    bottom = HEAD + ROW * len(rows)
    image = Image.new("RGB", (WIDTH, bottom + LEGEND), PAPER)
    pen = ImageDraw.Draw(image)
    _line_of_text(pen, 68, title, part, size=48)
    _axis(pen, window)
    for index, row in enumerate(rows):
        _row(image, pen, row, HEAD + index * ROW, window)
    _legend(image, pen, bottom + 26)
    out = BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


def _left(day: date, window: Window) -> int:
    return MARGIN + (day - window.first).days * DAY_WIDTH


def _axis(pen: ImageDraw.ImageDraw, window: Window) -> None:
    middle = _left(window.today, window) + DAY_WIDTH // 2
    label = f"Today, {show_day(window.today)}"
    pen.text((middle, 132), label, INK, _font(_BOLD, SMALL), anchor="ms")
    pen.polygon([(middle - 16, 142), (middle + 16, 142), (middle, 162)], fill=INK)
    for day in window.days[::7]:
        left = _left(day, window)
        pen.text((left, 200), show_date(day), INK, _font(_REGULAR, SMALL), anchor="ls")
    for day in window.days:
        left = _left(day, window)
        weekly = (day - window.first).days % 7 == 0
        pen.line([(left, 206 if weekly else 216), (left, 226)], INK, 4 if weekly else 2)
    pen.line([(MARGIN, 226), (WIDTH - MARGIN, 226)], INK, 2)


def _row(
    image: Image.Image, pen: ImageDraw.ImageDraw, row: TimelineRow, top: int, window: Window
) -> None:
    _line_of_text(pen, top + 46, row.label, row.note, size=TEXT)
    bar = top + 62
    pen.rectangle((MARGIN, bar, WIDTH - MARGIN, bar + BAR), outline=FAINT, width=2)
    for day in window.days:
        left = _left(day, window)
        weekly = (day - window.first).days % 7 == 0
        pen.line([(left, bar), (left, bar + BAR)], "#888888" if weekly else FAINT, 2)
    for span in filter(window.shows, row.spans):
        left = _left(max(span.first, window.first), window)
        right = _left(min(span.last, window.last) + DAY, window)
        image.paste(_swatch(span.kind, right - left), (left, bar))
    # Today is framed, not struck through, so that its own pattern still shows.
    left = _left(window.today, window)
    pen.rectangle((left - 7, bar - 8, left + DAY_WIDTH + 7, bar + BAR + 10), None, PAPER, 10)
    pen.rectangle((left - 4, bar - 8, left + DAY_WIDTH + 4, bar + BAR + 10), None, INK, 5)


def _swatch(kind: BarKind, width: int) -> Image.Image:
    """Solid, striped, dotted, crossed, or a bare line."""
    colour = _COLOURS[kind]
    image = Image.new("RGB", (width, BAR + 1), colour if kind is BarKind.WORK else PAPER)
    pen = ImageDraw.Draw(image)
    middle = BAR // 2
    if kind is BarKind.TRAVEL:
        pen.rectangle((0, 0, width, BAR), outline=FAINT, width=2)
        pen.line([(0, middle), (width, middle)], colour, 10)
        return image
    if kind is BarKind.EXTENSION:
        for left in range(-BAR, width + BAR, 24):
            pen.line([(left - 8, BAR + 8), (left + BAR + 8, -8)], colour, 10)
    for left in range(0, width, DAY_WIDTH):
        centre = left + DAY_WIDTH // 2
        if kind is BarKind.OFF:
            pen.ellipse((centre - 8, middle - 8, centre + 8, middle + 8), fill=colour)
        elif kind is BarKind.UNAVAILABLE:
            pen.line([(centre - 12, middle - 14), (centre + 12, middle + 14)], colour, 5)
            pen.line([(centre - 12, middle + 14), (centre + 12, middle - 14)], colour, 5)
    pen.rectangle((0, 0, width - 1, BAR), outline=colour, width=3)
    return image


def _legend(image: Image.Image, pen: ImageDraw.ImageDraw, top: int) -> None:
    column = (WIDTH - 2 * MARGIN) // 3
    for index, kind in enumerate(BarKind):
        left, line = MARGIN + index % 3 * column, top + index // 3 * 60
        image.paste(_swatch(kind, 2 * DAY_WIDTH), (left, line))
        place = (left + 2 * DAY_WIDTH + 14, line + 36)
        pen.text(place, kind.capitalize(), INK, _font(_REGULAR, SMALL), anchor="ls")


def _line_of_text(pen: ImageDraw.ImageDraw, base: int, name: str, note: str, size: int) -> None:
    """A name on the left and a note on the right. The name is what gives way."""
    small, bold = _font(_REGULAR, SMALL), _font(_BOLD, size)
    room = WIDTH - 2 * MARGIN
    note = _fitted(note, small, room * 0.55)
    pen.text((WIDTH - MARGIN, base), note, INK, small, anchor="rs")
    name = _fitted(name, bold, room - small.getlength(note) - 24)
    pen.text((MARGIN, base), name, INK, bold, anchor="ls")


def _fitted(text: str, font: ImageFont.FreeTypeFont, room: float) -> str:
    shown = drawable(" ".join(text.split())[:100], _glyphs())
    # There is no room here for the code of a character that the font lacks. The alt text has it.
    shown = re.sub(r"\[U\+\w+\]", "□", shown)
    if font.getlength(shown) <= room:
        return shown
    while font.getlength(shown + "…") > room:
        shown = shown[:-1]
    return shown.rstrip() + "…"


@cache
def _font(file: str, size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_FONTS / file, size)


@cache
def _glyphs() -> frozenset[int]:
    with TTFont(_FONTS / _BOLD, lazy=True) as font:
        return frozenset(font.getBestCmap())
