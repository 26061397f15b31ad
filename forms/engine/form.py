"""A form is declared once. Its steps, validation, review page and PDF all derive from that."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from forms.documents.document import Section
from forms.engine.fields import Answers, Field, Here, Unanswered, Values

__all__ = ["Answers", "Form", "Problem", "Step", "Unanswered", "Values", "When"]

When = Callable[[Answers], bool]


@dataclass(frozen=True)
class Problem:
    """An error blocks, beside its field. A warning is shown at review and acknowledged."""

    message: str
    field: Field[Any] | None = None
    warning: bool = False


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    fields: Sequence[Field[Any]]
    intro: str = ""
    when: When | None = None
    # What must hold among the answers up to and including this step.
    check: Callable[[Answers], Iterable[Problem]] | None = None


@dataclass(frozen=True)
class Form:
    # Slack shows 24 characters of `title` and of `submit`.
    title: str
    steps: Sequence[Step]
    submit: str = "Submit"
    # With this off the last step submits, unless there is a warning to acknowledge.
    review: bool = True

    def asked(self, answers: Answers) -> dict[int, list[Field[Any]]]:
        """The fields that apply, by step. An answer that no longer applies decides nothing."""
        live = Answers(answers.stored)
        asked: dict[int, list[Field[Any]]] = {}
        for number, step in enumerate(self.steps):
            applies = step.when is None or step.when(live)
            if applies and not step.fields:
                asked[number] = []
            for field in step.fields:
                if applies and (field.when is None or field.when(live)):
                    asked.setdefault(number, []).append(field)
                else:
                    live.stored.pop(field.key, None)
        return asked

    def fields(self) -> Iterator[Field[Any]]:
        return (field for step in self.steps for field in step.fields)

    def kept(self, answers: Answers, through: int | None = None) -> Answers:
        """Without answers to fields that do not apply, or that come after step `through`."""
        asked = self.asked(answers)
        keep = {f.key for n in asked if through is None or n <= through for f in asked[n]}
        drop = {field.key for field in self.fields()} - keep
        return Answers({key: value for key, value in answers.stored.items() if key not in drop})

    def problems(self, answers: Answers, through: int | None = None) -> list[Problem]:
        asked = {n: f for n, f in self.asked(answers).items() if through is None or n <= through}
        fields = [field for step in asked.values() for field in step]
        if missing := [field for field in fields if not field.optional and field not in answers]:
            return [Problem("This needs an answer.", field) for field in missing]
        checks = (self.steps[number].check for number in asked)
        kept = self.kept(answers, through)
        return [problem for check in checks if check for problem in check(kept)]

    def sections(self, answers: Answers, here: Here, blank: str = "") -> dict[int, Section]:
        """The answers as they are reviewed and printed. Gaps show as `blank`, or not at all."""
        return {
            number: Section(
                self.steps[number].title,
                facts=[
                    (field.label, field.show(answers[field], here) if field in answers else blank)
                    for field in fields
                    if blank or field in answers
                ],
            )
            for number, fields in self.asked(answers).items()
        }
