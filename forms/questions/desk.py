"""The desk's short forms."""

from collections.abc import Mapping

from forms.engine.fields import Choice, Pick, Text
from forms.engine.form import Form, Step

INCIDENT = Pick("incident", "Incident")
FILTER = Form("Pick an incident", [Step("Incident", [INCIDENT])], "Show", review=False)

NOTE = Text("note", "Anything they should know", optional=True, multiline=True, limit=1500)
NOTE_FORM = Form(
    "Handover note",
    [Step("Note", [NOTE], "Clear it to take it off the board.")],
    "Save",
    review=False,
)


def relief_field(coordinators: Mapping[str, str]) -> Choice:
    return Choice("relief", "Who takes over", coordinators)


def handover_form(relief: Choice) -> Form:
    return Form("Hand over", [Step("Handover", [relief, NOTE])], "Hand over", review=False)
