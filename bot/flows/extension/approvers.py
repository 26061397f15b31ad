"""The part of the form that asks for the approvers whom the records do not name."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bot.ui.pickers import inactive_among
from forms.engine.fields import Field
from forms.engine.form import Answers, Problem
from forms.engine.wording import shorten
from forms.questions.extension import Gap, Questions
from workflows.engine.act import Act
from workflows.extension import chains
from workflows.extension.chains import ChainStep, Holder
from workflows.extension.subject import Subject

# Each takes two of a modal's 100 blocks. Past this, one answer serves all who lack one.
_MOST_ASKED_APART = 20


class Approvers:
    def __init__(self, act: Act, subjects: Sequence[Subject], questions: Questions) -> None:
        self.act, self.questions = act, questions
        self.chains = [(each, each.steps(questions.directed.options)) for each in subjects]
        lacking = [(each, step) for each, steps in self.chains for step in steps if step.is_gap]
        self.apart = sum(bool(step.own_key) for _, step in lacking) <= _MOST_ASKED_APART
        self.gaps: dict[str, Gap] = {}
        for subject, step in lacking:
            if (key := self._key(step)) not in self.gaps:
                self.gaps[key] = self._gap(subject, step, several=len(subjects) > 1)

    def prefill(self, earlier: Mapping[str, Sequence[str]]) -> dict[Field[Any], Any]:
        values: dict[Field[Any], Any] = {}
        for key, gap in self.gaps.items():
            holder = Holder(*earlier.get(key, ()))
            given = ((gap.account, holder.person_id), (gap.name, holder.name))
            values |= {field: value for field, value in given if field}
        return values

    def chosen(self, answers: Answers) -> dict[str, Holder]:
        found = {}
        for key, gap in self.gaps.items():
            if gap.account and gap.account in answers:
                found[key] = Holder(answers[gap.account])
            elif gap.name and gap.name in answers:
                found[key] = Holder(name=answers[gap.name])
        return found

    def problems(self, answers: Answers) -> Iterator[Problem]:
        for gap in self.gaps.values():
            if gap.account and gap.account in answers:
                if gap.name and gap.name in answers:
                    yield Problem("Choose someone in Slack or type a name, not both.", gap.name)
                yield from inactive_among(self.act, [answers[gap.account]], gap.account)
        chosen = self.chosen(answers)
        for subject, steps in self.chains:
            steps = [step for step in steps if self._applies(step, answers)]
            for step, fault in chains.faults(self.act, steps, chosen, subject.party_ids):
                fields = self.gaps[self._key(step)].fields if step.is_gap else []
                answered = (field for field in fields if field in answers)
                yield Problem(fault, next(answered, fields[0] if fields else None))
                break

    def _key(self, step: ChainStep) -> str:
        return step.own_key if self.apart and step.own_key else step.key

    def _gap(self, subject: Subject, step: ChainStep, *, several: bool) -> Gap:
        key, title, asks = self._key(step), step.line.title, self.questions
        if step.own_key and several:
            title += f" of {shorten(subject.name, 40)}" if self.apart else " of those with none"

        def when(answers: Answers) -> bool:
            return self._applies(step, answers)

        if step.candidates:
            people = {each.person_id: self.act.name_of(each.person_id) for each in step.candidates}
            return asks.one_of(key, title, people, when)
        if step.role and (not subject.host.actor_leads or self.act.actor_id in subject.party_ids):
            return asks.by_name(key, title, when)
        return asks.anyone(key, title, when)

    def _applies(self, step: ChainStep, answers: Answers) -> bool:
        directed = self.questions.directed
        return step.key not in directed.options or step.key in (answers.get(directed) or ())
