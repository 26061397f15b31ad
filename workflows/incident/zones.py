"""An incident's time zone, from its coordinates or else its state."""

from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

EASTERN = "America/New_York"
CENTRAL = "America/Chicago"
MOUNTAIN = "America/Denver"
PACIFIC = "America/Los_Angeles"

ZONE_NAMES = {
    PACIFIC: "Pacific",
    MOUNTAIN: "Mountain",
    "America/Phoenix": "Arizona",
    CENTRAL: "Central",
    EASTERN: "Eastern",
    "America/Anchorage": "Alaska",
    "Pacific/Honolulu": "Hawaii",
    "America/Puerto_Rico": "Atlantic",
    "Pacific/Guam": "Chamorro",
    "Pacific/Pago_Pago": "Samoa",
}

# A split state lists the zone of its larger part first. Nevada's border towns, the western
# Aleutians and the Navajo Nation keep other times than their states; coordinates find those.
_STATES_BY_ZONES = {
    (EASTERN,): "CT DC DE GA MA MD ME NC NH NJ NY OH PA RI SC VA VT WV",
    (CENTRAL,): "AL AR IA IL LA MN MO MS OK WI",
    (MOUNTAIN,): "CO MT NM UT WY",
    (PACIFIC,): "CA NV WA",
    ("America/Phoenix",): "AZ",
    ("America/Anchorage",): "AK",
    ("Pacific/Honolulu",): "HI",
    ("America/Puerto_Rico",): "PR VI",
    ("Pacific/Guam",): "GU MP",
    ("Pacific/Pago_Pago",): "AS",
    (EASTERN, CENTRAL): "FL IN KY MI",
    (CENTRAL, EASTERN): "TN",
    (CENTRAL, MOUNTAIN): "KS ND NE SD TX",
    (MOUNTAIN, PACIFIC): "ID",
    (PACIFIC, MOUNTAIN): "OR",
}
_ZONES = {state: zones for zones, states in _STATES_BY_ZONES.items() for state in states.split()}
_ODD_CORNERS = {"NV": [MOUNTAIN], "AK": ["America/Adak"]}


class Located(NamedTuple):
    zone: str
    # False for a guess, which is to be asked about wherever a deadline depends on it.
    certain: bool


def locate(state: str, latitude: float | None = None, longitude: float | None = None) -> Located:
    """`state` is `MT` or `US-MT`."""
    if latitude is not None and longitude is not None and (zone := _zone_at(latitude, longitude)):
        return Located(zone, True)
    zones = _ZONES.get(state.upper().removeprefix("US-"), ())
    return Located(zones[0] if zones else MOUNTAIN, len(zones) == 1)


@cache
def is_in_state(zone: str, state: str) -> bool:
    """Whether any part of the state keeps this zone's time. True of a state that is not known."""
    kept = [*_ZONES.get(state, [zone]), *_ODD_CORNERS.get(state, ())]
    return _standard_offset(zone) in map(_standard_offset, kept)


def _standard_offset(zone: str) -> timedelta | None:
    return datetime(2026, 1, 15, tzinfo=ZoneInfo(zone)).utcoffset()


def _zone_at(latitude: float, longitude: float) -> str | None:
    from tzfpy import get_tz

    if abs(latitude) > 90 or abs(longitude) > 180:
        return None
    zone = get_tz(longitude, latitude)
    # A point at sea or in Asia is a slip, such as 0, 0 or a longitude without its minus sign.
    return zone if zone.startswith(("America/", "Pacific/")) else None
