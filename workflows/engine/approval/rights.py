"""Whose turn it is, and who may see, manage or record a request."""

import re
from collections.abc import Sequence

from sqlmodel import col, select

from forms.engine.addresses import is_address, read_contact, same_mailbox
from forms.tables import fold
from storage.engine.approval import Approval, ApprovalLine, State, lines_of
from storage.engine.base import matching
from storage.engine.incident import Role
from storage.engine.people import Person
from workflows.engine import access, audience, by_mail
from workflows.engine.act import Act
from workflows.engine.approval.kinds import Approver, kind_of
from workflows.engine.approval.policy import ApprovalPolicy

MANAGERS = "the requester, a section chief, the IC or a coordinator"


def current(approval: Approval, lines: Sequence[ApprovalLine]) -> ApprovalLine | None:
    undecided = (line for line in lines if line.decision is None)
    return next(undecided, None) if approval.state == State.WAITING else None


def reachable(act: Act, line: ApprovalLine) -> bool:
    """Whether its holder can be asked, and can give the answer themselves."""
    if is_address(line.person_id):
        return is_mailed(act, line) and may_answer_by_link(act, line)
    return bool(line.person_id) and act.person(line.person_id or "").active


def is_mailed(act: Act, line: ApprovalLine) -> bool:
    return is_address(line.person_id) and by_mail.is_mailed(act, line.person_id or "")


def may_answer_by_link(act: Act, line: ApprovalLine) -> bool:
    """Only at an address that we can tell from those of the people who ask or gain."""
    approval, address = act.get(Approval, line.approval_id), line.person_id or ""
    for person in map(act.person, (approval.requester_id, *approval.party_ids)):
        if not person.email or same_person(line, person.email.lower(), person.name):
            return False
    if line.role and not line.passed_by:
        # Nor may just anyone say who holds a role that the incident has not filled.
        asker = act.on_behalf_of(approval.requester_id)
        leads = access.runs(asker, approval.incident_id, Role.SECTION_CHIEF)
        if not leads or asker.actor_id in approval.party_ids:
            return False
    return bool(act.public_url) and by_mail.is_allowed(act, address)


def same_person(one: Approver | ApprovalLine, person_id: str | None, name: str) -> bool:
    """By account where both have one, else by address or by name, in any order of its words."""
    first, second = read_contact(one.name), read_contact(name)
    ids = (one.person_id or first.address, person_id or second.address)
    if all(ids) and not any(map(is_address, ids)):
        return ids[0] == ids[1]
    if all(map(is_address, ids)) and same_mailbox(*ids):
        return True
    return _words(first.name) == _words(second.name)


def account_named(act: Act, name: str) -> Person | None:
    """The one active account whose name has every word typed, if there is just one."""
    longest = max(re.findall(r"\w+", name), key=len, default="")
    query = matching(select(Person).where(col(Person.active)), longest, Person.name)
    similar = act.session.exec(query).all() if longest else []
    found = [each for each in similar if _words(name) == _words(each.name)]
    found = found or [each for each in similar if set(_words(name)) <= set(_words(each.name))]
    return found[0] if len(found) == 1 else None


def _words(name: str) -> list[str]:
    return sorted(filter(None, map(fold, name.replace(",", " ").split()))) or [name]


def has_held(line: ApprovalLine, person_id: str | None, name: str) -> bool:
    earlier = [Approver(line.title, each.person_id, each.name) for each in line.former_holders]
    return same_person(line, person_id, name) or any(
        same_person(each, person_id, name) for each in earlier
    )


def is_appointed(act: Act, line: Approver | ApprovalLine) -> bool:
    """By its title too, so that no kind and no unit's policy can forget to say so."""
    bodies = act.policy[ApprovalPolicy].appointed
    return line.appointed or any(
        re.search(rf"\b{re.escape(body)}\b", line.title, re.IGNORECASE) for body in bodies
    )


def appoints(act: Act) -> bool:
    return access.is_coordinator(act) or access.is_admin(act)


def may_pass(act: Act, approval: Approval, line: ApprovalLine) -> bool:
    """Whether the line is one that the actor could give to someone else."""
    if line.private or line.decision:
        return False
    return not is_appointed(act, line) or (appoints(act) and not is_party(act, approval))


