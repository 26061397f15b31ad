"""The fatigue check, and the written justification."""

from collections.abc import Iterator
from typing import Any

from bot.flows.fatigue.cards import verdict_parts
from bot.ui.cards import Go, Part, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Here, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.times import read_time
from forms.questions import fatigue as ask
from storage.assignment import latest_of
from storage.engine.incident import Incident
from storage.fatigue import FatigueCheck
from workflows.assignment.policy import AssignmentPolicy
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval.kinds import Approver
from workflows.engine.routes import ApprovalRoute
from workflows.fatigue import actions, rules
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute
from workflows.fatigue.rules import Finding

router = Router()


@router.form(FatigueRoute.START)
class Check(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        access.require_part(act)
        self.policy = act.policy[FatiguePolicy]
        agencies = {key: each.name for key, each in act.policy[AssignmentPolicy].agencies.items()}
        self.form = ask.check_form(agencies, self.policy.home_period)

    def prefill(self) -> Values:
        last = latest_of(self.act.session, self.act.actor_id)
        return {ask.WHAT: "shift", ask.AGENCY: last and last.agency}

    def submit(self, answers: Answers) -> Go:
        _, *sections = self.form.sections(answers, Here(self.act.now, "UTC")).values()
        facts = [fact for section in sections for fact in section.facts]
        return Go(FatigueRoute.SHOW, actions.keep(self.act, facts, self._findings(answers)).id)

    def _findings(self, answers: Answers) -> list[Finding]:
        if answers[ask.WHAT] == "home":
            agency = answers[ask.AGENCY]
            worked = answers[ask.days_worked(self.policy.home_period(agency))]
            return rules.check_home(worked, agency, self.policy)
        if answers[ask.WHAT] == "trip":
            trip = rules.Trip(
                read_time(answers[ask.LEAVES]),
                read_time(answers[ask.ARRIVES]),
                homeward=answers[ask.HOMEWARD] == "home",
                excepted=bool(answers.get(ask.EXCEPTED)),
            )
            return rules.check_trip(trip, self.policy)
        also = answers.get(ask.ALSO) or []
        shift = rules.Shift(
            answers[ask.WORK],
            answers.get(ask.TRAVEL) or 0,
            answers[ask.REST],
            answers.get(ask.DRIVING) or 0,
            answers.get(ask.OFF_BEFORE),
            day_before_short="short" in also,
            pilot="pilot" in also,
        )
        return rules.check_shift(shift, self.policy)


@router.form(FatigueRoute.JUSTIFY)
class Justify(FormFlow):
    def __init__(self, act: Act, check_id: int) -> None:
        super().__init__(act)
        self.kept = act.get(FatigueCheck, check_id)
        actions.require_writer(act, self.kept)
        self.form = ask.justification_form(lambda answers: not self._signer(answers))

    def prefill(self) -> Values:
        act, kept = self.act, self.kept
        if kept.day:
            incident = act.get(Incident, kept.incident_id) if kept.incident_id else None
        else:
            last = latest_of(act.session, act.actor_id)
            away = last and last.first_day <= act.today(act.setup.zone) <= last.home_on
            incident = act.get(Incident, last.incident_id) if last and away else own_incident(act)
        return {
            ask.PERSON: kept.person_id if kept.day else act.actor_id,
            ask.NAME: None if kept.person_id else kept.name,
            ask.INCIDENT: incident and incident_option(incident),
            ask.DAY: kept.day or act.today(incident.zone if incident else act.setup.zone),
            ask.WHY: kept.why,
            ask.MITIGATION: kept.mitigation,
        }

    def zone(self, answers: Answers) -> str:
        incident = self._incident(answers)
        return incident.zone if incident else self.act.setup.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return verdict_parts(actions.findings_of(self.kept)) if ask.WHY in step.fields else []

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        if answers[ask.DAY] > self.act.today(self.zone(answers)):
            yield Problem("That day has not come yet.", ask.DAY)
        if self._signer(answers):
            return
        approver = answers.get(ask.APPROVER)
        yield from inactive_among(self.act, [approver], ask.APPROVER)
        if not approver and ask.APPROVER_NAME not in answers:
            yield Problem("Choose someone in Slack, or type a name.", ask.APPROVER_NAME)
        elif approver and approver in (answers.get(ask.PERSON), self.act.actor_id):
            yield Problem("Choose someone other than yourself and whoever worked it.", ask.APPROVER)

    def preview(self, answers: Answers) -> list[Part]:
        line = self._line(answers)
        if line.person_id == self.act.actor_id:
            return [Text(f"Sending signs it, as you are the {line.title.lower()}.")]
        name = self.act.name_of(line.person_id) if line.person_id else line.name
        return [Text(f"It goes to {name} to sign.")]

    def submit(self, answers: Answers) -> Go:
        incident, person_id = self._incident(answers), answers.get(ask.PERSON)
        written = actions.Justification(
            incident.id if incident else None,
            person_id,
            answers.get(ask.NAME) or self.act.name_of(person_id),
            answers[ask.DAY],
            answers[ask.WHY],
            answers[ask.MITIGATION],
        )
        return Go(
            ApprovalRoute.CARD,
            actions.justify(self.act, self.kept, written, self._line(answers)).id,
        )

    def _incident(self, answers: Answers) -> Incident | None:
        if ask.INCIDENT not in answers:
            return None
        incident = self.act.get(Incident, answers[ask.INCIDENT].value)
        access.require_member(self.act, incident.id)
        return incident

    def _signer(self, answers: Answers) -> Approver | None:
        incident = self._incident(answers)
        worker = answers.get(ask.PERSON), answers.get(ask.NAME) or ""
        return actions.signer(self.act, incident.id if incident else None, *worker)

    def _line(self, answers: Answers) -> Approver:
        named = Approver(
            actions.EITHER_SIGNER, answers.get(ask.APPROVER), answers.get(ask.APPROVER_NAME) or ""
        )
        return self._signer(answers) or named
