"""What is asked about a team, its orders and its days."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from forms.engine.fields import Choice, Choices, Day, Field, Moment, Pick, Text, User, Whole
from forms.engine.form import Form, Step, When

KINDS = {
    "cimt": "Complex (CIMT)",
    "type3": "Type 3",
    "all-hazard": "All-hazard",
    "nimo": "NIMO",
}
PURPOSES = {
    "wildfire": "Wildfire",
    "area-preposition": "Area preposition",
    "national-preposition": "National preposition",
    "all-hazard": "All-hazard incident",
}

REASON = Text("reason", "Reason", limit=300)

NAME = Text("name", "Team name", limit=60)
KIND = Choice("kind", "Kind", KINDS)
IC = User("ic", "Incident commander", optional=True, hint="Leave empty if they are not in Slack.")
DEPUTY = User("deputy", "Deputy", optional=True, hint="Gets the same reminders as the IC.")
STOOD_DOWN = Text(
    "stood_down",
    "Stood down because",
    optional=True,
    hint="Only if it takes no orders for now, as when it is out of season.",
)


def area_field(label: str, areas: Iterable[str]) -> Choice:
    return Choice("area", label, {area: area for area in areas})


def team_form(area: Choice, *, new: bool) -> Form:
    fields: list[Field[Any]] = [NAME, KIND, area, IC, DEPUTY, *([] if new else [STOOD_DOWN])]
    title = "Add a team" if new else "Edit a team"
    return Form(title, [Step("Team", fields)], submit="Save", review=False)


TEAM = Pick("team", "Team")
PURPOSE = Choice("purpose", "Ordered for", PURPOSES)
INCIDENT = Pick("incident", "Incident", optional=True, hint="A preposition can do without one.")
NEEDED = Moment("needed", "Date and time needed")
ARRIVES = Day(
    "arrives",
    "Day the IC arrives",
    optional=True,
    hint="If not the day needed. Day 1 is the first full day after it.",
)
TRAVEL_DAYS = Whole("travel_days", "Days of travel home", most=14)


RATIONALE = Text(
    "rationale",
    "Rationale",
    optional=True,
    multiline=True,
    limit=2000,
    hint="Why this incident needs this kind of team, and what is at risk without it.",
)
THREAT = Choices(
    "threat",
    "Imminent threat",
    {
        "emerging": "The incident is new, emerging or sharply changed",
        "life-or-property": "A delay likely threatens life or real property",
        "nmac-told": "I told the NMAC liaison and the CIMT Coordinator",
    },
    optional=True,
    hint="If all three hold, the team goes now and NMAC decides afterward.",
)


def nmac_step(asked: When, may_claim_threat: When, *, rationale_wanted: bool) -> Step:
    rationale = replace(RATIONALE, optional=not rationale_wanted)
    return Step("For NMAC", [rationale, replace(THREAT, when=may_claim_threat)], when=asked)


def order_form(area: Choice, for_nmac: Step) -> Form:
    fields: list[Field[Any]] = [TEAM, PURPOSE, INCIDENT, area, NEEDED, ARRIVES, TRAVEL_DAYS]
    return Form("Order a team", [Step("Order", fields), for_nmac], submit="Submit the order")


def reassign_form(area: Choice, for_nmac: Step) -> Form:
    step = Step("New order", [PURPOSE, INCIDENT, area, NEEDED], "The day count carries on.")
    return Form("Reassign a team", [step, for_nmac], submit="Reassign")


STAYING = Choices(
    "staying",
    "Not going",
    {},
    optional=True,
    hint="They or their supervisor said no. Their positions are left open on the new roster.",
)
UNHEARD = Choices("unheard", "No answer yet", {}, optional=True)


def concurrence_form(members: Mapping[str, str]) -> Form:
    fields = [replace(field, options=members) for field in (STAYING, UNHEARD)]
    intro = "Ask each member and their home unit supervisor. Pick only those who haven't agreed."
    return Form("Who concurs", [Step("Members", fields, intro)], submit="Save")


CANCEL = Form("Cancel the order", [Step("Why", [REASON])], submit="Cancel the order", review=False)

ARRIVED = Day("arrived", "Day the IC arrives", hint="Day 1 is the first full day after it.")
DAYS = Whole("days", "Length in days", least=1, most=366, hint="Travel does not count.")
WHY_LONGER = replace(REASON, optional=True, hint="Needed if this lengthens days already begun.")
DATES = Form("Change the dates", [Step("Dates", [ARRIVED, DAYS, TRAVEL_DAYS, WHY_LONGER])], "Save")
# A coordinator can also correct the order's own time.
ALL_DATES = replace(DATES, steps=[Step("Dates", [NEEDED, *DATES.steps[0].fields])])

RELEASED = Moment("released", "Released at", lean="past")
LAST_DAY = Day("last_day", "Last work day", hint="A morning spent handing over is not a work day.")
HOME = Day("home", "Day the IC gets home", hint="Unavailability starts the day after.")
RELEASE = Form("Release the team", [Step("Release", [RELEASED, LAST_DAY, HOME])], submit="Release")

FREE_ON = Day("free_on", "Day the team is free", lean="future")
LENGTHEN = Form("Lengthen the rest", [Step("Rest", [FREE_ON, REASON])], "Lengthen", review=False)
RECALL = Form("NMAC early recall", [Step("Recall", [FREE_ON, REASON])], "Record", review=False)
