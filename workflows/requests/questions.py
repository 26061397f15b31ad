"""The fields that a declaration asks, and their answers by key."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any

from forms.engine import fields
from forms.engine.coordinates import Coordinates, Corners, PackedCoordinates
from forms.engine.fields import Field, Here, Pick
from forms.engine.form import Answers, Step
from forms.engine.times import local_day
from workflows.requests import rules
from workflows.requests.entries import Condition, FieldEntry, FieldType
from workflows.requests.policy import RequestKind

# No declared key has a dot in it, so this cannot clash with one.
INCIDENT = Pick("request.incident", "Incident")
# "Needed by now" is still true when the form is sent.
_COUNTS_AS_NOW = timedelta(hours=1)

_FIELDS: dict[FieldType, Callable[..., Field[Any]]] = {
    "text": fields.Text,
    "paragraph": partial(fields.Text, multiline=True, limit=2000),
    "whole": fields.Whole,
    "number": fields.Number,
    "day": fields.Day,
    "time": fields.Moment,
    "yes-no": fields.YesNo,
    "choice": fields.Choice,
    "choices": fields.Choices,
    "person": fields.User,
    "coordinates": Coordinates,
    "tfr-point": PackedCoordinates,
    "tfr-corners": Corners,
}


class Questions:
    def __init__(self, kind: RequestKind, now: datetime) -> None:
        self.kind, self._now = kind, now
        self.fields = {entry.key: self._field(entry) for entry in kind.fields}
        self.incident = replace(INCIDENT, optional=kind.incident == "optional")

    def steps(self) -> list[Step]:
        first: list[Field[Any]] = [] if self.kind.incident == "no" else [self.incident]
        pages = [(self.kind.fields[0].step or "The request", first)]
        for number, entry in enumerate(self.kind.fields):
            if entry.step and number:
                pages.append((entry.step, []))
            pages[-1][1].append(self.fields[entry.key])
        return [Step(title, asked) for title, asked in pages]

    def given(self, answers: Answers) -> rules.Given:
        return {key: answers[field] for key, field in self.fields.items() if field in answers}

    def holds(self, condition: Condition, answers: Answers) -> bool:
        return rules.holds(condition, self.given(answers), self._now)

    def shown(self, answers: Answers, here: Here) -> dict[str, str]:
        return {k: self.fields[k].show(value, here) for k, value in self.given(answers).items()}

    def findings(self, answers: Answers, here: Here) -> list[rules.Finding]:
        shown = self.shown(answers, here)
        return list(rules.findings(self.kind, self.given(answers), shown, here))

    def already_past(self, answers: Answers, here: Here) -> Iterator[tuple[Field[Any], date]]:
        """Each day or time that should be still to come, and isn't."""
        given = self.given(answers)
        for entry in self.kind.fields:
            when = given.get(entry.key) if entry.lean == "future" else None
            if isinstance(when, date):
                timed = isinstance(when, datetime)
                if when < (here.now - _COUNTS_AS_NOW if timed else local_day(here.now, here.zone)):
                    yield self.fields[entry.key], when

    def _field(self, entry: FieldEntry) -> Field[Any]:
        keys = {"hint"} if entry.hint else set()
        keys |= {"options"} if entry.options else set()
        keys |= {"least", "most"} if entry.type in ("whole", "number") else set()
        keys |= {"lean"} if entry.type in ("day", "time") else set()
        return _FIELDS[entry.type](
            entry.key,
            entry.label,
            optional=entry.optional,
            when=partial(self.holds, entry.when) if entry.when else None,
            **{key: getattr(entry, key) for key in keys},
        )
