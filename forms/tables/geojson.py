"""GeoJSON, and the JSON that an ArcGIS query returns, as a table with a row for each feature."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from forms.engine.errors import BadInput
from forms.tables.sheet import MAX_ROWS, TOO_LONG, Sheet, SheetLine

START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
# A point's position is offered as two more columns, under these names.
POINT_COLUMNS = ("geometry longitude", "geometry latitude")
_MAX_COLUMNS = 2000


def sheets(text: str) -> list[Sheet]:
    try:
        # Numbers stay as they were written, so that nothing is rounded on the way.
        document = json.loads(text, parse_float=str, parse_int=str, strict=False)
    except json.JSONDecodeError as error:
        raise BadInput(
            f"The JSON is damaged or cut short at line {error.lineno}, column {error.colno}. "
            "Download it again."
        ) from None
    except RecursionError:
        raise BadInput("The JSON is nested too deeply to be a list of features.") from None
    features = document
    if isinstance(document, dict):
        features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list):
        raise BadInput("This is JSON, but not GeoJSON: it has no list of features.")
    if len(features) > MAX_ROWS:
        raise BadInput(TOO_LONG)
    if not features:
        raise BadInput("The file has no features in it.")
    return [sheet_of(features)]


def sheet_of(features: Sequence[object]) -> Sheet:
    return Sheet("Feature", _lines([_properties(feature) for feature in features]))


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


def _lines(features: list[dict[str, Any] | None]) -> Iterator[SheetLine]:
    names = list({name: None for properties in features for name in properties or ()})
    if len(names) > _MAX_COLUMNS:
        raise BadInput(f"The features have over {_MAX_COLUMNS:,} different properties, the limit.")
    yield SheetLine(1, names)
    for number, properties in enumerate(features, 1):
        if properties is None:
            yield SheetLine(number, [], "it has no properties.")
        else:
            yield SheetLine(number, [_text(properties.get(name)) for name in names])


def _text(value: Any) -> str:
    return str(value) if isinstance(value, str | int | float) else ""
