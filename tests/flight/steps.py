"""The moves that the flight tests share."""

from datetime import timedelta

from forms.engine.fields import Answers, Option
from forms.questions import flight as ask
from workflows.flight import actions
from workflows.flight.status import FlightStatus

NEED = {"Whose": "Government", "How far": "To another dispatch", "Kind": "Point-to-point"}
AIRCRAFT = {"Call sign": "N123Z", "Pilot": "The pilot", "Fiscal": "P4AB12", "Flight foll": "FAA"}
LEG = {"From": "Cody", "Leg 1 to": "Boise", "Leg 1 ETD": "1230", "Leg 1 time": "1+30"}
LOAD = {"Souls": "1", "Fuel": "4 h"}


def begin(person, need=None):
    person.command("/mobdesk flight")
    person.tap("Plan a flight")
    person.submit(NEED | (need or {}))


def file(person, need=None, aircraft=None, leg=None, load=None):
    """By default Cody to Boise, leaving at 1230 with an ETA of 1400."""
    begin(person, need)
    person.submit(AIRCRAFT | (aircraft or {}))
    person.submit(LEG | (leg or {}))
    person.submit(LOAD | (load or {}))
    person.submit()


def open_flight(person):
    person.command("/mobdesk flight")
    person.modal.tap("Open", near="N123Z")


def log(person, button, answers=None):
    open_flight(person)
    person.tap(button)
    person.submit(answers or {})


def flight_records(act, incident_id):
    """An open flight and a canceled one, for the access table."""
    leg = ask.LEGS[0]
    answers = Answers.of(
        {ask.CONTROL: "government", ask.REACH: ask.OTHER_ZONE, ask.PURPOSE: ask.POINT_TO_POINT}
        | {ask.AIRCRAFT: "N123Z", ask.PILOT: "The pilot", ask.FISCAL_CODE: "P4AB12"}
        | {
            ask.FOLLOWING: ask.FAA,
            ask.SIDE: ask.SENDING,
            ask.INCIDENT: Option(str(incident_id), ""),
        }
        | {
            ask.LEG_COUNT: 1,
            ask.ORIGIN: "Cody",
            leg.to: "Boise",
            leg.etd: act.now + timedelta(hours=3),
        }
        | {leg.en_route: timedelta(hours=1), ask.SOULS: 1, ask.FUEL: timedelta(hours=4)}
    )
    flight, canceled = actions.file(act, answers), actions.file(act, answers)
    actions.log_relay(FlightStatus(act, canceled), 1, "schedule")
    actions.cancel(FlightStatus(act, canceled))
    return {"flight": flight.id, "canceled_flight": canceled.id}
