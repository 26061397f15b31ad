"""What we ask about an order, a name request, a cost code and the neighborhood."""

from collections.abc import Iterator

from forms.engine.fields import Choice, Text, Whole
from forms.engine.form import Answers, Problem, When

NAMED_KINDS = {
    "overhead": "Qualified overhead",
    "trainee": "Priority trainee",
    "equipment": "Agency engine or equipment",
    "other": "Agency crew or aircraft",
    "contract": "Contract resource",
}
NAMED = Choice("named", "Who or what is named", NAMED_KINDS)
NAMED_FUNDS = Choice(
    "funds",
    "Charged to",
    {
        "suppression": "Suppression or all-hazard",
        "severity": "Severity, budgeted or other non-suppression",
    },
)

FUNDS = Choice(
    "funds", "Kind of work", {"suppression": "Suppression", "severity": "Severity", "fema": "FEMA"}
)
FIRE_CODE = Text("fire_code", "FireCode", optional=True, limit=20)


def region_field(agency: Choice) -> Whole:
    return Whole(
        "region",
        "FWS region",
        least=1,
        most=9,
        optional=True,
        when=lambda answers: answers.get(agency) == "FWS",
    )


APPROVED_BY = Text("approved_by", "Who approved it", hint="A name or a position.", limit=80)


def reason_field(when: When) -> Text:
    return Text("reason", "Reason", limit=300, when=when)


OWN_NAME = Text("name", "Your center's name", hint="Short, such as Cody or WY-CDC.", limit=30)
GACC = Text("gacc", "Your GACC", hint="Such as RMCC.", limit=30)
NEIGHBORS = Text(
    "neighbors",
    "Neighbors you may order from",
    hint="One to a line, or with commas. Closest first.",
    multiline=True,
    limit=600,
)


def neighbors_of(answers: Answers) -> list[str]:
    names = (" ".join(each.split()) for each in answers[NEIGHBORS].replace("\n", ",").split(","))
    return list(dict.fromkeys(filter(None, names)))


def check_neighbors(answers: Answers) -> Iterator[Problem]:
    names = neighbors_of(answers)
    if not any(map(str.isalnum, answers[OWN_NAME])):
        yield Problem("Enter a name with letters or digits.", OWN_NAME)
    if not names or not all(any(map(str.isalnum, each)) for each in names):
        yield Problem("Enter each neighbor's name.", NEIGHBORS)
    elif len(names) > 20 or any(len(each) > OWN_NAME.limit for each in names):
        yield Problem(f"Enter up to 20 names, of up to {OWN_NAME.limit} characters.", NEIGHBORS)
    elif answers[OWN_NAME].casefold() in map(str.casefold, names):
        yield Problem("Leave your own center off the list.", NEIGHBORS)
