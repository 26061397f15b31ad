"""An order's card, its details, and the buttons that take something back."""

from bot.ui.cards import Button, Buttons, Card, Facts, Go, Note, Part, Row, Text, on_its_way
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.wording import capitalized, show_moment, slug
from forms.questions.team import PURPOSES
from storage.engine.approval import Approval, State, latest_for
from storage.team import OrderState, Team, TeamOrder, TeamRequest, request_behind
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access, messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import rights as approval_rights
from workflows.engine.routes import ApprovalRoute
from workflows.negotiation.routes import NegotiationRoute
from workflows.team import clearance, days, order_approval, orders, rights, undoing
from workflows.team.routes import TeamRoute
from workflows.team.status import ORDER_APPROVAL, Tour, dates, tour_of

router = Router()


def _open(act: Act, order_id: int) -> Tour:
    return tour_of(act, rights.open_order(act, order_id))


@router.screen(TeamRoute.ORDER, of=TeamOrder)
def order_card(act: Act, order_id: int) -> Card:
    tour = _open(act, order_id)
    order = tour.order
    if order.state in (OrderState.CANCELLED, OrderState.REASSIGNED):
        when = show_moment(order.ended_at or act.now, tour.zone)
        buttons = Buttons(_reopen_button(tour, "Restore order"), _team_button(tour))
        return Card(tour.title, [Text(f"{order.state.word.capitalize()} {when}."), buttons])
    command = tour.is_open and not order.is_preposition
    needed = (
        "" if tour.has_begun and not order.continues_id else show_moment(order.needed_at, tour.zone)
    )
    main, more = _buttons(tour)
    return Card(
        tour.title,
        [
            Text(capitalized(tour.status()), strong=True),
            _nmac_row(tour),
            main,
            Facts([("Needed", needed), *dates(tour.calendar, tour.zone, command=command)]),
            *(Text(change) for change in order.rest_changes[-1:]),
            _extension_row(tour),
            *(waiting_rows(act, tour.team) if tour.is_open else ()),
            more,
        ],
    )


@router.screen(TeamRoute.DETAILS)
def details(act: Act, order_id: int) -> Card:
    tour = _open(act, order_id)
    order, calendar, request = tour.order, tour.calendar, request_behind(act.session, order_id)
    national = ", from the national rotation" if order.filled_at else ""
    facts = [
        ("Order", f"{PURPOSES[order.purpose]} in {order.host_area}{national}"),
        ("Needed", show_moment(order.needed_at, tour.zone)),
        ("Rationale", request.rationale if request and access.is_coordinator(act) else ""),
    ]
    send = Button("Get the rationale", TeamRoute.SEND_RATIONALE, order.id)
    return Card(
        tour.title,
        [
            Buttons(*_dispatch_buttons(tour), _team_button(tour)),
            Facts(facts),
            Buttons(send) if request and request.rationale and access.is_coordinator(act) else None,
            *(Text(change) for change in order.rest_changes[-5:]),
            Note(f"{calendar.reason} {calendar.source}."),
        ],
    )


@router.tap(TeamRoute.REOPEN)
def reopen(act: Act, order_id: int) -> Go:
    undoing.reopen(_open(act, order_id))
    return Go(TeamRoute.ORDER, order_id, note="The order is open again.")


@router.tap(TeamRoute.UNDO_REASSIGN)
def undo_reassign(act: Act, order_id: int) -> Go:
    tour = _open(act, order_id)
    undoing.undo_reassignment(tour)
    return Go(TeamRoute.ORDER, tour.order.continues_id or 0, note="The reassignment is undone.")


@router.tap(TeamRoute.RESET_REST)
def reset_rest(act: Act, order_id: int) -> Go:
    undoing.reset_rest(_open(act, order_id))
    return Go(TeamRoute.ORDER, order_id, note="Its rest is the standard length again.")


@router.tap(TeamRoute.SEND_RATIONALE)
def send_rationale(act: Act, order_id: int) -> str:
    _rationale_of(act, order_id)
    messages.send_file(act, act.actor_id, TeamRoute.RATIONALE_PDF, order_id)
    return on_its_way("The rationale")


@router.file(TeamRoute.RATIONALE_PDF)
def rationale_pdf(act: Act, order_id: int) -> Attachment:
    document = order_approval.document_of(act, _rationale_of(act, order_id))
    return Attachment(f"rationale-{slug(document.subtitle, 80)}.pdf", render(document))


