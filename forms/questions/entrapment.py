"""The entrapment or fatality report.

We lack the official form, so these fields are recalled from it and not checked against it. Add or
reword a field here and the steps, the review and the PDF follow. Keep each key: reports store it.
"""

from collections.abc import Iterator
from enum import StrEnum

from forms.engine.fields import Choice, Choices, Moment, Number, Pick, Text, Users, Whole, YesNo
from forms.engine.form import Answers, Form, Problem, Step

NO_NAMES = "Don't name anyone who was hurt or killed."


class EventKind(StrEnum):
    ENTRAPMENT = "entrapment"
    FATALITY = "fatality"
    BOTH = "both"


KIND = Choice(
    "kind",
    "What happened",
    {
        EventKind.ENTRAPMENT: "Entrapment, burnover, shelter deployment or near miss",
        EventKind.FATALITY: "Fatality",
        EventKind.BOTH: "Entrapment with a fatality",
    },
)
FIRE = Text("fire", "Fire name", limit=80)
WHEN = Moment(
    "when",
    "When",
    lean="past",
    hint="Local time at the fire: now, 1430 or 20 min ago. If unsure, give the earliest.",
)
DRILL = Choices("drill", "Practice", {"drill": "This is a drill"}, optional=True)

RECORD = Form(
    "Entrapment or fatality", [Step("Event", [KIND, FIRE, WHEN, DRILL])], "Record", review=False
)

INVOLVED = Whole("involved", "People involved", optional=True, most=9999)
INJURED = Whole("injured", "Injured", optional=True, most=9999)
KILLED = Whole("killed", "Killed", optional=True, most=9999)
SENDER_NAME = Text("sender_name", "Sender's name", optional=True)
SENDER_PHONE = Text("sender_phone", "Phone", optional=True, hint="NICC may call back.")
SENDER_EMAIL = Text("sender_email", "Email", optional=True)


def _text(key: str, label: str, hint: str = "") -> Text:
    return Text(key, label, optional=True, hint=hint)


def _options(*labels: str) -> dict[str, str]:
    return {label.lower().replace(" ", "-"): label for label in labels}


def _counts_add_up(answers: Answers) -> Iterator[Problem]:
    harmed = (answers.get(INJURED) or 0) + (answers.get(KILLED) or 0)
    if INVOLVED in answers and harmed > answers[INVOLVED]:
        yield Problem(f"That is fewer than the {harmed} injured and killed.", INVOLVED)


def _had_fatality(answers: Answers) -> bool:
    return answers.get(KIND) != EventKind.ENTRAPMENT or bool(answers.get(KILLED))


EVENT = Step(
    "Event",
    [
        KIND,
        FIRE,
        WHEN,
        _text("location", "Location"),
        _text("agency", "Agency with jurisdiction"),
        INVOLVED,
        INJURED,
        KILLED,
    ],
    intro=f"Skip what you don't know yet. {NO_NAMES}",
    check=_counts_add_up,
)
FATALITIES = Step(
    "Fatalities",
    [
        Choices(
            "fatality_kind",
            "Kind of accident",
            _options(
                *("Aircraft", "Natural", "Medical", "Falling object"),
                *("Vehicle", "Smoke", "Entrapment", "Other"),
            ),
            optional=True,
        ),
        Choice(
            "fatality_place",
            "Where",
            _options("Fire site", "Incident base", "In transit", "Other"),
            optional=True,
        ),
        _text("employer", "Employing agency"),
        _text("employer_unit", "Unit"),
        _text("employer_contact", "Contact at the unit", "Someone who can answer questions."),
    ],
    intro=NO_NAMES,
    when=_had_fatality,
)
ENTRAPMENT = Step(
    "Entrapment",
    [
        Text(
            "description", "Description", optional=True, multiline=True, limit=3000, hint=NO_NAMES
        ),
        Choice(
            "shelter",
            "Fire shelter",
            _options("With shelter", "Without shelter", "Some with and some without"),
            optional=True,
        ),
        Choices(
            "burns",
            "Burns or smoke injury",
            _options("In the shelter", "While escaping", "While fighting fire", "None"),
            optional=True,
        ),
        YesNo("shelter_performed", "Shelter performed well", optional=True),
        YesNo("shelter_unused", "Shelter at hand but unused", optional=True),
        Choices(
            "gear",
            "Protective gear worn",
            _options(
                *("Shelter", "Pants", "Shirt", "Face and neck"),
                *("Gloves", "Boots", "Goggles", "Hardhat"),
            ),
            optional=True,
        ),
    ],
    when=lambda answers: answers.get(KIND) != EventKind.FATALITY,
)
CONDITIONS = Step(
    "Fire",
    [
        _text("fuel_model", "Fuel model"),
        Number("temperature", "Temperature (°F)", optional=True, least=-60, most=140),
        Number("humidity", "Relative humidity (%)", optional=True, most=100),
        _text("wind", "Wind"),
        _text("topography", "Topography"),
        Number("slope", "Slope (%)", optional=True, most=300),
        Number("acres", "Size (acres)", optional=True, most=10_000_000),
        _text("management", "Management type"),
        YesNo("intermix", "Urban intermix", optional=True),
        _text("cause", "Cause"),
    ],
)
SENDER = Step(
    "Sender",
    [
        SENDER_NAME,
        _text("sender_position", "Position"),
        _text("sender_agency", "Agency"),
        _text("sender_location", "Sender's location"),
        SENDER_PHONE,
        SENDER_EMAIL,
    ],
)

REPORT = Form("Entrapment report", [EVENT, FATALITIES, ENTRAPMENT, CONDITIONS, SENDER], "Save")

CALLED = Text("called", "Who you called")
CALLED_AT = Moment("called_at", "When", lean="past")
CALL = Form("Log a call", [Step("Call", [CALLED, CALLED_AT])], "Log it", review=False)

ADDED = Users("added", "People to add", hint="They can read, fill in and send this report.")
ADD_PEOPLE = Form("Add people", [Step("People", [ADDED])], "Add", review=False)

INCIDENT = Pick("incident", "Incident", hint="The report moves there, and its IC is told.")
LINK = Form("Which incident?", [Step("Incident", [INCIDENT])], "Save", review=False)

WENT_AT = Moment("went_at", "When the email went", lean="past")
WENT = Form("Confirm it went", [Step("Sent", [WENT_AT])], "It went", review=False)

IN_ERROR = Text("in_error", "Reason", limit=300, hint=f"Such as “meant as a drill”. {NO_NAMES}")
WITHDRAW = Form("Recorded in error", [Step("Reason", [IN_ERROR])], "Withdraw", review=False)
