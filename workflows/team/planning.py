"""What a team's order owes and announces, planned again after every change."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta

from forms.engine.times import DAY, END_OF_DAY, at_local, midnight
from forms.engine.wording import count, show_day, show_days
from storage.engine.incident import Incident, Role
from storage.team import OrderState, TeamOrder, current_orders, latest_order, request_behind
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.deadlines.actions import Due, Notice, plan
from workflows.engine.refs import Link, link
from workflows.incident.closing import CLOSED_OUT
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.status import Tour, tour_of


def changed(tour: Tour, what: str) -> None:
    """Log a change to an order, and bring its dates, cards and reminders into line."""
    tour.order.version += 1
    tour.act.audit(tour.order, f"{tour.team.name}: {what}")
    replan(tour, what)


def replan(tour: Tour, why: str = "") -> None:
    order, calendar = tour.order, tour.calendar
    binding = calendar.unavailable if calendar.mandatory else ()
    order.unavailable_from, order.free_on = next(iter(binding), None), calendar.available
    planner = _Planner(tour)
    wanted = {OrderState.OPEN: planner.while_out, OrderState.RELEASED: planner.after_release}
    plan(tour.act, order, list(wanted[order.state]()) if order.state in wanted else [], why)
    keep_day_count(tour)


def keep_day_count(tour: Tour) -> None:
    """Posted cards say `day 11 of 14`, so they are drawn again each midnight."""
    resting = tour.order.state == OrderState.RELEASED and tour.today < tour.order.free_on
    if tour.is_open or resting:
        jobs.schedule(
            tour.act, TeamRoute.NEW_DAY, tour.order.id, at=midnight(tour.today + DAY, tour.zone)
        )


def replan_all(act: Act) -> None:
    for order in act.session.exec(current_orders(act.today(act.setup.zone) - DAY)).all():
        replan(tour_of(act, order))


def follow_incident(act: Act, incident: Incident) -> None:
    orders = current_orders(act.today(incident.zone)).where(TeamOrder.incident_id == incident.id)
    for order in act.session.exec(orders).all():
        replan(tour_of(act, order), CLOSED_OUT if incident.closed_at else "")


class _Planner:
    def __init__(self, tour: Tour) -> None:
        self.tour, self.calendar = tour, tour.calendar
        self.policy = tour.act.policy[TeamPolicy]
        self.show = link("Open the order", TeamRoute.ORDER, tour.order.id)

    def while_out(self) -> Iterator[Due | Notice]:
        tour, order, last = self.tour, self.tour.order, self.calendar.members.last_work_day
        release = [link("Release the team", TeamRoute.RELEASE, order.id), self.show]
        if closed_at := tour.incident.closed_at:
            # The one reminder that outlasts the incident: without it the team stays out for good.
            detail = f"{tour.incident.name} has been closed out, and the team is still on it."
            title = f"Release or reassign {tour.team.name}"
            due = self._due("stranded", title, detail, closed_at + DAY, [], release)
            yield replace(due, incident_id=None, remind_at=[closed_at])
            return
        request = request_behind(tour.act.session, order.id)
        if request and request.refused_at:
            at = request.refused_at + timedelta(hours=self.policy.nmac_support.answer_hours)
            detail = "It went for an imminent threat. Ask the NMAC liaison what it does next."
            due = self._due("nmac", f"NMAC has not approved {tour.title}", detail, at, [], [])
            source = self.policy.sources.rationale
            yield replace(
                due, owners=[audience.COORDINATORS], source=source, remind_at=[request.refused_at]
            )
        lengths = tour.act.policy[AssignmentPolicy]
        ends = f"Its last work day is {show_day(last)}, day {order.days}."
        if order.days < lengths.max_days and not (tour.extension and tour.extension.is_open):
            hosts = audience.role(order.incident_id, Role.AGENCY_ADMINISTRATOR)
            yield self._notice(
                "extend-or-release",
                f"Extend or release {tour.title}?",
                f"{ends} To stay longer it needs an approved extension by then.",
                (last - lengths.prompt_days * DAY, last),
                [*tour.team.leaders, hosts, audience.COORDINATORS],
                [link("Extend", TeamRoute.EXTEND, order.id), self.show],
            )
        if order.is_preposition and order.days > (most := self.policy.preposition_nmac_days):
            yield self._notice(
                "preposition",
                f"Coordinate the preposition of {tour.team.name} with NMAC",
                f"Day {most} is {show_day(tour.terms.day(most))}. A preposition longer than "
                f"{count(most, 'day')} is coordinated with NMAC.",
                (tour.terms.day(most), last),
                [audience.COORDINATORS],
                [self.show],
            )
        if off := self.calendar.members.days_off_during:
            yield self._notice(
                "days-off",
                f"Days off for {tour.title}: {show_days(off)}",
                f"They are part of its {order.days} days. {ends}",
                (off[0] - DAY, off[-1]),
                tour.team.leaders,
                [self.show],
            )
        if not order.is_preposition:
            yield self._due(
                "closeout",
                f"Closeout: {tour.title}",
                f"{ends} Finish the closeout and the evaluations by the end of it.",
                at_local(self.calendar.closeout_day, END_OF_DAY, tour.zone),
                [last - self.policy.closeout_notice_days * DAY, last],
                [],
            )
        transfer_day = self.calendar.transfer_day
        yield self._due(
            "transfer",
            f"{'Release' if order.is_preposition else 'Transfer command'}: {tour.title}",
            f"{ends} Travel home begins by {show_day(last + DAY)}.",
            at_local(transfer_day, self.calendar.transfer_time, tour.zone),
            [last, transfer_day],
            release,
        )

    def after_release(self) -> Iterator[Notice]:
        tour, days, free = self.tour, self.calendar.unavailable, self.calendar.available
        name, until = tour.team.name, f"It is free to roster on {show_day(free)}."
        state = "unavailable" if self.calendar.mandatory else "resting"
        told = []
        if days:
            detail = f"{until} {self.calendar.reason}"
            told.append(
                ("starts", f"{name} is {state} {show_days(days)}", detail, days[0], days[-1])
            )
        if len(days) > 1:
            # Not "free tomorrow": after downtime this is read on a later day.
            title = f"{name} is {state} until the end of {show_day(days[-1])}"
            told.append(("ends", title, until, days[-1], days[-1]))
        latest = latest_order(tour.act.session, tour.team.id)
        if latest and latest.id != tour.order.id:
            # It has its next order, so it must not be announced as free.
            told = told[:1] if self.calendar.mandatory else []
        elif not tour.team.stood_down:
            detail = f"It can be ordered from {show_day(free)}."
            told.append(("free", f"{name} is free to roster", detail, free, free + 2 * DAY))
        for key, title, detail, first, last in told:
            owners = [audience.CHANNEL, *tour.team.leaders]
            yield self._notice(key, title, detail, (first, last), owners, [self.show])

    def _notice(
        self,
        name: str,
        title: str,
        detail: str,
        worth_telling: tuple[date, date],
        owners: list[str],
        buttons: list[Link],
    ) -> Notice:
        first, last = worth_telling
        return Notice(
            name=name,
            title=title,
            detail=detail,
            at=self._morning(first),
            worth_telling_until=at_local(last, END_OF_DAY, self.tour.zone),
            zone=self.tour.zone,
            owners=owners,
            source=self.calendar.source,
            # Unavailability is the team's own, and outlasts the incident's close.
            incident_id=self.tour.order.incident_id if self.tour.is_open else None,
            buttons=buttons,
        )

    def _due(
        self, name: str, title: str, detail: str, at: datetime, on: list[date], buttons: list[Link]
    ) -> Due:
        return Due(
            name=name,
            title=title,
            detail=detail,
            at=at,
            zone=self.tour.zone,
            owners=self.tour.team.leaders or [audience.COORDINATORS],
            source=self.policy.sources.time,
            incident_id=self.tour.order.incident_id,
            buttons=buttons,
            schedule=self.policy.schedule,
            remind_at=[self._morning(day) for day in on],
        )

    def _morning(self, day: date) -> datetime:
        return at_local(day, self.policy.remind_at, self.tour.zone)
