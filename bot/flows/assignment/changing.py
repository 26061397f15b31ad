"""The forms that change an assignment: its dates, details or incident, or canceling it."""

from collections.abc import Iterator
from typing import Any

from bot.flows.assignment import answers as read
from bot.flows.assignment.cards import date_facts
from bot.ui.cards import Button, Go, Part, Row, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import listed, show_day
from forms.questions import assignment as ask
from storage.assignment import Assignment
from workflows.assignment import actions, lengthening, limits, proposing, rights, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.engine.act import Act
from workflows.incident.zones import ZONE_NAMES

router = Router()


class _Change(FormFlow):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act)
        self.assignment = act.get(Assignment, assignment_id)
        actions.require_live(act, self.assignment)
        self.terms = status.terms_of(self.assignment)

    def values(self) -> Values:
        return {}

    def prefill(self) -> Values:
        return {VERSION: self.assignment.version, **self.values()}

    def zone(self, answers: Answers) -> str:
        return status.incident_of(self.act, self.assignment).zone

    def intro(self, step: Step, answers: Answers) -> list[Part | None]:
        return [Text(f"{self.assignment.name}: {status.of(self.act, self.assignment)}", True)]

    def reason_field(self) -> list[Field[Any]]:
        """Only those whose reason would count are asked for one."""
        return [ask.REASON] if rights.may_vouch(self.act, self.assignment) else []

    def overtaken(self, answers: Answers) -> Iterator[Problem]:
        """Acknowledging this binds the submission to the version it names."""
        if answers[VERSION] != self.assignment.version:
            now = f"It is now {status.summary(self.assignment)}"
            yield Problem(
                f"This has changed since you began. {now}. Yours replaces that.", warning=True
            )

    def shown(self, note: str) -> Go:
        return Go(AssignmentRoute.SHOW, self.assignment.id, note=note)


class ChangeOfDates(_Change):
    def proposed(self, answers: Answers) -> Assignment:
        raise NotImplementedError

    def checked(self, answers: Answers, problems: Iterator[Problem]) -> Iterator[Problem]:
        yield from read.then_clashes(self.act, problems, lambda: self.proposed(answers))
        yield from self.overtaken(answers)

    def preview(self, answers: Answers) -> list[Part | None]:
        name = Text(self.assignment.name, strong=True)
        return [name, date_facts(self.act, self.proposed(answers))]


@router.form(AssignmentRoute.CORRECT)
class Correct(ChangeOfDates):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        self.policy = act.policy[AssignmentPolicy]
        # A new day 1 keeps the planned length. Once released, the last work day is the fact.
        self.length: Field[Any] = ask.LENGTH if self.assignment.is_open else ask.LAST_DAY
        steps = [
            Step("Dates", [ask.FIRST_DAY, self.length, ask.TRAVEL, ask.WORK, *self.reason_field()]),
            ask.days_off_step(read.days_off_intro(self.policy), self._has_days_off),
        ]
        self.form = Form("Correct dates", steps, "Save")

    def values(self) -> Values:
        assignment = self.assignment
        work = (("staging", assignment.staging), ("remote", assignment.remote))
        return {
            ask.FIRST_DAY: assignment.first_day,
            self.length: self.terms.days if assignment.is_open else assignment.last_work_day,
            ask.TRAVEL: assignment.return_travel_days,
            ask.WORK: [word for word, holds in work if holds],
            **dict(zip((ask.FIRST_OFF, ask.SECOND_OFF), self.terms.days_off or (), strict=False)),
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        terms = read.terms_from(answers, self.terms)
        problems = limits.of_correction(self.act, self.assignment, terms, read.reason(answers))
        return self.checked(answers, problems)

    def intro(self, step: Step, answers: Answers) -> list[Part | None]:
        other = Button("Ask for a change", AssignmentRoute.ASK, self.assignment.id)
        bound = lengthening.has_begun(self.act, self.assignment) and not self.reason_field()
        way = Row("Need a later day 1?", "Someone else has to enter that.", other)
        return [*super().intro(step, answers), way if bound else None]

    def proposed(self, answers: Answers) -> Assignment:
        return proposing.with_terms(self.act, self.assignment, read.terms_from(answers, self.terms))

    def submit(self, answers: Answers) -> Go:
        terms = read.terms_from(answers, self.terms)
        actions.correct(
            self.act, self.assignment, terms, read.is_staging(answers), read.reason(answers)
        )
        return self.shown("Saved.")

    def _has_days_off(self, answers: Answers) -> bool:
        first, last = answers.get(ask.FIRST_DAY), answers.get(ask.LAST_DAY)
        days = (last - first).days + 1 if first and last else answers.get(ask.LENGTH) or 0
        long = days > self.policy.max_days_without_rest and not self.terms.exempt
        return long or bool(self.terms.days_off)


@router.form(AssignmentRoute.EDIT)
class Edit(_Change):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        person = self.assignment.kind == "person"
        who = ask.person_step() if person else ask.crew_step(with_kind=False)
        home = Step("Home unit", [*read.home_fields(act), *self.reason_field()])
        self.form = Form("Edit details", [who, home], "Save", review=False)

    def values(self) -> Values:
        assignment = self.assignment
        by_account = assignment.kind == "person" and assignment.person_id
        return {
            ask.PERSON: assignment.person_id,
            ask.NAME: None if by_account else assignment.name,
            ask.LEADER_NAME: assignment.leader_name,
            ask.POSITION: assignment.position,
            ask.REQUEST: assignment.request_number,
            ask.OUT_OF_AREA: assignment.out_of_area,
            **read.home_values(assignment),
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from read.inactive_people(self.act, answers)
        yield from self.overtaken(answers)

    def submit(self, answers: Answers) -> Go:
        details = read.details_from(self.act, answers, self.assignment.kind, self.terms)
        actions.edit(self.act, self.assignment, details, read.reason(answers))
        return self.shown("Saved.")


@router.form(AssignmentRoute.REASSIGN)
class Reassign(_Change):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        actions.require_open(act, self.assignment)
        goes_on = (
            f"The count goes on: the last work day stays {show_day(self.assignment.last_work_day)}."
        )
        why = [ask.REASON] if lengthening.by_reassignment(act, self.assignment) else []
        steps = [Step("To", [ask.INCIDENT, *why], goes_on), ask.zone_step(ZONE_NAMES)]
        self.form = Form("Reassign", steps, "Reassign", review=False)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        here = str(self.assignment.incident_id)
        return [each for each in read.incidents_or_new(self.act, search) if each.value != here]

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.overtaken(answers)

    def submit(self, answers: Answers) -> Go:
        incident = read.saved_incident(self.act, answers)
        if not actions.reassign(self.act, self.assignment, incident.id, read.reason(answers)):
            return self.shown(
                "Not moved yet. During an extension the resource and the home supervisor must "
                "concur first, and they are being asked."
            )
        return self.shown(f"Reassigned to {incident.name}.")


@router.form(AssignmentRoute.CANCEL_BEGUN)
class Cancel(_Change):
    form = ask.CANCEL

    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        rights.require_voucher(act, self.assignment)

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.overtaken(answers)

    def submit(self, answers: Answers) -> Go:
        actions.cancel(self.act, self.assignment, read.reason(answers))
        return self.shown("")


@router.form(AssignmentRoute.ASK)
class AskForChange(_Change):
    form = ask.ASK

    def submit(self, answers: Answers) -> Go:
        asked = actions.ask_for_change(self.act, self.assignment, answers[ask.WANTED])
        return self.shown(f"Sent to {listed([self.act.name_of(each) for each in asked])}.")
