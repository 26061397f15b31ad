"""The list of teams, a team's card and an order's card."""

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Heading,
    Note,
    Part,
    Row,
    Text,
    or_else,
    pager,
)
from bot.ui.router import Router
from forms.engine.wording import capitalized, count, show_day, show_moment
from forms.questions.team import KINDS, PURPOSES
from storage.engine.base import page_of
from storage.team import (
    OrderState,
    Team,
    TeamOrder,
    all_teams,
    nmac_support,
    orders_of,
    teams_led_by,
)
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval import rights as approval_rights
from workflows.engine.routes import ApprovalRoute
from workflows.negotiation.routes import NegotiationRoute
from workflows.roster.routes import RosterRoute
from workflows.rotation import status
from workflows.rotation.counts import Tally
from workflows.rotation.routes import RotationRoute
from workflows.team import days, planning, rights, teams
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.status import Tour, dates, latest_tour, team_status, tour_of
from workflows.timeline.routes import TimelineRoute


def _has_teams_to_see(act: Act) -> bool:
    return access.is_member(act) or bool(teams_led_by(act.session, act.actor_id))


router = Router()
router.menu("Teams and rotation", TeamRoute.HUB, word="team", order=60, shown=_has_teams_to_see)


@router.screen(TeamRoute.HUB)
def hub(act: Act, number: int = 0) -> Card:
    if not access.is_member(act) and (own := _own_teams(act)):
        return Card("Teams", own)
    access.require_member(act)
    page = page_of(act.session, all_teams(), number)
    looking = Buttons(
        Button("Who is up?", RotationRoute.UP, primary=True),
        Button("Rotations", RotationRoute.WEEK),
        Button("Year so far", RotationRoute.YEAR),
        Button("Timeline", TimelineRoute.PICK),
    )
    keeping = Buttons(
        Button("Order a team", TeamRoute.PLACE) if page.rows else None,
        Button("Add a team", TeamRoute.EDIT),
    )
    rows = [_team_row(act, team) for team in page.rows]
    return Card(
        "Teams",
        [
            looking,
            keeping if access.is_coordinator(act) else None,
            *or_else(rows, "No team is on record. A coordinator adds them here."),
            pager(page, TeamRoute.HUB),
        ],
    )


@router.home(35)
def on_home(act: Act) -> list[Part]:
    own = _own_teams(act)
    return [Heading("Your team"), *own] if own else []


@router.screen(TeamRoute.SHOW, of=Team)
def team_card(act: Act, team_id: int, number: int = 0) -> Card:
    team, coordinator = rights.open_team(act, team_id), access.is_coordinator(act)
    year, page = act.today(act.setup.zone).year, page_of(act.session, orders_of(team.id), number)
    share = status.tallies(act, year).get(team.id, Tally())
    tour = latest_tour(act, team)
    at_home = not (tour and tour.is_open)
    return Card(
        team.name,
        [
            Facts(
                [
                    ("Now", team_status(act, team)),
                    ("Kind", f"{KINDS[team.kind]}, {team.area}"),
                    ("IC", act.name_of(team.ic_id) if team.ic_id else "not in Slack"),
                    ("Deputy", act.name_of(team.deputy_id) if team.deputy_id else ""),
                    (f"In {year}", show_tally(share)),
                ]
            ),
            Buttons(
                Button("Order this team", TeamRoute.PLACE, team.id)
                if coordinator and at_home
                else None,
                Button("Master roster", RosterRoute.MASTER, team.id),
                Button("Edit", TeamRoute.EDIT, team.id) if coordinator else None,
            ),
            *(_order_row(tour_of(act, order)) for order in page.rows),
            pager(page, TeamRoute.SHOW, team.id),
        ],
    )


@router.screen(TeamRoute.ORDER, of=TeamOrder)
def order_card(act: Act, order_id: int) -> Card:
    tour = tour_of(act, rights.open_order(act, order_id))
    order, calendar = tour.order, tour.calendar
    if order.state in (OrderState.CANCELLED, OrderState.REASSIGNED):
        when = show_moment(order.ended_at or act.now, tour.zone)
        team = _team_button(tour, "Open the team")
        return Card(tour.title, [Text(f"{order.state.capitalize()} {when}."), Buttons(team)])
    national = ", from the national rotation" if order.filled_at else ""
    return Card(
        tour.title,
        [
            Text(capitalized(tour.status()), strong=True),
            Facts(
                [
                    ("Order", f"{PURPOSES[order.purpose]} in {order.host_area}{national}"),
                    ("Needed", show_moment(order.needed_at, tour.zone)),
                    *dates(calendar, tour.zone, command=tour.is_open and not order.is_preposition),
                ]
            ),
            *(Text(change) for change in order.rest_changes[-5:]),
            _extension_row(tour),
            *_order_buttons(tour),
            Note(f"{calendar.reason} {calendar.source}."),
        ],
    )


