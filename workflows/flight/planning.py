"""A flight's deadlines: the overdue alert, a departure not logged, and the call to the GACC."""

from datetime import datetime, timedelta

from forms.engine.wording import show_span
from forms.questions import flight as ask
from storage.engine.incident import Incident
from storage.flight import flights_on
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.deadlines.actions import Due, due_or_kept, plan
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.refs import Link, link
from workflows.flight import rules
from workflows.flight.routes import FlightRoute
from workflows.flight.rules import MINUTE, Relay
from workflows.flight.status import BACKS_UP, FlightStatus

_CALLS = {
    Relay.SCHEDULE: "Send the GACC the schedule for {}",
    Relay.DEPARTURE: "Give the GACC the ATD and ETA of {}",
    Relay.CHANGE: "Relay the change to the GACC for {}",
    Relay.OVERDUE: "Tell the receiving GACC that {} is overdue",
    Relay.FOUND: "Tell the GACC that {} is accounted for",
    Relay.ARRIVAL: "Confirm to the GACC that {} has arrived",
    Relay.CANCELLATION: "Tell the GACC that {} is canceled",
}


def replan(status: FlightStatus, why: str = "") -> None:
    act, flight = status.act, status.flight
    dues = _watch(status) if status.is_open else []
    if relay := status.relay:
        dues.append(_relay(status, relay))
    plan(act, flight, dues, why)
    act.refresh(flight)
    # Its cards change at the ETA, and a call falls due once it is long overdue.
    turns = (status.eta, rules.report_overdue_at(status.policy, status.eta))
    if status.is_open and (ahead := [each for each in turns if each > act.now]):
        jobs.schedule(act, FlightRoute.WATCH, flight.id, at=ahead[0])
    else:
        jobs.cancel(act, FlightRoute.WATCH, flight.id)


def follow_incident(act: Act, incident: Incident) -> None:
    for flight in act.session.exec(flights_on(incident.id)).all():
        replan(FlightStatus(act, flight))


def relay_title(status: FlightStatus, relay: Relay) -> str:
    if relay == Relay.OVERDUE and status.plan.get(ask.SIDE) == ask.SENDING:
        return f"See that the receiving GACC knows {status.aircraft} is overdue"
    return _CALLS[relay].format(status.aircraft)


def relay_name(status: FlightStatus, relay: Relay) -> str:
    return f"{relay}-{len(status.flight.relays)}"


def relay_link(status: FlightStatus, relay: Relay) -> Link:
    return link("Log call", FlightRoute.RELAYED, status.flight.id, status.flight.version, relay)


def what_to_say(status: FlightStatus, relay: Relay) -> str:
    if relay == Relay.OVERDUE:
        return f"It's over {status.policy.relay_over_minutes} minutes late. The GACC tells NICC."
    if relay == Relay.DEPARTURE:
        method = ask.FOLLOWING.options[status.plan[ask.FOLLOWING]]
        departs, arrives = map(status.show, (status.times[0][0], status.times[-1][1]))
        return f"ATD {departs}. ETA {status.legs[-1].to} {arrives}. Following: {method}."
    if relay == Relay.CHANGE:
        if status.told.stops != status.word.stops:
            stops = " to ".join([status.legs[0].origin, *(leg.to for leg in status.legs)])
            return f"The route is now {stops}. {status.headline}"
        if moved := rules.shift(status.told, status.word):
            way = "later" if moved > timedelta() else "earlier"
            return f"It's {show_span(moved)} {way} than they were told. {status.headline}"
    return "They pass it on through NICC." if relay == Relay.SCHEDULE else status.headline


def what_to_do_if_overdue(status: FlightStatus) -> str:
    if status.plan.get(ask.SIDE) == ask.SENDING:
        return "With no word, call the receiving dispatcher, who starts search and rescue. Assist."
    return "With no word, start search and rescue by your agency's guide. Don't wait."


def _watch(status: FlightStatus) -> list[Due]:
    flight, leg, number, policy = status.flight, status.leg, status.number, status.policy
    paged_at = status.eta + policy.duty_officer_minutes * MINUTE
    new_eta = link("New ETA", FlightRoute.NEW_ETA, flight.id, number)
    dues = [
        _due(
            status,
            f"landing-{number}",
            f"{status.aircraft} landing at {leg.to}",
            f"{what_to_do_if_overdue(status)} {BACKS_UP}",
            status.eta,
            policy.overdue,
            [link("Log landing", FlightRoute.LANDED, flight.id, number), new_eta],
            [(paged_at, flight.duty_officer_id)] if flight.duty_officer_id else [],
        )
    ]
    asked_at = status.times[number][0] + policy.departure_minutes * MINUTE
    # So that a flight that is only late leaving is put right before it pages anyone.
    if not leg.atd and max(asked_at, status.act.now) < status.eta:
        title = f"Log the departure of {status.aircraft} from {leg.origin}"
        buttons = [link("Log departure", FlightRoute.DEPARTED, flight.id, number), new_eta]
        detail = "If it's delayed, give a new ETA."
        name = f"departure-of-{number}"
        dues.append(_due(status, name, title, detail, asked_at, policy.calls, buttons, []))
    return dues


def _relay(status: FlightStatus, relay: Relay) -> Due:
    act, policy, name = status.act, status.policy, relay_name(status, relay)
    at = due_or_kept(act, status.flight, name, act.now + policy.call_minutes * MINUTE)
    if relay == Relay.OVERDUE:
        at = rules.report_overdue_at(policy, status.eta)
    elif relay == Relay.SCHEDULE and status.times[0][0] > act.now + policy.call_minutes * MINUTE:
        at = status.times[0][0]
    title, say = relay_title(status, relay), what_to_say(status, relay)
    return _due(status, name, title, say, at, policy.calls, [relay_link(status, relay)], [])


def _due(
    status: FlightStatus,
    name: str,
    title: str,
    detail: str,
    at: datetime,
    schedule: Schedule,
    buttons: list[Link],
    escalate_to: list[tuple[datetime, str]],
) -> Due:
    flight, incident = status.flight, status.incident
    return Due(
        name=name,
        title=title,
        detail=detail,
        at=at,
        zone=flight.zone,
        owners=[flight.dispatcher_id or audience.COORDINATORS],
        # A flight outlasts its incident's close-out.
        incident_id=incident.id if incident and not incident.closed_at else None,
        schedule=schedule,
        escalate_to=escalate_to,
        # Only an aircraft is ever called overdue.
        when_late="" if schedule is status.policy.overdue else "Not logged",
        buttons=[*buttons, link("Open", FlightRoute.SHOW, flight.id)],
        source=status.policy.source,
    )
