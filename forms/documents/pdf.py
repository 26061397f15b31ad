"""Draws a `Document` on US Letter.

Lines are placed one at a time, because fpdf2's own tables refuse a row taller than a page.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from forms.documents.document import Document, Section
from forms.documents.typeset import drawable, share_width, wrap

Colour = tuple[int, int, int]

# All lengths are in points.
_PAGE_WIDTH, _PAGE_HEIGHT, _MARGIN = 612, 792, 54
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_LABEL_WIDTH, _PAD = 160, 4
# A row of up to this many lines moves whole to the next page; a longer one runs over.
_LINES_KEPT_TOGETHER = 8
_INK, _GREY, _RULE, _TINT = (25, 28, 33), (88, 94, 102), (205, 209, 214), (236, 239, 242)
_NAVY, _RED, _WHITE = (27, 54, 84), (160, 32, 28), (255, 255, 255)
_FONTS = Path(__file__).parent / "fonts"


@dataclass(frozen=True)
class _Style:
    size: float
    weight: str = ""
    colour: Colour = _INK

    @property
    def leading(self) -> float:
        return self.size * 1.35


_TITLE, _SUBTITLE = _Style(19, "B", _NAVY), _Style(11, "", _GREY)
_HEADING, _BANNER = _Style(11.5, "B", _NAVY), _Style(11, "B", _WHITE)
_BODY, _LABEL = _Style(9.5), _Style(9.5, "", _GREY)
_CELL, _COLUMN, _SMALL = _Style(8.5), _Style(8.5, "B"), _Style(7.5, "", _GREY)


def render(document: Document) -> bytes:
    sheets = _Sheets(document)
    sheets.paragraph(document.title, _TITLE)
    sheets.paragraph(document.subtitle, _SUBTITLE)
    for section in document.sections:
        sheets.section(section)
    return sheets.finish()


class _Sheets:
    """The pages so far, and how far down the last one we are."""

    def __init__(self, document: Document) -> None:
        from fpdf import FPDF

        self.document = document
        self.pdf: Any = FPDF(unit="pt", format="letter")
        self.pdf.set_auto_page_break(False)
        # Pages are numbered at the end, so "{nb}" in someone's text must stay as typed.
        self.pdf.alias_nb_pages("")
        self.pdf.add_font("sans", "", _FONTS / "DejaVuSansCondensed.ttf")
        self.pdf.add_font("sans", "B", _FONTS / "DejaVuSansCondensed-Bold.ttf")
        self.pdf.set_title(self.lines(document.title, _TITLE, 10 * _WIDTH)[0])
        self.pdf.set_creator("mobdesk")
        self.pdf.set_lang("en-US")
        self.banner = self.margin_lines(document.banner, _BANNER, _WIDTH - 2 * _PAD, 3)
        self.footer = self.margin_lines(document.footer, _SMALL, _WIDTH - 80, 8)
        self.bottom = _PAGE_HEIGHT - _MARGIN - max(len(self.footer) - 1, 0) * _SMALL.leading
        self.y = 0.0
        self.new_page()

    def measure(self, style: _Style, text: str) -> float:
        widths = self.pdf.fonts["sans" + style.weight].cw
        return float(sum(widths[ord(char)] for char in text)) * style.size / 1000

    def lines(self, text: str, style: _Style, width: float) -> list[str]:
        glyphs = self.pdf.fonts["sans" + style.weight].cmap
        return wrap(drawable(text, glyphs), width, partial(self.measure, style))

    def margin_lines(self, text: str, style: _Style, width: float, most: int) -> list[str]:
        """Text that is on every page, cut with a mark where it would crowd the page out."""
        lines = self.lines(text, style, width) if text.strip() else []
        return lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][:-1] + "…"]

    def put(self, text: str, style: _Style, x: float, y: float) -> None:
        if text:
            self.pdf.set_font("sans", style.weight, style.size)
            self.pdf.set_text_color(*style.colour)
            self.pdf.text(x, y + style.size, text)

    def fill(self, y: float, height: float, colour: Colour) -> None:
        self.pdf.set_fill_color(*colour)
        self.pdf.rect(_MARGIN, y, _WIDTH, height, style="F")

    def new_page(self) -> None:
        self.pdf.add_page()
        self.y = _MARGIN
        if self.banner:
            self.y = _MARGIN - 22
            self.fill(self.y, len(self.banner) * _BANNER.leading + 6, _RED)
            for line in self.banner:
                self.put(line, _BANNER, (_PAGE_WIDTH - self.measure(_BANNER, line)) / 2, self.y + 3)
                self.y += _BANNER.leading
            self.y += 18
        if self.pdf.page > 1:
            # A page that comes loose from the rest still says what it belongs to.
            names = " · ".join(filter(None, (self.document.title, self.document.subtitle)))
            for line in self.margin_lines(names, _SMALL, _WIDTH, 1):
                self.put(line, _SMALL, _MARGIN, self.y - 6)
            self.y += 12
        self.pdf.set_fill_color(*_RULE)
        self.pdf.rect(_MARGIN, self.bottom + 10, _WIDTH, 0.5, style="F")
        for number, line in enumerate(self.footer):
            self.put(line, _SMALL, _MARGIN, self.bottom + 14 + number * _SMALL.leading)

    def make_room(self, height: float, then: Callable[[], None] | None = None) -> None:
        if self.y + height > self.bottom:
            self.new_page()
            if then:
                then()

    def paragraph(self, text: str, style: _Style, indent: float = 0) -> None:
        if not text.strip():
            return
        for line in self.lines(text, style, _WIDTH - 2 * indent):
            self.make_room(style.leading)
            self.put(line, style, _MARGIN + indent, self.y)
            self.y += style.leading
        self.y += 3

    def section(self, section: Section) -> None:
        self.y += 12
        if section.heading:
            # Room for the heading and for whatever is kept together beneath it.
            self.make_room((_LINES_KEPT_TOGETHER + 4) * _BODY.leading)
            self.paragraph(section.heading, _HEADING)
            self.fill(self.y - 1, 0.9, _NAVY)
            self.y += 3
        self.paragraph(section.text, _BODY, _PAD)
        for fact in section.facts:
            self.row(fact, (_LABEL, _BODY), (_LABEL_WIDTH, _WIDTH - _LABEL_WIDTH))
        if section.columns or section.rows:
            self.y += 8 if section.facts else 0
            self.table(section.columns, section.rows)

    def table(self, columns: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        def wanted(heading: str = "", *cells: str) -> float:
            styled = [(heading, _COLUMN), *((cell, _CELL) for cell in cells)]
            return (2 * _PAD + 1) + max(
                self.measure(style, line)
                for text, style in styled
                for line in self.lines(text, style, _WIDTH)
            )

        by_column = zip_longest(columns, *rows, fillvalue="")
        widths = share_width([wanted(*column) for column in by_column], _WIDTH)

        def header() -> None:
            if not columns:
                return
            cells = [
                self.margin_lines(name, _COLUMN, width - 2 * _PAD, _LINES_KEPT_TOGETHER) or [""]
                for name, width in zip(columns, widths, strict=False)
            ]
            self.fill(self.y, max(map(len, cells)) * _COLUMN.leading + 6, _TINT)
            self.draw_row(cells, [_COLUMN] * len(widths), widths)

        self.make_room((_LINES_KEPT_TOGETHER + 3) * _CELL.leading)
        header()
        for cells in rows:
            self.row(cells, [_CELL] * len(widths), widths, header)

    def row(
        self,
        texts: Sequence[str],
        styles: Sequence[_Style],
        widths: Sequence[float],
        header: Callable[[], None] | None = None,
    ) -> None:
        cells = [
            self.lines(text, style, width - 2 * _PAD)
            for text, style, width in zip(texts, styles, widths, strict=False)
        ]
        while left := max(map(len, cells), default=0):
            self.make_room(min(left, _LINES_KEPT_TOGETHER) * styles[0].leading + 6, header)
            fit = max(int((self.bottom - self.y - 6) / styles[0].leading + 1e-6), 1)
            self.draw_row([lines[:fit] for lines in cells], styles, widths)
            cells = [lines[fit:] for lines in cells]

    def draw_row(
        self, cells: list[list[str]], styles: Sequence[_Style], widths: Sequence[float]
    ) -> None:
        x: float = _MARGIN
        for lines, style, width in zip(cells, styles, widths, strict=False):
            for number, line in enumerate(lines):
                self.put(line, style, x + _PAD, self.y + 3 + number * style.leading)
            x += width
        self.y += max(map(len, cells)) * styles[0].leading + 6
        self.fill(self.y - 0.4, 0.4, _RULE)

    def finish(self) -> bytes:
        pages = self.pdf.page
        for page in range(1, pages + 1):
            self.pdf.page = page
            # fpdf2 skips a font or colour that it believes is set, but each page has its own.
            self.pdf.set_font("sans", "B", 1)
            self.pdf.set_fill_color(*_WHITE)
            label = f"page {page} of {pages}"
            right = _MARGIN + _WIDTH - self.measure(_SMALL, label)
            self.put(label, _SMALL, right, self.bottom + 14)
        return bytes(self.pdf.output())
