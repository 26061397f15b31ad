"""The forms that add or update an incident, record a 209, and import an export."""

from collections.abc import Mapping

from forms.engine.fields import Choice, Day, Moment, Number, Pick, Text, Whole, YesNo
from forms.engine.form import Answers, Form, Step
from forms.questions.incident import identity_step

KINDS = {
    "wildfire": "Wildfire",
    "complex": "Complex",
    "prescribed": "Prescribed fire",
    "other": "Not a fire",
}
FUELS = {"timber": "Timber or slash", "grass": "Grass or brush"}
TEAMS = (
    "Complex Incident Management Team",
    "Type 1 Team",
    "Type 2 Team",
    "NIMO",
    "Area Command",
    "Type 3 Team",
    "No team",
)
STRATEGIES = {
    "full": "Full suppression",
    "mixed": "Partly full suppression",
    "limited": "Monitor, confine or point zone only",
}
STAGES = {"initial": "Initial", "update": "Update", "final": "Final"}


def _burns(answers: Answers) -> bool:
    return answers.get(KIND) not in ("other", "prescribed")


# Where a key is also the name of one of the rules' facts, the answer is that fact.
KIND = Choice("kind", "Kind", KINDS, optional=True)
ACRES = Number("acres", "Acres", most=100_000_000, optional=True, when=_burns)
FUEL = Choice("fuel", "Main fuel", FUELS, optional=True, when=_burns)
STRATEGY = Choice("strategy", "Strategy", STRATEGIES, optional=True, when=_burns)
CONTAINED = Number("contained_percent", "Percent contained", most=100, optional=True, when=_burns)
TEAM = Choice("team", "Team assigned", {team: team for team in TEAMS}, optional=True)
PEOPLE = Whole("people", "People assigned", most=1_000_000, optional=True)
COMMITTED = YesNo(
    "committed",
    "Significant commitment of fire resources?",
    optional=True,
    when=lambda answers: answers.get(KIND) == "other",
)
REQUESTED = YesNo("area_request", "Has the area asked for a 209?", optional=True)
COMPLEX = Text(
    "complex_name",
    "Part of a complex",
    hint="The complex's name, if it reports for this fire.",
    optional=True,
    limit=80,
    when=lambda answers: _burns(answers) and answers.get(KIND) != "complex",
)
LAST_GROWTH = Day("last_growth", "Last day it grew", lean="past", optional=True, when=_burns)
REPAIR = YesNo("repair_begun", "Has suppression repair begun?", optional=True, when=_burns)
ENDED = YesNo("ended", "Declared contained, controlled or over?", optional=True)


def incident_form(adding: bool, zones: Mapping[str, str], team: str, requests: bool) -> Form:
    """`team` is the one on record, which an export may have named in words of its own."""
    teams = Choice(TEAM.key, TEAM.label, {t: t for t in (*TEAMS, team) if t}, optional=True)
    about = identity_step(zones, KIND)
    size = Step(
        "Size and effort",
        [ACRES, CONTAINED, FUEL, STRATEGY, teams, PEOPLE, COMMITTED, *[REQUESTED] * requests],
        intro="These decide whether it owes a 209. Leave blank what you do not know.",
    )
    later = Step("Complex and winding down", [COMPLEX, LAST_GROWTH, REPAIR, ENDED])
    if adding:
        return Form("Add an incident", [about, size, later], submit="Add")
    return Form("Update the incident", [about, size, later], submit="Save")


STAGE = Choice("stage", "Report", STAGES)
FILED_AT = Moment("filed_at", "When it was filed", lean="past")
COVERS = Day(
    "covers",
    "Day it covers",
    hint="If blank: the day before for a report filed in the morning, else that day.",
    optional=True,
)
FILING = Form("Record a 209", [Step("The report", [STAGE, FILED_AT, COVERS])], submit="Record")

INCIDENT = Pick("incident", "Incident", hint="Type part of its name or number.")
QUESTION = Form("Do I owe a 209?", [Step("Which incident", [INCIDENT])], "Answer", review=False)
