"""The forms that fill a roster and change its positions."""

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
    hint="From a spreadsheet, or one per line: DIVS (T), name. Paste a long roster in parts.",
)
EFFECT = Choice(
    "effect", "These positions", {"replace": "Replace the roster", "add": "Are added to it"}
)


def one_source(answers: Answers) -> Iterator[Problem]:
    if FILE in answers and ROWS in answers:
        yield Problem(f"{answers[FILE].name} is attached. Clear these rows, or start over.", ROWS)
    if FILE not in answers and ROWS not in answers:
        yield Problem("Attach a file or paste some rows.", ROWS)


UPLOAD = Form(
    "Upload a roster", [Step("Positions", [FILE, ROWS, EFFECT], check=one_source)], "Save"
)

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
ENTRY = Pick("seat", "Who to swap out")
ENTRIES = Picks("seats", "Positions to remove")

_ABOUT = (TRAINEE, EMPLOYMENT, KIND, VIRTUAL, HOME_UNIT)
ADD = Form("Add a position", [Step("Position", [POSITION, NAME, *_ABOUT])], "Add", review=False)
SWAP = Form(
    "Swap a position",
    [
        Step(
            "Position",
            [ENTRY, NAME, NEW_POSITION, *_ABOUT],
            intro="Name who takes the position. What you leave blank about it stays the same.",
        )
    ],
    "Swap",
    review=False,
)
REMOVE = Form("Remove positions", [Step("Positions", [ENTRIES])], "Remove", review=False)
