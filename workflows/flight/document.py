"""What a flight says in its PDF and in the spreadsheet of all flights."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from forms.documents.document import Document, Section
from forms.documents.sheets import write_csv
from forms.engine.fields import Answers, Field, Here
from forms.engine.times import local_day
from forms.engine.wording import count, show_day, show_moment, show_span
from forms.questions import flight as ask
from storage.flight import Flight, FlightState, all_flights
from workflows.desk.board import Board
from workflows.flight.actions import relay_log
from workflows.flight.planning import relay_title
from workflows.flight.status import BACKS_UP, FlightStatus, why_no_schedule


def verdict(plan: Answers) -> str:
    why = why_no_schedule(plan)
    return f"No flight schedule is needed: {why}." if why else "A flight schedule is needed."


def load(plan: Answers) -> str:
    """The pilot answers for weight and balance, so this only adds up."""
    passengers = plan.get(ask.PASSENGERS) or []
    pounds = sum(each.body + each.bags for each in passengers) + (plan.get(ask.CARGO) or 0)
    return f"{count(len(passengers), 'passenger')}, {pounds:,} lb with bags and cargo"


def calls_nicc_at_stops(plan: Answers) -> bool:
    """Chapter 50, Responsibilities of the Sending Unit."""
    return plan[ask.REACH] == ask.OTHER_AREA and plan[ask.PURPOSE] == ask.POINT_TO_POINT


def facts(status: FlightStatus) -> list[tuple[str, str]]:
    plan, here = status.plan, Here(status.act.now, status.flight.zone)
    fields: list[Field[Any]] = [ask.AIRCRAFT, ask.DESCRIPTION, ask.CONTROL, ask.PURPOSE, ask.REACH]
    fields += [ask.PILOT, ask.MANAGER, ask.FISCAL_CODE, ask.FOLLOWING, ask.SOULS, ask.FUEL]
    given = [(each.label, each.show(plan[each], here)) for each in fields if each in plan]
    return [*given, ("Load", load(plan))]


def leg_lines(status: FlightStatus) -> list[str]:
    return [
        f"{leg.origin} to {leg.to}: {'ATD' if leg.atd else 'ETD'} {_clock(status, departs)}, "
        f"{'landed' if leg.ata else 'ETA'} {_clock(status, arrives)}"
        for leg, (departs, arrives) in zip(status.legs, status.times, strict=True)
    ]


def document_of(status: FlightStatus) -> Document:
    flight, plan = status.flight, status.plan
    legs = [
        (
            *(leg.origin, leg.to, _clock(status, leg.etd), show_span(leg.en_route)),
            _clock(status, leg.atd),
            _clock(status, leg.revised_eta or departs + leg.en_route),
            _clock(status, leg.ata),
        )
        for leg, (departs, _) in zip(status.legs, status.times, strict=True)
    ]
    filed = show_moment(flight.filed_at, flight.zone, year=True)
    said = f"{verdict(plan)} Filed by {status.act.name_of(flight.filer_id)}, {filed}."
    if calls_nicc_at_stops(plan):
        said += f" Call NICC Flight Tracking at each stop: {status.policy.tracking_phone}."
    sections = [
        Section("", said, facts(status)),
        Section("Legs", columns=("From", "To", "ETD", "ETE", "ATD", "ETA", "Landed"), rows=legs),
    ]
    if passengers := plan.get(ask.PASSENGERS):
        rows = [(each.name, str(each.body), str(each.bags)) for each in passengers]
        pilots = "The pilot is responsible for weight and balance."
        sections.append(Section("Passengers", pilots, (), ("Name", "Pounds", "Bags"), rows))
    owed = [(relay_title(status, status.relay), "Not logged")] if status.relay else []
    if calls := [*relay_log(status), *owed]:
        sections.append(Section("Calls", columns=("What", "Logged by"), rows=calls))
    day = show_day(local_day(status.times[0][0], flight.zone), year=True)
    on = f", for {status.incident.label}" if status.incident else ""
    return Document(
        "Aircraft flight request/schedule",
        f"{status.title}, {day}{on}",
        sections,
        banner="CANCELED" if flight.state == FlightState.CANCELED else "",
        footer=f"Not the official form. {BACKS_UP} {status.policy.source}",
    )


def flight_sheet(board: Board) -> bytes:
    """A row for each leg. Names and weights stay out, since spreadsheets get passed around."""
    act, rows = board.act, []
    for flight in act.session.exec(all_flights().where(board.on(Flight.incident_id))).all():
        status, zone = FlightStatus(act, flight), ZoneInfo(flight.zone)
        for leg, (_, arrives) in zip(status.legs, status.times, strict=True):
            moments = (leg.etd, leg.atd, None if leg.ata else arrives, leg.ata)
            rows.append(
                (
                    *(flight.id, status.incident and status.incident.name, status.aircraft),
                    *(flight.state, status.plan.get(ask.FISCAL_CODE), leg.origin, leg.to),
                    *(each and each.astimezone(zone).isoformat(" ", "minutes") for each in moments),
                    status.plan[ask.SOULS],
                )
            )
    columns = ("Flight", "Incident", "Aircraft", "Status", "Fiscal code", "From", "To", "ETD")
    return write_csv((*columns, "ATD", "ETA", "Landed", "Souls"), rows)


def _clock(status: FlightStatus, moment: datetime | None) -> str:
    """The day is named only when it isn't the first departure's."""
    if moment is None:
        return ""
    zone = status.flight.zone
    if local_day(moment, zone) != local_day(status.times[0][0], zone):
        return status.show(moment)
    return f"{moment.astimezone(ZoneInfo(zone)):%H%M %Z}"
