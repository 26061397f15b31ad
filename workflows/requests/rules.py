"""What a declaration makes of a set of answers: conditions, findings and tasks."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import combinations, count
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from forms.engine.coordinates import Point
from forms.engine.fields import Here
from forms.engine.times import DAY, at_local, local_day
from forms.engine.wording import show_day, show_moment
from workflows.requests.entries import CheckEntry, Comparison, Condition, DeadlineEntry
from workflows.requests.policy import PLACEHOLDER, RequestKind

# Field key to its answer. A question that was not asked or was left blank is absent.
Given = Mapping[str, Any]


class Finding(NamedTuple):
    check: CheckEntry
    text: str


@dataclass(frozen=True)
class Task:
    """One deadline of a request. A daily one makes a task for each day."""

    name: str
    title: str
    at: datetime
    entry: DeadlineEntry


def holds(condition: Condition, given: Given, now: datetime) -> bool:
    """Nothing holds of a question that has no answer."""
    return all(key in given and _compare(test, given[key], now) for key, test in condition.items())


def _compare(test: Comparison, answer: Any, now: datetime) -> bool:
    chosen = answer if isinstance(answer, list) else [answer]
    return (
        (not test.one_of or any(each in test.one_of for each in chosen))
        and not any(each in test.none_of for each in chosen)
        and (test.at_least is None or answer >= test.at_least)
        and (test.at_most is None or answer <= test.at_most)
        and (test.within_hours is None or answer < now + timedelta(hours=test.within_hours))
    )


def findings(
    kind: RequestKind, given: Given, shown: Mapping[str, str], here: Here
) -> Iterator[Finding]:
    for check in kind.checks:
        if holds(check.when, given, here.now):
            text = PLACEHOLDER.sub(lambda found: shown.get(found[1], "(not given)"), check.say)
            if check.use and check.field in given:
                text = _NAMED_CHECKS[check.use](given[check.field], check, here)
            if text:
                yield Finding(check, text)
    for entry in kind.deadlines:
        ends = [given[key] for key in (entry.start, entry.until) if key in given]
        if len(ends) == 2 and _day_of(ends[1], here.zone) < _day_of(ends[0], here.zone):
            yield Finding(CheckEntry(level="block", field=entry.until), "That is before the start.")
            return


def first_meal(ordered: datetime, dinner: datetime, hours: float, zone: str) -> datetime:
    """The first dinner, at that time of day, that leaves the caterer its lead time.

    National Interagency Standards for Resource Mobilization, chapter 40.
    """
    ready = ordered.astimezone(UTC) + timedelta(hours=hours)
    day, served = local_day(ready, zone), dinner.astimezone(ZoneInfo(zone)).time()
    return next(at for n in count() if (at := at_local(day + n * DAY, served, zone)) >= ready)


def _too_soon_for_dinner(dinner: datetime, check: CheckEntry, here: Here) -> str:
    earliest = first_meal(here.now, dinner, check.hours, here.zone)
    if dinner >= earliest:
        return ""
    return (
        f"Plan on a first meal no sooner than {show_moment(earliest, here.zone)}. It is a dinner, "
        f"at least {check.hours:g} hours after NICC has the order."
    )


def _not_clockwise(corners: Sequence[Point], check: CheckEntry, here: Here) -> str:
    """National Interagency Standards for Resource Mobilization, chapter 50, Airspace."""
    sides = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    for (a, b), (c, d) in combinations(sides, 2):
        if _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0:
            return "Two sides cross, making a bow tie. List the corners in clockwise order."
    if sum(_turn(corners[0], a, b) for a, b in sides) >= 0:
        return "These corners do not run clockwise. List them in clockwise order."
    return ""


def _turn(a: Point, b: Point, c: Point) -> float:
    """Negative where a, b, c turn clockwise on a map."""
    east, north = b.longitude - a.longitude, b.latitude - a.latitude
    return east * (c.latitude - a.latitude) - north * (c.longitude - a.longitude)


_NAMED_CHECKS: Mapping[str, Callable[[Any, CheckEntry, Here], str]] = {
    "first-meal": _too_soon_for_dinner,
    "clockwise": _not_clockwise,
}


def tasks(
    kind: RequestKind, given: Given, filed: Here, started: datetime | None, done: Collection[str]
) -> Iterator[Task]:
    """Those done, and the next of each deadline, so that a daily duty never piles up.

    One that counts from an answer runs even while approval is awaited, since its time is fixed.
    """
    for number, entry in enumerate(kind.deadlines):
        start = given.get(entry.start) if entry.start else started
        if start and holds(entry.when, given, filed.now):
            for task in _occurrences(str(number), entry, start, given.get(entry.until), filed.zone):
                yield task
                if task.name not in done:
                    break


def _occurrences(
    name: str, entry: DeadlineEntry, start: Any, until: date | None, zone: str
) -> Iterator[Task]:
    if entry.at is None:
        yield Task(name, entry.title, start.astimezone(UTC) + timedelta(hours=entry.hours), entry)
        return
    day, clock_zone = _day_of(start, zone), entry.zone or zone
    if not entry.start and at_local(day, entry.at, clock_zone) <= start:
        day += DAY
    if not entry.daily:
        yield Task(name, entry.title, at_local(day, entry.at, clock_zone), entry)
    while entry.daily and (until is None or day <= _day_of(until, zone)):
        title = f"{entry.title}, {show_day(day)}"
        yield Task(f"{name} {day}", title, at_local(day, entry.at, clock_zone), entry)
        day += DAY


def _day_of(when: date, zone: str) -> date:
    return local_day(when, zone) if isinstance(when, datetime) else when