@router.screen(TeamRoute.NMAC)
def nmac_card(act: Act) -> Card:
    access.require_member(act)
    active = nmac_support(act.session).active
    state = (
        "Activated. NMAC approves every order and extension of a complex or NIMO team."
        if active
        else "Not activated. NMAC agrees to an extension only when it has so directed."
    )
    switch = Button("Deactivate" if active else "Activate", TeamRoute.SET_NMAC, int(not active))
    return Card(
        "NMAC CIMT Coordinator",
        [
            Text(state),
            Buttons(switch if access.is_coordinator(act) else None),
            Note(act.policy[TeamPolicy].sources.chain),
        ],
    )


@router.tap(TeamRoute.SET_NMAC)
def set_nmac(act: Act, active: int) -> None:
    teams.set_nmac_support(act, bool(active))


@router.job(TeamRoute.NEW_DAY)
def new_day(act: Act, order_id: int) -> None:
    order = act.get(TeamOrder, order_id)
    act.refresh(order)
    planning.keep_day_count(tour_of(act, order))


def show_tally(share: Tally) -> str:
    return f"{count(share.assignments, 'assignment')}, {count(share.days, 'day')}"


def _own_teams(act: Act) -> list[Part]:
    return [_team_row(act, team) for team in teams_led_by(act.session, act.actor_id)[:5]]


def _team_row(act: Act, team: Team) -> Row:
    """A team that is out or resting opens on its order, where the work is."""
    tour = latest_tour(act, team)
    button = Button("Open", TeamRoute.SHOW, team.id)
    if tour and (tour.is_open or tour.today < tour.order.free_on):
        button = Button("Open", TeamRoute.ORDER, tour.order.id)
    return Row(team.name, capitalized(team_status(act, team)), button)


def _order_row(tour: Tour) -> Row:
    order = tour.order
    since = f"{count(order.days, 'day')} from {show_day(order.first_day, year=True)}"
    detail = f"{PURPOSES[order.purpose]}, {since}"
    return Row(tour.incident.name, detail, Button("Open", TeamRoute.ORDER, order.id))


def _extension_row(tour: Tour) -> Row | None:
    approval = tour.extension
    if not approval or not approval_rights.may_see(tour.act, approval):
        return None
    button = Button("See the request", ApprovalRoute.CARD, approval.id)
    return Row("Extension", "Asked for." if approval.is_open else approval.outcome, button)


def _team_button(tour: Tour, label: str) -> Button | None:
    shown = rights.may_open_team(tour.act, tour.team)
    return Button(label, TeamRoute.SHOW, tour.team.id) if shown else None


def _order_buttons(tour: Tour) -> list[Part]:
    act, order = tour.act, tour.order
    if not act.actor_id:
        return [Buttons(Button("Open the order", TeamRoute.ORDER, order.id))]
    keeper, coordinator = rights.may_keep(act, order.team_id), access.is_coordinator(act)
    latest, is_open = days.is_latest(tour), tour.is_open
    room = order.days < act.policy[AssignmentPolicy].max_days
    asked = tour.extension and tour.extension.is_open
    extends = is_open and room and not asked and rights.may_ask_extension(act, order)
    release = "Release the team" if is_open else "Correct the release"
    offered = Buttons(
        Button("Roster", NegotiationRoute.SHOW, order.id),
        Button("Extend", TeamRoute.EXTEND, order.id) if extends else None,
        Button(release, TeamRoute.RELEASE, order.id) if keeper and latest else None,
        Button("Change dates", TeamRoute.DATES, order.id) if keeper and is_open else None,
        _team_button(tour, "Team"),
    )
    recallable = order.unavailable_from and tour.today < order.free_on
    cancellable = is_open and not order.continues_id
    dispatch = Buttons(
        Button("Reassign", TeamRoute.REASSIGN, order.id) if is_open else None,
        Button("Lengthen rest", TeamRoute.LENGTHEN, order.id),
        Button("NMAC recall", TeamRoute.RECALL, order.id) if recallable else None,
        Button("Cancel order", TeamRoute.CANCEL, order.id, danger=True) if cancellable else None,
    )
    return [offered, dispatch] if coordinator and latest else [offered]
