"""Changing a team's days: its dates, its release, and the length of its unavailability."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime

from forms.engine.form import Problem
from forms.engine.times import DAY, local_day
from forms.engine.wording import count, show_day, show_days, show_moment
from forms.questions import team as ask
from storage.team import OrderState, TeamOrder, latest_order, orders_of
from workflows.assignment.rules import MAX_TRAVEL_DAYS, Terms
from workflows.engine import access
from workflows.engine.act import Refused
from workflows.engine.deadlines.actions import settle
from workflows.engine.events import Event
from workflows.engine.refusing import enforce
from workflows.team import orders, planning, rights
from workflows.team.status import Tour

MOST_ADDED_DAYS = 90
SETTLED_BY_RELEASE = ("closeout", "transfer", "stranded")
# The time needed, day 1 or the length of an open order was corrected.
TEAM_DATES_CHANGED: Event[[TeamOrder]] = Event()


def gain(tour: Tour, terms: Terms) -> str:
    """What new dates would win a team that has begun, or nothing."""
    if not tour.has_begun:
        return ""
    if terms.first_day > tour.order.first_day:
        return "moves day 1 later"
    return "adds work days" if terms.day(terms.days) > tour.terms.day(tour.order.days) else ""


def date_problems(
    tour: Tour, terms: Terms, reason: str = "", needed_at: datetime | None = None
) -> Iterator[Problem]:
    act, order = tour.act, tour.order
    left_home = order.mobilized_at if order.continues_id else needed_at or order.needed_at
    needed = local_day(left_home, tour.zone)
    if terms.days > tour.approved_days:
        yield Problem(
            f"More than {tour.approved_days} days needs an extension. Tap Extend on the order.",
            ask.DAYS,
        )
        return
    if needed_at and needed_at != order.needed_at:
        if needed_at > act.now + orders.FURTHEST_AHEAD:
            yield Problem("That is over 60 days away. Check the date.", ask.NEEDED)
        elif order.continues_id and not needed <= local_day(needed_at, tour.zone) <= terms.day(
            terms.days
        ):
            yield Problem("That is outside this assignment. Check the date.", ask.NEEDED)
    if abs(terms.first_day - DAY - needed) > 7 * DAY:
        yield Problem(
            f"That's over a week from the day needed, {show_day(needed)}. Check both.", ask.ARRIVED
        )
    elif not order.continues_id:
        yield from _rest_cut_short(tour, min(needed, terms.first_day - DAY))
    if gained := gain(tour, terms):
        field = ask.ARRIVED if terms.first_day > order.first_day else ask.DAYS
        if not rights.may_vouch(act, order.team_id):
            advice = "Ask a coordinator who does not lead this team."
            yield Problem(f"This {gained}, so someone else must enter it. {advice}", field)
        elif not reason:
            yield Problem(f"This {gained}, so give a reason.", ask.WHY_LONGER)


def _rest_cut_short(tour: Tour, leaves: date) -> Iterator[Problem]:
    """Moving an order earlier must not get around the rest that followed the one before."""
    order = tour.order
    before = tour.act.session.exec(orders_of(order.team_id).where(TeamOrder.id < order.id)).first()
    was = min(local_day(order.needed_at, tour.zone), order.first_day - DAY)
    if before and before.unavailable_from and leaves < min(was, before.free_on):
        told = f"{tour.team.name} is unavailable then. It is free on {show_day(before.free_on)}."
        yield Problem(told, ask.ARRIVED)


def arrival_after(tour: Tour, needed_at: datetime, arrives: date) -> date:
    """An arrival left on the old day needed moves with it, until the team has begun."""
    order = tour.order
    follows = arrives == order.first_day - DAY == local_day(order.needed_at, tour.zone)
    if follows and not (tour.has_begun or order.continues_id):
        return local_day(needed_at, tour.zone)
    return arrives


def change_dates(
    tour: Tour, terms: Terms, reason: str = "", needed_at: datetime | None = None
) -> None:
    act, order = tour.act, tour.order
    rights.require_keeper(act, order.team_id)
    orders.require_open(tour)
    enforce(date_problems(tour, terms, reason, needed_at))
    moved = (order.first_day, order.days) != (terms.first_day, terms.days)
    what = (
        f"day 1 is {show_day(terms.first_day)}, {count(terms.days, 'day')}, "
        f"{count(terms.return_travel_days, 'day')} of travel home"
    )
    renewed = needed_at is not None and needed_at != order.needed_at
    if needed_at and renewed:
        access.require_coordinator(act)
        order.needed_at, what = needed_at, f"needed {show_moment(needed_at, tour.zone)}, {what}"
        if not order.continues_id:
            order.mobilized_at = needed_at
            order.filled_at = order.filled_at and min(order.filled_at, needed_at)
    order.approved_days = tour.approved_days
    order.first_day, order.days = terms.first_day, terms.days
    order.return_travel_days = terms.return_travel_days
    why = f": {reason}" if reason else "."
    planning.changed(tour, f"{what}{why}".removesuffix("."))
    if moved or renewed:
        TEAM_DATES_CHANGED.fire(act, order)
        orders.announce(tour, f"{act.actor.name} changed the dates{why}")


def as_released(tour: Tour, last_day: date, home: date) -> Terms:
    terms = tour.terms
    return replace(terms, days=terms.number(last_day), return_travel_days=(home - last_day).days)


def release_problems(tour: Tour, at: datetime, last_day: date, home: date) -> Iterator[Problem]:
    order, released_on = tour.order, local_day(at, tour.zone)
    if at > tour.act.now:
        yield Problem(
            f"{show_moment(at, tour.zone)} has not come yet. To plan an earlier end, change the "
            "dates instead.",
            ask.RELEASED,
        )
    if last_day < order.first_day:
        first = show_day(order.first_day)
        yield Problem(f"Day 1 is {first}. With no day worked, cancel the order.", ask.LAST_DAY)
    elif last_day > released_on:
        yield Problem(
            f"That's after the release on {show_day(released_on)}. Check both.", ask.LAST_DAY
        )
    elif last_day < released_on - DAY:
        yield Problem(
            f"That is more than a day before the release on {show_day(released_on)}. "
            "Correct one or the other.",
            ask.LAST_DAY,
        )
    if not released_on <= home <= last_day + MAX_TRAVEL_DAYS * DAY:
        yield Problem(
            f"Give a day from the release, {show_day(released_on)}, to {MAX_TRAVEL_DAYS} days "
            "after the last work day.",
            ask.HOME,
        )
    if (over := tour.terms.number(last_day) - tour.approved_days) > 0:
        yield Problem(f"That is {count(over, 'day')} more than was approved.", warning=True)


def release(tour: Tour, at: datetime, last_day: date, home: date) -> None:
    """Also corrects a release, as when the IC got home a day late."""
    act, order = tour.act, tour.order
    rights.require_keeper(act, order.team_id)
    require_latest(tour)
    enforce(release_problems(tour, at, last_day, home))
    terms = as_released(tour, last_day, home)
    if tour.is_open:
        order.planned_days, order.planned_travel_days = order.days, order.return_travel_days
        order.approved_days = tour.approved_days
    order.days, order.return_travel_days = terms.days, terms.return_travel_days
    what = f"released {show_moment(at, tour.zone)} after day {order.days}, IC home {show_day(home)}"
    note = f"{act.actor.name} {'recorded' if tour.is_open else 'corrected'} the release."
    if tour.is_open:
        for name in SETTLED_BY_RELEASE:
            settle(act, order, name, f"Released {show_moment(at, tour.zone)}")
        orders.end(tour, OrderState.RELEASED, at, what)
    else:
        order.ended_at = at
        planning.changed(tour, what)
    orders.announce(tour, note)


def rest_problems(tour: Tour, free_on: date, *, recall: bool) -> Iterator[Problem]:
    calendar = tour.calendar
    first, planned = calendar.members.home + DAY, show_day(calendar.available)
    if not recall:
        if free_on <= calendar.available:
            yield Problem(f"It is already free on {planned}. Give a later day.", ask.FREE_ON)
        elif free_on > first + MOST_ADDED_DAYS * DAY:
            advice = f"That is over {MOST_ADDED_DAYS} days. Stand the team down instead."
            yield Problem(advice, ask.FREE_ON)
        return
    if free_on >= calendar.available:
        yield Problem(f"It is already free on {planned}. Give an earlier day.", ask.FREE_ON)
    elif free_on < first:
        yield Problem(f"The IC gets home {show_day(first - DAY)}. Give a later day.", ask.FREE_ON)
    if tour.today >= first:
        advice = "Its unavailability has begun. NMAC recalls a team then only exceptionally."
        yield Problem(advice, warning=True)
    if owed := [day for day in calendar.members.days_off_after if day >= free_on]:
        advice = f"Members are still owed their own days off on {show_days(owed)}."
        yield Problem(advice, warning=True)


def set_free_day(tour: Tour, free_on: date, reason: str, *, recall: bool) -> None:
    """An area lengthens the unavailability, or NMAC shortens it."""
    act, order = tour.act, tour.order
    access.require_coordinator(act)
    require_latest(tour)
    enforce(rest_problems(tour, free_on, recall=recall))
    was = tour.calendar.available
    order.added_days = 0
    # Kept as days and not as a date, so that the rest moves with the IC's travel.
    order.added_days = (free_on - tour.calendar.available).days
    who = "NMAC recalled it early" if recall else f"{tour.team.area} lengthened its rest"
    what = f"{who}, from {show_day(was)} to {show_day(free_on)}: {reason}"
    order.rest_changes = [*order.rest_changes, f"{what} (recorded by {act.actor.name})"]
    planning.changed(tour, what)
    orders.announce(tour, f"{tour.team.name} is now free on {show_day(free_on)}.")


def is_latest(tour: Tour) -> bool:
    return latest_order(tour.act.session, tour.team.id) is tour.order


def require_latest(tour: Tour) -> None:
    if tour.order.state != OrderState.RELEASED:
        orders.require_open(tour)
    if not is_latest(tour):
        raise Refused(f"{tour.team.name} has a newer order. Make changes on that one.")
