"""Nobody lengthens their own assignment, or ends its alarm, once it has begun.

Each function names what a change would gain, or returns "". `vouched` then asks for someone
other than the resource, and a reason. Without this, any of them would get around an extension.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from forms.engine.fields import Field
from forms.engine.form import Problem
from forms.engine.times import local_day
from forms.questions.assignment import REASON
from storage.assignment import Assignment, of_person, same_resource
from storage.engine.incident import Incident
from workflows.assignment import rights, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import days_without_a_break, is_federal, lay_out
from workflows.engine.act import Act, Refused


def vouched(
    act: Act, assignment: Assignment, gain: str, reason: str, field: Field[Any] | None = None
) -> Iterator[Problem]:
    if gain and not rights.may_vouch(act, assignment):
        yield Problem(f"This {gain}, so someone else must enter it. Ask {rights.VOUCHERS}.", field)
    elif gain and not reason:
        yield Problem(f"This {gain}, so give a reason.", REASON)


def has_begun(act: Act, assignment: Assignment) -> bool:
    """Whoever records one on its day 1 has that day to put a slip right."""
    zone = status.incident_of(act, assignment).zone
    today, recorded = act.today(zone), local_day(assignment.recorded_at, zone)
    fresh = today == recorded == assignment.first_day and assignment.recorder_id == act.actor_id
    return today >= assignment.first_day and not fresh


def by_dates(act: Act, before: Assignment, after: Assignment) -> str:
    if has_begun(act, before):
        allowed = lay_out(status.allowed_terms(before), act.policy[AssignmentPolicy])
        if after.first_day > before.first_day:
            return "moves day 1 later"
        worked = status.calendar_of(act, after).work_days
        if after.last_work_day > allowed.last_work_day or worked > allowed.work_days:
            return "adds work days"
        if after.remote and not before.remote:
            return "drops the return travel before the days off"
    return by_running_on(act, after, before)


def by_details(act: Act, before: Assignment, after: Assignment) -> str:
    if has_begun(act, before):
        policy = act.policy[AssignmentPolicy]
        was, now = (status.calendar_of(act, each) for each in (before, after))
        linked_to_self = not before.person_id and after.person_id == act.actor_id
        moved = after.person_id != before.person_id and not linked_to_self
        # A person in Slack is known by their account, whatever it is called today.
        by_account = before.kind == "person" and before.person_id
        if moved or (after.name_key != before.name_key and not by_account):
            return "changes whose days these are"
        if len(now.days_off_after) < len(was.days_off_after):
            return "drops a day off"
        stated = before.agency or before.employment
        if stated and is_federal(was.terms, policy) and not is_federal(now.terms, policy):
            return "lifts the federal limits"
        if before.out_of_area and after.out_of_area is False and policy.release_notice.hours:
            return f"stops the release notice to {policy.release_notice.to}"
    return by_running_on(act, after, before)


def by_release(act: Act, assignment: Assignment, last_work_day: date) -> str:
    """Days already worked are a fact, which anyone may record and someone else confirms."""
    ahead = last_work_day > max(assignment.last_work_day, status.today_for(act, assignment))
    return "adds work days" if ahead and has_begun(act, assignment) else ""


def by_reassignment(act: Act, assignment: Assignment) -> str:
    overdue = status.is_overdue(act, assignment)
    return "moves someone who is past their last day" if overdue else ""


def by_canceling(act: Act, assignment: Assignment) -> str:
    return "erases days worked" if has_begun(act, assignment) else ""


def refuse_own_close_out(act: Act, incident: Incident) -> None:
    """Closing out stops every alarm on an incident, so it waits on the actor's own."""
    query = of_person(act.actor_id, act.today(incident.zone))
    for own in act.session.exec(query.where(Assignment.incident_id == incident.id)):
        if status.is_overdue(act, own) or own.release_unconfirmed:
            raise Refused(
                "You are past your own last day here. Record your release and have someone else "
                "confirm it, or ask a coordinator to close out."
            )


def by_running_on(act: Act, after: Assignment, before: Assignment | None = None) -> str:
    """A second record with no break after the first would restart the count."""
    policy = act.policy[AssignmentPolicy]
    others = [status.calendar_of(act, each) for each in same_resource(act.session, after)]
    own = status.calendar_of(act, after)
    bound = any(is_federal(each.terms, policy) for each in (own, *others))
    if not others or own.terms.exempt or not bound:
        return ""
    days = days_without_a_break([own, *others], own.first_day)
    known = others
    if before:
        known = [status.calendar_of(act, each) for each in same_resource(act.session, before)]
        known.append(status.calendar_of(act, before))
    already = (days_without_a_break(known, day) for day in (own.first_day, own.last_work_day))
    if days <= max(policy.standard_days, own.terms.days, *already):
        return ""
    return f"runs on from another assignment, making {days} days without a full break"
