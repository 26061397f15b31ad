"""A latitude and longitude, read as people type them and written as each paper wants them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from forms.engine.errors import BadInput
from forms.engine.fields import Here, Typed

_EXAMPLE = "44 31.578, 109 03.390 or 44.5263, -109.0565"
_LONGEST = 100
_MOST_CORNERS = 30
_NUMBER = r"\d+(?:\.\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER})"
    rf"(?: ?°|(?:(?: ?° ?|[ :-])(?P<minutes>{_NUMBER})"
    rf"(?: ?'|(?: ?' ?|[ :-])(?P<seconds>{_NUMBER})(?: ?\")?)?))?"
    r" ?(?P<after>[NSEW])?",
    re.ASCII,
)
# In order: the marks that phones and word processors substitute, then units and labels in words.
_RESPELLINGS = (
    (r"[−–—‐]", "-"),
    (r"[′’‘´`]", "'"),
    (r"[″“”]|''", '"'),
    (r"(?<=\d)D ?([\d.]+)M ?([\d.]+)S", r"°\1'\2"),
    (r"[º˚*]|DEG(REES?)?|(?<=\d)D\b|(?<=\d)D(?=\d)", "°"),
    (r"MIN(UTES?)?|(?<=\d)M", "'"),
    (r"SEC(ONDS?)?", '"'),
    (r"(N)ORTH|(S)OUTH|(E)AST|(W)EST", r"\1\2\3\4"),
    (r"^\W*LAT(ITUDE)?[.:=]*|[()\[\]]", " "),
    (r"[,;/]? ?LON(G|GITUDE)?[.:=]*|[;/X×]|\bBY\b", ","),
)


class Point(NamedTuple):
    """Decimal degrees, WGS84. South and west are negative."""

    latitude: float
    longitude: float


class _Angle(NamedTuple):
    size: float
    # N, S, E, W, a sign, or nothing.
    mark: str
    # How many of degrees, minutes and seconds were typed.
    parts: int


def read_point(text: str) -> Point:
    """A longitude with no sign is west if that puts it in or near the US. Otherwise we ask."""
    pairs = _pairs(text) if len(text) <= _LONGEST else []
    points = {point for pair in pairs if (point := _point(*pair))}
    if len(points) == 1:
        return points.pop()
    if pairs:
        raise BadInput(
            "That could be more than one place, or is outside the US. Check the numbers, and add "
            "N or S and E or W, as in 44.5263 N, 109.0565 W."
        )
    raise BadInput(f"Enter latitude and longitude, such as {_EXAMPLE}. Minutes stop at 59.")


def show_point(point: Point) -> str:
    """`44° 31.578' N, 109° 03.390' W`: degrees and decimal minutes, as aircraft use."""
    shown = []
    for angle, letter in _lettered(point):
        degrees, thousandths = divmod(round(angle * 60_000), 60_000)
        shown.append(f"{degrees}° {thousandths / 1000:06.3f}' {letter}")
    return ", ".join(shown)


def show_packed(point: Point) -> str:
    """`443135N/1090323W`, as a TFR request wants it."""
    shown = []
    for (angle, letter), width in zip(_lettered(point), (2, 3), strict=True):
        minutes, seconds = divmod(round(angle * 3600), 60)
        shown.append(f"{minutes // 60:0{width}}{minutes % 60:02}{seconds:02}{letter}")
    return "/".join(shown)


@dataclass(frozen=True, eq=False, kw_only=True)
class Coordinates(Typed[Point]):
    hint: str = f"Such as {_EXAMPLE}."

    def read(self, entered: str, here: Here) -> Point:
        return read_point(entered)

    def show(self, value: Point, here: Here) -> str:
        return show_point(value)

    def dump(self, value: Point) -> dict[str, float]:
        return value._asdict()

    def load(self, stored: dict[str, float]) -> Point:
        return Point(**stored)


class PackedCoordinates(Coordinates):
    def show(self, value: Point, here: Here) -> str:
        return show_packed(value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Corners(Typed[list[Point]]):
    hint: str = f"One corner on each line, such as {_EXAMPLE}."
    limit: int = 1500
    multiline: bool = True

    def read(self, entered: str, here: Here) -> list[Point]:
        corners = []
        for number, line in enumerate(filter(str.strip, entered[: self.limit].splitlines()), 1):
            try:
                corners.append(read_point(line))
            except BadInput as error:
                raise BadInput(f"Corner {number}: {error}") from None
        # Some close the ring by ending on the first corner again.
        corners = list(dict.fromkeys(corners))
        if not 3 <= len(corners) <= _MOST_CORNERS or len(entered) > self.limit:
            raise BadInput(f"Enter 3 to {_MOST_CORNERS} corners, one on each line.")
        return corners

    def show(self, value: list[Point], here: Here) -> str:
        return "\n".join(map(show_packed, value))

    def dump(self, value: list[Point]) -> list[dict[str, float]]:
        return [corner._asdict() for corner in value]

    def load(self, stored: list[dict[str, float]]) -> list[Point]:
        return [Point(**corner) for corner in stored]


def _lettered(point: Point) -> list[tuple[float, str]]:
    return [
        (abs(point.latitude), "S" if point.latitude < 0 else "N"),
        (abs(point.longitude), "W" if point.longitude < 0 else "E"),
    ]


def _pairs(text: str) -> list[tuple[_Angle, _Angle]]:
    """Every way to cut the text into two angles."""
    text = " ".join(text.upper().split())
    for pattern, plain in _RESPELLINGS:
        text = re.sub(pattern, plain, text)
    text = " ".join(text.split()).rstrip(".")
    if "," in text:
        cuts = [text.split(",", 1)]
    else:
        inside_a_number = re.compile(r"[\d.]{2}|-.")
        places = (n for n in range(1, len(text)) if not inside_a_number.match(text, n - 1))
        cuts = [[text[:n], text[n:]] for n in places]
    pairs = [(a, b) for left, right in cuts if (a := _angle(left)) and (b := _angle(right))]
    # With nothing to mark the cut, only halves written alike can be told apart.
    return [(a, b) for a, b in pairs if "," in text or a.parts == b.parts or (a.mark and b.mark)]


def _angle(text: str) -> _Angle | None:
    found = _ANGLE.fullmatch(text.strip())
    if not found or (found["before"] and found["after"]):
        return None
    letter, sign = found["before"] or found["after"] or "", found["sign"] or ""
    if letter and sign and (sign == "-") != (letter in "SW"):
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    packed = re.fullmatch(r"(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)|(\d{2,3})(\d\d(?:\.\d+)?)", parts[0])
    if packed and len(parts) == 1:
        parts = [part for part in packed.groups() if part]
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    size = sum(float(part) / 60**place for place, part in enumerate(parts))
    return _Angle(round(size, 7), letter or sign, len(parts)) if size <= 180 else None


def _point(north: _Angle, west: _Angle) -> Point | None:
    if north.mark in ("E", "W", "-") or north.size > 90:
        north, west = west, north
    if north.mark in ("E", "W") or west.mark in ("N", "S") or north.size > 90:
        return None
    point = Point(
        -north.size if north.mark in ("S", "-") else north.size,
        west.size if west.mark in ("E", "+") else -west.size,
    )
    # The last of the Aleutians lie east of 172 E, so there a missing minus may be meant.
    farthest = 180 if west.mark else 172
    near_the_us = 17 <= point.latitude <= 72 and 64 <= -point.longitude <= farthest
    return point if near_the_us or (north.mark.isalpha() and west.mark.isalpha()) else None
