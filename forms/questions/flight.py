"""A flight schedule's questions and its actual times. National standards, chapter 50."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, NamedTuple

from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Field, Here, Moment, Pick, Text, Typed, User, Whole
from forms.engine.form import Answers, Form, Step
from forms.engine.times import read_span
from forms.engine.wording import shorten, show_span

MOST_LEGS = 6
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,2}) ?[+:] ?([0-5][0-9])")
_PASSENGER = re.compile(
    r"(?P<name>.*?[^\W\d_].*?)[,;\s]+(?P<body>[0-9]{2,3})(?: ?lbs?\.?)?"
    r"(?:[,;+\s]+(?P<bags>[0-9]{1,3})(?: ?lbs?\.?)?)?"
)
_LIGHTEST, _HEAVIEST = 50, 500


@dataclass(frozen=True, eq=False, kw_only=True)
class Duration(Typed[timedelta]):
    """A bare whole number is asked about: 2 may be hours, and 45 minutes."""

    hint: str = "Such as 1+30, 1.5 or 45 min."

    def read(self, entered: str, here: Here) -> timedelta:
        if found := _HOURS_AND_MINUTES.fullmatch(entered):
            span = timedelta(hours=int(found[1]), minutes=int(found[2]))
        elif re.fullmatch(r"[0-9]{0,2}\.[0-9]{1,2}", entered):
            span = timedelta(hours=float(entered))
        elif (spelled := read_span(entered)) is not None:
            span = spelled
        else:
            raise BadInput("Give hours and minutes, such as 1+30, 2 h or 45 min.")
        if not timedelta(minutes=1) <= span <= timedelta(hours=16):
            raise BadInput("Enter from 1 minute to 16 hours.")
        return timedelta(minutes=self.dump(span))

    def show(self, value: timedelta, here: Here) -> str:
        return show_span(value)

    def dump(self, value: timedelta) -> int:
        return round(value / timedelta(minutes=1))

    def load(self, stored: int) -> timedelta:
        return timedelta(minutes=stored)


class Passenger(NamedTuple):
    name: str
    # In pounds.
    body: int
    bags: int = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Passengers(Typed[list[Passenger]]):
    hint: str = "One on each line: name, weight, and then any bags, in pounds."
    limit: int = 3000
    multiline: bool = True

    def read(self, entered: str, here: Here) -> list[Passenger]:
        lines = (
            " ".join(each.split()) for each in unicodedata.normalize("NFKC", entered).splitlines()
        )
        return [_passenger(number, line) for number, line in enumerate(lines, 1) if line]

    def show(self, value: list[Passenger], here: Here) -> str:
        return "\n".join(f"{each.name}, {each.body}, {each.bags}" for each in value)

    def dump(self, value: list[Passenger]) -> list[dict[str, Any]]:
        return [each._asdict() for each in value]

    def load(self, stored: list[dict[str, Any]]) -> list[Passenger]:
        return [Passenger(**each) for each in stored]


def _passenger(number: int, line: str) -> Passenger:
    found = _PASSENGER.fullmatch(line) if len(line) <= 100 else None
    at = f"Line {number} ({shorten(line, 30)})"
    # A third weight would otherwise be read as the end of the name.
    if not found or re.search(r"[,;+] ?[0-9]|[0-9]{2}$", found["name"]):
        raise BadInput(f"{at}: write it like First Last, 180, 45.")
    if not _LIGHTEST <= int(found["body"]) <= _HEAVIEST:
        raise BadInput(f"{at}: a person's weight is from {_LIGHTEST} to {_HEAVIEST} pounds.")
    return Passenger(found["name"], int(found["body"]), int(found["bags"] or 0))


RELEASED_EMPTY, BEFORE_PERIOD = "released-empty", "before-period"
CONTROL = Choice(
    "control",
    "Whose aircraft",
    {
        "government": "Government owned",
        "exclusive-use": "Exclusive use, in its availability period",
        "mobilizing": "CWN, on a resource order",
        "released-loaded": "CWN released, with government people or cargo",
        RELEASED_EMPTY: "CWN released, with neither",
        BEFORE_PERIOD: "Exclusive use, before its availability period",
    },
)
LOCAL, OTHER_ZONE, OTHER_AREA = "local", "other-zone", "other-area"
REACH = Choice(
    "reach",
    "How far",
    {
        LOCAL: "Stays in one dispatch zone",
        OTHER_ZONE: "To another dispatch zone",
        OTHER_AREA: "To another geographic area",
    },
)
POINT_TO_POINT, WITH_A_STOP, NONSTOP = "point-to-point", "with-a-stop", "nonstop"
PURPOSE = Choice(
    "purpose",
    "Kind of flight",
    {
        POINT_TO_POINT: "Point-to-point",
        WITH_A_STOP: "Mission, with a stop for a briefing, fuel or passengers",
        NONSTOP: "Mission, nonstop",
    },
)

AIRCRAFT = Text("aircraft", "Call sign or tail number", limit=30)
DESCRIPTION = Text("description", "Make, model and color", optional=True)
PILOT = Text("pilot", "Pilot and phone")
FISCAL_CODE = Text(
    "fiscal_code",
    "Fiscal code",
    optional=True,
    hint="Required when a schedule is needed.",
    limit=60,
)
AGENCY, FAA = "agency", "faa"
FOLLOWING = Choice("following", "Flight following", {FAA: "FAA", AGENCY: "Agency (AFF or radio)"})
SENDING, RECEIVING = "sending", "receiving"
SIDE = Choice(
    "side",
    "This center is",
    {SENDING: "The sending unit", RECEIVING: "The receiving unit"},
    when=lambda answers: answers.get(REACH) != LOCAL,
)
INCIDENT = Pick("incident", "Incident", optional=True)
DISPATCHER = User(
    "dispatcher", "Dispatcher", optional=True, hint="Leave it empty for the coordinator on duty."
)
DUTY_OFFICER = User(
    "duty_officer", "Duty officer", optional=True, hint="Paged if it stays overdue."
)

LEG_COUNT = Whole("legs", "How many legs", least=1, most=MOST_LEGS)
ORIGIN = Text("origin", "From", limit=40)
PASSENGERS = Passengers("passengers", "Passengers", optional=True)
MANAGER = Text("manager", "Flight manager and phone", optional=True)
CARGO = Whole("cargo", "Other cargo, in pounds", optional=True, most=200_000)
SOULS = Whole("souls", "Souls on board", least=1, most=300, hint="Crew and passengers.")
FUEL = Duration("fuel", "Fuel on board")


class LegFields(NamedTuple):
    to: Text
    etd: Moment
    en_route: Duration
    # These three are what happened, and are kept apart from the schedule.
    atd: Moment
    eta: Moment
    ata: Moment


def _leg(n: int) -> LegFields:
    def is_flown(answers: Answers) -> bool:
        return n <= (answers.get(LEG_COUNT) or 1)

    return LegFields(
        Text(f"to{n}", f"Leg {n} to", when=is_flown, limit=40),
        Moment(f"etd{n}", f"Leg {n} ETD", when=is_flown, hint="Such as 1430, or 1330 PDT."),
        Duration(f"ete{n}", f"Leg {n} time en route", when=is_flown),
        Moment(f"atd{n}", f"Leg {n} departed", optional=True),
        Moment(f"eta{n}", f"Leg {n} revised ETA", optional=True),
        Moment(f"ata{n}", f"Leg {n} landed", optional=True),
    )


LEGS = [_leg(n) for n in range(1, MOST_LEGS + 1)]
_ROUTE: list[Field[Any]] = [ORIGIN, *(field for leg in LEGS for field in leg[:3])]
AIRCRAFT_STEP = Step(
    "Aircraft",
    [
        AIRCRAFT,
        DESCRIPTION,
        PILOT,
        FISCAL_CODE,
        FOLLOWING,
        LEG_COUNT,
        SIDE,
        INCIDENT,
        DISPATCHER,
        DUTY_OFFICER,
    ],
)
SCHEDULE = Form(
    "Flight schedule",
    [
        Step("Is one needed?", [CONTROL, REACH, PURPOSE]),
        AIRCRAFT_STEP,
        Step("Legs", _ROUTE),
        Step("On board", [SOULS, FUEL, PASSENGERS, MANAGER, CARGO]),
    ],
    "File",
)
