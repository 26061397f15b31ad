"""`/mobdesk flight`: the list of flights, each one's card, and its PDF."""

from collections.abc import Iterator

from sqlmodel import col, or_, select

from bot.flows.engine.deadline import i_have_it, who_has_it
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Heading,
    Note,
    Part,
    Phone,
    Row,
    Text,
    on_its_way,
    or_else,
    pager,
)
from bot.ui.router import Attachment, Router
from forms.documents.pdf import render
from forms.engine.wording import slug
from forms.questions import flight as ask
from storage.engine.base import page_of
from storage.engine.incident import commanded_by
from storage.flight import Flight, FlightState, all_flights, flights_on
from workflows.engine import access, messages
from workflows.engine.act import Act
from workflows.flight import actions, document, planning
from workflows.flight.routes import FlightRoute
from workflows.flight.status import BACKS_UP, FlightStatus

router = Router()
router.menu("Flights", FlightRoute.LIST, word="flight", order=85)

_ON_THE_BOARD = 3
_IS_OPEN = col(Flight.state) == FlightState.OPEN


@router.screen(FlightRoute.LIST)
def listing(act: Act, number: int = 0) -> Card:
    query = select(Flight).order_by(_IS_OPEN.desc(), col(Flight.id).desc())
    if not access.is_coordinator(act):
        people = (Flight.filer_id, Flight.dispatcher_id, Flight.duty_officer_id)
        commanded = col(Flight.incident_id).in_(
            [i.id for i in commanded_by(act.session, act.actor_id)]
        )
        query = query.where(or_(commanded, *(col(each) == act.actor_id for each in people)))
    page = page_of(act.session, query, number)
    new = Button("Plan a flight", FlightRoute.FILE, primary=True)
    parts = [
        Text("Three questions tell you whether a flight needs a schedule."),
        Buttons(new if access.is_member(act) else None),
        *or_else((_row(act, each) for each in page.rows), "No flight of yours is on record."),
        pager(page, FlightRoute.LIST),
        Note(BACKS_UP),
    ]
    return Card("Flights", parts)


@router.board(46)
def on_the_board(act: Act, incident_ids: list[int] | None) -> list[Part]:
    query = all_flights().where(_IS_OPEN)
    if incident_ids is not None:
        query = query.where(col(Flight.incident_id).in_(incident_ids))
    page = page_of(act.session, query, size=_ON_THE_BOARD)
    more = Buttons(Button("All flights", FlightRoute.LIST) if page.more else None)
    rows = [_row(act, each) for each in page.rows] if act.actor_id else []
    return [Heading("Flights"), *rows, more] if rows else []


@router.screen(FlightRoute.SHOW, of=Flight)
def show(act: Act, flight_id: int) -> Card:
    status = FlightStatus.opened(act, flight_id)
    flight, relay, late = status.flight, status.relay, status.is_overdue
    parts: list[Part | None] = [
        Text(status.headline, strong=True),
        Text(planning.what_to_do_if_overdue(status) if late else ""),
        who_has_it(act, flight),
        Buttons(
            *_next_steps(status),
            i_have_it(act, flight) if late else None,
            Button("Details", FlightRoute.DETAILS, flight.id),
        ),
    ]
    if relay:
        label, route, ref = planning.relay_link(status, relay)
        title, say = planning.relay_title(status, relay), planning.what_to_say(status, relay)
        parts.append(Row(title, say, Button(label, route, ref=ref)))
    if status.is_open and document.calls_nicc_at_stops(status.plan):
        asked = "The pilot or flight manager calls at each stop."
        parts.append(Phone("NICC Flight Tracking", status.policy.tracking_phone, asked))
    # A search needs the whole description at once.
    parts += [
        Text("\n".join(document.leg_lines(status))),
        Facts(document.facts(status) if late else []),
    ]
    return Card(status.title, [*parts, Note(BACKS_UP)])


