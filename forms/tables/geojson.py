"""GeoJSON, and the JSON that an ArcGIS query returns, as a table with a row for each feature."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from forms.engine.errors import BadInput
from forms.engine.wording import shorten
from forms.tables.sheet import MAX_CELLS, MAX_ROWS, TOO_LONG, TOO_MANY_CELLS, Sheet, SheetLine

START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
# A point's position is offered as two more columns, under these names.
POINT_COLUMNS = ("geometry longitude", "geometry latitude")
FIRST_PAGE_ONLY = (
    "Rows are missing: the service sent only its first page (exceededTransferLimit). "
    "Download fewer rows at a time, or export the whole layer."
)
_NOT_FEATURES = "This is JSON, but not GeoJSON: it has no list of features."
_MAX_COLUMNS = 2000
_MAX_FEATURE_LENGTH = 500_000
# A perimeter's outline is most of its file, and no reader has a use for it.
_OUTLINE = re.compile(
    r'"(?:coordinates|rings|paths)"\s*:\s*\[\s*\[[-+\d\s.,eE\[\]]*\](?=\s*(?:\}|,\s*"))', re.ASCII
)
_SPACE = re.compile(r"\s*")
# Numbers stay as they were written, so that nothing is rounded on the way.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, strict=False)


def sheets(text: str) -> list[Sheet]:
    document = _Document(_OUTLINE.sub('"outline":0', text))
    sheet, members = sheet_of(document.features()), document.members
    if isinstance(error := members.get("error"), dict):
        said = " ".join(_text(error.get(key)) for key in ("code", "message")).strip(" .")
        raise BadInput(
            f"The service refused the download ({shorten(said, 120) or 'no reason given'}), so "
            "this file holds its error and no rows. Wait a minute and download it again."
        )
    if members.get("type") == "Feature":
        return [sheet_of([members])]
    if document.count is None:
        raise BadInput(_NOT_FEATURES)
    if not document.count:
        raise BadInput("The file has no features in it.")
    places = (members, members.get("properties"))
    cut = any(isinstance(each, dict) and each.get("exceededTransferLimit") for each in places)
    return [sheet._replace(warnings=(FIRST_PAGE_ONLY,)) if cut else sheet]


def sheet_of(features: Iterable[object]) -> Sheet:
    names: dict[str, None] = {}
    rows: list[list[str] | None] = []
    for properties in map(_properties, features):
        if properties and not properties.keys() <= names.keys():
            names |= dict.fromkeys(properties)
        if len(names) > _MAX_COLUMNS or len(names) * len(rows) > MAX_CELLS:
            raise BadInput(TOO_MANY_CELLS)
        rows.append(None if properties is None else [_text(properties.get(n)) for n in names])

    def lines() -> Iterator[SheetLine]:
        yield SheetLine(1, list(names))
        for number, cells in enumerate(rows, 1):
            if cells is None:
                yield SheetLine(number, [], "it has no properties.")
            else:
                yield SheetLine(number, cells + [""] * (len(names) - len(cells)))

    return Sheet("Feature", lines)


def _properties(feature: Any) -> dict[str, Any] | None:
    if not isinstance(feature, dict):
        return None
    properties = feature.get("properties", feature.get("attributes", feature))
    if not isinstance(properties, dict):
        return None
    match feature.get("geometry"):
        case {"coordinates": [x, y, *_]} | {"x": x, "y": y} if _text(x) and _text(y):
            return properties | dict(zip(POINT_COLUMNS, (x, y), strict=True))
    return properties


def _text(value: Any) -> str:
    return "" if value is None or isinstance(value, (dict, list)) else str(value)


class _Document:
    """Parses one feature at a time. Parsed whole, JSON can take 25 times its size in memory."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._window, self._window_at = "", 0
        # All that stands beside the list of features, and that list's length if there is one.
        self.members: dict[str, Any] = {}
        self.count: int | None = None

    def features(self) -> Iterator[object]:
        if self._next() == "[":
            yield from self._list()
        else:
            for index in self._items("{", "}"):
                key = str(self._value())
                self._take(":")
                if key == "features" and self._next() == "[":
                    yield from self._list()
                elif index < 20:
                    self.members[key] = self._value()
                else:
                    raise BadInput(_NOT_FEATURES)
        if self._next():
            raise self._damaged()

    def _list(self) -> Iterator[object]:
        self.count = 0
        for index in self._items("[", "]"):
            if index == MAX_ROWS:
                raise BadInput(TOO_LONG)
            if self._next() == "[":
                raise BadInput("The JSON is nested too deeply to be a list of features.")
            yield self._value()
            self.count = index + 1

    def _items(self, opening: str, closing: str) -> Iterator[int]:
        """Stops at the start of each item, for the caller to read it."""
        self._take(opening)
        index = 0
        while self._next() != closing:
            if index:
                self._take(",")
            yield index
            index += 1
        self._take(closing)

    def _next(self) -> str:
        """The next character that is not a space."""
        if space := _SPACE.match(self._text, self._at):
            self._at = space.end()
        return self._text[self._at : self._at + 1]

    def _take(self, mark: str) -> None:
        if self._next() != mark:
            raise self._damaged()
        self._at += 1

    def _value(self) -> Any:
        """The decoder sees only a window on the text, which bounds what one value can cost."""
        self._next()
        if not self._window or self._at - self._window_at > _MAX_FEATURE_LENGTH:
            self._window_at = self._at
            self._window = self._text[self._at : self._at + 2 * _MAX_FEATURE_LENGTH]
        try:
            value, end = _DECODER.raw_decode(self._window, self._at - self._window_at)
        except RecursionError:
            raise BadInput("The JSON is nested too deeply to be a list of features.") from None
        except json.JSONDecodeError as error:
            self._at = self._window_at + error.pos
            if error.pos > len(self._window) - 10 and self._at < len(self._text) - 10:
                raise BadInput("One item in the JSON is too large to be a feature.") from None
            raise self._damaged() from None
        self._at = self._window_at + end
        return value

    def _damaged(self) -> BadInput:
        where = f", after feature {self.count:,}" if self.count else ""
        return BadInput(f"The JSON is damaged or cut short{where}. Download it again.")
