"""The forms that change an assignment: its dates, its details or its incident."""

from collections.abc import Iterator
from typing import Any

from bot.flows.assignment import answers as read
from bot.flows.assignment.cards import calendar_parts
from bot.ui.cards import Go, Part, Text
from bot.ui.router import FormFlow, Router
from forms.engine.fields import VERSION, Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import show_day
from forms.questions import assignment as ask
from storage.assignment import Assignment
from workflows.assignment import actions, rights, status
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Terms
from workflows.engine.act import Act
from workflows.incident.zones import ZONE_NAMES

router = Router()


class _Change(FormFlow):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act)
        self.assignment = act.get(Assignment, assignment_id)
        actions.require_live(act, self.assignment)
        self.terms = status.terms_of(self.assignment)
        self.today = status.today_for(act, self.assignment)

    def values(self) -> Values:
        return {}

    def prefill(self) -> Values:
        return {VERSION: self.assignment.version, **self.values()}

    def zone(self, answers: Answers) -> str:
        return status.incident_of(self.act, self.assignment).zone

    def intro(self, step: Step, answers: Answers) -> list[Part | None]:
        return [Text(f"{self.assignment.name}: {status.of(self.act, self.assignment)}", True)]

    def overtaken(self, answers: Answers) -> Iterator[Problem]:
        """Acknowledging this binds the submission to the version it names."""
        if answers[VERSION] != self.assignment.version:
            now = f"It is now {actions.summary(self.assignment)}"
            yield Problem(
                f"This has changed since you began. {now}. Yours replaces that.", warning=True
            )

    def shown(self, note: str) -> Go:
        return Go(AssignmentRoute.SHOW, self.assignment.id, note=note)


class ChangeOfDates(_Change):
    def proposed(self, answers: Answers) -> Assignment:
        raise NotImplementedError

    def copy_with(self, terms: Terms, **changes: Any) -> Assignment:
        copy = Assignment(**self.assignment.model_dump() | changes)
        actions.set_terms(self.act, copy, terms)
        return copy

    def preview(self, answers: Answers) -> list[Part | None]:
        name = Text(self.assignment.name, strong=True)
        return [name, *calendar_parts(self.act, self.proposed(answers), self.today)]


@router.form(AssignmentRoute.CORRECT)
class Correct(ChangeOfDates):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        self.policy = act.policy[AssignmentPolicy]
        # A new day 1 keeps the planned length. Once released, the last work day is the fact.
        self.length: Field[Any] = ask.LENGTH if self.assignment.is_open else ask.LAST_DAY
        steps = [
            Step("Dates", [ask.FIRST_DAY, self.length, ask.TRAVEL, ask.WORK]),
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
        problems = list(read.date_problems(self.act, self.assignment, terms, self.length))
        yield from problems
        if all(problem.warning for problem in problems):
            yield from self.overtaken(answers)
            yield from read.clash_warnings(self.act, self.proposed(answers))

    def proposed(self, answers: Answers) -> Assignment:
        return self.copy_with(read.terms_from(answers, self.terms))

    def submit(self, answers: Answers) -> Go:
        terms = read.terms_from(answers, self.terms)
        actions.correct(self.act, self.assignment, terms, read.is_staging(answers))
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
        self.form = Form("Edit details", [who, read.home_step(act)], "Save", review=False)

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
        yield from read.people_problems(self.act, answers)
        yield from self.overtaken(answers)

    def submit(self, answers: Answers) -> Go:
        details = read.details_from(self.act, answers, self.assignment.kind, self.terms)
        actions.edit(self.act, self.assignment, details)
        return self.shown("Saved.")


@router.form(AssignmentRoute.REASSIGN)
class Reassign(_Change):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        actions.require_open(act, self.assignment)
        goes_on = (
            f"The count goes on: the last work day stays {show_day(self.assignment.last_work_day)}."
        )
        steps = [Step("To", [ask.INCIDENT], goes_on), ask.zone_step(ZONE_NAMES)]
        self.form = Form("Reassign", steps, "Reassign", review=False)

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        here = str(self.assignment.incident_id)
        return [each for each in read.incidents_or_new(self.act, search) if each.value != here]

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.overtaken(answers)

    def submit(self, answers: Answers) -> Go | str:
        incident = read.saved_incident(self.act, answers)
        if not actions.reassign(self.act, self.assignment, incident.id):
            return self.shown(
                "Not moved yet. During an extension the resource and the home supervisor must "
                "concur first, and they are being asked."
            )
        done = f"{self.assignment.name} is reassigned to {incident.name}."
        return self.shown(done) if rights.may_see(self.act, self.assignment) else done