@router.screen(FlightRoute.DETAILS)
def details(act: Act, flight_id: int) -> Card:
    status = FlightStatus.opened(act, flight_id)
    flight, log = status.flight, actions.relay_log(status)
    stands = flight.state != FlightState.CANCELED
    on_the_ground = "Cancel only if you know it's on the ground. Nobody will be paged about it."
    cancel = Button("Cancel flight", FlightRoute.CANCEL, flight.id, confirm=on_the_ground)
    undo = Button("Undo", FlightRoute.UNDO_RELAY, flight.id, len(log))
    people = [
        ("Incident", status.incident.name if status.incident else ""),
        ("Dispatcher", act.name_of(flight.dispatcher_id) if flight.dispatcher_id else "On duty"),
        ("Duty officer", act.name_of(flight.duty_officer_id) if flight.duty_officer_id else ""),
        ("Passengers", "; ".join(each.name for each in status.plan.get(ask.PASSENGERS) or ())),
    ]
    parts = [
        Text(document.verdict(status.plan)),
        Buttons(
            Button("Send me the PDF", FlightRoute.SEND_PDF, flight.id),
            Button("Edit", FlightRoute.EDIT, flight.id) if stands else None,
            Button("Fix times", FlightRoute.TIMES, flight.id) if stands else None,
            cancel if actions.can_cancel(status) else None,
        ),
        Facts([*document.facts(status), *people]),
        *(Row(f"✅ {what}", by) for what, by in log[-20:-1]),
        *(Row(f"✅ {what}", by, undo) for what, by in log[-1:]),
        Note(status.policy.source),
    ]
    return Card(status.title, parts)


@router.tap(FlightRoute.RELAYED)
def relayed(act: Act, flight_id: int, version: int, relay: str) -> None:
    actions.log_relay(FlightStatus.opened(act, flight_id), version, relay)


@router.tap(FlightRoute.UNDO_RELAY)
def undo_relay(act: Act, flight_id: int, number: int) -> None:
    actions.undo_relay(FlightStatus.opened(act, flight_id), number)


@router.tap(FlightRoute.CANCEL)
def cancel(act: Act, flight_id: int) -> Go:
    actions.cancel(FlightStatus.opened(act, flight_id))
    return Go(FlightRoute.SHOW, flight_id)


@router.tap(FlightRoute.RESTORE)
def restore(act: Act, flight_id: int) -> None:
    actions.restore(FlightStatus.opened(act, flight_id))


@router.job(FlightRoute.WATCH)
def watch(act: Act, flight_id: int) -> None:
    planning.replan(FlightStatus(act, act.get(Flight, flight_id)))


@router.tap(FlightRoute.SEND_PDF)
def send_pdf(act: Act, flight_id: int) -> str:
    FlightStatus.opened(act, flight_id)
    messages.send_file(act, act.actor_id, FlightRoute.PDF, flight_id)
    return on_its_way("The PDF")


@router.file(FlightRoute.PDF)
def pdf(act: Act, flight_id: int) -> Attachment:
    status = FlightStatus.opened(act, flight_id)
    name = f"flight-{flight_id}-{slug(status.aircraft, 30)}.pdf"
    return Attachment(name, render(document.document_of(status)))


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    return (pdf(act, each.id) for each in act.session.exec(flights_on(incident_id)).all())


def _row(act: Act, flight: Flight) -> Row:
    status = FlightStatus(act, flight)
    return Row(status.title, status.headline, Button("Open", FlightRoute.SHOW, flight.id))


def _next_steps(status: FlightStatus) -> Iterator[Button]:
    args = (status.flight.id, status.number)
    if status.flight.state == FlightState.CANCELED:
        yield Button("Restore", FlightRoute.RESTORE, status.flight.id)
    elif not status.is_open:
        yield Button("Fix times", FlightRoute.TIMES, status.flight.id)
    else:
        # The receiving unit may hear of a landing and never of the departure.
        lands_next = status.is_airborne or status.is_overdue
        if lands_next:
            yield Button("Log landing", FlightRoute.LANDED, *args, primary=True)
        if not status.is_airborne:
            yield Button("Log departure", FlightRoute.DEPARTED, *args, primary=not lands_next)
        if not lands_next and status.plan.get(ask.SIDE) == ask.RECEIVING:
            yield Button("Log landing", FlightRoute.LANDED, *args)
        yield Button("New ETA", FlightRoute.NEW_ETA, *args)
