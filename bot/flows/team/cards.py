"""The list of teams, a team's card and an order's card."""

from bot.flows.team.order_card import waiting_rows
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Heading,
    Note,
    Part,
    Row,
    or_else,
    pager,
)
from bot.ui.router import Router
from forms.engine.wording import capitalized, count, show_day
from forms.questions.team import KINDS, PURPOSES
from storage.engine.base import page_of
from storage.team import (
    Team,
    TeamOrder,
    all_teams,
    nmac_support,
    orders_of,
    teams_led_by,
)
from workflows.buying.routes import BuyingRoute
from workflows.engine import access
from workflows.engine.act import Act
from workflows.roster.routes import RosterRoute
from workflows.rotation import status
from workflows.rotation.counts import Tally
from workflows.rotation.routes import RotationRoute
from workflows.team import clearance, planning, rights, teams
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.status import Tour, latest_tour, team_status, tour_of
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
    page, coordinator = page_of(act.session, all_teams(), number), access.is_coordinator(act)
    looking = Buttons(
        Button("Who is up?", RotationRoute.UP, primary=True),
        Button("Order a team", TeamRoute.PLACE) if page.rows and coordinator else None,
    )
    others = Buttons(
        Button("Rotations", RotationRoute.WEEK),
        Button("Buying teams", BuyingRoute.SHOW),
        Button("Year so far", RotationRoute.YEAR),
        Button("Timeline", TimelineRoute.PICK),
        Button("Add a team", TeamRoute.EDIT) if coordinator else None,
    )
    rows = [_team_row(act, team) for team in page.rows]
    return Card(
        "Teams",
        [
            looking,
            *or_else(rows, "No team is on record. A coordinator adds them here."),
            pager(page, TeamRoute.HUB),
            others,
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
            *waiting_rows(act, team),
            *(_order_row(tour_of(act, order)) for order in page.rows),
            pager(page, TeamRoute.SHOW, team.id),
        ],
    )


@router.screen(TeamRoute.NMAC)
def nmac_card(act: Act) -> Card:
    access.require_member(act)
    support, coordinator = nmac_support(act.session), access.is_coordinator(act)
    active, wanted = support.active, support.wants_rationale
    switch = Button("Deactivate" if active else "Activate", TeamRoute.SET_NMAC, int(not active))
    rationale = Button(
        "Stop requiring" if wanted else "Require", TeamRoute.SET_RATIONALE, int(not wanted)
    )
    return Card(
        "NMAC CIMT Coordinator",
        [
            Row(
                "Activated" if active else "Not activated",
                "NMAC approves every order and extension of a complex or NIMO team."
                if active
                else "NMAC agrees to an extension only when it has so directed.",
                switch if coordinator else None,
            ),
            Row(
                "Rationale required" if wanted else "No rationale required",
                "NMAC may want one before a complex or NIMO team mobilizes, as at level 4.",
                rationale if coordinator else None,
            ),
            Note(act.policy[TeamPolicy].sources.rationale),
        ],
    )


@router.tap(TeamRoute.SET_RATIONALE)
def set_rationale(act: Act, wanted: int) -> None:
    teams.set_rationale_wanted(act, bool(wanted))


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
    asked = any(not record.order_id for record, _ in clearance.waiting(act, team))
    then = ". Its next order is waiting for approval." if asked else ""
    return Row(team.name, capitalized(team_status(act, team)) + then, button)


def _order_row(tour: Tour) -> Row:
    order = tour.order
    since = f"{count(order.days, 'day')} from {show_day(order.first_day, year=True)}"
    detail = f"{PURPOSES[order.purpose]}, {since}"
    return Row(tour.incident.name, detail, Button("Open", TeamRoute.ORDER, order.id))