def _rationale_of(act: Act, order_id: int) -> TeamRequest:
    access.require_coordinator(act)
    if request := request_behind(act.session, order_id):
        return request
    raise Refused("That order has no rationale on record.")


def waiting_rows(act: Act, team: Team) -> list[Part]:
    return [
        Row(approval.title, "Waiting for approval. Don't go yet.", _request_button(act, approval))
        for record, approval in clearance.waiting(act, team)
        if not record.order_id and access.is_member(act)
    ]


def _request_button(act: Act, approval: Approval) -> Button | None:
    shown = approval_rights.may_see(act, approval)
    return Button("See the request", ApprovalRoute.CARD, approval.id) if shown else None


def _nmac_row(tour: Tour) -> Row | None:
    """For a team that went ahead of NMAC's decision, until it is approved."""
    request = request_behind(tour.act.session, tour.order.id)
    approval = request and latest_for(tour.act.session, ORDER_APPROVAL, request.id)
    if not (tour.is_open and approval and approval.state != State.APPROVED):
        return None
    told = (
        "NMAC has yet to decide" if approval.state == State.WAITING else "NMAC has not approved it"
    )
    return Row(told, "It went for an imminent threat.", _request_button(tour.act, approval))


def _extension_row(tour: Tour) -> Row | None:
    approval = tour.extension
    if not (approval and (button := _request_button(tour.act, approval))):
        return None
    return Row("Extension", "Asked for." if approval.is_open else approval.outcome, button)


def _team_button(tour: Tour) -> Button | None:
    shown = rights.may_open_team(tour.act, tour.team)
    return Button("Open the team", TeamRoute.SHOW, tour.team.id) if shown else None


def _reopen_button(tour: Tour, label: str) -> Button | None:
    if not undoing.may_reopen(tour) or undoing.why_not_reopen(tour):
        return None
    confirm = "The order opens again as it was planned. The team and the channel are told."
    return Button(label, TeamRoute.REOPEN, tour.order.id, confirm=confirm)


def _buttons(tour: Tour) -> tuple[Buttons, Buttons]:
    """What is likeliest to be wanted now, and then the rest."""
    act, order = tour.act, tour.order
    if not act.actor_id:
        return Buttons(Button("Open the order", TeamRoute.ORDER, order.id)), Buttons()
    keeper = rights.may_keep(act, order.team_id) and days.is_latest(tour)
    roster = Button("Roster", NegotiationRoute.SHOW, order.id)
    more = Button("Details", TeamRoute.DETAILS, order.id)
    if not tour.is_open:
        correct = Button("Correct the release", TeamRoute.RELEASE, order.id) if keeper else None
        return Buttons(correct, _reopen_button(tour, "Undo release")), Buttons(roster, more)
    room = order.days < act.policy[AssignmentPolicy].max_days
    asked = tour.extension and tour.extension.is_open
    extends = room and not asked and rights.may_ask_extension(act, order)
    extend = Button("Extend", TeamRoute.EXTEND, order.id) if extends else None
    change = Button("Change dates", TeamRoute.DATES, order.id) if keeper else None
    reassign = (
        Button("Reassign", TeamRoute.REASSIGN, order.id) if access.is_coordinator(act) else None
    )
    if not tour.has_begun:
        return Buttons(roster, change), Buttons(extend, reassign, more)
    release = Button("Release the team", TeamRoute.RELEASE, order.id) if keeper else None
    return Buttons(extend, release), Buttons(roster, change, reassign, more)


def _dispatch_buttons(tour: Tour) -> list[Button | None]:
    order = tour.order
    if not (access.is_coordinator(tour.act) and days.is_latest(tour)):
        return []
    recallable = order.unavailable_from and tour.today < order.free_on
    end = Button("Cancel order", TeamRoute.CANCEL, order.id, danger=True)
    if order.continues_id:
        confirm = "The team goes back to its earlier order. The team and the channel are told."
        end = Button("Undo reassignment", TeamRoute.UNDO_REASSIGN, order.id, confirm=confirm)
    blocked = not order.continues_id and any(
        not each.warning for each in orders.cancel_problems(tour)
    )
    return [
        Button("Lengthen rest", TeamRoute.LENGTHEN, order.id),
        Button("Record NMAC recall", TeamRoute.RECALL, order.id) if recallable else None,
        Button("Undo rest changes", TeamRoute.RESET_REST, order.id) if order.added_days else None,
        end if tour.is_open and not blocked else None,
    ]
