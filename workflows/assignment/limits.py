"""What stands against each change to an assignment. Forms show these, and actions enforce them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from forms.engine.fields import Field
from forms.engine.form import Problem
from forms.engine.times import DAY
from forms.engine.wording import count, show_day, show_days
from forms.questions import assignment as ask
from storage.assignment import Assignment, name_key
from workflows.assignment import lengthening, proposing, rights, rules, status
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import MAX_DAYS, MAX_TRAVEL_DAYS, Terms
from workflows.engine import by_mail
from workflows.engine.act import Act

# Beyond these, a date is more often a slip of the thumb than the truth. They only warn.
_LIKELY_START = 30 * DAY
_LIKELY_LATE_ENTRY = 2 * DAY
_LIKELY_TRAVEL_DAYS = 4


def of_record(act: Act, incident_id: int, details: Details, reason: str = "") -> Iterator[Problem]:
    terms = replace(details.terms, employment=details.employment)
    if errors := list(_against_the_rules(act, incident_id, terms, ask.LENGTH)):
        yield from errors
        return
    proposed = proposing.new(act, incident_id, details)
    yield from _of_people(proposed)
    yield from _of_address(act, proposed)
    yield from _of_length(act, proposed, 0, ask.LENGTH)
    gain = lengthening.by_running_on(act, proposed)
    yield from lengthening.vouched(act, proposed, gain, reason, ask.FIRST_DAY)
    yield from _unlikely_start(act, proposed)


def of_correction(act: Act, before: Assignment, terms: Terms, reason: str) -> Iterator[Problem]:
    length: Field[Any] = ask.LENGTH if before.is_open else ask.LAST_DAY
    if errors := list(_against_the_rules(act, before.incident_id, terms, length)):
        yield from errors
        return
    after = proposing.with_terms(act, before, terms)
    moved = after.first_day != before.first_day
    gain = lengthening.by_dates(act, before, after)
    yield from lengthening.vouched(act, before, gain, reason, ask.FIRST_DAY if moved else length)
    yield from _of_length(act, after, status.allowed_terms(before).days, length)
    if moved:
        yield from _unlikely_start(act, after)


def of_edit(act: Act, before: Assignment, after: Assignment, reason: str) -> Iterator[Problem]:
    """Who is on an assignment decides who approves its extension."""
    yield from _of_people(after)
    if status.outside_supervisor(after) != status.outside_supervisor(before):
        yield from _of_address(act, after)
    was_own, is_own = rights.is_own(act, before), rights.is_own(act, after)
    extended = status.terms_of(after).days > act.policy[AssignmentPolicy].standard_days
    if was_own and not is_own and before.kind == "person" and rights.leads(act, after.incident_id):
        yield Problem("You can't take yourself off your own assignment. Ask a coordinator.")
    if is_own and not was_own and before.kind == "person" and extended:
        yield Problem("You can't put yourself on an extended assignment. Ask someone else to.")
    replaced = before.supervisor_id not in (None, after.supervisor_id) or (
        before.supervisor_name and name_key(before.supervisor_name) != name_key(act.actor.name)
    )
    if replaced and after.supervisor_id == act.actor_id != before.supervisor_id:
        yield Problem("You can't put yourself in the home supervisor's place. Ask them to.")
    gain = lengthening.by_details(act, before, after)
    yield from lengthening.vouched(act, after if is_own else before, gain, reason)


def of_release(act: Act, assignment: Assignment, last: date, reason: str) -> Iterator[Problem]:
    """Days already worked are recorded even if nobody approved them. Days to come are not."""
    calendar, today = status.calendar_of(act, assignment), status.today_for(act, assignment)
    first, number = show_day(assignment.first_day), calendar.terms.number(last)
    over = days_over(act, assignment, last)
    if number < 1:
        yield Problem(f"That is before day 1, {first}. If no day was worked, cancel.", ask.LAST_DAY)
        return
    if number > MAX_DAYS:
        yield Problem(f"That is over {MAX_DAYS} days after day 1, {first}.", ask.LAST_DAY)
        return
    if over and last > today:
        latest = show_day(last - over * DAY)
        yield Problem(f"Work after {latest} needs an approved extension.", ask.LAST_DAY)
        return
    gain = lengthening.by_release(act, assignment, last)
    yield from lengthening.vouched(act, assignment, gain, reason, ask.LAST_DAY)
    if over and not reason:
        yield Problem("That is past what was approved, so give a reason.", ask.REASON)
    if over:
        yield _warning(f"That is {count(over, 'day')} past what was approved. The IC is told.")
    if last < min(assignment.last_work_day, today - _LIKELY_LATE_ENTRY):
        ago = count((today - last).days, "day")
        yield _warning(f"{show_day(last)} was {ago} ago, on day {number}. Is that right?")
    if last in calendar.days_off_during:
        off = show_days(calendar.days_off_during)
        yield _warning(f"{show_day(last)} would count as worked, and the days off are {off}.")
    if assignment.extension_asked:
        yield _warning("This ends the open request to extend.")


def of_return(assignment: Assignment, home_on: date) -> Iterator[Problem]:
    last, days = show_day(assignment.last_work_day), (home_on - assignment.last_work_day).days
    if assignment.remote:
        yield Problem("A remote assignment has no return travel.", ask.HOME_ON)
    elif days < 0:
        yield Problem(f"That is before the last work day, {last}. Change that first.", ask.HOME_ON)
    elif days > MAX_TRAVEL_DAYS:
        too_long = f"That is over {MAX_TRAVEL_DAYS} days after the last work day, {last}."
        yield Problem(too_long, ask.HOME_ON)
    elif days > _LIKELY_TRAVEL_DAYS:
        yield _warning(f"That is {days} days of travel after {last}. Is that right?")
    if assignment.is_open:
        yield _warning(f"This also records the release, with the last work day {last}.")


def of_clashes(act: Act, proposed: Assignment) -> Iterator[Problem]:
    return (_warning(how) for _, how in status.clashes(act, proposed))


def days_over(act: Act, assignment: Assignment, last_work_day: date) -> int:
    """How far this last work day is past what needs no further approval."""
    terms, policy = status.terms_of(assignment), act.policy[AssignmentPolicy]
    if terms.exempt or not rules.is_federal(terms, policy):
        return 0
    return max(0, terms.number(last_work_day) - max(policy.standard_days, terms.days))


def _against_the_rules(
    act: Act, incident_id: int, terms: Terms, length: Field[Any]
) -> Iterator[Problem]:
    today, policy = proposing.today_on(act, incident_id), act.policy[AssignmentPolicy]
    if refused := rules.refusal(rules.with_days_off(terms, today, policy), policy, today):
        yield Problem(refused.reason, ask.FIRST_OFF if refused.about == "days_off" else length)
    elif terms.days > MAX_DAYS:
        yield Problem(f"mobdesk keeps assignments of up to {MAX_DAYS} days.", length)


def _of_length(act: Act, after: Assignment, approved: int, length: Field[Any]) -> Iterator[Problem]:
    terms, policy = status.terms_of(after), act.policy[AssignmentPolicy]
    if caution := rules.caution(terms, policy):
        yield _warning(caution)
    if terms.exempt or terms.days <= max(policy.standard_days, approved):
        return
    standard = show_day(terms.day(policy.standard_days))
    past = f"Past day {policy.standard_days}, {standard}, is an extension."
    if not rules.is_federal(terms, policy):
        yield _warning(f"{past} {rules.own_limits(terms, policy)}")
    elif rights.leads(act, after.incident_id) and not rights.is_own(act, after):
        yield _warning(f"{past} You are recording, in your name, that it is already approved.")
    else:
        paper = f"One approved on paper is entered by {rights.VOUCHERS}, never for themselves."
        yield Problem(f"{past} Ask for it with Extend. {paper}", length)


def _of_people(assignment: Assignment) -> Iterator[Problem]:
    if assignment.supervisor_id and assignment.supervisor_id == assignment.person_id:
        yield Problem("Nobody is their own home supervisor. Pick someone else.", ask.SUPERVISOR)


def _of_address(act: Act, assignment: Assignment) -> Iterator[Problem]:
    outside = status.outside_supervisor(assignment)
    if fault := outside and by_mail.fault(act, outside):
        yield Problem(fault, ask.SUPERVISOR_NAME)


def _unlikely_start(act: Act, assignment: Assignment) -> Iterator[Problem]:
    if abs(assignment.first_day - proposing.today_on(act, assignment.incident_id)) > _LIKELY_START:
        yield _warning(f"Day 1 is {show_day(assignment.first_day, year=True)}. Is that right?")


def _warning(message: str) -> Problem:
    return Problem(message, warning=True)
