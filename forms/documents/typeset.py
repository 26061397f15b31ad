"""Turning anyone's text into lines that the PDF font can draw and a column can hold."""

import re
import unicodedata
from collections.abc import Callable, Container, Sequence

Measure = Callable[[str], float]

# Joiners, direction marks, soft hyphens and variation selectors carry no text of their own.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")


def drawable(text: str, glyphs: Container[int]) -> str:
    """The text, with `[U+706B]` for each character that the font lacks."""

    def shown(char: str) -> str:
        if char.isspace():
            return char if char == "\n" else " "
        # Without a shaping engine, right-to-left script would be drawn backwards.
        backwards = unicodedata.bidirectional(char) in ("R", "AL")
        control = unicodedata.category(char) == "Cc"
        drawn = ord(char) in glyphs and not backwards and not control
        return char if drawn else f"[U+{ord(char):04X}]"

    if text.isascii() and text.isprintable():
        return text
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", "\n".join(text.splitlines())))
    return "".join(map(shown, text))


def wrap(text: str, width: float, measure: Measure) -> list[str]:
    """Lines no wider than `width`. A word is split only when it is wider than a whole line."""
    lines = []
    space = measure(" ")
    for paragraph in text.strip().split("\n"):
        line, used = "", 0.0
        for word in paragraph.split():
            if line and used + space + measure(word) > width:
                lines.append(line)
                line, used = "", 0.0
            elif line:
                line, used = line + " ", used + space
            whole = measure(word) <= width
            for piece in [word] if whole else re.findall(r"\[U\+[0-9A-F]{4,6}\]|.", word):
                if not whole and line and used + measure(piece) > width:
                    lines.append(line)
                    line, used = "", 0.0
                line, used = line + piece, used + measure(piece)
        lines.append(line)
    return lines


def share_width(wanted: Sequence[float], total: float) -> list[float]:
    """Column widths: narrow columns get all they want, and wide ones share the rest evenly."""
    if sum(wanted) <= total:
        return [width * total / sum(wanted) for width in wanted]
    widths = list(wanted)
    narrowest_first = sorted(range(len(wanted)), key=wanted.__getitem__)
    for done, column in enumerate(narrowest_first):
        widths[column] = min(wanted[column], total / (len(wanted) - done))
        total -= widths[column]
    return widths
