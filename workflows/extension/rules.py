"""What an extension may ask for, and who must agree to it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from forms.engine.wording import show_day
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import (
    Terms,
    days_from,
    is_federal,
    lay_out,
    needs_rest,
    own_limits,
    refusal,
)
from workflows.engine.policy import Policy
from workflows.extension.policy import ExtensionPolicy

NO_LIMIT = "A contracted aircraft has no length limit. Correct its dates instead."


@dataclass(frozen=True)
class Proposal:
    last_work_day: date
    # Days off to place inside the assignment. With none given, `suggest_days_off` picks them.
    days_off: tuple[date, ...] = ()
    # The requester records that those of them which are past were really taken off.
    already_taken: bool = False


@dataclass(frozen=True)
class Refusal:
    about: Literal["last_work_day", "days_off", "grounds", "mitigations"]
    reason: str
    source: str
    # The nearest last work day that is allowed, where another would help.
    nearest: date | None = None


def extended(terms: Terms, proposal: Proposal, today: date, policy: Policy) -> Terms:
    """The assignment as it would be. Days off that are on record as taken always stay."""
    longer = replace(terms, days=terms.number(proposal.last_work_day))
    planned, limits = _days_off(terms, policy), policy[AssignmentPolicy]
    if proposal.days_off:
        days_off = {*proposal.days_off, *(day for day in planned if day < today)}
    elif needs_rest(longer, limits) and is_federal(terms, limits):
        days_off = {*planned, *suggest_days_off(terms, today, policy)}
    else:
        days_off = set(planned)
    return replace(longer, days_off=tuple(sorted(days_off)))


def suggest_days_off(terms: Terms, today: date, policy: Policy) -> tuple[date, ...]:
    """The mandatory days off: those on record, then the policy's, or else the last that will do.

    Fewer than are required come back when too few days are left to place them on.
    """
    rules = policy[AssignmentPolicy]
    limit = terms.day(rules.max_days_without_rest)
    usual = [terms.day(number) for number in rules.rest_days]
    # The latest days leave the approvers the most time.
    latest = days_from(terms.day(2), rules.max_days_without_rest - 1)[::-1]
    options = latest if min(usual, default=today) < today else usual
    on_record = [day for day in _days_off(terms, policy) if day <= limit]
    found = dict.fromkeys([*on_record, *(day for day in options if day >= today)])
    return tuple(sorted(list(found)[: len(rules.rest_days)]))


def has_days_off_to_place(terms: Terms, last_work_day: date, today: date, policy: Policy) -> bool:
    """Whether running to that day calls for days off that have not all been taken."""
    rules = policy[AssignmentPolicy]
    limit = terms.day(rules.max_days_without_rest)
    taken = [day for day in _days_off(terms, policy) if day < today and day <= limit]
    return last_work_day > limit and len(taken) < len(rules.rest_days)


def latest_last_work_day(terms: Terms, today: date, policy: Policy) -> date | None:
    """The furthest that one extension can reach with the suggested days off, if it can at all."""
    for days in range(policy[AssignmentPolicy].max_days, terms.days, -1):
        if not _fault(terms, Proposal(terms.day(days)), today, policy):
            return terms.day(days)
    return None


def check_dates(terms: Terms, proposal: Proposal, today: date, policy: Policy) -> Refusal | None:
    """Why the standards forbid these dates, with the nearest that work, or None."""
    fault = _fault(terms, proposal, today, policy)
    if not fault or terms.exempt or not is_federal(terms, policy[AssignmentPolicy]):
        return fault
    allowed = [
        terms.day(days)
        for days in range(terms.days + 1, policy[AssignmentPolicy].max_days + 1)
        if not _fault(terms, replace(proposal, last_work_day=terms.day(days)), today, policy)
        or not _fault(terms, Proposal(terms.day(days)), today, policy)
    ]
    if not allowed:
        return replace(fault, reason=f"{fault.reason} No further extension is possible.")
    nearest = min(allowed, key=lambda day: abs(day - proposal.last_work_day))
    if nearest == proposal.last_work_day:
        days_off = " and ".join(map(show_day, suggest_days_off(terms, today, policy)))
        advice = f"{days_off} would work." if days_off else ""
        return replace(fault, reason=f"{fault.reason} {advice}".strip())
    advice = f"The nearest last work day that works is {show_day(nearest)}."
    return replace(fault, reason=f"{fault.reason} {advice}", nearest=nearest)


def work_days_added(terms: Terms, longer: Terms, policy: Policy) -> int:
    rules = policy[AssignmentPolicy]
    return lay_out(longer, rules).work_days - lay_out(terms, rules).work_days


def over_a_limit(terms: Terms, longer: Terms, policy: Policy) -> str:
    """Why an assignment may not grow from one length to the other, or nothing."""
    rules, most = policy[AssignmentPolicy], policy[ExtensionPolicy].max_added_work_days
    if broken := refusal(longer, rules):
        return broken.reason
    if is_federal(longer, rules) and (added := work_days_added(terms, longer, policy)) > most:
        return f"That adds {added} work days. One extension adds at most {most}."
    return ""


def caution(terms: Terms, longer: Terms, policy: Policy) -> str:
    """The federal limit that state, local or contract staff would pass, or nothing."""
    theirs = own_limits(longer, policy[AssignmentPolicy])
    over = theirs and over_a_limit(terms, replace(longer, employment="federal"), policy)
    return over and f"{over} {theirs}"


def check_grounds(grounds: Collection[str], mitigations: str, policy: Policy) -> Refusal | None:
    rules = policy[ExtensionPolicy]
    chosen = [ground for key, ground in rules.grounds.items() if key in grounds]
    if not chosen:
        return Refusal("grounds", "Pick at least one reason.", rules.sources.limits)
    if any(ground.needs_mitigations for ground in chosen) and not mitigations.strip():
        reason = "State the fatigue mitigations, such as shorter days or rest in a hotel."
        return Refusal("mitigations", reason, rules.sources.limits)
    return None


def chain(
    lines: Sequence[str], directed: Collection[str], own: Collection[str], policy: Policy
) -> list[str]:
    """The lines one request passes. `own` are the lines held by the person being extended."""
    rules = policy[ExtensionPolicy]
    asked = {*directed, *rules.directed}
    needed = [key for key in lines if key in asked or not rules.lines[key].if_directed]
    return list(dict.fromkeys((key in own and rules.lines[key].stand_in) or key for key in needed))


def needs_fresh_concurrence(terms: Terms, policy: Policy) -> bool:
    """Whether a reassignment would have the resource work extended days on another incident."""
    return not terms.exempt and terms.days > policy[AssignmentPolicy].standard_days


def _days_off(terms: Terms, policy: Policy) -> tuple[date, ...]:
    return lay_out(terms, policy[AssignmentPolicy]).days_off_during


def _fault(terms: Terms, proposal: Proposal, today: date, policy: Policy) -> Refusal | None:
    rules, source = policy[AssignmentPolicy], policy[ExtensionPolicy].sources.limits
    current = lay_out(terms, rules)
    days = terms.number(proposal.last_work_day)
    if terms.exempt:
        return Refusal("last_work_day", NO_LIMIT, rules.sources.length)
    if days <= terms.days:
        reason = f"The assignment already runs to {show_day(current.last_work_day)}."
        return Refusal("last_work_day", reason, source)
    if days > rules.max_days and is_federal(terms, rules):
        reason = (
            f"That is day {days:,}. An assignment is at most {rules.max_days} days, "
            "its days off included."
        )
        return Refusal("last_work_day", reason, source)
    longer = extended(terms, proposal, today, policy)
    if fault := _days_off_fault(terms, longer, proposal, today, policy):
        return fault
    if reason := over_a_limit(terms, longer, policy):
        return Refusal("last_work_day", reason, source)
    return None


def _days_off_fault(
    terms: Terms, longer: Terms, proposal: Proposal, today: date, policy: Policy
) -> Refusal | None:
    rules, source = policy[AssignmentPolicy], policy[ExtensionPolicy].sources.limits
    if broken := refusal(longer, rules):
        if broken.about == "days":
            return Refusal("last_work_day", broken.reason, broken.source)
        if proposal.days_off:
            return Refusal("days_off", broken.reason, broken.source)
        reason = f"{broken.reason} Too few days are left, unless you name days already taken off."
        return Refusal("days_off", reason, broken.source)
    on_record = _days_off(terms, policy)
    past = [day for day in proposal.days_off if day < today and day not in on_record]
    if past and not proposal.already_taken:
        reason = (
            f"{show_day(min(past))} is past, and is not on record as a day off. "
            "Pick a later day, or record that it was taken off."
        )
        return Refusal("days_off", reason, f"{source}; mobdesk's default")
    return None
