"""Filling in the worksheet and setting the level."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from bot.flows.preparedness.cards import latest_worksheet
from bot.ui.cards import Facts, Go, Note, Part, Text, bullets
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.wording import show_day
from forms.questions import preparedness as ask
from forms.questions.preparedness import LEVEL, NOTES, REASON, SEEN
from storage.preparedness import worksheets_through
from workflows.engine import access
from workflows.engine.act import Act
from workflows.preparedness import actions, rules
from workflows.preparedness.level import current_level
from workflows.preparedness.policy import LEVELS, PreparednessPolicy
from workflows.preparedness.routes import PreparednessRoute

router = Router()


@router.form(PreparednessRoute.WORKSHEET)
class FileWorksheet(FormFlow):
    def __init__(self, act: Act, day: date) -> None:
        super().__init__(act)
        actions.require_may_file(act, day)
        self.day, self.policy = day, act.policy[PreparednessPolicy]
        self.last = next(iter(worksheets_through(act.session, day, 1)), None)
        self.filed = self.last if self.last and self.last.day == day else None
        questions = {q.key: ask.question_field(q.key, q.label) for q in self.policy.questions}
        self.fields: dict[str, Field[Any]] = dict(questions)
        parts: dict[str, list[Field[Any]]] = {}
        for line in self.policy.worksheet:
            self.fields[line.key] = ask.count_field(line.key, line.label, line.hint)
            parts.setdefault(line.part, []).append(self.fields[line.key])
        self.form = ask.worksheet_form(parts, list(questions.values()))

    def prefill(self) -> Values:
        known = self.last.answers if self.last else {}
        values = {field: known.get(key) for key, field in self.fields.items()}
        return values | ({NOTES: self.filed.notes, SEEN: self.filed.version} if self.filed else {})

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        start = f" Filled in from {show_day(self.last.day)}." if self.last else ""
        return [Note(f"For {show_day(self.day)}.{start}")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        if self.filed and self.filed.version != answers.get(SEEN):
            filer = self.act.name_of(self.filed.filer_id)
            yield Problem(f"{filer} filed this day meanwhile. Yours will replace it.", warning=True)
        for line in self.policy.worksheet:
            if line.among:
                part, whole = self.fields[line.key], self.fields[line.among]
                if answers[part] > answers[whole]:
                    yield Problem(f"That is more than “{whole.label}”, {answers[whole]}.", part)

    def preview(self, answers: Answers) -> list[Part]:
        score = rules.score(self._entered(answers), self.policy)
        history = actions.history(self.act) | {self.day: score.level}
        outlook = rules.outlook(current_level(self.act), history, self.day, self.policy)
        return [
            Text(f"{score.points} points indicate level {score.level}", strong=True),
            Facts([(part, str(points)) for part, points in score.parts.items()]),
            Text("\n".join([outlook, *score.advice])),
            Note("Filing doesn't change the level."),
        ]

    def submit(self, answers: Answers) -> Go:
        actions.file_worksheet(self.act, self.day, self._entered(answers), answers.get(NOTES) or "")
        return Go(PreparednessRoute.STATUS, note="Worksheet filed.")

    def _entered(self, answers: Answers) -> dict[str, int]:
        return {key: answers[field] for key, field in self.fields.items()}


@router.form(PreparednessRoute.SET)
class SetLevel(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_coordinator(act)
        self.policy, self.current = act.policy[PreparednessPolicy], current_level(act)
        self.conditions = {
            level: ask.conditions_field(level, texts)
            for level in LEVELS
            if (texts := rules.conditions(self.current or level, level, self.policy))
        }
        self.form = ask.level_form(list(self.conditions.values()))

    def prefill(self) -> Values:
        return {SEEN: self.current}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        if LEVEL not in step.fields:
            return []
        now = Text(f"The level is {self.current}." if self.current else "No level is set.")
        signs = [bullets(f"Level {n}", rules.at_level(self.policy.signs, n)) for n in LEVELS]
        return [*(latest_worksheet(self.act) or [now]), *(p for each in signs for p in each)]

    def check(self, answers: Answers) -> Iterator[Problem]:
        if int(answers[LEVEL]) == self.current:
            yield Problem(f"The level is already {self.current}.", LEVEL)
        if answers.get(SEEN) != self.current:
            yield Problem(f"The level was set to {self.current} meanwhile.", warning=True)
        against = self._objections(answers)
        if against and REASON not in answers:
            yield Problem(f"{' '.join(against)} To go ahead anyway, give your reason.", REASON)
        yield from (Problem(text, warning=True) for text in against)

    def preview(self, answers: Answers) -> list[Part]:
        return [Text(f"Level {answers[LEVEL]} takes effect now and is announced to the center.")]

    def submit(self, answers: Answers) -> Go:
        level, reason = int(answers[LEVEL]), answers.get(REASON) or ""
        change = actions.set_level(self.act, level, self._objections(answers), reason)
        return Go(PreparednessRoute.ANNOUNCEMENT, change.id, note="Set and announced.")

    def _objections(self, answers: Answers) -> list[str]:
        level = int(answers[LEVEL])
        confirmed = answers.get(self.conditions[level]) if level in self.conditions else None
        return actions.objections(self.act, level, confirmed or [])
