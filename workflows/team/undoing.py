"""Taking back a release, a cancellation, a reassignment or a change to a team's rest."""

from forms.engine.times import DAY
from forms.engine.wording import show_day
from storage.engine.approval import State, latest_for
from storage.team import OrderState, TeamOrder, orders_of, request_behind
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Refused
from workflows.engine.deadlines import actions as deadlines
from workflows.team import days, orders, planning, rights
from workflows.team.status import ORDER_APPROVAL, Tour, latest_tour


def may_reopen(tour: Tour) -> bool:
    """Whoever could have ended it that way."""
    if tour.order.state == OrderState.RELEASED:
        return rights.may_keep(tour.act, tour.team.id)
    return access.is_coordinator(tour.act)


def why_not_reopen(tour: Tour) -> str:
    order, session = tour.order, tour.act.session
    if tour.is_open:
        return "This order is already open."
    if order.state == OrderState.REASSIGNED:
        return "Open the team's current order, and undo the reassignment there."
    if session.exec(orders_of(order.team_id).where(TeamOrder.id > order.id)).first():
        return f"{tour.team.name} has had another order since."
    if tour.incident.closed_at:
        return f"{tour.incident.name} is closed. Reopen it first."
    if order.state == OrderState.RELEASED:
        return ""
    request = request_behind(session, order.id)
    approval = request and latest_for(session, ORDER_APPROVAL, request.id)
    if order.continues_id or (approval and approval.state != State.APPROVED):
        return "This one can't be restored. Order or reassign the team again."
    same = orders.Request(tour.incident, order.purpose, order.host_area, order.needed_at)
    problems = orders.order_problems(tour.act, tour.team, same, order.first_day - DAY)
    return next((problem.message for problem in problems if not problem.warning), "")


def reopen(tour: Tour) -> None:
    act, order = tour.act, tour.order
    access.require(may_reopen(tour), "a coordinator, or for a release the team's IC or deputy,")
    if why_not := why_not_reopen(tour):
        raise Refused(why_not)
    released = order.state == OrderState.RELEASED
    previous = None if released else latest_tour(act, tour.team)
    if released:
        order.days = order.planned_days or act.policy[AssignmentPolicy].standard_days
        if order.planned_travel_days is not None:
            order.return_travel_days = order.planned_travel_days
        for name in days.SETTLED_BY_RELEASE:
            deadlines.reopen(act, order, name)
    what = "release" if released else "cancellation"
    orders.open_again(tour, f"{act.actor.name} undid the {what}. The order is open again.")
    if previous:
        planning.replan(previous, "It has its next order")


def undo_reassignment(tour: Tour) -> None:
    access.require_coordinator(tour.act)
    orders.require_open(tour)
    if not tour.order.continues_id:
        raise Refused("This order is not a reassignment.")
    orders.call_off(tour, f"{tour.act.actor.name} undid it")


def reset_rest(tour: Tour) -> None:
    """Drop what the area added and what NMAC took off."""
    act, order = tour.act, tour.order
    access.require_coordinator(act)
    days.require_latest(tour)
    if not order.added_days:
        raise Refused("Its rest is already the standard length.")
    order.added_days = 0
    what = f"{act.actor.name} put its rest back to the standard length"
    order.rest_changes = [*order.rest_changes, what]
    planning.changed(tour, what)
    orders.announce(tour, f"{tour.team.name} is now free on {show_day(tour.calendar.available)}.")
