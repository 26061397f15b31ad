"""Plain questions about flight schedules, flight managers and late aircraft."""

import re

from bot.ui.cards import Answer, Button
from bot.ui.router import Router
from forms.engine.wording import listed
from forms.questions import flight as ask
from storage.flight import Flight, FlightState, all_flights
from workflows.engine import access
from workflows.engine.act import Act
from workflows.flight import rules
from workflows.flight.policy import FlightPolicy
from workflows.flight.routes import FlightRoute
from workflows.flight.status import FlightStatus
from workflows.question.intents import Question

router = Router()
_TAIL_NUMBER = re.compile(r"\bn[1-9][0-9]{1,4}[a-z]{0,2}\b", re.IGNORECASE)


def about_an_aircraft(act: Act, question: Question) -> Answer | None:
    """A message that names an open flight's aircraft, or says that a tail number is overdue."""
    named = [each for each in _open_flights(act) if _names(question, each.aircraft)]
    if named:
        return _where_it_is(named)
    is_overdue = _TAIL_NUMBER.search(question.text) and question.mentions("overdue")
    return overdue(act, question) if is_overdue else None


@router.question(
    "flight.schedule",
    "do i need a flight schedule",
    "do i need a flight schedule for a point to point flight out of the zone",
    "is an aircraft flight request schedule required",
    "when is a flight schedule needed",
    "flight schedule for a nonstop mission to a fire in the next zone",
    "does a helicopter with a fuel stop need a flight schedule",
    "cwn released to the vendor empty need a flight schedule",
    "agency plane on an faa flight plan still need a schedule",
    "do we need a flight strip for a local recon",
    "exclusive use ship repositioning before its map flight schedule",
)
def schedule(act: Act, question: Question) -> Answer:
    control, reach, purpose = _control(question), _reach(question), _purpose(question)
    # What wasn't said is taken as calling for a schedule, and is then named as a condition.
    why = rules.why_no_schedule(control or "", reach or "", purpose or "")
    conditions = (
        (control, "it's under agency control"),
        (reach, "it leaves the dispatch zone"),
        (purpose, "it's point-to-point or has a planned stop"),
    )
    if why:
        text = f"No. It needs no flight schedule, since {why}."
    elif unknown := [words for said, words in conditions if not said]:
        lead = "Only if" if len(unknown) == len(conditions) else "Yes, if"
        text = f"{lead} {listed(unknown)}."
    else:
        text = "Yes. It needs a flight schedule, even on an FAA flight plan."
    plan = Button("Plan a flight", FlightRoute.FILE) if access.is_member(act) and not why else None
    return Answer(text, act.policy[FlightPolicy].source, plan)


@router.question(
    "flight.manager",
    "do i need a flight manager",
    "when is a flight manager required",
    "does a charter with 2 passengers need a flight manager",
    "who has to be flight manager",
    "flight manager for one passenger point to point",
)
def manager(act: Act, question: Question) -> Answer:
    policy = act.policy[FlightPolicy]
    return Answer(
        "Yes, if it carries any passenger point-to-point, or "
        f"{policy.manager_from_passengers} or more to one incident. Airline flights need none.",
        f"{policy.source}; chapter 20, Overhead Mobilization and Demobilization",
    )


@router.question(
    "flight.delay",
    "flight is delayed 45 minutes do i tell the gacc",
    "do i have to relay a flight delay",
    "the plane is running 20 min early who do i tell",
    "when do i report a changed eta for an aircraft",
    "aircraft changed its route do i notify the gacc",
    "how late can a flight leave before we relay it",
)
def delay(act: Act, question: Question) -> Answer:
    policy = act.policy[FlightPolicy]
    hours = question.number_of("hours", "hour", "hrs", "hr", "h")
    minutes = question.number_of("minutes", "minute", "mins", "min")
    moved, limit = 60 * (hours or 0) + (minutes or 0), policy.relay_over_minutes
    rule = f"Tell the GACC of any route change, and of a delay or advance over {limit} minutes."
    owed = moved > limit or question.mentions("route", "diverted", "rerouted")
    lead = "Yes. " if owed else "No. " if moved else ""
    flights = _open_flights(act)
    return Answer(lead + rule, policy.source, _where_it_is(flights).button if flights else None)


@router.question(
    "flight.change",
    "cancel my flight",
    "the flight is canceled",
    "the plane landed",
    "log a flight departure or landing",
    "close out the flight",
    "where is my flight",
)
def change(act: Act, question: Question) -> Answer:
    if flights := _open_flights(act):
        return _where_it_is(flights)
    return Answer("No open flight of yours is on record.", "", Button("Flights", FlightRoute.LIST))


