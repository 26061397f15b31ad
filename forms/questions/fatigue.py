"""The fatigue check, and the written justification that some of its findings call for."""

from collections.abc import Callable, Iterator, Mapping

from forms.engine.addresses import ADDRESS_HINT
from forms.engine.fields import (
    Choice,
    Choices,
    Day,
    Here,
    Hours,
    Pick,
    Text,
    Typed,
    User,
    Whole,
    YesNo,
)
from forms.engine.form import Answers, Form, Problem, Step, When
from forms.engine.times import read_time


class TimeOfDay(Typed[str]):
    """A local time of day, kept as `1430`."""

    def read(self, entered: str, here: Here) -> str:
        return f"{read_time(entered):%H%M}"


WHAT = Choice(
    "what",
    "What to check",
    {
        "shift": "A shift: work, travel, driving and rest",
        "home": "Days worked at the home unit",
        "trip": "The hours of a trip",
    },
)
WORK = Hours("work", "Hours of work", most=72)
TRAVEL = Hours("travel", "Hours of travel", most=72, optional=True)
DRIVING = Hours(
    "driving",
    "Driving hours",
    most=72,
    optional=True,
    hint="For one driver, out of the hours above.",
)
REST = Hours(
    "rest", "Hours of rest after", most=168, hint="Taken or planned, until the next shift."
)
ALSO = Choices(
    "also",
    "Also true",
    {"short": "The day before was short of rest", "pilot": "This is a pilot"},
    optional=True,
)
OFF_BEFORE = Hours("off_before", "Hours off in a row before the shift", most=720)

AGENCY = Choice("agency", "Agency", {})

HOMEWARD = Choice("way", "Which way", {"out": "To an incident", "home": "Home"})
LEAVES = TimeOfDay("leaves", "Leaves at", hint="Local time, such as 0600.")
ARRIVES = TimeOfDay("arrives", "Arrives at", hint="Local time, within a day of leaving.")
EXCEPTED = YesNo(
    "excepted", "Initial attack, first reinforcement or commercial carrier?", optional=True
)

PERSON = User("person", "Who worked it", optional=True)
NAME = Text("name", "Or a crew, or someone not in Slack", limit=100, optional=True)
INCIDENT = Pick(
    "incident", "Incident", optional=True, hint="Leave blank for work at the home unit."
)
DAY = Day("day", "Day the shift began", lean="past")
WHY = Text("why", "Why it was needed", limit=1000, multiline=True)
MITIGATION = Text(
    "mitigation",
    "Mitigation",
    limit=1000,
    multiline=True,
    hint="What is being done about fatigue, such as a late start or a relief driver.",
)
APPROVER = User("approver", "Approver in Slack", optional=True)
APPROVER_NAME = Text("approver_name", "Approver, if not in Slack", hint=ADDRESS_HINT, optional=True)


def check_form(agencies: Mapping[str, str], period_of: Callable[[str], int]) -> Form:
    """Agencies count days at home over different periods, so each period has its own step."""

    def about(what: str) -> When:
        return lambda answers: answers.get(WHAT) == what

    def days_step(period: int) -> Step:
        # Each has its own key, or the steps that do not apply would drop the answer.
        worked = days_worked(period)
        return Step("Days", [worked], when=lambda a: AGENCY in a and period_of(a[AGENCY]) == period)

    steps = [
        Step("What", [WHAT]),
        Step("Shift", [WORK, TRAVEL, DRIVING, REST, ALSO], when=about("shift"), check=_adds_up),
        Step("Driving", [OFF_BEFORE], when=lambda answers: bool(answers.get(DRIVING))),
        Step("Home unit", [Choice(AGENCY.key, AGENCY.label, agencies)], when=about("home")),
        *map(days_step, sorted({period_of(agency) for agency in agencies})),
        Step("Trip", [HOMEWARD, LEAVES, ARRIVES, EXCEPTED], when=about("trip")),
    ]
    return Form("Fatigue check", steps, "Check", review=False)


def days_worked(period: int) -> Whole:
    label = f"Days worked in the last {period}"
    return Whole(f"worked_of_{period}", label, most=period, hint="Count today.")


def justification_form(needs_approver: When) -> Form:
    who = "Name the IC or agency administrator who signs it. Nobody signs for their own hours."
    steps = [
        Step("Justification", [PERSON, NAME, INCIDENT, DAY, WHY, MITIGATION], check=_whose),
        Step("Approver", [APPROVER, APPROVER_NAME], who, needs_approver),
    ]
    return Form("Justification", steps, "Send")


def _adds_up(answers: Answers) -> Iterator[Problem]:
    if (answers.get(DRIVING) or 0) > answers[WORK] + (answers.get(TRAVEL) or 0):
        yield Problem(
            "That is more than the work and travel together. Count it there too.", DRIVING
        )


def _whose(answers: Answers) -> Iterator[Problem]:
    if PERSON not in answers and NAME not in answers:
        yield Problem("Choose someone in Slack, or type a name.", NAME)
    elif PERSON in answers and NAME in answers:
        yield Problem("Give a person in Slack or a name, not both.", NAME)
