"""Which of the mandatory days off after an assignment are paid."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import get_args

from forms.engine.wording import show_days
from workflows.assignment.policy import AssignmentPolicy, Weekday
from workflows.assignment.rules import Calendar, employment_of

WEEKDAYS: tuple[str, ...] = get_args(Weekday)
_NOT_BY_WORKDAY = {
    "ad": "Unpaid: AD hires get no paid days off after release.",
    "contractor": "Unpaid: contract resources get no paid days off after release.",
    "state": "State and local staff are paid for days off by their own employer's policy.",
}


@dataclass(frozen=True)
class Pay:
    paid: tuple[date, ...]
    reason: str


def pay(
    calendar: Calendar, employment: str, workdays: Collection[str], policy: AssignmentPolicy
) -> Pay:
    """`employment` is blank when nobody has said, and `workdays` empty for the usual week."""
    days = calendar.days_off_after
    if not days:
        return Pay((), "No mandatory days off, so none are paid.")
    agency = policy.agencies.get(calendar.terms.agency)
    employment = employment or employment_of(calendar.terms, policy)
    if employment in _NOT_BY_WORKDAY:
        return Pay((), _NOT_BY_WORKDAY[employment])
    week = workdays or policy.workdays
    paid = tuple(day for day in days if WEEKDAYS[day.weekday()] in week)
    unpaid = [day for day in days if day not in paid]
    workweek = f"Regular workdays: {', '.join(week)}."
    if not paid:
        return Pay((), f"None paid, as all fall on regular days off. {workweek}")
    reason = f"{show_days(paid)} paid{'' if employment else ' for federal staff'}"
    if agency and agency.leave_code:
        reason += f", charged to leave code {agency.leave_code}"
    if unpaid:
        why = "is a regular day off, so it's" if len(unpaid) == 1 else "are regular days off, so"
        reason += f". {show_days(unpaid)} {why} unpaid"
    return Pay(paid, f"{reason}. {workweek}")