@router.question(
    "flight.overdue",
    "helicopter is overdue",
    "overdue plane or flight",
    "aircraft is overdue what do i do",
    "who starts the search for an overdue aircraft",
    "helicopter missed its eta no word",
    "the plane never arrived",
    "how long before an aircraft is overdue",
    "no contact with the airplane past its eta",
)
def overdue(act: Act, question: Question) -> Answer:
    policy = act.policy[FlightPolicy]
    return Answer(
        "Don't wait: the receiving dispatcher starts search and rescue by the agency's guide. "
        f"Past {policy.relay_over_minutes} minutes, tell the receiving GACC, which tells NICC.",
        policy.source,
        Button("Flights", FlightRoute.LIST),
    )


@router.question(
    "flight.following",
    "what is the number for nicc flight tracking",
    "who does the pilot call at each stop",
    "how often is a flight following check in",
    "how often do we log an aircraft position on aff",
    "who is responsible for flight following",
    "when does flight following hand off",
)
def following(act: Act, question: Question) -> Answer:
    policy = act.policy[FlightPolicy]
    if question.mentions("tracking", "nicc", "stop", "stops"):
        text = (
            f"NICC Flight Tracking is {policy.tracking_phone}. The pilot or flight manager calls "
            "at each stop of a point-to-point flight between geographic areas."
        )
    else:
        text = (
            f"Agency flight following logs a position every {policy.position_minutes} minutes, "
            "and stays with the originating dispatch office until a documented handoff."
        )
    return Answer(text, policy.source)


def _open_flights(act: Act) -> list[FlightStatus]:
    flights = act.session.exec(all_flights().where(Flight.state == FlightState.OPEN))
    return [status for each in flights if (status := FlightStatus(act, each)).may_open]


def _names(question: Question, aircraft: str) -> bool:
    """`H-512` is also `h512`. A call sign of only digits or only letters may be any word."""
    parts = re.findall(r"[0-9]+|[a-z]+", aircraft.lower())
    spelled = rf"\b{' ?'.join(parts)}\b"
    is_distinct = len(parts) > 1 and any(map(str.isdecimal, parts))
    return is_distinct and bool(re.search(spelled, " ".join(question.words)))


def _where_it_is(flights: list[FlightStatus]) -> Answer:
    text = "\n".join(f"{each.title}: {each.headline}" for each in flights[:3])
    if len(flights) > 1:
        return Answer(text, "", Button("Flights", FlightRoute.LIST))
    return Answer(text, "", Button("Open the flight", FlightRoute.SHOW, flights[0].flight.id))


def _control(question: Question) -> str | None:
    if question.mentions("released", "release"):
        empty = ("empty", "no passengers", "nobody", "no one", "no government")
        loaded = question.mentions("cargo", "passenger", "passengers") and not question.mentions(
            "no"
        )
        # "No passengers, but cargo" is neither.
        if question.mentions(*empty) and not question.mentions("but", "with cargo", "just", "only"):
            return ask.RELEASED_EMPTY
        return "released-loaded" if loaded else None
    if question.mentions("before") and question.mentions("map", "availability"):
        return ask.BEFORE_PERIOD
    owned = ("agency", "government", "forest service", "blm", "mobilizing", "resource order")
    return "government" if question.mentions(*owned) else None


def _reach(question: Question) -> str | None:
    if question.mentions("not leaving", "doesn't leave", "never leaves"):
        return ask.LOCAL
    if question.mentions("out of", "outside", "next zone", "another", "leaving", "leaves"):
        return ask.OTHER_ZONE
    stays = ("local flight", "local recon", "stays in", "staying in", "within the", "within our")
    return ask.LOCAL if question.mentions(*stays, "inside the", "inside our") else None


def _purpose(question: Question) -> str | None:
    if question.mentions("point to point", "admin", "administrative", "ferry"):
        return ask.POINT_TO_POINT
    none = ("nonstop", "non stop", "no stop", "no stops", "no fuel stop", "without a stop")
    if question.mentions(*none, "without stopping", "without a fuel stop"):
        # A point-to-point flight may be nonstop too.
        return ask.NONSTOP if question.mentions("mission", "tactical") else None
    return ask.WITH_A_STOP if question.mentions("stop", "stops", "stopping", "refuel") else None
