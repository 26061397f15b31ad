"""A timer's questions, which come from its entry in policy."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from forms.engine.fields import Choice, Day, Field, Moment, Pick, Text, User
from forms.engine.form import Form, Step

WHAT = Text("what", "What it is for", limit=100)
INCIDENT = Pick("incident", "Incident", optional=True)
MOMENT = Moment("moment", "When")
ONCE, DAILY = "once", "daily"
HOW_OFTEN = Choice("how_often", "How often", {ONCE: "Once", DAILY: "Every day until stopped"})
DAY = Day("day", "Day", lean="future", when=lambda answers: answers.get(HOW_OFTEN) == ONCE)
OWNER = User(
    "owner", "Assigned to", optional=True, hint="Leave it empty for the coordinator on duty."
)
DUTY_OFFICER = User("duty_officer", "Duty officer", hint="Paged if the resource stays overdue.")


def kind_field(titles: Mapping[str, str]) -> Choice:
    return Choice("kind", "Which timer", titles)


def which_form(kind: Choice) -> Form:
    return Form("Start a timer", [Step("Timer", [kind])], "Next", review=False)


def time_field(label: str, hours: float) -> Moment:
    # A deadline after the time counts from something that has happened. Any other is ahead.
    return replace(MOMENT, label=label, lean="past" if hours > 0 else "future")


def timer_step(what: str, moment: Moment | None, *, duty_officer: bool) -> Step:
    fields: list[Field[Any]] = [replace(WHAT, label=what)] if what else []
    fields += [moment] if moment else [HOW_OFTEN, DAY]
    fields += [DUTY_OFFICER] if duty_officer else []
    return Step("Timer", [*fields, OWNER, INCIDENT])
