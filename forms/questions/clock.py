"""Starting one of the other clocks. Its questions come from its entry in policy."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from forms.engine.fields import Choice, Day, Field, Moment, Pick, Text, User
from forms.engine.form import Form, Step

WHAT = Text("what", "What it is for", limit=100)
INCIDENT = Pick("incident", "Incident", optional=True)
MOMENT = Moment("moment", "When")
HOW_OFTEN = Choice("how_often", "How often", {"once": "Once", "daily": "Every day until stopped"})
DAY = Day("day", "Day", lean="future", when=lambda answers: answers.get(HOW_OFTEN) == "once")
OWNER = User(
    "owner", "Who owes it", optional=True, hint="Leave it empty for the coordinator on duty."
)
DUTY_OFFICER = User("duty_officer", "Duty officer", hint="Told if dispatch has not settled it.")


def kind_field(titles: Mapping[str, str]) -> Choice:
    return Choice("kind", "What is owed", titles)


def which_form(kind: Choice) -> Form:
    return Form("Start a clock", [Step("Clock", [kind])], "Next", review=False)


def time_field(label: str, hours: float) -> Moment:
    # A deadline after the time counts from something that has happened. Any other is ahead.
    return replace(MOMENT, label=label, lean="past" if hours > 0 else "future")


def start_form(what: str, moment: Moment | None, *, duty_officer: bool) -> Form:
    fields: list[Field[Any]] = [replace(WHAT, label=what)] if what else []
    fields += [moment] if moment else [HOW_OFTEN, DAY]
    fields += [DUTY_OFFICER] if duty_officer else []
    return Form("Start a clock", [Step("Clock", [*fields, OWNER, INCIDENT])], "Start", review=False)


def move_form(moment: Moment) -> Form:
    return Form("Change the time", [Step("Time", [moment])], "Save", review=False)
