"""The fatigue check, its verdict, and the justification for the IC."""

from collections.abc import Iterator
from typing import Any

from bot.cards import Button, Buttons, Card, Facts, Go, Note, Part, Text
from bot.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.router import Attachment, FormFlow, Router
from forms import fatigue as ask
from forms.fields import Field, Here, Option
from forms.form import Answers, Problem, Step, Values
from forms.pdf import render
from forms.times import read_time
from storage.approval import Approval, State
from storage.assignment import latest_of
from storage.fatigue import FatigueCheck, checks_on
from storage.incident import Incident
from workflows import access, messages
from workflows.act import Act, Refused
from workflows.approval import rights, story
from workflows.approval.chasing import CARD
from workflows.approval.kinds import Line
from workflows.assignment.policy import AssignmentPolicy
from workflows.fatigue import actions, rules
from workflows.fatigue.actions import JUSTIFY, PDF
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.rules import Finding, Level

SHOW = "fatigue.show"
_HEADINGS = {
    Level.BROKEN: "⛔ Limit broken",
    Level.JUSTIFY: "✍️ Needs a written justification",
    Level.ADVICE: "⚠️ Take care",
}


def _may_check(act: Act) -> bool:
    return access.is_member(act) or access.is_named_anywhere(act)


router = Router()
router.menu("Fatigue check", "fatigue", word="fatigue", order=40, shown=_may_check)


@router.form("fatigue")
class Check(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        if not _may_check(act):
            access.require_member(act)
        self.policy = act.policy[FatiguePolicy]
        agencies = {key: each.name for key, each in act.policy[AssignmentPolicy].agencies.items()}
        self.form = ask.check_form(agencies, self.policy.home_period)

    def prefill(self) -> Values:
        last = latest_of(self.act.session, self.act.actor_id)
        return {ask.WHAT: "shift", ask.AGENCY: last and last.agency}

    def submit(self, answers: Answers) -> Go:
        _, *sections = self.form.sections(answers, Here(self.act.now, "UTC")).values()
        facts = [fact for section in sections for fact in section.facts]
        return Go(SHOW, actions.keep(self.act, facts, self._findings(answers)).id)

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


@router.screen(SHOW)
def show(act: Act, check_id: int) -> Card:
    check = act.get(FatigueCheck, check_id)
    access.require(act.actor_id == check.checker_id, "the person who made the check")
    findings, request = actions.findings_of(check), actions.request_for(act, check)
    unwritten = actions.may_write(act, check) and not request
    parts = [
        *(_verdict(findings) or [Text("✅ No limit is broken", strong=True)]),
        Facts([(label, value) for label, value in check.facts]),
        Text(story.standing(request) if request else ""),
        Buttons(
            Button("Write the justification", JUSTIFY, check.id, primary=True)
            if unwritten
            else None,
            Button("See the justification", CARD, request.id) if request else None,
            Button("Check another", "fatigue"),
        ),
        Note(
            "; ".join(dict.fromkeys(f.source for f in findings))
            or act.policy[FatiguePolicy].sources.all
        ),
    ]
    return Card("Fatigue check", parts)


@router.form(JUSTIFY)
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
        return _verdict(actions.findings_of(self.kept)) if ask.WHY in step.fields else []

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def check(self, answers: Answers) -> Iterator[Problem]:
        if answers[ask.DAY] > self.act.today(self.zone(answers)):
            yield Problem("That day has not come yet.", ask.DAY)
        if self._signer(answers):
            return
        approver = answers.get(ask.APPROVER)
        yield from inactive_among(self.act, filter(None, [approver]), ask.APPROVER)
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
        return Go(CARD, actions.justify(self.act, self.kept, written, self._line(answers)).id)

    def _incident(self, answers: Answers) -> Incident | None:
        if ask.INCIDENT not in answers:
            return None
        incident = self.act.get(Incident, answers[ask.INCIDENT].value)
        access.require_member(self.act, incident.id)
        return incident

    def _signer(self, answers: Answers) -> Line | None:
        incident = self._incident(answers)
        return actions.signer(self.act, incident.id if incident else None, answers.get(ask.PERSON))

    def _line(self, answers: Answers) -> Line:
        named = Line(
            actions.EITHER_SIGNER, answers.get(ask.APPROVER), answers.get(ask.APPROVER_NAME) or ""
        )
        return self._signer(answers) or named


@router.file(PDF)
def pdf(act: Act, request_id: int) -> Attachment:
    return _pdf(act, _signed(act, request_id))


@router.tap("fatigue.send-pdf")
def send_pdf(act: Act, request_id: int) -> str:
    messages.send_file(act, act.actor_id, PDF, _signed(act, request_id).id)
    return "The PDF is on its way to your messages."


@router.papers
def papers(act: Act, incident_id: int) -> Iterator[Attachment]:
    for check in act.session.exec(checks_on(incident_id)):
        request = actions.request_for(act, check)
        if request and request.state == State.APPROVED:
            yield _pdf(act, request)


def _signed(act: Act, request_id: int) -> Approval:
    request = act.get(Approval, request_id)
    rights.require_sight(act, request)
    if request.kind != actions.KIND.name or request.state != State.APPROVED:
        raise Refused("That is not a signed justification.")
    return request


def _pdf(act: Act, request: Approval) -> Attachment:
    name = f"work-rest-justification-{request.about_id}.pdf"
    return Attachment(name, render(actions.document(act, request)))


def _verdict(findings: list[Finding]) -> list[Part]:
    return [
        part
        for level, heading in _HEADINGS.items()
        if (reasons := [each.reason for each in findings if each.level == level])
        for part in (Text(heading, strong=True), Text("\n".join(reasons)))
    ]
