"""Incident management teams, their orders, and the extensions asked for them."""

from datetime import date, datetime
from enum import StrEnum

from sqlmodel import Field, Session, col, func, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.engine.base import Record, enum_field, json_field, matching


class Team(Record, table=True):
    name: str = Field(unique=True)
    # cimt, type3, all-hazard or nimo.
    kind: str
    area: str = Field(index=True)
    ic_id: str | None = Field(default=None, index=True)
    deputy_id: str | None = Field(default=None, index=True)
    # Why it takes no orders, as out of season or disbanded. Empty while it is in service.
    stood_down: str = ""
    version: int = 1

    @property
    def leaders(self) -> list[str]:
        return [each for each in (self.ic_id, self.deputy_id) if each]


class Purpose(StrEnum):
    WILDFIRE = "wildfire"
    AREA_PREPOSITION = "area-preposition"
    NATIONAL_PREPOSITION = "national-preposition"
    ALL_HAZARD = "all-hazard"


class OrderState(StrEnum):
    OPEN = "open"
    REASSIGNED = "reassigned"
    RELEASED = "released"
    CANCELLED = "cancelled"

    @property
    def word(self) -> str:
        """As it is written for people. The stored spelling stays as 0.1.0 had it."""
        return "canceled" if self is OrderState.CANCELLED else self.value


class TeamOrder(Record, table=True):
    """One team on one incident. A reassignment is a new order that carries on the same days."""

    team_id: int = Field(foreign_key="team.id", index=True)
    incident_id: int = Field(foreign_key="incident.id", index=True)
    purpose: Purpose = enum_field(Purpose)
    host_area: str
    state: OrderState = enum_field(OrderState, default=OrderState.OPEN)
    continues_id: int | None = None
    needed_at: datetime
    # The date and time needed on the order that took the team from home.
    mobilized_at: datetime = Field(index=True)
    # When that order was filled, if it used the area's turn in the national rotation.
    filled_at: datetime | None = Field(default=None, index=True)
    ended_at: datetime | None = None

    first_day: date
    days: int
    # By their number in the assignment, so that they move with day 1.
    days_off: list[int] = json_field(list)
    return_travel_days: int = 1
    # The extended length, kept when the team is shortened or released so that it can be put back.
    approved_days: int | None = None
    # The plan as it stood at the release, for undoing that.
    planned_days: int | None = None
    planned_travel_days: int | None = None
    # Unavailable days beyond the standard: more from the area, fewer on NMAC's recall.
    added_days: int = 0
    # Each such change and its reason, in words.
    rest_changes: list[str] = json_field(list)

    # Worked out from the above at each change, for queries. Null when no unavailability binds.
    unavailable_from: date | None = None
    free_on: date = Field(index=True)
    version: int = 1

    @property
    def is_preposition(self) -> bool:
        return self.purpose in (Purpose.AREA_PREPOSITION, Purpose.NATIONAL_PREPOSITION)


class TeamRequest(Record, table=True):
    """An order or a reassignment that needs a rationale or someone's agreement."""

    team_id: int = Field(foreign_key="team.id", index=True)
    incident_id: int = Field(foreign_key="incident.id")
    purpose: Purpose = enum_field(Purpose)
    host_area: str
    needed_at: datetime
    arrives: date
    travel_days: int
    # The order that the team would leave, for a reassignment.
    from_order_id: int | None = None
    rationale: str = ""
    # By name key, whether a member and their home unit supervisor agree to the reassignment.
    concurrence: dict[str, bool] = json_field(dict)
    # The team went under the imminent-threat exception, ahead of NMAC's decision.
    went_at_once: bool = False
    # When the request for a team that had gone ended without approval.
    refused_at: datetime | None = None
    # The order, once it is placed.
    order_id: int | None = Field(default=None, index=True)


