"""The pre-mobilization call, and the forms of the back and forth that follows it."""

from collections.abc import Sequence
from dataclasses import replace

from forms.engine.fields import Choice, Moment, Text, User
from forms.engine.form import Form, Step
from forms.questions.roster import ENTRIES

COUNTERPART = User("counterpart", "Counterpart", optional=True)
COUNTERPART_NAME = Text("counterpart_name", "Counterpart's name, if not in Slack", optional=True)
AREA = User(
    "area",
    "Area representative",
    optional=True,
    hint="Approves for the host area: its coordinating group, or its CIMT Coordinator by proxy.",
)
AREA_NAME = Text("area_name", "Representative's name, if not in Slack", optional=True)
OTHERS = Text(
    "others",
    "Who else took part",
    optional=True,
    limit=500,
    hint="Such as the NMAC liaison or the fire management officer.",
)
HELD_AT = Moment("held_at", "When the call was held", lean="past")


def _notes(key: str, label: str, hint: str = "", *, optional: bool = True) -> Text:
    return Text(key, label, hint=hint, optional=optional, multiline=True, limit=2000)


SITUATION = _notes("situation", "Situation", optional=False)
INTENT = _notes("intent", "Intent", "What the team is asked to achieve.", optional=False)
ACTIVITY = _notes("activity", "Area and national activity", "And what resources are available.")
TRAINEES = _notes("trainees", "Trainees", "How many and which. Agency trainees come first.")
NAME_REQUESTS = _notes(
    "name_requests", "Name requests", "One a line: DIVS (T), name. They join the roster."
)
SHORTAGES = _notes("shortages", "Position shortages", "As the host area reports them.")
SCALING = _notes(
    "scaling", "Later scaling", "How growth or release will be agreed.", optional=False
)
IN_BRIEFING = Moment(
    "in_briefing",
    "In-briefing",
    optional=True,
    lean="future",
    hint="The roster closes then. Local time, such as tomorrow 1800.",
)
_RATINGS = {"low": "Low", "moderate": "Moderate", "high": "High", "none": "Does not apply"}


def rating_key(function: str) -> str:
    return "rating_" + "_".join(function.lower().split())


def call_form(counterpart: str, functions: Sequence[str], *, area: bool, rated: bool) -> Form:
    """`counterpart` is the other side's title, and `area` whether the host area takes part."""
    ratings = [Choice(rating_key(name), name, _RATINGS, optional=not rated) for name in functions]
    people = [replace(COUNTERPART, label=counterpart), COUNTERPART_NAME]
    return Form(
        "Pre-mobilization call",
        [
            Step("Who took part", [*people, *([AREA, AREA_NAME] if area else []), OTHERS, HELD_AT]),
            Step("Situation and intent", [SITUATION, INTENT, ACTIVITY]),
            Step(
                "Complexity by function",
                ratings,
                intro="From Part D of the Risk and Complexity Assessment, or from WFDSS.",
            ),
            Step("Staffing", [TRAINEES, NAME_REQUESTS, SHORTAGES, SCALING, IN_BRIEFING]),
        ],
        "Save the call",
    )


NOTE = Text("note", "Note", optional=True, multiline=True, limit=500)
PROPOSE = Form("Propose the roster", [Step("Proposal", [NOTE])], "Propose", review=False)

DROP = replace(ENTRIES, optional=True)
ADD = _notes("add", "Positions to add", "One a line: DIVS (T), name. A code alone is Fill on Mob.")
WHY = Text("why", "Why", multiline=True, limit=500)
COUNTER = Form("Counter", [Step("Your changes", [DROP, ADD, WHY])], "Send the counter")

ACCEPTED_BY = Text("accepted_by", "Who accepted")
ACCEPTED_AT = Moment("accepted_at", "When", lean="past")
HOW = Choice(
    "how",
    "How",
    {"phone": "By phone or radio", "in-person": "In person", "email": "By email"},
)
HEARD = Form(
    "Record an acceptance", [Step("Acceptance", [ACCEPTED_BY, ACCEPTED_AT, HOW])], "Record", False
)

BRIEFED_AT = Moment("briefed_at", "In-briefing", hint="Local time, such as now or tomorrow 1800.")
BRIEFING = Form(
    "Set the in-briefing",
    [Step("In-briefing", [BRIEFED_AT], intro="The roster closes at this time.")],
    "Save",
    review=False,
)
