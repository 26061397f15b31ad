"""The forms of a crew call: a district, its availability, an order, names, and filling it."""

from collections.abc import Iterator

from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Moment, Text, Users, Whole, YesNo
from forms.engine.form import Answers, Form, Problem, Step
from forms.questions.crew_names import EXAMPLE, MAX_CHARACTERS, PATTERN, read_members

NAME = Text("name", "Name", limit=40)
KIND = Choice(
    "kind",
    "Kind",
    {
        "district": "A district in the rotation",
        "fallback": "A fallback: smokejumpers or a neighbor",
    },
)
ALLOTMENT = Whole(
    "allotment",
    "Allotment",
    hint="Crew members it normally gives, not counting a crew boss or trainee.",
    least=1,
    most=20,
    when=lambda answers: answers.get(KIND) != "fallback",
)
FOREST_SERVICE = YesNo("forest_service", "Is it a Forest Service unit?")
OFFICERS = Users(
    "officers",
    "Duty officers",
    hint="With none in Slack, a coordinator phones and enters its answers.",
    optional=True,
)
PLACE = Whole(
    "place", "Place in the order", hint="1 is the top. Blank is last.", optional=True, least=1
)
DISTRICT = Form(
    "District",
    [Step("District", [NAME, KIND, ALLOTMENT, FOREST_SERVICE, OFFICERS, PLACE])],
    "Save",
    review=False,
)

# The keys of these fields are the kinds that a share counts.
PEOPLE = Whole(
    "people",
    "People available",
    hint="All with a current card and work capacity test, crew boss and trainee included.",
    most=99,
)
AMONG = [
    Whole("crew_bosses", "Crew bosses among them", optional=True, most=99),
    Whole("trainees", "Crew boss trainees", optional=True, most=99),
    Whole("squad_bosses", "Squad bosses (FFT1)", optional=True, most=99),
    Whole("ict5s", "ICT5s", optional=True, most=99),
    Whole("sawyers", "Sawyers (B level or above)", optional=True, most=99),
]
SIX_PACKS = Whole("vehicles", "Six-pack trucks", optional=True, most=99)
SAWS = Whole("saws", "Chainsaws", optional=True, most=99)


def _within_the_total(answers: Answers) -> Iterator[Problem]:
    people = answers[PEOPLE]
    # With nobody available, the rest of yesterday's figures need not be cleared.
    for field in AMONG if people else ():
        if (answers.get(field) or 0) > people:
            yield Problem(f"That is more than the {people} available in all.", field)


AVAILABILITY = Form(
    "Crew availability",
    [Step("Today", [PEOPLE, *AMONG, SIX_PACKS, SAWS], check=_within_the_total)],
    "Post",
    review=False,
)

INCIDENT = Text("incident", "Incident and request number", hint="Such as Ridge, C-3.", limit=80)
TYPE = Choice("type", "Crew ordered", {"type-2": "Type 2", "ia": "Type 2 IA (initial attack)"})
WHO = Choice(
    "who",
    "Who may go",
    {
        "all": "Every unit",
        "forest-service": "Forest Service only (an R1/R3 pre-suppression detail)",
    },
)
TRANSPORT = Choice(
    "transport", "Transport", {"own": "The districts' six-packs", "provided": "Bus or aircraft"}
)
RECEIVED = Moment("received", "Order received", lean="past")
ORDER = Form(
    "Crew order", [Step("Order", [INCIDENT, TYPE, WHO, TRANSPORT, RECEIVED])], "Ask for names"
)

MEMBERS = Text(
    "members",
    "People, one to a line",
    hint=f"{PATTERN}. Weights are in pounds and can follow later. Such as: {EXAMPLE}",
    multiline=True,
    limit=MAX_CHARACTERS,
)
VEHICLES = Text(
    "vehicles", "Vehicle numbers", hint="With commas between.", optional=True, limit=100
)
EQUIPMENT = Whole(
    "equipment",
    "Equipment weight",
    hint="Saws, tools and radios, in pounds.",
    optional=True,
    most=9999,
)


def _readable(answers: Answers) -> Iterator[Problem]:
    try:
        if not read_members(answers[MEMBERS]):
            raise BadInput("List at least one person.")
    except BadInput as error:
        yield Problem(str(error), MEMBERS)


NAMES = Form(
    "Crew names",
    [Step("Names", [MEMBERS, VEHICLES, SAWS, EQUIPMENT], check=_readable)],
    "Send names",
    review=False,
)

MEETING = Text("meeting", "Where and when the crew meets", limit=200)
FILL = Form("Fill the order", [Step("Meeting", [MEETING])], "Fill the order")
