"""One layer of an ArcGIS feature service, such as NIFC's. A query gives every row or fails."""

import json
import re
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import cached_property
from typing import Any
from urllib.parse import urlencode, urlsplit

from bot.http_client import HttpClient, NoAnswer
from forms.engine.errors import BadInput
from forms.engine.fields import printable
from forms.engine.wording import shorten
from workflows.ics209.columns import COLUMNS, SAME_CODES

EVERY_ROW = "1=1"
_PAGE_SIZE = 2000
_MOST_ROWS = 200_000
_MOST_PAGES = 1000
_TIMEOUT_SECONDS = 30
_USUAL_WAIT_SECONDS = 60
_LONGEST_WAIT_SECONDS = 3600
# A longer wait than this is left to the caller.
_LONGEST_PAUSE_SECONDS = 5
_NO_ANSWER = {
    "bad_certificate": "The service's certificate can't be trusted.",
    "too_large": "The service sent a page of over 50 MB.",
}


class FeedError(BadInput):
    """`wait` is in seconds: how long to leave it before a retry, or None if none would help."""

    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(printable(message))
        self.wait = wait


class Layer:
    def __init__(
        self,
        http: HttpClient,
        url: str,
        *,
        retries: int = 0,
        stopping: Callable[[], bool] = lambda: False,
    ) -> None:
        self._http, self._retries, self._stopping = http, retries, stopping
        self._url = re.split("[?#]", url)[0].rstrip("/").removesuffix("/query")

    @cached_property
    def _description(self) -> dict[str, Any]:
        description = self._get("")
        if "layers" in description and "fields" not in description:
            raise FeedError("That is a whole service. Add a layer's number: .../FeatureServer/0.")
        return description

    @cached_property
    def _fields(self) -> dict[str, str]:
        """Its field names, by their lower case."""
        fields = self._description.get("fields")
        named = (
            [f.get("name") for f in fields if isinstance(f, dict)]
            if isinstance(fields, list)
            else []
        )
        return {name.lower(): name for name in named if isinstance(name, str)}

    def field(self, key: str) -> str | None:
        """What this layer calls one of the columns that the export reader knows."""
        return next(filter(None, (self._fields.get(name.lower()) for name in COLUMNS[key])), None)

    def require(self, *keys: str) -> None:
        for key in keys:
            if self.field(key) is None:
                raise FeedError(f"The layer has no {COLUMNS[key][0]} field. It may be renamed.")

    def among(self, key: str, codes: Sequence[str]) -> str:
        """The clause for rows with one of these codes, in each of its spellings."""
        self.require(key)
        values = [*codes, *(other for other, code in SAME_CODES.items() if code in codes)]
        if key == "state":
            values = [f"US-{code}" for code in codes]
        elif key == "irwin_id":
            values = [form for code in codes for form in (code, f"{{{code.upper()}}}")]
        quoted = ("'" + value.replace("'", "''") + "'" for value in values)
        return f"{self.field(key)} IN ({','.join(quoted)})"

    def changed_since(self, moment: datetime) -> str:
        """A fixed time, because NIFC asks callers not to use relative ones."""
        stamp = f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S}"
        return f"{self.field('modified_at')} >= timestamp '{stamp}'"

    def count(self, where: str) -> int | None:
        total = self._get("/query", where=where, returnCountOnly="true").get("count")
        return total if isinstance(total, int) else None

    def features(self, where: str) -> list[Any]:
        found: list[Any] = []
        query, previous = self._query(where), None
        for pages in range(1, _MOST_PAGES + 1):
            reply = self._get("/query", **query, resultOffset=len(found))
            page, extra = reply.get("features"), reply.get("properties")
            if not isinstance(page, list):
                raise FeedError("The service's reply has no features. Check the layer's address.")
            if page and page == previous:
                raise FeedError("The service sent the same page twice, so rows are missing.")
            found, previous = found + page, page
            flags = (reply, extra if isinstance(extra, dict) else {})
            more = any(each.get("exceededTransferLimit") for each in flags)
            if len(found) > _MOST_ROWS:
                break
            if more and page:
                continue
            # A row that leaves between two pages shifts another out of sight.
            total = self.count(where) if more or pages > 1 else None
            if total not in (None, len(found)):
                raise FeedError(f"The service sent {len(found):,} of {total:,} rows.", 0)
            return found
        raise FeedError(f"The layer has over {_MOST_ROWS:,} rows or {_MOST_PAGES:,} pages.")

    def _query(self, where: str) -> dict[str, object]:
        described = self._description
        order = described.get("objectIdField") or self._fields.get("objectid")
        # One unknown name would fail the query, and * is several times the size.
        known = (self._fields.get(name.lower()) for names in COLUMNS.values() for name in names)
        most = described.get("maxRecordCount")
        return {
            "where": where,
            "outFields": ",".join(dict.fromkeys(filter(None, known))) or "*",
            "returnGeometry": str("Polygon" not in str(described.get("geometryType"))).lower(),
            "outSR": 4326,
            "resultRecordCount": min(most, _PAGE_SIZE) if isinstance(most, int) else _PAGE_SIZE,
        } | ({"orderByFields": order} if order else {})

    def _get(self, path: str, **parameters: object) -> dict[str, Any]:
        url = f"{self._url}{path}?{urlencode(parameters | {'f': 'json'})}"
        for _ in range(self._retries):
            try:
                return self._get_once(url)
            except FeedError as error:
                if error.wait is None or error.wait > _LONGEST_PAUSE_SECONDS:
                    raise
                time.sleep(max(error.wait, 0.5))
        return self._get_once(url)

    def _get_once(self, url: str) -> dict[str, Any]:
        if self._stopping():
            raise FeedError("mobdesk was stopping.", 0)
        try:
            response = self._http.request(
                "GET",
                url,
                timeout=_TIMEOUT_SECONDS,
                may_follow=lambda onward: urlsplit(onward)[:2] == urlsplit(url)[:2],
            )
        except NoAnswer as error:
            cut = "The service didn't answer, or its reply was cut short."
            raise FeedError(_NO_ANSWER.get(error.code, cut), 0) from None
        try:
            reply = json.loads(response.body)
        except (ValueError, RecursionError):
            reply = None
        # A refusal usually comes inside an HTTP 200.
        refusal = reply.get("error") if isinstance(reply, dict) else None
        if refusal or response.status != 200:
            said = refusal if isinstance(refusal, dict) else {"message": refusal}
            raise _refused({"code": response.status} | said, response.headers.get("Retry-After"))
        if not isinstance(reply, dict):
            raise FeedError("The service's reply was cut short, or is not a feature layer's.", 0)
        return reply


def _refused(error: dict[str, Any], retry_after: str | None) -> FeedError:
    code, details = str(error["code"]), error.get("details")
    words = [error.get("message"), *(details if isinstance(details, list) else [])]
    said = shorten(" ".join(" ".join(str(each) for each in words if each).split()), 200)
    if code != "429":
        passing = code.startswith("5")
        return FeedError(
            f"The service refused ({code[:9]}). {said}".strip(), 0 if passing else None
        )
    asked = re.search(r"retry after (\d{1,6})", f"{words} retry after {retry_after}".lower())
    wait = min(int(asked[1]), _LONGEST_WAIT_SECONDS) if asked else _USUAL_WAIT_SECONDS
    return FeedError(f"The service has too many requests (429). Try again in {wait} s.", wait)
