"""A smoke report, a size-up and a border fire's ordering point.

The report's and the size-up's facts are those of Cody's guide, chapter 10.
"""

from dataclasses import replace
from typing import Any

from forms.engine.coordinates import Coordinates
from forms.engine.fields import Choice, Choices, Field, Moment, Number, Pick, Text, User, YesNo
from forms.engine.form import Answers, Form, Step

FEDERAL, STATE, PRIVATE, UNPROTECTED = "federal", "state", "private", "unprotected"

FIRE = Pick("incident", "Fire")
SAME_FIRE = replace(
    FIRE, label="Same fire as", optional=True, hint="Leave it empty for a new fire."
)
WHERE = Text("where", "Where is the smoke", hint="A landmark, road or legal description.")
POSITION = Coordinates("position", "Coordinates", optional=True)
LAND = Choices(
    "land",
    "Whose land",
    {
        FEDERAL: "Federal or tribal",
        STATE: "State, or threatening state land",
        PRIVATE: "Private",
        UNPROTECTED: "Unprotected",
    },
    optional=True,
    hint="Leave it empty until you know. Don't hold the response for it.",
)
THREATENS = YesNo(
    "threatens",
    "Has it been found to threaten or have reached protected land?",
    hint="Fire management or the duty officer decides. Until then no incident is created.",
    when=lambda answers: answers.get(LAND) == [UNPROTECTED] and SAME_FIRE not in answers,
)
BOUNDARY = Number(
    "boundary",
    "Nautical miles from a dispatch boundary",
    optional=True,
    most=500,
    hint="Leave it empty if it's far from one. Enter 0 if it's over the line.",
)
NEIGHBOR = Text("neighbor", "Neighboring center", limit=60)
ACROSS = YesNo("across", "Is it in that center's area?")
SENT = Text("sent", "Resources sent, and frequencies", optional=True, limit=300)
DUTY_OFFICER = User(
    "duty_officer", "Duty officer", optional=True, hint="They get this report at once."
)
IC = User("ic", "Incident commander", optional=True, hint="They are asked for the size-up.")
CALLER = Text("caller", "Caller's name, location and phone", optional=True, limit=200)
STRUCTURES = Text("structures", "Structures near or threatened", optional=True)
SEEN = (
    STRUCTURES,
    Text("color", "Smoke color", optional=True),
    Text("fuel", "Fuel, and adjacent fuels", optional=True),
    Text("slope", "Position on slope, and natural barriers", optional=True),
    Text("spread", "Direction and rate of spread", optional=True),
    Text("action", "Action under way, and by whom", optional=True),
)
REPORTED = Moment("reported", "Time of the report", lean="past")

NAME = Text("name", "Name of the fire")
ORIGIN = replace(POSITION, label="Point of origin", optional=False)
ACRES = Number("acres", "Approximate acres", least=0.01, most=5_000_000)
CAUSE = Choice(
    "cause", "Cause", {"natural": "Natural", "human": "Human", "undetermined": "Undetermined"}
)
REMARKS = Text("remarks", "Spread, hazards and needs", optional=True, multiline=True, limit=600)

DISPATCH_LINE, AREA_LINE = "dispatch", "area"
LINE = Choice(
    "line",
    "Which line has it crossed, or will it cross?",
    {DISPATCH_LINE: "Into another dispatch zone", AREA_LINE: "Into another geographic area"},
)
OTHER_SIDE = Text("other_side", "Center or area on the other side", limit=60)
ORDERING_POINT = Text("ordering_point", "Single ordering point", limit=60)
STARTS = Moment(
    "starts", "In effect from", hint="A change of center waits for the end of shift, such as 2000."
)
AGREED = Text("agreed", "Who agreed", hint="The center managers and duty officers.", limit=200)
GACC = Text("gacc", "GACC of the unit where it started", limit=60)
CONCURRED = (
    Text("gacc_agreed", "Who agreed for that GACC", limit=60),
    Text("other_gacc_agreed", "Who agreed for the other GACC", limit=60),
    Text("nicc_agreed", "Who agreed for NICC", limit=60),
)


def report_form(boundary_nm: float, *, names_ic: bool = False, submit: str = "Send") -> Form:
    """One page with one required answer, since the caller is still on the line."""

    def is_near(answers: Answers) -> bool:
        return BOUNDARY in answers and answers[BOUNDARY] <= boundary_nm

    fields: list[Field[Any]] = [WHERE, POSITION, CALLER, SAME_FIRE, LAND, THREATENS, BOUNDARY]
    fields += [replace(NEIGHBOR, when=is_near), replace(ACROSS, when=is_near), SENT, DUTY_OFFICER]
    fields += [IC] if names_ic else []
    return Form("Smoke report", [Step("Smoke report", [*fields, *SEEN, REPORTED])], submit, False)


def size_up_form(submit: str = "Send") -> Form:
    fields: list[Field[Any]] = [FIRE, NAME, ORIGIN, ACRES, CAUSE, LAND, REMARKS]
    return Form("Size-up", [Step("Size-up", fields)], submit, review=False)


BORDER = Form(
    "Border fire",
    [
        Step("Ordering point", [FIRE, LINE, OTHER_SIDE, ORDERING_POINT, STARTS, AGREED]),
        Step(
            "Concurrence",
            [GACC, *CONCURRED],
            intro="Both GACCs and NICC must agree before border fire support begins.",
            when=lambda answers: answers.get(LINE) == AREA_LINE,
        ),
    ],
    "Save",
    review=False,
)
