"""Keeping a check, and routing its written justification to whoever must sign it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from forms.documents.document import Document, Section
from forms.engine.form import Answers, Problem
from forms.engine.times import read_time
from forms.engine.wording import shorten, show_day
from forms.questions import fatigue as ask
from storage.engine.approval import Approval, State, latest_for
from storage.engine.incident import Incident, Role
from storage.fatigue import FatigueCheck, Finding, Level
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms, own_limits
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.approval.rights import same_person
from workflows.engine.refs import Link, link
from workflows.engine.refusing import enforce
from workflows.fatigue import rules
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute

EITHER_SIGNER = "IC or agency administrator"
_LIKELY_DAYS_AGO = 14
_SIGNERS = (Role.IC, Role.AGENCY_ADMINISTRATOR)


@dataclass(frozen=True)
class Justification:
    incident_id: int | None
    person_id: str | None
    name: str
    day: date
    why: str
    mitigation: str


def judge(act: Act, answers: Answers) -> list[Finding]:
    policy = act.policy[FatiguePolicy]
    if answers[ask.WHAT] == "home":
        agency = answers[ask.AGENCY]
        worked = answers[ask.days_worked(policy.home_period(agency))]
        found = rules.check_home(worked, agency, policy)
        terms = Terms(act.today(act.setup.zone), 1, agency=agency)
        if own := own_limits(terms, act.policy[AssignmentPolicy]):
            return [Finding(Level.ADVICE, f"{each.reason} {own}", each.source) for each in found]
        return found
    if answers[ask.WHAT] == "trip":
        leaves, arrives = read_time(answers[ask.LEAVES]), read_time(answers[ask.ARRIVES])
        homeward, excepted = answers[ask.HOMEWARD] == "home", bool(answers.get(ask.EXCEPTED))
        return rules.check_trip(rules.Trip(leaves, arrives, homeward, excepted), policy)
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
    return rules.check_shift(shift, policy)


def keep(act: Act, facts: list[tuple[str, str]], findings: list[Finding]) -> FatigueCheck:
    return act.add(
        FatigueCheck(checker_id=act.actor_id, checked_at=act.now, facts=facts, findings=findings)
    )


def request_for(act: Act, check: FatigueCheck) -> Approval | None:
    return latest_for(act.session, JUSTIFICATION.name, check.id)


def may_write(act: Act, check: FatigueCheck) -> bool:
    """Whether a justification is called for, not yet signed, and the actor's to write."""
    request = request_for(act, check)
    needed = any(finding.level == Level.JUSTIFY for finding in check.findings)
    signed = request is not None and request.state == State.APPROVED
    return needed and not signed and act.actor_id == check.checker_id


def require_writer(act: Act, check: FatigueCheck) -> None:
    access.require(act.actor_id == check.checker_id, "the person who made the check")
    if not may_write(act, check):
        raise Refused("This needs no justification, or already has a signed one.")


def signer(act: Act, incident_id: int | None, person_id: str | None, name: str) -> Approver | None:
    """The IC, or the agency administrator when the hours are the IC's own."""
    typed = Approver("", name=name)
    for role in _SIGNERS:
        holders = audience.members(act, [audience.role(incident_id, role)]) if incident_id else []
        others = [each for each in holders if not same_person(typed, each, act.name_of(each))]
        if others := [each for each in others if each != person_id]:
            return Approver(audience.ROLE_TITLES[role], others[0], role=role)
    return None


def problems(act: Act, written: Justification, line: Approver) -> Iterator[Problem]:
    ago = (act.today(zone_of(act, written.incident_id)) - written.day).days
    if ago < 0:
        yield Problem("That day hasn't come yet.", ask.DAY)
    elif ago > _LIKELY_DAYS_AGO:
        yield Problem(f"{show_day(written.day)} was {ago} days ago. Is that right?", warning=True)
    if not line.person_id and not line.name:
        yield Problem("Choose someone in Slack, or type a name.", ask.APPROVER_NAME)
    elif not line.role and line.person_id and line.person_id in (written.person_id, act.actor_id):
        yield Problem("Choose someone other than yourself and whoever worked it.", ask.APPROVER)


def zone_of(act: Act, incident_id: int | None) -> str:
    return act.get(Incident, incident_id).zone if incident_id else act.setup.zone


def justify(act: Act, check: FatigueCheck, written: Justification, line: Approver) -> Approval:
    require_writer(act, check)
    access.require_member(act, written.incident_id)
    enforce(problems(act, written, line))
    for key, value in vars(written).items():
        setattr(check, key, value)
    act.audit(check, f"Wrote the work/rest justification for {written.name}")
    request = requests.submit(
        act,
        JUSTIFICATION,
        check.id,
        title=f"Work/rest justification: {shorten(written.name, 60)}, {show_day(written.day)}",
        lines=[line],
        due=act.now + timedelta(hours=act.policy[FatiguePolicy].sign_within_hours),
        zone=zone_of(act, written.incident_id),
        incident_id=written.incident_id,
        summary=" ".join(f.reason for f in check.findings if f.level == Level.JUSTIFY),
        grounds=written.why,
        parties=[written.person_id],
    )
    decisions.consent_by_asking(act, request)
    return request


def document(act: Act, request: Approval) -> Document:
    check = act.get(FatigueCheck, request.about_id)
    *hours_and_limits, mitigation = _facts(act, request)
    sections = [
        *hours_and_limits,
        Section("Why it was needed", check.why),
        mitigation,
    ]
    sources = "; ".join(dict.fromkeys(finding.source for finding in check.findings))
    return Document(
        "Work/rest justification",
        f"{check.name}, {show_day(check.day, year=True) if check.day else ''}",
        sections,
        footer=f"For the finance section's daily records. Not an official form. Source: {sources}.",
    )


def _facts(act: Act, request: Approval) -> list[Section]:
    check = act.get(FatigueCheck, request.about_id)
    if request_for(act, check) is not request:
        return []
    place = act.get(Incident, check.incident_id).name if check.incident_id else "The home unit"
    return [
        Section("Hours", facts=[("Where", place), *check.facts]),
        Section("Limits", "\n".join(finding.reason for finding in check.findings)),
        Section("Mitigation", check.mitigation),
    ]


def _refresh(act: Act, request: Approval) -> None:
    act.refresh(act.get(FatigueCheck, request.about_id))


def _links(act: Act, request: Approval) -> list[Link]:
    check = act.get(FatigueCheck, request.about_id)
    return [link("Revise", FatigueRoute.JUSTIFY, check.id)] if may_write(act, check) else []


JUSTIFICATION = ApprovalKind("fatigue", _facts, _refresh, _links, document=document, undo=_refresh)
