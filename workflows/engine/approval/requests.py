"""Opening a request, and what those who manage it can do while it is open."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from forms.engine.addresses import Contact, is_address, read_contact
from forms.engine.wording import show_moment
from storage.engine.approval import (
    Approval,
    ApprovalLine,
    State,
    last_appointed,
    latest_for,
    lines_of,
    open_on,
)
from storage.engine.incident import Incident, Role
from workflows.engine import access, by_mail, jobs
from workflows.engine.act import Act, Refused
from workflows.engine.approval import chasing, rights, story, telling
from workflows.engine.approval.holders import with_usual_holders
from workflows.engine.approval.kinds import ApprovalKind, Approver, kind_of
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.routes import ApprovalRoute

_DIFFERENT = "Each approver must be a different person."
_MOST_WITHDRAWN_IN_AN_ACT = 5


def submit(
    act: Act,
    kind: ApprovalKind,
    about_id: int,
    *,
    title: str,
    lines: Sequence[Approver],
    due: datetime,
    zone: str,
    incident_id: int | None,
    summary: str = "",
    grounds: str = "",
    parties: Iterable[str | None] = (),
    together_with: Approval | None = None,
) -> Approval:
    """Fix the chain and ask its first line. An open request about the same record becomes void.

    The caller checks that the actor may ask. `summary` stands for the request in a list.
    """
    party_ids = [each for each in parties if each]
    lines = [_appointed(act, line, party_ids) for line in lines]
    lines = with_usual_holders(act, lines, party_ids)
    if fault := chain_fault(act, lines):
        raise Refused(fault[1])
    earlier = latest_for(act.session, kind.name, about_id)
    if earlier and earlier.is_open:
        void(act, earlier, f"{act.actor.name} changed the request")
        # The new card says so, to everyone whose turn comes again.
        earlier.told = earlier.state
    approval = act.add(
        Approval(
            kind=kind.name,
            about_id=about_id,
            incident_id=incident_id,
            title=title,
            summary=summary,
            grounds=grounds,
            requester_id=act.actor_id,
            party_ids=party_ids,
            opened_at=act.now,
            due_at=due,
            zone=zone,
        )
    )
    approval.batch_id = together_with.batch_id if together_with else approval.id
    for line in lines:
        act.add(ApprovalLine(approval_id=approval.id, **vars(_named(act, line))))
    act.audit(approval, f"Asked for approval: {title}")
    chasing.moved(act, approval, "")
    return approval


def chain_fault(act: Act, lines: Sequence[Approver]) -> tuple[int, str] | None:
    """The position of the first line that cannot stand, and why. Forms check this before submit."""
    named = [_named(act, line) for line in lines]
    for position, line in enumerate(named):
        if not line.name and rights.is_appointed(act, line):
            continue
        if not line.name:
            return position, f"Nobody is named as {line.title}."
        if fault := _address_fault(act, line):
            return position, fault
        for other in named[:position]:
            if rights.same_person(other, line.person_id, line.name):
                return position, (
                    f"{line.name} can't be both {other.title} and {line.title}. {_DIFFERENT}"
                )
    return None if lines else (0, "A request needs at least one approver.")


def void(act: Act, approval: Approval, why: str) -> None:
    """End an open request because what it is about has changed. Its kind is not told."""
    if approval.is_open:
        when = show_moment(act.now, approval.zone)
        end(act, approval, State.VOID, f"Ended {when}: {why}. Its approvals no longer count.")


def end(act: Act, approval: Approval, state: State, outcome: str) -> None:
    approval.state, approval.outcome, approval.closed_at = state, outcome, act.now
    act.audit(approval, f"{approval.title}: {outcome}")
    chasing.moved(act, approval, outcome)
    if state != State.VOID:
        kind_of(act, approval).ended(act, approval)


def withdraw_at_close_out(act: Act, incident: Incident) -> None:
    """Nothing is chased on a closed incident, so nothing may be left waiting there."""
    left = act.session.exec(open_on(incident.id).limit(_MOST_WITHDRAWN_IN_AN_ACT)).all()
    if len(left) == _MOST_WITHDRAWN_IN_AN_ACT:
        jobs.schedule(act, ApprovalRoute.WITHDRAW_REST, incident.id)
    for approval in left:
        if approval.is_open:
            when = show_moment(act.now, approval.zone)
            outcome = f"Withdrawn when {incident.name} was closed out, {when}."
            end(act, approval, State.WITHDRAWN, outcome)


def withdraw_rest(act: Act, incident_id: int) -> None:
    if (incident := act.get(Incident, incident_id)).closed_at:
        withdraw_at_close_out(act, incident)


def require_can_reroute(act: Act, approval: Approval) -> None:
    may = rights.may_manage(act, approval) or rights.reroutable(act, approval)
    access.require(may, rights.MANAGERS)
    if rights.is_party(act, approval):
        raise Refused("You cannot choose who decides on your own request. Ask a section chief.")


def withdraw(act: Act, approval: Approval) -> None:
    access.require(rights.may_manage(act, approval), rights.MANAGERS)
    if not approval.is_open:
        raise Refused(f"Nothing was changed. {approval.outcome}")
    when = show_moment(act.now, approval.zone)
    approval.withdrawn_by = act.actor_id
    end(act, approval, State.WITHDRAWN, f"Withdrawn by {act.actor.name}, {when}.")


def nudge(act: Act, approvals: Sequence[Approval]) -> list[str]:
    """Send each holder one fresh card, and return their names."""
    wait = timedelta(minutes=act.policy[ApprovalPolicy].nudge_minutes)
    by_holder: dict[str, list[Approval]] = {}
    why_not = ""
    for approval in approvals:
        access.require(rights.may_manage(act, approval), rights.MANAGERS)
        line = rights.current(approval, lines_of(act.session, approval))
        if not line:
            why_not = approval.outcome
        elif not (line.person_id and rights.reachable(act, line)):
            why_not = story.out_of_reach(act, line)
        elif line.nudged_at and act.now < line.nudged_at + wait:
            again = show_moment(line.nudged_at + wait, approval.zone)
            why_not = f"{line.name} has just been nudged. Try again from {again}, or phone."
        elif line.person_id != act.actor_id:
            line.nudged_at = line.asked_at = act.now
            by_holder.setdefault(line.person_id, []).append(approval)
            act.audit(approval, f"Nudged {story.who(line)}")
    if not by_holder:
        raise Refused(why_not or "It is waiting on you.")
    for person_id, theirs in by_holder.items():
        telling.send_cards(
            act, person_id, theirs, f"{act.actor.name} is waiting for your decision."
        )
    return [act.name_of(person_id) for person_id in by_holder]


def reroute(act: Act, line: ApprovalLine, person_id: str | None, name: str) -> None:
    """Give a line that is not yet decided to someone else. Its holder is told."""
    approval = act.get(Approval, line.approval_id)
    require_can_reroute(act, approval)
    if approval.state != State.WAITING or line.decision:
        raise Refused(f"That has already been answered. {story.status(approval)}")
    appointed = rights.is_appointed(act, line)
    access.require(appointed or rights.may_manage(act, approval), rights.MANAGERS)
    if not access.is_coordinator(act):
        chosen = act.on_behalf_of(person_id or "")
        if line.role and not access.holds(chosen, approval.incident_id, Role(line.role)):
            raise Refused(f"Only a coordinator can give this to someone who is not {line.title}.")
    themselves = rights.same_person(Approver("", act.actor_id, act.actor.name), person_id, name)
    if themselves and not (appointed and rights.appoints(act)):
        raise Refused("You cannot reroute a request to yourself.")
    former = line.person_id if line.asked_at and rights.reachable(act, line) else None
    how = f"rerouted from {line.name}" if line.name else "named"
    hand_over(act, approval, line, person_id, name, f"{how} by {act.actor.name}")
    chasing.moved(act, approval, f"Rerouted to {line.name}")
    if former and former != act.actor_id:
        telling.send_cards(act, former, [approval], f"{act.actor.name} gave this to {line.name}.")


def name_alike(act: Act, approval: Approval, named: ApprovalLine) -> None:
    """Give the holder of `named` the same line of this request, if nobody holds that yet."""
    for alike in rights.reroutable(act, approval):
        if alike.title == named.title and not alike.name:
            # Where they can't hold it, it stays open and its card says so.
            with suppress(Refused), act.session.begin_nested():
                reroute(act, alike, named.person_id, named.name)


def hand_over(
    act: Act, approval: Approval, line: ApprovalLine, person_id: str | None, name: str, how: str
) -> None:
    """The one way that a line changes hands, so that its limits hold for every cause."""
    holder = _named(act, Approver(line.title, person_id, name))
    person_id, name = holder.person_id, holder.name
    if line.private:
        raise Refused(f"Only {line.name} can answer this. It cannot be passed to someone else.")
    if not rights.may_pass(act, approval, line):
        raise Refused(f"Only a coordinator or admin can name who answers for {line.title}.")
    if not name:
        raise Refused("Choose someone in Slack, or type a name.")
    if fault := _address_fault(act, holder):
        raise Refused(fault)
    if person_id and not act.person(person_id).active:
        raise Refused(f"{name} is a deactivated account or a bot.")
    if rights.same_person(line, person_id, name) and person_id == line.person_id:
        raise Refused(f"{name} already has it. Choose someone else.")
    parties = [Approver("", each, act.name_of(each)) for each in approval.party_ids]
    if any(rights.same_person(party, person_id, name) for party in parties):
        raise Refused(f"This request is about {name}, who cannot stand in for an approver.")
    for other in lines_of(act.session, approval):
        if other.id != line.id and rights.has_held(other, person_id, name):
            raise Refused(f"{name} is on this request as {other.title}. {_DIFFERENT}")
    telling.let_go(act, approval, line)
    line.pass_to(person_id, name, how, act.actor_id)
    act.audit(approval, f"{approval.title}: {line.title} is now {story.holder(line)}, {how}")


def _appointed(act: Act, line: Approver, party_ids: Sequence[str]) -> Approver:
    """An appointed line keeps its holder only if a coordinator chose them, now or last time."""
    if not rights.is_appointed(act, line):
        return line
    line = replace(_named(act, line), appointed=True)
    gains = any(rights.same_person(line, each, act.name_of(each)) for each in party_ids)
    chosen = rights.appoints(act) and act.actor_id not in party_ids
    coordinates = line.person_id and rights.appoints(act.on_behalf_of(line.person_id))
    known = last_appointed(act.session, line.title)
    as_before = known and (known.person_id, known.name) == (line.person_id, line.name)
    stands = (chosen or coordinates or as_before) and not gains
    return line if stands else replace(line, person_id=None, name="")


def _named(act: Act, line: Approver) -> Approver:
    if line.person_id and not is_address(line.person_id):
        return replace(line, name=act.name_of(line.person_id))
    name, address = read_contact(line.name or line.person_id or "")
    return replace(line, person_id=line.person_id or address or None, name=name)


def _address_fault(act: Act, line: Approver) -> str:
    in_slack = line.person_id and not is_address(line.person_id)
    return "" if in_slack else by_mail.fault(act, Contact(line.name, line.person_id or ""))
