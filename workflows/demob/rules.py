"""Release priority.

Cody Interagency Dispatch Center guide, chapter 10, Release Priority Guidelines; National
Interagency Standards for Resource Mobilization, chapter 40, Equipment/Supplies Demobilization.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from workflows.demob.policy import Conditions, DemobPolicy, ReleaseClass

UNCLASSED = ReleaseClass(rank=1_000_000, label="Not enough on record to rank")


@dataclass(frozen=True)
class Resource:
    id: int
    last_work_day: date
    kind: str = "equipment"
    # Blank when nobody has said.
    origin: str = ""
    hire: str = "agency"
    marks: Collection[str] = ()


@dataclass(frozen=True)
class Place:
    resource: Resource
    release_class: ReleaseClass
    # It is EERA equipment, moved up from its own class to leave before I-BPA equipment.
    moved_up: bool = False


def fits(resource: Resource, wanted: Conditions) -> bool:
    return (
        (not wanted.origin or resource.origin in wanted.origin)
        and (not wanted.hire or resource.hire in wanted.hire)
        and (not wanted.kind or resource.kind in wanted.kind)
        and (not wanted.mark or wanted.mark in resource.marks)
    )


def class_of(resource: Resource, policy: DemobPolicy) -> ReleaseClass:
    fitting = (each for each in policy.classes if fits(resource, each))
    return min(fitting, key=lambda each: each.rank, default=UNCLASSED)


def in_release_order(resources: Sequence[Resource], policy: DemobPolicy) -> list[Place]:
    """By class and then last work day, with all EERA equipment ahead of any I-BPA equipment."""
    places = sorted(
        (Place(each, class_of(each, policy)) for each in resources),
        key=lambda place: (place.release_class.rank, place.resource.last_work_day),
    )
    first = next((n for n, p in enumerate(places) if is_hired(p.resource, "ibpa")), None)
    if first is None:
        return places
    rest, ahead_of = places[first:], places[first].release_class
    eeras = [Place(p.resource, ahead_of, True) for p in rest if is_hired(p.resource, "eera")]
    return [*places[:first], *eeras, *(p for p in rest if not is_hired(p.resource, "eera"))]


def is_hired(resource: Resource, agreement: str) -> bool:
    """The rule on agreements covers tactical equipment only."""
    tactical = resource.kind == "equipment" and "caterer" not in resource.marks
    return tactical and resource.hire == agreement


def notices(resource: Resource, policy: DemobPolicy) -> list[str]:
    return [each.text for each in policy.notices.values() if fits(resource, each)]