def reroutable(act: Act, approval: Approval) -> list[ApprovalLine]:
    """The lines that the actor may give to someone else now."""
    if approval.state != State.WAITING or is_party(act, approval):
        return []
    manages = may_manage(act, approval)
    return [
        line
        for line in lines_of(act.session, approval)
        if may_pass(act, approval, line) and (manages or is_appointed(act, line))
    ]


def is_party(act: Act, approval: Approval) -> bool:
    """Whether it is about the actor, who may be on it by name alone."""
    own = (line for line in lines_of(act.session, approval) if line.private)
    return act.actor_id in approval.party_ids or any(
        same_person(line, act.actor_id, act.actor.name) for line in own
    )


def named_on(act: Act, approval: Approval) -> list[str]:
    """Every Slack account and address that has had a part in the request."""
    named: list[str | None] = [approval.requester_id, *approval.party_ids]
    for line in lines_of(act.session, approval):
        named += [
            line.person_id,
            line.recorded_by,
            # A line often leaves an address because it was the wrong one.
            *(each.person_id for each in line.former_holders if not is_address(each.person_id)),
        ]
    return list(dict.fromkeys(filter(None, named)))


def may_manage(act: Act, approval: Approval) -> bool:
    """Nudge, reroute, withdraw or cancel."""
    own = act.actor.active and act.actor_id == approval.requester_id
    return own or access.runs(act, approval.incident_id, Role.SECTION_CHIEF)


def may_record(act: Act, approval: Approval) -> bool:
    """Enter a decision that was given outside Slack."""
    line = current(approval, lines_of(act.session, approval))
    if line and is_appointed(act, line):
        entitled = appoints(act)
    else:
        entitled = access.runs(act, approval.incident_id, Role.SECTION_CHIEF)
    return entitled and not is_party(act, approval) and not is_named_for_turn(act, approval)


def is_named_for_turn(act: Act, approval: Approval) -> bool:
    """Whether the line that waits has no account, and was typed with the actor's own name."""
    line = current(approval, lines_of(act.session, approval))
    typed = line and (not line.person_id or is_address(line.person_id))
    return bool(line and typed and same_person(line, None, act.actor.name))


def may_see(act: Act, approval: Approval) -> bool:
    if not (act.actor_id and act.actor.active):
        return False
    return (
        act.actor_id in named_on(act, approval)
        or access.runs(act, approval.incident_id, Role.SECTION_CHIEF, Role.AGENCY_ADMINISTRATOR)
        or kind_of(act, approval).may_see(act, approval)
        or act.actor_id in copied(act, approval)
        or (appoints(act) and any(is_appointed(act, x) for x in lines_of(act.session, approval)))
    )


def copied(act: Act, approval: Approval) -> list[str]:
    """The people who are only told. A channel is not among them: it could not open the card."""
    told = audience.members(act, kind_of(act, approval).copy_to(act, approval))
    return [each for each in told if not audience.is_channel(each)]


def require_sight(act: Act, approval: Approval) -> None:
    access.require(may_see(act, approval), "the people on this request, or those who run it,")


def who_acts(act: Act, approval: Approval, line: ApprovalLine) -> list[str]:
    """The holder or, if they can't answer themselves, the nearest people who can record it too."""
    if line.person_id and reachable(act, line):
        return [line.person_id]
    mailed = [line.person_id] if line.person_id and is_mailed(act, line) else []
    if may_record(act.on_behalf_of(approval.requester_id), approval):
        return [approval.requester_id, *mailed]
    return [*(recorders(act, approval) or [approval.requester_id]), *mailed]


def recorders(act: Act, approval: Approval) -> list[str]:
    """The nearest group in which anyone could record the answer that is awaited."""
    groups = [audience.COORDINATORS, audience.ALL_COORDINATORS, audience.ADMINS]
    if approval.incident_id:
        groups[:0] = [audience.role(approval.incident_id, r) for r in (Role.SECTION_CHIEF, Role.IC)]
    for group in groups:
        people = [each for each in audience.members(act, [group]) if each != approval.holder_id]
        if able := [each for each in people if may_record(act.on_behalf_of(each), approval)]:
            return able
    return []
