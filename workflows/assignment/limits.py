"""Which dates the actor may put on an assignment. Forms ask first, and the actions ask again."""

from datetime import date

from forms.engine.times import DAY
from forms.engine.wording import show_day
from storage.assignment import Assignment, name_key
from workflows.assignment import rights, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import MAX_DAYS, MAX_TRAVEL_DAYS, Refusal, Terms, refusal
from workflows.engine.act import Act, Refused


def enforce(objection: Refusal | None) -> None:
    if objection:
        raise Refused(objection.reason)


def is_extension(act: Act, assignment: Assignment, terms: Terms) -> bool:
    """Whether these terms run past both the standard length and what is already on record."""
    on_record = status.terms_of(assignment).days if assignment.id else 0
    allowed = max(act.policy[AssignmentPolicy].standard_days, on_record)
    return not terms.exempt and terms.days > allowed


def of_dates(act: Act, assignment: Assignment, terms: Terms) -> Refusal | None:
    policy = act.policy[AssignmentPolicy]
    if refused := refusal(terms, policy):
        return refused
    if terms.days > MAX_DAYS:
        return Refusal("days", f"mobdesk keeps assignments of up to {MAX_DAYS} days.", "")
    entitled = rights.leads(act, assignment.incident_id) and not rights.is_own(act, assignment)
    if is_extension(act, assignment, terms) and not entitled:
        standard = terms.day(policy.standard_days)
        reason = (
            f"Past day {policy.standard_days}, {show_day(standard)}, is an extension: ask for it "
            "with Extend. One approved on paper is entered by a section chief, the IC or a "
            "coordinator, and never for themselves."
        )
        return Refusal("days", reason, policy.sources.extension, standard)
    return None


def require_fair_change_of_people(act: Act, before: Assignment, after: Assignment) -> None:
    """Who is on an assignment decides who approves its extension."""
    policy = act.policy[AssignmentPolicy]
    was_own, is_own = rights.is_own(act, before), rights.is_own(act, after)
    if was_own and not is_own and before.kind == "person" and rights.leads(act, after.incident_id):
        raise Refused("You cannot take yourself off your own assignment. Cancel it if it is wrong.")
    terms = status.terms_of(after)
    if is_own and not was_own and before.kind == "person" and terms.days > policy.standard_days:
        raise Refused("You cannot put yourself on an extended assignment. Ask someone else to.")
    replaced = before.supervisor_id not in (None, after.supervisor_id) or (
        before.supervisor_name and name_key(before.supervisor_name) != name_key(act.actor.name)
    )
    if replaced and after.supervisor_id == act.actor_id != before.supervisor_id:
        raise Refused("You cannot put yourself in the home supervisor's place. Ask them to.")


def days_over(act: Act, assignment: Assignment, last_work_day: date) -> int:
    """How far this last work day is past what needs no further approval."""
    terms = status.terms_of(assignment)
    allowed = max(act.policy[AssignmentPolicy].standard_days, terms.days)
    return 0 if terms.exempt else max(0, terms.number(last_work_day) - allowed)


def of_release(act: Act, assignment: Assignment, last_work_day: date) -> Refusal | None:
    """Days already worked are recorded even if nobody approved them. Days to come are not."""
    source, first = act.policy[AssignmentPolicy].sources.length, assignment.first_day
    if last_work_day < first:
        reason = (
            f"That is before day 1, {show_day(first)}. If no day was worked, cancel it instead."
        )
        return Refusal("days", reason, source, first)
    if (last_work_day - first).days >= MAX_DAYS:
        return Refusal("days", f"That is over {MAX_DAYS} days after day 1, {show_day(first)}.", "")
    over = days_over(act, assignment, last_work_day)
    if over and last_work_day > status.today_for(act, assignment):
        latest = last_work_day - over * DAY
        reason = f"Work after {show_day(latest)} needs an approved extension."
        return Refusal("days", reason, source, latest)
    return None


def of_return(assignment: Assignment, home_on: date) -> Refusal | None:
    last = show_day(assignment.last_work_day)
    travel_days = (home_on - assignment.last_work_day).days
    if assignment.remote:
        return Refusal("days", "A remote assignment has no return travel.", "")
    if travel_days < 0:
        return Refusal("days", f"That is before the last work day, {last}. Change that first.", "")
    if travel_days > MAX_TRAVEL_DAYS:
        return Refusal(
            "days", f"That is over {MAX_TRAVEL_DAYS} days after the last work day, {last}.", ""
        )
    return None
