"""The forms that fill a roster and change its seats."""

from collections.abc import Iterator
from dataclasses import replace

from forms.engine.fields import Choice, File, Pick, Picks, Text, YesNo
from forms.engine.form import Answers, Form, Problem, Step

FILE = File("file", "File", optional=True, hint="CSV or xlsx with Name and Position columns.")
ROWS = Text(
    "rows",
    "Or paste rows",
    optional=True,
    multiline=True,
    limit=3000,
    hint="From a spreadsheet, or one seat a line: DIVS (T), name. Paste a long roster in parts.",
)
EFFECT = Choice(
    "effect", "These seats", {"replace": "Replace the roster", "add": "Are added to it"}
)


def one_source(answers: Answers) -> Iterator[Problem]:
    if FILE in answers and ROWS in answers:
        yield Problem(f"{answers[FILE].name} is attached. Clear these rows, or start over.", ROWS)
    if FILE not in answers and ROWS not in answers:
        yield Problem("Attach a file or paste some rows.", ROWS)


UPLOAD = Form("Upload a roster", [Step("Seats", [FILE, ROWS, EFFECT], check=one_source)], "Save")

POSITION = Text("position", "Position", limit=60, hint="A code, such as DIVS or DIVS (T).")
NEW_POSITION = replace(POSITION, optional=True, hint="Leave it empty to keep the position.")
NAME = Text("name", "Name", optional=True, limit=100, hint="Leave it empty for Fill on Mob.")
TRAINEE = YesNo("trainee", "Trainee", optional=True)
EMPLOYMENT = Choice(
    "employment",
    "Employment",
    {"agency": "Agency employee", "AD": "AD hire", "contractor": "Contractor"},
    optional=True,
)
KIND = Choice(
    "kind",
    "Counts as",
    {
        "member": "Team member",
        "support": "Support",
        "local": "Local unit staff",
        "alternate": "Alternate",
    },
    optional=True,
    hint="Only team members count toward the limits.",
)
VIRTUAL = YesNo("virtual", "Virtual", optional=True)
HOME_UNIT = Text("home_unit", "Home unit", optional=True, limit=60)
SEAT = Pick("seat", "Seat")
SEATS = Picks("seats", "Seats to remove")

_ABOUT = (TRAINEE, EMPLOYMENT, KIND, VIRTUAL, HOME_UNIT)
ADD = Form("Add a seat", [Step("Seat", [POSITION, NAME, *_ABOUT])], "Add", review=False)
SWAP = Form(
    "Swap a seat",
    [
        Step(
            "Seat",
            [SEAT, NAME, NEW_POSITION, *_ABOUT],
            intro="Choose the seat and name who is to be in it. What you leave unanswered about "
            "the seat stays as it is.",
        )
    ],
    "Swap",
    review=False,
)
REMOVE = Form("Remove seats", [Step("Seats", [SEATS])], "Remove", review=False)
