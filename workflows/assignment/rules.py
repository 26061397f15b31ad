"""An assignment's calendar: which days are work, travel and rest, and what the standards forbid.

`lay_out` never refuses, because what really happened must be recordable even when it broke a
rule. Anything still being planned goes through `refusal` first.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Literal

from forms.engine.times import DAY
from forms.engine.wording import count, show_day
from workflows.assignment.policy import AssignmentPolicy

# What mobdesk keeps, whatever the rules allow.
MAX_DAYS = 366
MAX_TRAVEL_DAYS = 14

# What sets the limits for those whom the federal ones do not bind.
_OWN_LIMITS = {"state": "their own agency's policy", "contractor": "their contract"}


@dataclass(frozen=True)
class Terms:
    first_day: date
    # From day 1 to the last work day, any days off between them included.
    days: int
    return_travel_days: int = 1
    remote: bool = False
    # Days off inside the assignment. None takes the policy's, if the length calls for any.
    days_off: tuple[date, ...] | None = None
    agency: str = ""
    # A contracted aircraft: no limit to its length, and no days off.
    exempt: bool = False
    outbound_travel_days: int = 1
    # federal, state, ad or contractor. Blank takes the agency's.
    employment: str = ""

    def day(self, number: int) -> date:
        return self.first_day + (number - 1) * DAY

    def number(self, day: date) -> int:
        return (day - self.first_day).days + 1


class DayKind(StrEnum):
    TRAVEL = "travel"
    WORK = "work"
    OFF = "day off"
    AVAILABLE = "available"


@dataclass(frozen=True)
class Calendar:
    terms: Terms
    outbound_travel: tuple[date, ...]
    last_work_day: date
    days_off_during: tuple[date, ...]
    return_travel: tuple[date, ...]
    days_off_after: tuple[date, ...]
    available: date
    reason: str
    source: str

    @property
    def first_day(self) -> date:
        return self.terms.first_day

    @property
    def work_days(self) -> int:
        return self.terms.days - len(self.days_off_during)

    @property
    def leaves(self) -> date:
        """The first day away from the home unit."""
        return self.outbound_travel[0] if self.outbound_travel else self.first_day

    @property
    def home(self) -> date:
        """The day return travel ends, or the last shift where there is none."""
        return self.return_travel[-1] if self.return_travel else self.last_work_day

    def kind(self, day: date) -> DayKind:
        if day in self.days_off_during or day in self.days_off_after:
            return DayKind.OFF
        if self.first_day <= day <= self.last_work_day:
            return DayKind.WORK
        return DayKind.TRAVEL if self.leaves <= day <= self.home else DayKind.AVAILABLE

    def standing(self, today: date) -> str:
        """`day 11 of 14`, `traveling home` or `day off 2 of 3`."""
        if today < self.first_day:
            return f"starts {show_day(self.first_day)}"
        if today <= self.last_work_day:
            resting = ", a day off" if today in self.days_off_during else ""
            return f"day {self.terms.number(today)} of {self.terms.days}{resting}"
        if today <= self.home:
            return "traveling home"
        if today < self.available:
            return f"day off {(today - self.home).days} of {len(self.days_off_after)}"
        return "available"


@dataclass(frozen=True)
class Refusal:
    about: Literal["days", "days_off"]
    reason: str
    source: str
    # The nearest last work day that the rule allows, where the length is at fault.
    nearest: date | None = None


def lay_out(terms: Terms, policy: AssignmentPolicy) -> Calendar:
    last = terms.day(terms.days)
    outbound = 0 if terms.remote else terms.outbound_travel_days
    homeward = 0 if terms.remote else terms.return_travel_days
    owed, reason = _days_off_after(terms, policy)
    home = last + homeward * DAY
    return Calendar(
        terms=terms,
        outbound_travel=days_from(terms.first_day - outbound * DAY, outbound),
        last_work_day=last,
        days_off_during=_days_off_during(terms, policy),
        return_travel=days_from(last + DAY, homeward),
        days_off_after=days_from(home + DAY, owed),
        available=home + (owed + 1) * DAY,
        reason=reason,
        source=_source(terms, policy),
    )


def employment_of(terms: Terms, policy: AssignmentPolicy) -> str:
    """Blank when nobody has said."""
    agency = policy.agencies.get(terms.agency)
    return terms.employment or (agency.employment if agency else "")


def is_federal(terms: Terms, policy: AssignmentPolicy) -> bool:
    """Whether the federal limits bind. They do for AD hires, and until someone says otherwise."""
    return employment_of(terms, policy) not in _OWN_LIMITS


def own_limits(terms: Terms, policy: AssignmentPolicy) -> str:
    """The sentence that follows a federal limit when it only warns."""
    whose = _OWN_LIMITS.get(employment_of(terms, policy))
    return f"That is the federal limit, so check {whose}." if whose else ""


def refusal(terms: Terms, policy: AssignmentPolicy, today: date | None = None) -> Refusal | None:
    """Why these terms are not allowed, or None when they are.

    With `today`, days off that it is too late to take are left to `caution`.
    """
    sources, last = policy.sources, terms.day(max(1, min(terms.days, MAX_DAYS)))
    if terms.days < 1:
        reason = f"The last work day cannot be before day 1, {show_day(terms.first_day)}."
        return Refusal("days", reason, sources.length, terms.first_day)
    if terms.exempt:
        return None
    federal = is_federal(terms, policy)
    if federal and terms.days > policy.max_days:
        return _over_a_limit(terms, policy)
    if terms.days > MAX_DAYS:
        return Refusal("days", f"mobdesk keeps assignments of up to {MAX_DAYS} days.", "", last)
    for day in terms.days_off or ():
        if not terms.first_day < day < last:
            reason = (
                f"{show_day(day)} is not between day 1, {show_day(terms.first_day)}, "
                f"and the last work day, {show_day(last)}."
            )
            return Refusal("days_off", reason, sources.length)
    too_late = today and terms.number(today) >= policy.max_days_without_rest
    return _over_a_limit(terms, policy) if federal and not too_late else None


def caution(terms: Terms, policy: AssignmentPolicy) -> str:
    """The warning for terms that pass `refusal` though they are over a federal limit."""
    over = _over_a_limit(terms, policy)
    if not over:
        return ""
    return f"{over.reason} {own_limits(terms, policy) or 'Enter any that were taken.'}"


def with_days_off(terms: Terms, today: date, policy: AssignmentPolicy) -> Terms:
    """Fill in the days off that nobody chose. A past day is never assumed to have been off."""
    if terms.days_off is not None or not needs_rest(terms, policy):
        return terms
    days, needed = [terms.day(number) for number in policy.rest_days], len(policy.rest_days)
    if min(days, default=today) < today:
        days = list(days_from(terms.day(policy.max_days_without_rest - needed + 1), needed))
    return replace(terms, days_off=tuple(day for day in days if day >= today))


def needs_rest(terms: Terms, policy: AssignmentPolicy) -> bool:
    """Whether the assignment is long enough to have mandatory days off inside it."""
    return not terms.exempt and terms.days > policy.max_days_without_rest


def ready_reserve(terms: Terms, today: date, policy: AssignmentPolicy) -> tuple[bool, str]:
    """Whether enough of the standard length is left after today, and why. Extensions never help."""
    if terms.exempt:
        return True, "a contracted aircraft has no length limit"
    left = max(0, policy.standard_days - max(0, terms.number(today)))
    reason = (
        f"{count(left, 'day')} of the {policy.standard_days} left after today, "
        f"{policy.ready_reserve_days} needed"
    )
    return left >= policy.ready_reserve_days, reason


def clash(one: Calendar, other: Calendar) -> Literal["overlap", "days off"] | None:
    """How the work of two assignments of one resource collides, whichever comes first."""
    earlier, later = sorted((one, other), key=lambda calendar: calendar.first_day)
    if later.first_day <= earlier.home:
        return "overlap"
    if later.first_day < earlier.available:
        return "days off"
    return None


def travel_on_days_off(one: Calendar, other: Calendar) -> tuple[date, ...]:
    """The mandatory days off after the earlier assignment that travel to the later one takes."""
    earlier, later = sorted((one, other), key=lambda calendar: calendar.first_day)
    return tuple(day for day in later.outbound_travel if day in earlier.days_off_after)


def days_without_a_break(calendars: Iterable[Calendar], day: date) -> int:
    """The length of the run of assignments that includes work on `day`, or 0.

    A run ends with its mandatory days off or, where it has none, with one day at home.
    """
    first = last = rested = date.min
    for each in sorted(calendars, key=lambda calendar: calendar.first_day):
        if each.first_day >= rested:
            if each.first_day > day:
                break
            first = each.first_day
        last = max(last, each.last_work_day)
        rested = max(rested, each.available, each.home + 2 * DAY)
    return (last - first).days + 1 if day <= last else 0


def days_from(first: date, number: int) -> tuple[date, ...]:
    return tuple(first + offset * DAY for offset in range(number))


def _over_a_limit(terms: Terms, policy: AssignmentPolicy) -> Refusal | None:
    if not terms.exempt and terms.days > policy.max_days:
        latest = terms.day(policy.max_days)
        reason = (
            f"{terms.days:,} days is too long: an assignment is at most {policy.max_days} days, "
            f"its days off included. The latest last work day is {show_day(latest)}."
        )
        return Refusal("days", reason, policy.sources.extension, latest)
    limit = terms.day(policy.max_days_without_rest)
    in_time = [day for day in _days_off_during(terms, policy) if day <= limit]
    if needs_rest(terms, policy) and len(in_time) < len(policy.rest_days):
        reason = (
            f"An assignment of more than {policy.max_days_without_rest} days needs "
            f"{count(len(policy.rest_days), 'day')} off by day {policy.max_days_without_rest}, "
            f"{show_day(limit)}."
        )
        return Refusal("days_off", reason, policy.sources.extension)
    return None


def _days_off_during(terms: Terms, policy: AssignmentPolicy) -> tuple[date, ...]:
    if terms.days_off is not None:
        inside = (day for day in set(terms.days_off) if 1 < terms.number(day) < terms.days)
        return tuple(sorted(inside))
    return tuple(map(terms.day, policy.rest_days)) if needs_rest(terms, policy) else ()


def _source(terms: Terms, policy: AssignmentPolicy) -> str:
    if terms.exempt:
        return policy.sources.length
    if needs_rest(terms, policy):
        return policy.sources.days_off_long
    return policy.sources.remote if terms.remote else policy.sources.days_off


def _days_off_after(terms: Terms, policy: AssignmentPolicy) -> tuple[int, str]:
    if terms.exempt:
        return 0, "A contracted aircraft has no length limit and no mandatory days off."
    if terms.days < policy.standard_days:
        return 0, f"Under {policy.standard_days} days, no days off are mandatory."
    if needs_rest(terms, policy):
        owed, length = policy.days_off_after_long, f"more than {policy.max_days_without_rest} days"
        by_default = False
    else:
        agency = policy.agencies.get(terms.agency)
        owed = (agency and agency.days_off_after) or policy.days_off_after
        length = f"{policy.standard_days} days or more"
        by_default = policy.days_off_by_agency and not (agency and agency.days_off_after)
    after = "the last shift" if terms.remote else "return travel"
    reason = f"After {length}: {count(owed, 'day')} off, right after {after}."
    if by_default:
        reason += f" The number varies by agency here, and {owed} is mobdesk's default."
    return owed, f"{reason} {own_limits(terms, policy)}".strip()
