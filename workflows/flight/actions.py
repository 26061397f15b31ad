"""Filing a flight, logging its times and calls, and putting any of that right."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise

from forms.engine.fields import Answers
from forms.engine.form import Problem
from forms.engine.times import FAST_WATCH
from forms.questions import flight as ask
from storage.engine.incident import Incident
from storage.engine.outbox import Urgency
from storage.flight import Flight, FlightState
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import plan, reopen, settle
from workflows.engine.refusing import beside, enforce
from workflows.engine.routes import MessageRoute
from workflows.flight import rules
from workflows.flight.planning import relay_name, relay_title, replan
from workflows.flight.routes import FlightRoute
from workflows.flight.status import FlightStatus, legs_of
from workflows.incident.closing import require_not_closed

_COLUMNS = (ask.INCIDENT.key, ask.DISPATCHER.key, ask.DUTY_OFFICER.key)


def file(act: Act, answers: Answers) -> Flight:
    access.require_member(act)
    flight = Flight(zone=act.setup.zone, filer_id=act.actor_id, filed_at=act.now)
    _store(act, flight, answers)
    status = FlightStatus(act, act.add(flight))
    flight.as_filed = status.word.model_copy(update={"overdue": False}).model_dump(mode="json")
    act.audit(flight, f"Filed {status.title}. {status.headline}")
    replan(status)
    _tell(status, "filed this flight schedule")
    return flight


def correct(status: FlightStatus, answers: Answers) -> bool:
    """Says whether anything changed."""
    act, flight, old_legs = status.act, status.flight, status.legs
    require_not_canceled(status)
    before, were_named = flight.model_dump(), _named(status)
    _store(act, flight, answers)
    if flight.model_dump() == before:
        return False
    times, new_legs = Answers(flight.times), legs_of(answers, Answers())
    for number, (fields, old) in enumerate(zip(ask.LEGS, old_legs, strict=False)):
        new = new_legs[number] if number < len(new_legs) else None
        if not new and (old.atd or old.ata):
            raise Refused(
                f"Leg {number + 1} has been flown. Clear it under Fix times first.", ask.LEG_COUNT
            )
        if not new or (new.etd, new.en_route) != (old.etd, old.en_route):
            times.stored.pop(fields.eta.key, None)
    flight.times = times.stored
    now = FlightStatus(act, flight)
    if not (flight.relays or now.word.departed) and now.plan.get(ask.SIDE) != ask.RECEIVING:
        # The GACC has heard nothing yet, so there is no change to relay.
        flight.as_filed = now.word.model_copy(update={"overdue": False}).model_dump(mode="json")
    if any(before[key] != getattr(flight, key) for key in ("dispatcher_id", "duty_officer_id")):
        # Fresh deadlines, so that nobody who is off the flight keeps its alert.
        plan(act, flight, [], f"Changed by {act.actor.name}")
    _changed(act, flight, "changed the schedule", tell=True)
    dropped = [each for each in were_named if each not in _named(now)]
    note = f"{now.title}: {act.actor.name} assigned it to someone else."
    messages.send(act, dropped, MessageRoute.NOTE, note=note)
    return True


def time_problems(status: FlightStatus, times: Answers) -> Iterator[Problem]:
    """Actual times are in order and have come, and a revised ETA follows them."""
    actual = [(f, times[f]) for leg in ask.LEGS for f in (leg.atd, leg.ata) if f in times]
    for field, moment in actual:
        if moment > status.act.now + FAST_WATCH:
            yield Problem(f"{status.show(moment)} hasn't come yet.", field)
    for (first, earlier), (field, later) in pairwise(actual):
        if later < earlier:
            yield Problem(f"That is before “{first.label}”, {status.show(earlier)}.", field)
    for leg in (each for each in ask.LEGS if each.eta in times):
        last = [moment for field, moment in actual if field is not leg.ata]
        if leg.ata not in times and last and times[leg.eta] <= last[-1]:
            yield Problem(f"That isn't after the last time, {status.show(last[-1])}.", leg.eta)


def set_times(status: FlightStatus, times: Answers, did: str, *, tell: bool = False) -> None:
    act, flight = status.act, status.flight
    require_not_canceled(status)
    enforce(time_problems(status, times))
    flight.times = times.stored
    for number, leg in enumerate(FlightStatus(act, flight).legs):
        for name, moment in ((f"departure-of-{number}", leg.atd), (f"landing-{number}", leg.ata)):
            if moment:
                settle(act, flight, name, f"{status.show(moment)}, logged by {act.actor.name}")
            else:
                reopen(act, flight, name)
    _changed(act, flight, did, tell=tell or status.is_overdue)


def can_cancel(status: FlightStatus) -> bool:
    return status.is_open and not status.is_airborne


def cancel(status: FlightStatus) -> None:
    if status.is_airborne:
        raise Refused("It's in the air. Log its landing, or clear its departure under Fix times.")
    if not can_cancel(status):
        raise Refused("That flight is already over.")
    status.flight.state = FlightState.CANCELED
    _changed(status.act, status.flight, "canceled this flight", tell=True)


def restore(status: FlightStatus) -> None:
    if status.flight.state != FlightState.CANCELED:
        raise Refused("That flight isn't canceled.")
    status.flight.state = FlightState.OPEN
    _changed(status.act, status.flight, "restored this flight", tell=True)


def log_relay(status: FlightStatus, version: int, shown: str) -> None:
    act, flight, relay = status.act, status.flight, status.relay
    if relay is None:
        raise Refused("That call is already logged, or no longer needed.")
    if (version, shown) != (flight.version, relay):
        raise Refused("The flight has changed since you saw it. Open it and check what you said.")
    title = relay_title(status, relay)
    settle(act, flight, relay_name(status, relay), f"Logged by {act.actor.name}")
    call = {"relay": relay.value, "title": title, "by": act.actor_id, "at": act.now.isoformat()}
    flight.relays = [*flight.relays, call | {"word": status.word.model_dump(mode="json")}]
    act.audit(flight, f"Logged the call: {title}")
    replan(status)


def undo_relay(status: FlightStatus, number: int) -> None:
    act, flight = status.act, status.flight
    if not flight.relays or number != len(flight.relays):
        raise Refused("There is nothing to undo here.")
    *flight.relays, last = flight.relays
    reopen(act, flight, relay_name(status, rules.Relay(last["relay"])))
    act.audit(flight, f"Took back the call: {last['title']}")
    replan(status)


def relay_log(status: FlightStatus) -> list[tuple[str, str]]:
    """Each call to the GACC, and who logged it when."""
    name_of, read = status.act.name_of, datetime.fromisoformat
    return [
        (each["title"], f"{name_of(each['by'])}, {status.show(read(each['at']))}")
        for each in status.flight.relays
    ]


def require_not_canceled(status: FlightStatus) -> None:
    if status.flight.state == FlightState.CANCELED:
        raise Refused("That flight was canceled. Restore it from its card first.")


def _store(act: Act, flight: Flight, answers: Answers) -> None:
    with beside(ask.INCIDENT):
        incident = (
            act.get(Incident, answers[ask.INCIDENT].value) if ask.INCIDENT in answers else None
        )
        if incident and incident.id != flight.incident_id:
            access.require_member(act, incident.id)
            require_not_closed(incident)
    flight.incident_id = incident.id if incident else None
    flight.dispatcher_id = answers.get(ask.DISPATCHER)
    flight.duty_officer_id = answers.get(ask.DUTY_OFFICER)
    flight.answers = {key: value for key, value in answers.stored.items() if key not in _COLUMNS}


def _changed(act: Act, flight: Flight, did: str, *, tell: bool) -> None:
    if flight.state != FlightState.CANCELED:
        has_arrived = FlightStatus(act, flight).legs[-1].ata
        flight.state = FlightState.ARRIVED if has_arrived else FlightState.OPEN
    flight.version += 1
    status = FlightStatus(act, flight)
    act.audit(flight, f"{did.capitalize()}. {status.headline}")
    replan(status, f"{act.actor.name} {did}")
    if tell:
        _tell(status, did)


def _named(status: FlightStatus) -> list[str]:
    """Those who answer for it, apart from the actor."""
    flight = status.flight
    named = [flight.dispatcher_id or audience.COORDINATORS, flight.filer_id, flight.duty_officer_id]
    everyone = audience.members(status.act, filter(None, named))
    return [each for each in everyone if each != status.act.actor_id]


def _tell(status: FlightStatus, did: str) -> None:
    act, flight = status.act, status.flight
    note, now = f"{act.actor.name} {did}.", Urgency.PROMPT
    messages.send(
        act, _named(status), FlightRoute.SHOW, flight.id, about=[flight], note=note, urgency=now
    )
