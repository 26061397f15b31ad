"""The fatigue check in Slack: its form, its verdict, and the written justification."""

from collections.abc import Iterator
from typing import Any

from bot.flows.engine.approval.papers import former_routes
from bot.ui.cards import Button, Buttons, Card, Facts, Go, Note, Part, Text, titled_list
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from bot.ui.workflow import Workflow
from forms.engine.fields import Field, Here, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.questions import fatigue as ask
from storage.assignment import latest_of
from storage.engine.incident import Incident
from storage.fatigue import FatigueCheck, Level
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval import story
from workflows.engine.approval.kinds import Approver
from workflows.engine.routes import ApprovalRoute
from workflows.fatigue import actions
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute

_HEADINGS = {
    Level.BROKEN: "⛔ Limit broken",
    Level.JUSTIFY: "✍️ Needs a written justification",
    Level.ADVICE: "⚠️ Take care",
}
_FEDERAL = "These are federal limits. State, local and contract staff follow their own policy."

router = Router()
router.menu("Fatigue check", FatigueRoute.START, word="fatigue", order=40, shown=access.takes_part)


@router.form(FatigueRoute.START)
class Check(FormFlow):
    def __init__(self, act: Act, minutes_worked: int = 0) -> None:
        super().__init__(act)
        access.require_part(act)
        self.hours_worked = round(minutes_worked / 60, 2) or None
        agencies = {key: each.name for key, each in act.policy[AssignmentPolicy].agencies.items()}
        self.form = ask.check_form(agencies, act.policy[FatiguePolicy].home_period)

    def prefill(self) -> Values:
        last = latest_of(self.act.session, self.act.actor_id)
        return {ask.WHAT: "shift", ask.WORK: self.hours_worked, ask.AGENCY: last and last.agency}

    def submit(self, answers: Answers) -> Go:
        _, *sections = self.form.sections(answers, Here(self.act.now, "UTC")).values()
        facts = [fact for section in sections for fact in section.facts]
        check = actions.keep(self.act, facts, actions.judge(self.act, answers))
        return Go(FatigueRoute.SHOW, check.id)


@router.screen(FatigueRoute.SHOW)
def show(act: Act, check_id: int) -> Card:
    check = act.get(FatigueCheck, check_id)
    access.require(act.actor_id == check.checker_id, "the person who made the check")
    request, button = actions.request_for(act, check), None
    if request:
        button = Button("See the justification", ApprovalRoute.CARD, request.id)
    elif actions.may_write(act, check):
        button = Button("Write the justification", FatigueRoute.JUSTIFY, check.id, primary=True)
    sources = "; ".join(dict.fromkeys(each.source for each in check.findings))
    parts = [
        *(_verdict(check) or [Text("✅ No limit is broken", strong=True)]),
        Text(story.status(request) if request else ""),
        Buttons(button, Button("Check another", FatigueRoute.START)),
        Facts(check.facts),
        Note(f"{_FEDERAL} {sources or act.policy[FatiguePolicy].sources.all}."),
    ]
    return Card("Fatigue check", parts)


@router.form(FatigueRoute.JUSTIFY)
class Justify(FormFlow):
    def __init__(self, act: Act, check_id: int) -> None:
        super().__init__(act)
        self.kept = act.get(FatigueCheck, check_id)
        actions.require_writer(act, self.kept)
        self.form = ask.justification_form(lambda answers: not self._signer(answers))

    def prefill(self) -> Values:
        act, kept = self.act, self.kept
        incident_id = kept.incident_id if kept.day else self._current_incident_id()
        return {
            ask.PERSON: kept.person_id if kept.day else act.actor_id,
            ask.NAME: None if kept.person_id else kept.name,
            ask.INCIDENT: incident_option(act.get(Incident, incident_id)) if incident_id else None,
            ask.DAY: kept.day or act.today(actions.zone_of(act, incident_id)),
            ask.WHY: kept.why,
            ask.MITIGATION: kept.mitigation,
        }

    def zone(self, answers: Answers) -> str:
        return actions.zone_of(self.act, self._incident_id(answers))

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return _verdict(self.kept) if ask.WHY in step.fields else []

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from inactive_among(self.act, [answers.get(ask.APPROVER)], ask.APPROVER)
        yield from actions.problems(self.act, self._written(answers), self._line(answers))

    def preview(self, answers: Answers) -> list[Part]:
        line = self._line(answers)
        if line.person_id == self.act.actor_id:
            return [Text(f"Sending signs it, as you are the {line.title.lower()}.")]
        name = self.act.name_of(line.person_id) if line.person_id else line.name
        return [Text(f"It goes to {name} to sign.")]

    def submit(self, answers: Answers) -> Go:
        request = actions.justify(self.act, self.kept, self._written(answers), self._line(answers))
        return Go(ApprovalRoute.CARD, request.id)

    def _current_incident_id(self) -> int | None:
        last = latest_of(self.act.session, self.act.actor_id)
        if last and last.first_day <= self.act.today(self.act.setup.zone) <= last.home_on:
            return last.incident_id
        return own.id if (own := own_incident(self.act)) else None

    def _incident_id(self, answers: Answers) -> int | None:
        picked = answers.get(ask.INCIDENT)
        incident_id = self.act.get(Incident, picked.value).id if picked else None
        if incident_id:
            access.require_member(self.act, incident_id)
        return incident_id

    def _written(self, answers: Answers) -> actions.Justification:
        person_id = answers.get(ask.PERSON)
        name = answers.get(ask.NAME) or self.act.name_of(person_id)
        said = answers[ask.DAY], answers[ask.WHY], answers[ask.MITIGATION]
        return actions.Justification(self._incident_id(answers), person_id, name, *said)

    def _signer(self, answers: Answers) -> Approver | None:
        worker = answers.get(ask.PERSON), answers.get(ask.NAME) or ""
        return actions.signer(self.act, self._incident_id(answers), *worker)

    def _line(self, answers: Answers) -> Approver:
        named = answers.get(ask.APPROVER), answers.get(ask.APPROVER_NAME) or ""
        return self._signer(answers) or Approver(actions.EITHER_SIGNER, *named)


def _verdict(check: FatigueCheck) -> list[Part]:
    return [
        part
        for level, heading in _HEADINGS.items()
        for part in titled_list(heading, [f.reason for f in check.findings if f.level == level])
    ]


_PDFS = former_routes(actions.JUSTIFICATION, file=FatigueRoute.PDF, tap=FatigueRoute.SEND_PDF)
WORKFLOW = Workflow([router, _PDFS], [FatiguePolicy], [actions.JUSTIFICATION])
