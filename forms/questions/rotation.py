"""What is asked about the rotations."""

from forms.engine.fields import Choice, Day, File, Pick, Text, Whole
from forms.engine.form import Form, Step

ORDER = Text(
    "order",
    "Type the order",
    optional=True,
    multiline=True,
    limit=3000,
    hint="One area or team to a line, first up on top. It moves on each week.",
)
STARTS = Day(
    "starts", "Week it starts", optional=True, hint="For a typed order. Empty is this week."
)
FILE = File(
    "file",
    "Or upload a schedule",
    optional=True,
    hint="CSV or xlsx, with the columns Week, 1st, 2nd and so on.",
)

INCIDENT = Pick("incident", "Incident")
ANY_INCIDENT = Pick("incident", "Incident", optional=True, hint="Brings in any complexity pass.")
NEEDED = Day("needed", "Day needed", lean="future")
TEAM = Pick("team", "Team")
REASON = Text("reason", "Reason", limit=300)
DECLINE = Form(
    "Complexity pass",
    [
        Step(
            "Pass",
            [TEAM, INCIDENT, REASON],
            "The IC judges the team underprepared for this incident. Its area keeps its place.",
        )
    ],
    submit="Record",
    review=False,
)

DIRECTION = Choice(
    "direction",
    "NMAC directs",
    {
        "first": "Put a team or an area first",
        "held": "Hold a team or an area back",
        "areas-up": "Change the number of areas up",
    },
)
WHOM = Pick("whom", "Team or area", when=lambda answers: answers.get(DIRECTION) != "areas-up")
NUMBER = Whole(
    "number",
    "Areas up",
    least=1,
    most=20,
    when=lambda answers: answers.get(DIRECTION) == "areas-up",
)
UNTIL = Day(
    "until",
    "Through the week of",
    optional=True,
    lean="future",
    hint="Empty lasts until the rotation next turns.",
)
OVERRIDE = Form(
    "NMAC override",
    [Step("Direction", [DIRECTION]), Step("Details", [WHOM, NUMBER, UNTIL, REASON])],
    submit="Record",
    review=False,
)


def enter_form(rotation: Choice) -> Form:
    return Form("Enter a rotation", [Step("Rotation", [rotation, ORDER, STARTS, FILE])], "Save")


def ask_form(area: Choice) -> Form:
    return Form("Who is up?", [Step("Order", [area, NEEDED, ANY_INCIDENT])], "Show", review=False)


def unable_form(area: Choice) -> Form:
    intro = "The area is listed unavailable nationally until the rotation turns."
    return Form("Unable to fill", [Step("Area", [area, REASON], intro)], "Record", review=False)
