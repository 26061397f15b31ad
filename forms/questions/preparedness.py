"""The daily worksheet and the form that sets the level. Their questions come from policy."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

from forms.engine.fields import Choice, Choices, Field, Hidden, Text, Whole, YesNo
from forms.engine.form import Form, Step

SEEN: Hidden[int] = Hidden("seen", "Version")
NOTES = Text("notes", "Center manager's notes", optional=True, multiline=True, limit=1000)
LEVEL = Choice("level", "Preparedness level", {str(n): f"Level {n}" for n in range(1, 6)})
REASON = Text(
    "reason",
    "Reason",
    hint="Shown in the announcement. Say who concurred.",
    optional=True,
    multiline=True,
    limit=500,
)


def count_field(key: str, label: str, hint: str) -> Whole:
    return Whole(f"line_{key}", label, hint=hint, most=9999)


def question_field(key: str, label: str) -> YesNo:
    return YesNo(f"line_{key}", label)


def worksheet_form(parts: Mapping[str, Sequence[Field[Any]]], questions: Sequence[YesNo]) -> Form:
    steps = [Step(title, fields) for title, fields in parts.items()]
    return Form("Preparedness worksheet", [*steps, Step("Resources", [*questions, NOTES])], "File")


def conditions_field(level: int, conditions: Sequence[str]) -> Choices:
    return Choices(
        f"conditions_{level}",
        "Which of these are true?",
        {text: text for text in conditions},
        optional=True,
        when=lambda answers: answers.get(LEVEL) == str(level),
    )


def level_form(conditions: Sequence[Choices]) -> Form:
    steps = [Step("Level", [LEVEL]), Step("Reason", [*conditions, REASON])]
    return Form("Set the level", steps, "Set and announce")


SENDING = Whole("sending", "How many", least=1, most=999)
FIGURES = Text(
    "figures",
    "What stays home at levels 1 to 5",
    hint="A line each, such as Engines: 2, 2, 3-4, 4, as allowed. Blank uses your area's figures.",
    optional=True,
    multiline=True,
    limit=2000,
)
FIGURES_FORM = Form("Our drawdown figures", [Step("Figures", [FIGURES])], "Save", review=False)


def free_field(what: str) -> Whole:
    key = hashlib.sha256(what.encode()).hexdigest()[:12]
    return Whole(f"free_{key}", what, optional=True, most=9999)


def resource_field(names: Sequence[str]) -> Choice:
    return Choice("what", "Resource", {name: name for name in names})
