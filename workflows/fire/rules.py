"""Whom a new fire is reported to, and when it gets an incident."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from forms.engine.coordinates import Point
from forms.engine.wording import slug
from forms.questions.fire import PRIVATE, STATE, UNPROTECTED
from workflows.fire.policy import FirePolicy

DUTY_OFFICER = "duty-officer"
_EARTH_RADIUS_NM = 3440.065


class Call(NamedTuple):
    # Stays the same if policy renames the office.
    key: str
    who: str
    say: str


class Neighbor(NamedTuple):
    name: str
    nautical_miles: float
    has_the_fire: bool = False


def calls_for(
    policy: FirePolicy, land: Collection[str], neighbors: Sequence[Neighbor] = ()
) -> list[Call]:
    """Cody's guide, chapter 10: from Reporting of Incidents through Boundary Fires."""
    calls = [Call(DUTY_OFFICER, "the duty officer", "Give the report and what is responding.")]
    if STATE in land and policy.state_office:
        calls.append(Call("state", policy.state_office, "It's on or threatening state land."))
    if PRIVATE in land and policy.county_office:
        calls.append(Call("county", policy.county_office, "It's on private land. Pass the call."))
    for each in neighbors:
        if each.has_the_fire or each.nautical_miles <= policy.boundary_nm:
            say = "Give the air and ground resources, frequencies and any TFR."
            if each.has_the_fire:
                say += " It's in their area, so responders call them before engaging."
            calls.append(Call(f"center-{slug(each.name, 40)}", each.name, say))
    return list({call.key: call for call in calls}.values())


def gets_an_incident(land: Collection[str], threatens_protected_land: bool) -> bool:
    """National standards, chapter 70, Unprotected Lands."""
    return set(land) != {UNPROTECTED} or threatens_protected_land


def is_border_fire(policy: FirePolicy, line: str) -> bool:
    return line in policy.border_lines


def nautical_miles(one: Point, other: Point) -> float:
    north, east = (math.radians(b - a) for a, b in zip(one, other, strict=True))
    narrowing = math.cos(math.radians(one.latitude)) * math.cos(math.radians(other.latitude))
    haversine = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_NM * math.asin(min(1, math.sqrt(haversine)))
