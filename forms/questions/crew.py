"""The forms of a crew call: a district, its availability, an order, names, and filling it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from forms.engine.errors import BadInput
from forms.engine.fields import Choice, Choices, Field, Moment, Text, Users, Whole, YesNo
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.questions import crew_names
from forms.questions.crew_names import Member, read_members, read_positions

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

CHANGE_ORDER = replace(ORDER, title="Change the order", submit="Save", review=False)

MEMBERS = Text(
    "members",
    "People, one to a line",
    hint=f"A name is enough. With details: {crew_names.EXAMPLE} ({crew_names.ORDER}).",
    multiline=True,
    limit=crew_names.MAX_CHARACTERS,
)
PICKED = Choices("picked", "Who is going", {}, optional=True)
TRUCKS = replace(SIX_PACKS, key="trucks")
VEHICLES = Text(
    "vehicles", "Vehicle numbers", hint="Separate them with commas.", optional=True, limit=100
)
EQUIPMENT = Whole(
    "equipment",
    "Equipment weight",
    hint="Saws, tools and radios, in pounds.",
    optional=True,
    most=9999,
)
GEAR: list[Field[Any]] = [TRUCKS, VEHICLES, SAWS, EQUIPMENT]


def _readable(answers: Answers) -> Iterator[Problem]:
    try:
        read_members(answers.get(MEMBERS) or "")
    except BadInput as error:
        yield Problem(str(error), MEMBERS)


def names_form(people: Mapping[str, str]) -> Form:
    """`people` are the unit's own, to pick from."""
    who: list[Field[Any]] = [MEMBERS]
    if people:
        others = replace(MEMBERS, label="People not listed, one to a line", optional=True)
        who = [replace(PICKED, options=people), others]
    step = Step("Names", [*who, *GEAR], check=_readable)
    return Form("Crew names", [step], "Send names", review=False)


ADD_PEOPLE = Form("Add people", [Step("People", [MEMBERS], check=_readable)], "Save", review=False)

WHOM = Text("name", "Name", limit=crew_names.MAX_NAME)
POSITIONS = Text(
    "positions", "Positions", hint="Such as FFT1 ICT5 FAL2. Blank is FFT2.", optional=True
)
GENDER = Choice("gender", "Gender", {"F": "F", "M": "M", "X": "X"}, optional=True)
SEASONS = Whole("seasons", "Seasons", optional=True, most=crew_names.MAX_SEASONS)
BODY = Whole(
    "body",
    "Body weight (lb)",
    optional=True,
    least=crew_names.LIGHTEST_BODY,
    most=crew_names.HEAVIEST_BODY,
)
PACK = Whole("pack", "Pack (lb)", optional=True, most=999)
WEB_GEAR = Whole("web_gear", "Web gear (lb)", optional=True, most=999)


def _known_positions(answers: Answers) -> Iterator[Problem]:
    try:
        read_positions(answers.get(POSITIONS) or "")
    except BadInput as error:
        yield Problem(str(error), POSITIONS)


_DETAILS: list[Field[Any]] = [WHOM, POSITIONS, GENDER, SEASONS, BODY, PACK, WEB_GEAR]
PERSON = Form(
    "Crew member", [Step("Details", _DETAILS, check=_known_positions)], "Save", review=False
)


def values_of(member: Member) -> Values:
    values = {field: getattr(member, field.key) for field in _DETAILS}
    return values | {POSITIONS: " ".join(member.positions)}


def member_from(answers: Answers) -> Member:
    given = {field.key: answers[field] for field in _DETAILS if field in answers}
    given["positions"] = read_positions(answers.get(POSITIONS) or "")
    return Member(**given)


MEETING = Text("meeting", "Where and when the crew meets", limit=200)
FILL = Form("Fill the order", [Step("Meeting", [MEETING])], "Fill the order")
CHANGE_MEETING = replace(FILL, title="Change the meeting", submit="Tell the units", review=False)
