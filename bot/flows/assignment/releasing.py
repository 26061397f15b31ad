"""The forms that end an assignment: release, for one or several, and the actual return."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from bot.flows.assignment import answers as read
from bot.flows.assignment.changing import ChangeOfDates
from bot.ui.cards import Go, Note, Part, Row, bullets
from bot.ui.pickers import MOST_CHOICES
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.wording import count, shorten, show_day
from forms.questions import assignment as ask
from storage.assignment import Assignment, unreleased
from storage.engine.incident import Incident
from workflows.assignment import actions, limits, proposing, rights, status
from workflows.assignment.routes import AssignmentRoute
from workflows.demob.listing import DemobList
from workflows.engine import access
from workflows.engine.act import Act, Refused

router = Router()

MOST_RELEASED_AT_ONCE = 40


@router.form(AssignmentRoute.RELEASE)
class Release(ChangeOfDates):
    def __init__(self, act: Act, assignment_id: int) -> None:
        super().__init__(act, assignment_id)
        actions.require_open(act, self.assignment)
        self.demob = DemobList(act, status.incident_of(act, self.assignment))
        travel = [] if self.assignment.remote else [ask.TRAVEL]
        why = [ask.REASON] if status.is_overdue(act, self.assignment) else self.reason_field()
        self.form = Form(
            "Release (demob)", [Step("Release", [ask.LAST_DAY, *travel, *why])], "Release"
        )

    def values(self) -> Values:
        return {
            ask.LAST_DAY: self.assignment.last_work_day,
            ask.TRAVEL: self.terms.return_travel_days,
        }

    def check(self, answers: Answers) -> Iterator[Problem]:
        last, reason = answers[ask.LAST_DAY], read.reason(answers)
        yield from self.checked(answers, limits.of_release(self.act, self.assignment, last, reason))
        yield from self.demob.out_of_turn({self.assignment.id: last})

    def preview(self, answers: Answers) -> list[Part | None]:
        owed = self.demob.notices(self.proposed(answers))
        return [*super().preview(answers), *bullets("Notices owed", owed)]

    def proposed(self, answers: Answers) -> Assignment:
        days = self.terms.number(answers[ask.LAST_DAY])
        terms = replace(self.terms, days=days, return_travel_days=answers.get(ask.TRAVEL) or 0)
        return proposing.with_terms(self.act, self.assignment, terms)

    def submit(self, answers: Answers) -> Go:
        travel = answers.get(ask.TRAVEL) or 0
        actions.release(
            self.act, self.assignment, answers[ask.LAST_DAY], travel, read.reason(answers)
        )
        return self.shown("Released.")


@router.form(AssignmentRoute.RETURN)
class Return(ChangeOfDates):
    form = ask.RETURN

    def values(self) -> Values:
        return {ask.HOME_ON: self.assignment.home_on}

    def check(self, answers: Answers) -> Iterator[Problem]:
        return self.checked(answers, limits.of_return(self.assignment, answers[ask.HOME_ON]))

    def proposed(self, answers: Answers) -> Assignment:
        travel = (answers[ask.HOME_ON] - self.assignment.last_work_day).days
        return proposing.with_terms(
            self.act, self.assignment, replace(self.terms, return_travel_days=travel)
        )

    def submit(self, answers: Answers) -> Go:
        actions.record_return(self.act, self.assignment, answers[ask.HOME_ON])
        return self.shown("Saved.")


@router.form(AssignmentRoute.RELEASE_SEVERAL)
class ReleaseSeveral(FormFlow):
    form = ask.RELEASE_SEVERAL

    def __init__(self, act: Act, incident_id: int) -> None:
        super().__init__(act)
        self.incident = act.get(Incident, incident_id)
        access.require(rights.leads(act, incident_id), "a section chief, the IC or a coordinator")
        self.demob = DemobList(act, self.incident)

    def zone(self, answers: Answers) -> str:
        return self.incident.zone

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        query = (
            unreleased(search).where(Assignment.incident_id == self.incident.id).limit(MOST_CHOICES)
        )
        return [
            Option(str(each.id), f"{shorten(each.name, 55)}, {show_day(each.last_work_day)}")
            for each in self.act.session.exec(query)
        ]

    def check(self, answers: Answers) -> Iterator[Problem]:
        chosen = self._chosen(answers)
        for assignment, last in chosen:
            for problem in limits.of_release(self.act, assignment, last, read.reason(answers)):
                yield replace(problem, message=f"{assignment.name}: {problem.message}")
        yield from self.demob.out_of_turn({each.id: last for each, last in chosen})

    def preview(self, answers: Answers) -> list[Part]:
        rows = [self._row(each, last) for each, last in self._chosen(answers)]
        return [*rows, Note("Each keeps its planned return travel days.")]

    def submit(self, answers: Answers) -> Go:
        chosen = self._chosen(answers)
        for assignment, last in chosen:
            actions.release(
                self.act, assignment, last, assignment.return_travel_days, read.reason(answers)
            )
        return Go(
            AssignmentRoute.INCIDENT,
            self.incident.id,
            note=f"Released {count(len(chosen), 'resource')}.",
        )

    def _row(self, assignment: Assignment, last: date) -> Row:
        terms = status.terms_of(assignment)
        after = proposing.with_terms(self.act, assignment, replace(terms, days=terms.number(last)))
        lines = [f"Last work day {show_day(last)}.", *self.demob.notices(after)]
        return Row(assignment.name, " ".join(lines))

    def _chosen(self, answers: Answers) -> list[tuple[Assignment, date]]:
        ids = dict.fromkeys(option.value for option in answers[ask.SEVERAL])
        if len(ids) > MOST_RELEASED_AT_ONCE:
            raise Refused(f"Release up to {MOST_RELEASED_AT_ONCE} at a time.", ask.SEVERAL)
        chosen = [self.act.get(Assignment, each) for each in ids]
        if gone := [a for a in chosen if a.incident_id != self.incident.id or not a.is_open]:
            name = gone[0].name if rights.may_see(self.act, gone[0]) else "One of these"
            raise Refused(f"{name} has been released or has left. Take them off.", ask.SEVERAL)
        return [(each, answers.get(ask.SAME_LAST_DAY) or each.last_work_day) for each in chosen]
