"""What is asked to record an assignment, change it, or load many."""

from collections.abc import Iterator, Mapping
from typing import Any

from forms.engine.addresses import ADDRESS_HINT
from forms.engine.fields import (
    Choice,
    Choices,
    Day,
    Field,
    File,
    Pick,
    Picks,
    Text,
    User,
    Whole,
    YesNo,
)
from forms.engine.form import Answers, Form, Problem, Step, When

# An incident that is not on record is offered under its name, with this before it.
NEW = "new:"

KINDS = {"crew": "Crew", "equipment": "Equipment", "aircraft": "Contracted aircraft"}
EMPLOYMENTS = {
    "federal": "Federal employee",
    "state": "State or local",
    "ad": "AD hire",
    "contractor": "Contractor",
}

PERSON = User("person", "Person in Slack", optional=True)
PERSON_NAME = Text("name", "Name, if not in Slack", limit=100, optional=True)
KIND = Choice(
    "kind",
    "Kind",
    KINDS,
    hint="A contracted aircraft has no length limit. Record an exclusive-use helicopter's crew.",
)
NAME = Text("name", "Name", limit=100, hint="Such as Engine 431.")
LEADER = User("person", "Leader in Slack", optional=True)
LEADER_NAME = Text("leader_name", "Leader, if not in Slack", limit=100, optional=True)
POSITION = Text(
    "position", "Position or type", limit=100, optional=True, hint="Such as DIVS or ENG4."
)
REQUEST = Text("request", "Request number", limit=100, optional=True, hint="Such as O-12.")

INCIDENT = Pick("incident", "Incident", hint="If it is not listed, type its name.")
FIRST_DAY = Day(
    "first_day",
    "Day 1",
    hint="The first full shift, such as 7/4 or today. Travel does not count. Staging does.",
)
LENGTH = Whole("days", "Length in days", least=1, most=366, hint="Day 1 to the last work day.")
LAST_DAY = Day("last_day", "Last work day")
TRAVEL = Whole("travel", "Return travel days", most=14, hint="0 if home on the last work day.")
WORK = Choices(
    "work",
    "Kind of work",
    {"staging": "Staging or preposition", "remote": "Remote, with no travel"},
    optional=True,
)
FIRST_OFF = Day("first_off", "First day off", optional=True)
SECOND_OFF = Day("second_off", "Second day off", optional=True)
REASON = Text(
    "reason",
    "Reason",
    limit=200,
    optional=True,
    hint="Needed if this adds days or ends an alarm. It goes in the history.",
)
WANTED = Text("wanted", "What should change, and why", limit=500, multiline=True)
RELEASED = YesNo("released", "Already released?", hint="If not, the IC is alerted.")
HOME_ON = Day("home_on", "Return travel ends", hint="The day of arrival at home, such as today.")

SUPERVISOR = User(
    "supervisor",
    "Home supervisor in Slack",
    optional=True,
    hint="Hears about days off and approves extensions.",
)
SUPERVISOR_NAME = Text(
    "supervisor_name", "Supervisor, if not in Slack", hint=ADDRESS_HINT, optional=True
)
AGENCY = Choice("agency", "Agency", {}, optional=True)
EMPLOYMENT = Choice("employment", "Employment", EMPLOYMENTS, optional=True)
HOME_UNIT = Text("home_unit", "Home unit", limit=100, optional=True, hint="Such as ID-PAF.")
OUT_OF_AREA = YesNo("out_of_area", "From outside this geographic area?", optional=True)
WORKDAYS = Choices(
    "workdays",
    "Regular workdays at home",
    {day: day for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")},
    optional=True,
    hint="Only days off that fall on these are paid. Leave blank for the usual week.",
)
ZONE = Choice("zone", "The incident's time zone", {})

SHEET = File(
    "sheet",
    "Check-in spreadsheet",
    hint="CSV or Excel, with Name and First Work Day columns. Nothing is saved before the preview.",
)
SEVERAL = Picks("several", "Who is released")
SAME_LAST_DAY = Day(
    "last_day", "Last work day", optional=True, hint="Leave blank for each one's own."
)


def is_new_incident(answers: Answers) -> bool:
    return INCIDENT in answers and answers[INCIDENT].value.startswith(NEW)


def person_step() -> Step:
    return Step("Who", [PERSON, PERSON_NAME, POSITION, REQUEST], check=_someone_is_named)


def crew_step(*, with_kind: bool) -> Step:
    fields: list[Field[Any]] = [NAME, LEADER, LEADER_NAME, POSITION, REQUEST]
    return Step("Resource", [KIND, *fields] if with_kind else fields)


def zone_step(zones: Mapping[str, str]) -> Step:
    return Step("New incident", [Choice(ZONE.key, ZONE.label, zones)], when=is_new_incident)


def days_off_step(intro: str, when: When) -> Step:
    return Step("Days off", [FIRST_OFF, SECOND_OFF], intro, when)


def home_fields(agencies: Mapping[str, str], *, ask_area: bool, brief: bool) -> list[Field[Any]]:
    """`brief` keeps to those that change a date, a limit or a reminder."""
    agency = Choice(AGENCY.key, AGENCY.label, agencies, optional=True)
    area = [OUT_OF_AREA] if ask_area else []
    if brief:
        return [SUPERVISOR, agency, EMPLOYMENT, *area]
    return [SUPERVISOR, SUPERVISOR_NAME, agency, EMPLOYMENT, HOME_UNIT, *area, WORKDAYS]


def _sheet_has(key: str) -> When:
    return lambda answers: SHEET in answers and bool(answers[SHEET].summary.get(key))


_NEEDED_REASON = Text(REASON.key, REASON.label, limit=REASON.limit)
_PAST = "Some rows have a last work day that has passed."
_RUNS_ON = "Some rows run on from another assignment without a full break. Say why."
_CANCEL = "Only for one entered by mistake: its days stop counting. If they worked, use Release."

LOAD = Form(
    "Load a check-in sheet",
    [
        Step("Sheet", [Pick(INCIDENT.key, INCIDENT.label), SHEET]),
        Step("Past rows", [RELEASED], _PAST, _sheet_has("past")),
        Step("No break", [_NEEDED_REASON], _RUNS_ON, _sheet_has("running_on")),
    ],
    "Load",
)
RETURN = Form("Return travel", [Step("Return", [HOME_ON])], "Save")
RELEASE_SEVERAL = Form(
    "Release several", [Step("Release", [SEVERAL, SAME_LAST_DAY, REASON])], "Release"
)
CANCEL = Form(
    "Cancel assignment", [Step("Why", [_NEEDED_REASON], _CANCEL)], "Cancel assignment", review=False
)
ASK = Form("Ask for a change", [Step("Change", [WANTED])], "Send", review=False)


def _someone_is_named(answers: Answers) -> Iterator[Problem]:
    if PERSON not in answers and PERSON_NAME not in answers:
        yield Problem("Choose someone in Slack, or type a name.", PERSON_NAME)
