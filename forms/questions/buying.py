"""What is asked about the buying team rotation."""

from forms.engine.fields import Choice, Moment, Text
from forms.engine.form import Form, Step

LINE = Text(
    "line",
    "Teams, in order",
    multiline=True,
    limit=2000,
    hint="One team or area per line, with the one on call at the top.",
)
SINCE = Moment("since", "On call since", lean="past")
ENTER = Form("Buying team rotation", [Step("Rotation", [LINE, SINCE])], "Save", review=False)

EVENT = Choice(
    "event", "What happened", {"ordered": "It was ordered", "passed": "It passed, or can't fill"}
)
WHEN = Moment("when", "When", lean="past", hint="The next team's days start at this hour.")
NOTE = Text("note", "Incident or reason", optional=True, limit=200)
RECORD = Form("Order or pass", [Step("The team on call", [EVENT, WHEN, NOTE])], "Record")
