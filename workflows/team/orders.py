"""Placing a team's order, reassigning it and canceling it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from forms.engine.form import Problem
from forms.engine.times import DAY, local_day
from forms.engine.wording import count, show_day, show_days, show_moment
from forms.questions import team as ask
from storage.engine.incident import Incident
from storage.team import OrderState, Purpose, Team, TeamOrder
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.events import Event
from workflows.engine.refusing import enforce
from workflows.team import planning, rights
from workflows.team.routes import TeamRoute
from workflows.team.status import Tour, latest_tour, tour_of

FURTHEST_AHEAD = 60 * DAY
_USUAL_NOTICE = 7 * DAY
# What a team carries from one incident to the next.
_DAYS = {
    *("first_day", "days", "days_off", "approved_days"),
    *("return_travel_days", "added_days", "rest_changes"),
}
# An order has been placed, is no longer open, or is open again.
ORDER_CHANGED: Event[[TeamOrder]] = Event()


@dataclass(frozen=True)
class Request:
    # One not yet on record is added with the order, as for a preposition.
    incident: Incident
    purpose: Purpose
    host_area: str
    needed_at: datetime

    @property
    def needed_on(self) -> date:
        return local_day(self.needed_at, self.incident.zone)

    def is_national(self, team: Team) -> bool:
        """Whether filling it with this team uses its area's turn in the national rotation."""
        through_nicc = self.purpose == Purpose.NATIONAL_PREPOSITION or self.host_area != team.area
        return team.kind == "cimt" and through_nicc


def incident_for(act: Act, chosen: Incident | None, purpose: Purpose, area: str) -> Incident:
    """A preposition needs no incident on record, and gets one of its own."""
    if chosen:
        return chosen
    if purpose not in (Purpose.AREA_PREPOSITION, Purpose.NATIONAL_PREPOSITION):
        raise Refused("Choose the incident, or tap Add it.", ask.INCIDENT)
    zone = act.setup.zone
    return Incident(name=f"{area} preposition {show_days([act.today(zone)])}", zone=zone)


def order_problems(act: Act, team: Team, request: Request, arrives: date) -> Iterator[Problem]:
    yield from _request_problems(act, request)
    if team.stood_down:
        yield Problem(
            f"{team.name} is stood down: {team.stood_down}. Edit the team to bring it back.",
            ask.TEAM,
        )
    if abs(arrives - request.needed_on) > 7 * DAY:
        yield Problem("That is over a week from the day needed. Check both dates.", ask.ARRIVES)
    if not (tour := latest_tour(act, team)):
        return
    calendar, leaves = tour.calendar, min(arrives, request.needed_on)
    free = show_day(calendar.available)
    if tour.is_open:
        yield Problem(
            f"{team.name} is on {tour.incident.name}, {tour.status()}, and as planned is free "
            f"on {free}. Release or reassign it from that order.",
            ask.TEAM,
        )
    elif leaves <= calendar.members.home or (calendar.mandatory and leaves < calendar.available):
        recall = " Only NMAC can recall it sooner." if tour.order.unavailable_from else ""
        yield Problem(f"{team.name} is unavailable. It is free on {free}.{recall}", ask.TEAM)
    elif leaves < calendar.available:
        yield Problem(f"{team.name} is encouraged to rest, and is free on {free}.", warning=True)


def place(act: Act, team: Team, request: Request, *, arrives: date, travel_days: int = 1) -> Tour:
    """For an order that may go. `clearance.order` checks who asks, and who must agree."""
    enforce(order_problems(act, team, request, arrives))
    previous = latest_tour(act, team)
    order = TeamOrder(
        team_id=team.id,
        incident_id=act.add(request.incident).id,
        purpose=request.purpose,
        host_area=request.host_area,
        needed_at=request.needed_at,
        mobilized_at=request.needed_at,
        # An order entered after the fact was filled no later than it was needed.
        filled_at=min(act.now, request.needed_at) if request.is_national(team) else None,
        first_day=arrives + DAY,
        days=act.policy[AssignmentPolicy].standard_days,
        return_travel_days=travel_days,
        free_on=arrives,
    )
    tour = _open(act, order, "ordered")
    if previous:
        planning.replan(previous, "It has its next order")
    return tour


def reassign_problems(tour: Tour, request: Request) -> Iterator[Problem]:
    yield from _request_problems(tour.act, request)
    last = tour.calendar.members.last_work_day
    if request.incident.id == tour.incident.id and request.purpose == tour.order.purpose:
        yield Problem(
            f"{tour.team.name} is already on {tour.incident.name}. Pick another incident.",
            ask.INCIDENT,
        )
    if request.needed_on > last:
        yield Problem(
            f"That's after its last work day, {show_day(last)}. Extend it first.", ask.NEEDED
        )
    if request.needed_at < tour.order.mobilized_at - 7 * DAY:
        yield Problem("That's before this team was ordered. Check the date.", ask.NEEDED)
    if tour.order.filled_at:
        advice = "Coordinate with the NICC CIMT Coordinator before reassigning an out-of-area team."
        yield Problem(advice, warning=True)


