"""Where an order stands: its calendar, and that calendar in words."""

from dataclasses import dataclass
from datetime import date

from forms.engine.times import at_local
from forms.engine.wording import show_day, show_days, show_moment
from storage.engine.approval import Approval, latest_for
from storage.engine.incident import Incident
from storage.team import OrderState, Team, TeamOrder, latest_order, nmac_support
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.team.policy import TeamPolicy
from workflows.team.rules import TeamCalendar, lay_out_team, team_terms

# The kind of approval that a team's extension is.
EXTENSION = "team-extension"
# And that an order or a reassignment is, when it needs one.
ORDER_APPROVAL = "team-order"


@dataclass(frozen=True)
class Tour:
    """An order with its team and its incident."""

    act: Act
    order: TeamOrder
    team: Team
    incident: Incident

    @property
    def zone(self) -> str:
        return self.incident.zone

    @property
    def today(self) -> date:
        return self.act.today(self.zone)

    @property
    def title(self) -> str:
        return f"{self.team.name} on {self.incident.name}"

    @property
    def is_open(self) -> bool:
        return self.order.state == OrderState.OPEN

    @property
    def terms(self) -> Terms:
        order = self.order
        return team_terms(order.first_day, order.days, order.return_travel_days, order.days_off)

    @property
    def calendar(self) -> TeamCalendar:
        return self.calendar_for(self.terms)

    @property
    def extension(self) -> Approval | None:
        """The latest request to extend it."""
        return latest_for(self.act.session, EXTENSION, self.order.id)

    @property
    def approved_days(self) -> int:
        """The longest it may stay with no further extension."""
        standard = self.act.policy[AssignmentPolicy].standard_days
        return max(self.order.days, self.order.approved_days or 0, standard)

    @property
    def has_begun(self) -> bool:
        return self.today >= self.order.first_day

    def calendar_for(self, terms: Terms) -> TeamCalendar:
        return lay_out_team(terms, self.act.policy, self.team.kind, self.order.added_days)

    def status(self) -> str:
        """`day 11 of 14`, or `unavailable, free Thu Jul 23`."""
        if self.order.state in (OrderState.CANCELLED, OrderState.REASSIGNED):
            return self.order.state.word
        calendar = self.calendar
        if self.is_open and self.today > calendar.members.last_work_day:
            return f"day {self.terms.number(self.today)} of {self.order.days}, not yet released"
        if not self.is_open and self.today <= calendar.members.home:
            return f"released, free {show_day(calendar.available)}"
        return calendar.standing(self.today)


def tour_of(act: Act, order: TeamOrder) -> Tour:
    return Tour(act, order, act.get(Team, order.team_id), act.get(Incident, order.incident_id))


def latest_tour(act: Act, team: Team) -> Tour | None:
    order = latest_order(act.session, team.id)
    return tour_of(act, order) if order else None


def team_status(act: Act, team: Team) -> str:
    tour = latest_tour(act, team)
    if tour and tour.is_open:
        return f"{tour.incident.name}, {tour.status()}"
    if team.stood_down:
        return f"stood down: {team.stood_down}"
    return tour.status() if tour else "available"


def under_nmac(act: Act, team: Team) -> bool:
    """Whether NMAC must now approve this team's orders and extensions."""
    kinds = act.policy[TeamPolicy].nmac_support.kinds
    return team.kind in kinds and nmac_support(act.session).active


def dates(calendar: TeamCalendar, zone: str, *, command: bool) -> list[tuple[str, str]]:
    """The labeled dates of a calendar. `command` adds when command must have passed."""
    members = calendar.members
    transfer = at_local(calendar.transfer_day, calendar.transfer_time, zone)
    rest = "Unavailable" if calendar.mandatory else "Rest encouraged"
    return [
        ("Day 1", show_day(members.first_day)),
        ("Days off during", show_days(members.days_off_during) if members.days_off_during else ""),
        ("Last work day", f"{show_day(members.last_work_day)} (day {members.terms.days})"),
        ("Transfer command by", show_moment(transfer, zone) if command else ""),
        ("IC home", show_day(members.home)),
        (rest, show_days(calendar.unavailable)),
        ("Free to roster", show_day(calendar.available)),
    ]
