"""A stand-in for the WFIGS feature service: its three incident layers, paging and faults."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

from bot.sandbox.loopback import Request, Response, WebServer, json_response

# A fire's fields as WFIGS names them, with `x` and `y` for its point.
Row = Mapping[str, Any]

_FIELDS = """OBJECTID IrwinID UniqueFireIdentifier IncidentName IncidentTypeCategory GACC
    DispatchCenterID POODispatchCenterID POOState POOProtectingUnit POOProtectingAgency FireCode
    FireDiscoveryDateTime IncidentSize PercentContained ContainmentDateTime ControlDateTime
    FireOutDateTime FireStrategyFullSuppPercent FireStrategyMonitorPercent
    FireStrategyConfinePercent FireStrategyPointZonePercent PrimaryFuelModel SecondaryFuelModel
    PredominantFuelGroup IncidentManagementOrganization IncidentComplexityLevel
    TotalIncidentPersonnel ICS209ReportDateTime ICS209ReportForTimePeriodFrom
    ICS209ReportForTimePeriodTo ICS209ReportStatus IsCpxChild CpxName CpxID IsValid IsQuarantined
    ModifiedOnDateTime_dt InitialLatitude InitialLongitude"""
_PATH = re.compile(r"/(\w+)/FeatureServer/0(/query)?")
_IN = re.compile(r"(\w+) IN \(((?:'[^']*',?)+)\)")
_SINCE = re.compile(r"(\w+) >= timestamp '([^']+)'")
_DAY = 86_400_000


class FeedFault(StrEnum):
    BUSY = "busy"
    DOWN = "down"
    CUT = "cut"
    LATER_PAGES = "later_pages"
    EMPTY = "empty"
    RENAMED = "renamed"


def epoch_ms(moment: datetime) -> int:
    return round(moment.timestamp() * 1000)


class FeatureService:
    """Serves whatever `rows` gives at the time of each request, with the `faults` that are on."""

    def __init__(self, rows: Callable[[], Iterable[Row]], now: Callable[[], datetime]) -> None:
        self._rows, self._now = rows, now
        self.faults: set[FeedFault] = set()
        self.page_size = 2000
        self.requests = 0
        self._layers: dict[str, Callable[[Row], bool]] = {
            "WFIGS_Incident_Locations_Current": self._is_current,
            "WFIGS_Incident_Locations_YearToDate": self._is_this_years,
            "WFIGS_Incident_Locations": lambda _: True,
        }
        self._web = WebServer(self._answer)
        self.url = self._web.url

    def close(self) -> None:
        self._web.close()

    def _answer(self, request: Request) -> Response:
        self.requests += 1
        path, later = _PATH.fullmatch(request.path), request.query.get("resultOffset", "0") != "0"
        if FeedFault.BUSY in self.faults:
            return _error(
                429, "Too many requests.", "API calls quota exceeded. Retry after 60 sec."
            )
        if FeedFault.DOWN in self.faults or (later and FeedFault.LATER_PAGES in self.faults):
            return _error(503, "Service unavailable.")
        if not path or path[1] not in self._layers:
            return _error(400, "Invalid URL")
        try:
            reply = self._query(path[1], request.query) if path[2] else self._description(path[1])
        except ValueError:
            return _error(400, "Cannot perform query. Invalid query parameters.")
        if FeedFault.CUT in self.faults:
            body = json.dumps(reply).encode()
            return Response(body[: len(body) // 2], content_type="application/json")
        return json_response(reply)

    def _fields(self) -> dict[str, str]:
        """Each name as it is served, and as the rows have it."""
        renamed = {"ICS209ReportDateTime": "ICS209Date"} if FeedFault.RENAMED in self.faults else {}
        return {renamed.get(name, name): name for name in _FIELDS.split()}

    def _description(self, layer: str) -> dict[str, Any]:
        return {
            "name": layer,
            "geometryType": "esriGeometryPoint",
            "objectIdField": "OBJECTID",
            "maxRecordCount": self.page_size,
            "fields": [{"name": name} for name in self._fields()],
        }

    def _query(self, layer: str, query: Mapping[str, str]) -> dict[str, Any]:
        fields, asked = self._fields(), query.get("outFields", "OBJECTID")
        names = list(fields) if asked == "*" else asked.split(",")
        if not fields.keys() >= set(names):
            raise ValueError(asked)
        rows = [] if FeedFault.EMPTY in self.faults else list(self._rows())
        for clause in query.get("where", "").split(" AND "):
            rows = list(filter(self._test(clause), rows))
        rows = sorted(filter(self._layers[layer], rows), key=lambda row: row["OBJECTID"])
        if query.get("returnCountOnly") == "true":
            return {"count": len(rows)}
        first = int(query.get("resultOffset", 0))
        end = first + min(int(query.get("resultRecordCount", self.page_size)), self.page_size)
        features = [
            {"attributes": {name: row.get(fields[name]) for name in names}}
            | ({"geometry": {"x": row["x"], "y": row["y"]}} if row.get("x") else {})
            for row in rows[first:end]
        ]
        return {"features": features} | ({"exceededTransferLimit": True} if end < len(rows) else {})

    def _test(self, clause: str) -> Callable[[Row], bool]:
        """As much of SQL as a poller needs."""
        if clause == "1=1":
            return lambda _: True
        among = _IN.fullmatch(clause)
        found = among or _SINCE.fullmatch(clause)
        if not found or not (name := self._fields().get(found[1])):
            raise ValueError(clause)
        if among:
            values = set(re.findall("'([^']*)'", among[2]))
            return lambda row: row.get(name) in values
        since = epoch_ms(datetime.fromisoformat(found[2]).replace(tzinfo=UTC))
        return lambda row: (row.get(name) or 0) >= since

    def _is_current(self, row: Row) -> bool:
        over = ("ContainmentDateTime", "ControlDateTime", "FireOutDateTime", "IsQuarantined")
        acres = row.get("IncidentSize") or 0
        days = 3 if acres < 10 else 8 if acres <= 100 else 14
        fresh = epoch_ms(self._now()) - row["ModifiedOnDateTime_dt"] <= days * _DAY
        return fresh and row.get("IsValid") != 0 and not any(map(row.get, over))

    def _is_this_years(self, row: Row) -> bool:
        new_year = datetime(self._now().year, 1, 1, tzinfo=UTC)
        return bool(row["FireDiscoveryDateTime"] >= epoch_ms(new_year))


def _error(code: int, message: str, *details: str) -> Response:
    """As the real service refuses: inside an HTTP 200."""
    return json_response({"error": {"code": code, "message": message, "details": details}})
