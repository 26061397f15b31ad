"""The form that records one assignment."""

from collections.abc import Iterator
from typing import Any

from bot.flows.assignment import answers as read
from bot.flows.assignment.cards import date_facts
from bot.ui.cards import Go, Part
from bot.ui.pickers import incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Option
from forms.engine.form import Answers, Form, Problem, Step, Values
from forms.engine.times import DAY
from forms.questions import assignment as ask
from storage.assignment import Assignment, latest_of
from workflows.assignment import actions, limits, proposing
from workflows.assignment.details import Details
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.incident.zones import ZONE_NAMES

router = Router()


@router.form(AssignmentRoute.RECORD)
class RecordAssignment(FormFlow):
    """`who` is me, other, or crew for anything that is not one person."""

    def __init__(self, act: Act, who: str = "me") -> None:
        super().__init__(act)
        access.require_part(act)
        if who not in ("me", "other", "crew"):
            raise Refused("That button does not lead anywhere. Start from /mobdesk.")
        self.who, self.policy = who, act.policy[AssignmentPolicy]
        dates: list[Field[Any]] = [ask.INCIDENT, ask.FIRST_DAY, ask.LENGTH, ask.TRAVEL, ask.WORK]
        if who == "me":
            first = [Step("Where and when", [*dates, *read.home_fields(act, brief=True)])]
        else:
            first = [
                ask.person_step() if who == "other" else ask.crew_step(with_kind=True),
                Step("Home unit", read.home_fields(act)),
                Step("Where and when", [*dates, ask.REASON]),
            ]
        steps = [
            *first,
            ask.zone_step(ZONE_NAMES),
            ask.days_off_step(read.days_off_intro(self.policy), self._is_long),
            Step("Release", [ask.RELEASED], "The last work day has passed.", self._is_over),
        ]
        self.form = Form("Record an assignment", steps, "Record", review=False)

    def prefill(self) -> Values:
        incident = own_incident(self.act)
        values: dict[Field[Any], Any] = {
            ask.INCIDENT: incident and incident_option(incident),
            ask.LENGTH: self.policy.standard_days,
            ask.TRAVEL: 1,
        }
        if self.who == "me":
            values[ask.PERSON] = self.act.actor_id
            if last := latest_of(self.act.session, self.act.actor_id):
                values |= read.home_values(last)
        return values

    def zone(self, answers: Answers) -> str:
        if ask.INCIDENT not in answers:
            return self.act.setup.zone
        return read.chosen_incident(self.act, answers).zone

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return read.incidents_or_new(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from read.inactive_people(self.act, answers)
        incident, details = read.chosen_incident(self.act, answers), self._details(answers)
        problems = limits.of_record(self.act, incident.id, details, read.reason(answers))
        yield from read.then_clashes(self.act, problems, lambda: self._proposed(answers))

    def preview(self, answers: Answers) -> list[Part | None]:
        return [date_facts(self.act, self._proposed(answers))]

    def submit(self, answers: Answers) -> Go:
        incident = read.saved_incident(self.act, answers)
        released = bool(answers.get(ask.RELEASED))
        recorded = actions.record(
            self.act,
            incident.id,
            self._details(answers),
            released=released,
            reason=read.reason(answers),
        )
        return Go(AssignmentRoute.SHOW, recorded.id, note="Recorded.")

    def _details(self, answers: Answers) -> Details:
        kind = answers[ask.KIND] if self.who == "crew" else "person"
        base = Terms(answers[ask.FIRST_DAY], 1, exempt=kind == "aircraft")
        return read.details_from(self.act, answers, kind, read.terms_from(answers, base))

    def _proposed(self, answers: Answers) -> Assignment:
        incident = read.chosen_incident(self.act, answers)
        return proposing.new(self.act, incident.id, self._details(answers))

    def _is_long(self, answers: Answers) -> bool:
        long = (answers.get(ask.LENGTH) or 0) > self.policy.max_days_without_rest
        return long and answers.get(ask.KIND) != "aircraft"

    def _is_over(self, answers: Answers) -> bool:
        first, days = answers.get(ask.FIRST_DAY), answers.get(ask.LENGTH)
        return bool(first and days and first + days * DAY <= self.act.today(self.zone(answers)))