def reassign(tour: Tour, request: Request) -> Tour:
    """For a reassignment that may go, as with `place`."""
    act, old = tour.act, tour.order
    require_open(tour)
    enforce(reassign_problems(tour, request))
    new = TeamOrder(
        **old.model_dump(exclude={"id", "incident_id", "purpose", "host_area", "needed_at"}),
        incident_id=act.add(request.incident).id,
        purpose=request.purpose,
        host_area=request.host_area,
        needed_at=request.needed_at,
    )
    new.continues_id = old.id
    end(tour, OrderState.REASSIGNED, act.now, f"reassigned to {request.incident.name}")
    return _open(act, new, "reassigned")


def cancel_problems(tour: Tour) -> Iterator[Problem]:
    if tour.order.continues_id:
        yield Problem("This is a reassignment. Undo it under Details, or release the team.")
    elif tour.has_begun and rights.leads(tour.act, tour.team.id):
        yield Problem("This erases days that your own team worked. Ask another coordinator.")
    elif tour.today > tour.order.first_day:
        yield Problem(
            f"The team is on {tour.status()}. Canceling erases those days and the "
            "unavailability they earn. If it worked them, release it instead.",
            warning=True,
        )


def cancel(tour: Tour, reason: str) -> None:
    access.require_coordinator(tour.act)
    require_open(tour)
    enforce(cancel_problems(tour))
    call_off(tour, reason)


def call_off(tour: Tour, reason: str) -> None:
    """Cancel an order, or undo a reassignment. The caller checks who may."""
    act, order = tour.act, tour.order
    if order.continues_id:
        # The turn in the national rotation stays with the order that used it.
        filled_at, order.filled_at = order.filled_at, None
        end(tour, OrderState.CANCELLED, act.now, f"reassignment undone: {reason}")
        earlier = tour_of(act, act.get(TeamOrder, order.continues_id))
        earlier.order.sqlmodel_update(order.model_dump(include=_DAYS) | {"filled_at": filled_at})
        note = f"{tour.team.name} stays on {earlier.incident.name}, and is not reassigned: {reason}"
        open_again(earlier, note)
        return
    end(tour, OrderState.CANCELLED, act.now, f"order canceled: {reason}")
    announce(tour, f"{act.actor.name} canceled this order: {reason}")
    if previous := latest_tour(act, tour.team):
        planning.replan(previous)


def open_again(tour: Tour, note: str) -> None:
    tour.order.state, tour.order.ended_at = OrderState.OPEN, None
    planning.changed(tour, note)
    announce(tour, note)
    ORDER_CHANGED.fire(tour.act, tour.order)


def end(tour: Tour, state: OrderState, at: datetime, what: str) -> None:
    tour.order.state, tour.order.ended_at = state, at
    planning.changed(tour, what)
    ORDER_CHANGED.fire(tour.act, tour.order)


def require_open(tour: Tour) -> None:
    if not tour.is_open:
        raise Refused(f"{tour.title} was {tour.order.state.word}, so that order is no longer open.")


def announce(tour: Tour, note: str, *also: str) -> None:
    """To the channel, and to those of the team's leaders who did not do it themselves."""
    leaders = [each for each in tour.team.leaders if each != tour.act.actor_id]
    to = [audience.CHANNEL, *leaders, *also]
    messages.send(tour.act, to, TeamRoute.ORDER, tour.order.id, about=[tour.order], note=note)


def _open(act: Act, order: TeamOrder, how: str) -> Tour:
    tour = tour_of(act, act.add(order))
    needed = show_moment(order.needed_at, tour.zone)
    planning.changed(tour, f"{how} to {tour.incident.name}, needed {needed}")
    announce(tour, f"{tour.team.name} is {how} to {tour.incident.name}.")
    ORDER_CHANGED.fire(act, order)
    return tour


def _request_problems(act: Act, request: Request) -> Iterator[Problem]:
    if request.incident.closed_at:
        yield Problem(
            f"{request.incident.name} is closed. Reopen it, or pick another.", ask.INCIDENT
        )
    if request.needed_at > act.now + FURTHEST_AHEAD:
        yield Problem("That is over 60 days away. Check the date.", ask.NEEDED)
    ahead = request.needed_on - act.today(request.incident.zone)
    if not timedelta() <= ahead <= _USUAL_NOTICE:
        days = count(abs(ahead.days), "day")
        when = f"was {days} ago" if ahead.days < 0 else f"is {days} away"
        yield Problem(f"{show_day(request.needed_on)} {when}. Is that the right day?", warning=True)