class TeamExtension(Record, table=True):
    """A request made under 0.1.0. Later ones are in `storage.extension`."""

    approval_id: int = Field(foreign_key="approval.id", unique=True)
    first_day: date
    from_days: int
    days: int
    days_off: list[int] = json_field(list)
    grounds: list[str] = json_field(list)
    mitigations: str = ""
    justification: str = ""


class NmacSupport(Record, table=True):
    """Whether NMAC has activated its CIMT Coordinator, and asks for a rationale. One row."""

    active: bool = False
    wants_rationale: bool = False


_COUNTED = col(TeamOrder.state).in_([OrderState.OPEN, OrderState.RELEASED])


def all_teams(area: str = "", search: str = "") -> SelectOfScalar[Team]:
    query = select(Team).where(Team.area == area) if area else select(Team)
    query = matching(query, search, Team.name)
    return query.order_by(col(Team.area), col(Team.name))


def teams_led_by(session: Session, person_id: str) -> list[Team]:
    leads = or_(col(Team.ic_id) == person_id, col(Team.deputy_id) == person_id)
    return list(session.exec(all_teams().where(leads)))


def orders_of(team_id: int) -> SelectOfScalar[TeamOrder]:
    """Newest first, with one order for each time the team left home: the last of them."""
    query = select(TeamOrder).where(TeamOrder.team_id == team_id, _COUNTED)
    return query.order_by(col(TeamOrder.id).desc())


def latest_order(session: Session, team_id: int) -> TeamOrder | None:
    return session.exec(orders_of(team_id).limit(1)).first()


def latest_orders(session: Session) -> dict[int, TeamOrder]:
    """Each team's, by the team's id."""
    newest = select(func.max(TeamOrder.id)).where(_COUNTED).group_by(col(TeamOrder.team_id))
    orders = session.exec(select(TeamOrder).where(col(TeamOrder.id).in_(newest)))
    return {order.team_id: order for order in orders}


def current_orders(since: date) -> SelectOfScalar[TeamOrder]:
    """Those still open, and those whose team was not free before `since`."""
    running = or_(col(TeamOrder.state) == OrderState.OPEN, col(TeamOrder.free_on) >= since)
    return select(TeamOrder).where(_COUNTED, running).order_by(col(TeamOrder.id))


def unavailable_on(day: date) -> SelectOfScalar[TeamOrder]:
    """The released orders that keep a team unavailable that day, soonest free first."""
    return (
        select(TeamOrder)
        .where(TeamOrder.state == OrderState.RELEASED, TeamOrder.free_on > day)
        .where(col(TeamOrder.unavailable_from) <= day)
        .order_by(col(TeamOrder.free_on), col(TeamOrder.id))
    )


def mobilized_between(session: Session, start: datetime, end: datetime) -> list[TeamOrder]:
    """Oldest first, reassigned and cancelled ones included."""
    query = select(TeamOrder).where(col(TeamOrder.mobilized_at).between(start, end))
    return list(session.exec(query.order_by(col(TeamOrder.id))))


def filled_since(session: Session, start: datetime) -> list[TeamOrder]:
    query = select(TeamOrder).where(col(TeamOrder.filled_at) >= start)
    return list(session.exec(query.where(TeamOrder.state != OrderState.REASSIGNED)))


def extension_for(session: Session, approval_id: int) -> TeamExtension:
    query = select(TeamExtension).where(TeamExtension.approval_id == approval_id)
    return session.exec(query).one()


def requests_for(session: Session, team_id: int) -> list[TeamRequest]:
    """The latest few, newest first."""
    query = select(TeamRequest).where(TeamRequest.team_id == team_id)
    return list(session.exec(query.order_by(col(TeamRequest.id).desc()).limit(10)))


def request_behind(session: Session, order_id: int) -> TeamRequest | None:
    return session.exec(select(TeamRequest).where(TeamRequest.order_id == order_id)).first()


def nmac_support(session: Session) -> NmacSupport:
    return session.get(NmacSupport, 1) or NmacSupport(id=1)
