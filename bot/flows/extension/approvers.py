"""The part of the form that asks for the approvers whom the records do not name."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from bot.ui.pickers import inactive_among
from forms.engine.fields import Field
from forms.engine.form import Answers, Problem
from forms.engine.wording import shorten
from forms.questions.extension import Gap, Questions
from storage.assignment import Assignment
from workflows.assignment import rights
from workflows.engine import audience
from workflows.engine.act import Act
from workflows.engine.approval.requests import chain_fault
from workflows.extension import actions, chains
from workflows.extension.chains import ChainStep, Holder
from workflows.extension.policy import ExtensionPolicy


class Approvers:
    def __init__(self, act: Act, resources: Sequence[Assignment], questions: Questions) -> None:
        self.act, self.resources, self.questions = act, resources, questions
        self.seats: dict[str, ChainStep] = {}
        self.gaps: dict[str, Gap] = {}
        for assignment in resources:
            for seat in chains.for_extension(act, assignment, questions.directed.options):
                if len(seat.candidates) != 1 and seat.key not in self.gaps:
                    self.seats[seat.key], self.gaps[seat.key] = seat, self._gap(assignment, seat)

    def prefill(self, earlier: Mapping[str, Sequence[str]]) -> dict[Field[Any], Any]:
        on_duty = audience.members(self.act, [audience.COORDINATORS])
        values: dict[Field[Any], Any] = {}
        for key, gap in self.gaps.items():
            usual = on_duty[:1] if self.seats[key].line.coordinator else []
            holder = Holder(*earlier.get(key, usual))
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

    def problems(self, answers: Answers, request: actions.Request) -> Iterator[Problem]:
        for key, holder in self.chosen(answers).items():
            if chains.is_self_appointed(self.act, self.seats[key], holder):
                told = "You are asking, so you cannot also choose yourself to approve."
                yield Problem(told, self._field_of(self.seats[key], answers))
        for gap in self.gaps.values():
            if gap.account and gap.account in answers:
                if gap.name and gap.name in answers:
                    yield Problem("Choose someone in Slack or type a name, not both.", gap.name)
                yield from inactive_among(self.act, [answers[gap.account]], gap.account)
        for assignment in self.resources:
            seats, lines = zip(*actions.lines_for(self.act, assignment, request), strict=True)
            # The requester can mend only their own choices, so those are the ones found at fault.
            order = sorted(range(len(seats)), key=lambda at: seats[at].key in self.gaps)
            if fault := chain_fault(self.act, [lines[at] for at in order]):
                yield Problem(fault[1], self._field_of(seats[order[fault[0]]], answers))

    def _field_of(self, seat: ChainStep, answers: Answers) -> Field[Any] | None:
        fields = self.gaps[seat.key].fields if seat.key in self.gaps else []
        return next((field for field in fields if field in answers), fields[0] if fields else None)

    def _gap(self, assignment: Assignment, seat: ChainStep) -> Gap:
        title, when = seat.line.title, partial(self._applies, seat)
        if seat.line.per_resource and len(self.resources) > 1:
            title += f" of {shorten(assignment.name, 40)}"
        if seat.candidates:
            people = {each.person_id: self.act.name_of(each.person_id) for each in seat.candidates}
            return Gap.one_of(seat.key, title, people, when)
        if seat.role and not rights.leads(self.act, assignment.incident_id):
            hint = "The incident has none on record. Type a name, and their answer is recorded."
            return Gap.by_name(seat.key, title, hint, when)
        hint = "Leave both empty if it comes from the host area." if seat.optional else ""
        return Gap.anyone(seat.key, title, hint, when)

    def _applies(self, seat: ChainStep, answers: Answers) -> bool:
        directed = [*(answers.get(self.questions.directed) or ())]
        directed += self.act.policy[ExtensionPolicy].directed
        return not seat.line.if_directed or seat.key.partition(".")[0] in directed
