"""Keeping a check, and routing its written justification to whoever must sign it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from forms.documents.document import Document, Section
from forms.engine.wording import shorten, show_day
from storage.engine.approval import Approval, State, latest_for
from storage.engine.incident import Incident, Role
from storage.fatigue import FatigueCheck
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests
from workflows.engine.approval.kinds import ApprovalKind, Approver
from workflows.engine.approval.rights import same_person
from workflows.engine.refs import Link, link
from workflows.fatigue.policy import FatiguePolicy
from workflows.fatigue.routes import FatigueRoute
from workflows.fatigue.rules import Finding, Level

EITHER_SIGNER = "IC or agency administrator"
_SIGNERS = (Role.IC, Role.AGENCY_ADMINISTRATOR)


@dataclass(frozen=True)
class Justification:
    incident_id: int | None
    person_id: str | None
    name: str
    day: date
    why: str
    mitigation: str


def keep(act: Act, facts: Sequence[tuple[str, str]], findings: Sequence[Finding]) -> FatigueCheck:
    check = FatigueCheck(
        checker_id=act.actor_id,
        checked_at=act.now,
        facts=[list(fact) for fact in facts],
        findings=[[each.level, each.reason, each.source] for each in findings],
    )
    return act.add(check)


def findings_of(check: FatigueCheck) -> list[Finding]:
    return [Finding(Level(level), reason, source) for level, reason, source in check.findings]


def request_for(act: Act, check: FatigueCheck) -> Approval | None:
    return latest_for(act.session, JUSTIFICATION.name, check.id)


def may_write(act: Act, check: FatigueCheck) -> bool:
    """Whether a justification is called for, not yet signed, and the actor's to write."""
    request = request_for(act, check)
    needed = any(finding.level == Level.JUSTIFY for finding in findings_of(check))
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


def justify(act: Act, check: FatigueCheck, written: Justification, line: Approver) -> Approval:
    require_writer(act, check)
    access.require_member(act, written.incident_id)
    for key, value in vars(written).items():
        setattr(check, key, value)
    zone = act.get(Incident, written.incident_id).zone if written.incident_id else act.setup.zone
    act.audit(check, f"Wrote the work/rest justification for {written.name}")
    request = requests.submit(
        act,
        JUSTIFICATION,
        check.id,
        title=f"Work/rest justification: {shorten(written.name, 60)}, {show_day(written.day)}",
        lines=[line],
        due=act.now + timedelta(hours=act.policy[FatiguePolicy].sign_within_hours),
        zone=zone,
        incident_id=written.incident_id,
        summary=" ".join(f.reason for f in findings_of(check) if f.level == Level.JUSTIFY),
        grounds=written.why,
        parties=[written.person_id],
    )
    if line.person_id == act.actor_id:
        decisions.decide(act, request, State.APPROVED)
    return request


def document(act: Act, request: Approval) -> Document:
    check = act.get(FatigueCheck, request.about_id)
    *hours_and_limits, mitigation = _facts(act, request)
    sections = [
        *hours_and_limits,
        Section("Why it was needed", check.why),
        mitigation,
    ]
    sources = "; ".join(dict.fromkeys(finding.source for finding in findings_of(check)))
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
        Section(
            "Hours", facts=[("Where", place), *((label, value) for label, value in check.facts)]
        ),
        Section("Limits", "\n".join(finding.reason for finding in findings_of(check))),
        Section("Mitigation", check.mitigation),
    ]


def _refresh(act: Act, request: Approval) -> None:
    act.refresh(act.get(FatigueCheck, request.about_id))


def _links(act: Act, request: Approval) -> list[Link]:
    check = act.get(FatigueCheck, request.about_id)
    return [link("Revise", FatigueRoute.JUSTIFY, check.id)] if may_write(act, check) else []


JUSTIFICATION = ApprovalKind("fatigue", _facts, _refresh, _links, document=document, undo=_refresh)
