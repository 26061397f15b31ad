"""Deciding a line: by its holder, in Slack or by a link, or on record by someone who heard it.

Acts take turns, so of two decisions made at once the second finds the line decided and is refused.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from forms.engine.addresses import is_address
from forms.engine.wording import show_moment
from storage.engine.approval import (
    Approval,
    ApprovalLine,
    Manner,
    State,
    lines_of,
    replaces_another,
)
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.approval import chasing, requests, rights, story, telling
from workflows.engine.approval.kinds import Approver, kind_of
from workflows.engine.deadlines import actions as deadlines

WRITTEN = (Manner.EMAIL, Manner.PAPER)


@dataclass(frozen=True)
class Heard:
    """A decision given outside Slack."""

    decision: State
    # Empty for the line's own holder.
    given_by: str
    given_at: datetime
    manner: Manner
    note: str = ""


def own_turn(act: Act, approval: Approval) -> ApprovalLine:
    """The actor's line if it is their turn. Otherwise they are told what has happened since."""
    rights.require_sight(act, approval)
    lines = lines_of(act.session, approval)
    line = rights.current(approval, lines)
    if line and line.person_id == act.actor_id:
        return line
    mine = next((each for each in lines if each.person_id == act.actor_id), None)
    if not line:
        why = "This was already closed."
    elif not mine:
        why = "This is not yours to decide."
    else:
        why = f"You already {story.verb(mine)}." if mine.decision else "It is not your turn yet."
    raise Refused(f"{why} {story.status(approval)}")


def decide(act: Act, approval: Approval, decision: State, note: str = "") -> None:
    line = own_turn(act, approval)
    _check(act, approval, line, decision, note)
    manner = Manner.LINK if is_address(act.actor_id) else Manner.SLACK
    _settle(act, approval, line, Heard(decision, line.name, act.now, manner, note))


def consent_by_asking(act: Act, approval: Approval) -> None:
    """Someone who makes a request need not then be asked for their own approval of it."""
    line = rights.current(approval, lines_of(act.session, approval))
    if line and line.person_id == act.actor_id and not line.in_writing:
        decide(act, approval, State.APPROVED)


def delegate(act: Act, approval: Approval, person_id: str) -> None:
    line = own_turn(act, approval)
    requests.hand_over(act, approval, line, person_id, "", f"delegated by {line.name}")
    chasing.moved(act, approval, f"Delegated to {line.name}")


def recordable(act: Act, line: ApprovalLine) -> Approval:
    """The line's request, if the actor may record a decision on that line now."""
    approval = act.get(Approval, line.approval_id)
    if rights.is_party(act, approval):
        raise Refused("Nobody records a decision on their own request. Ask a section chief.")
    if rights.is_named_for_turn(act, approval):
        raise Refused("That approver has your name, so someone else must record the answer.")
    who = "a section chief, the IC or a coordinator"
    if rights.is_appointed(act, line):
        who = "a coordinator or admin"
    access.require(rights.may_record(act, approval), who)
    if rights.current(approval, lines_of(act.session, approval)) is not line:
        raise Refused(f"It is not the turn of {story.who(line)}. {story.status(approval)}")
    if line.person_id == act.actor_id:
        raise Refused("This is yours to answer. Use the buttons on its card.")
    return approval


def time_fault(act: Act, approval: Approval, given_at: datetime) -> str:
    if given_at > act.now:
        return "That is in the future."
    changed = approval.opened_at.replace(second=0, microsecond=0)
    if given_at < changed and replaces_another(act.session, approval):
        when = show_moment(changed, approval.zone)
        return f"The request was changed {when}, so an answer from before then does not count."
    return ""


def record(act: Act, lines: Sequence[ApprovalLine], heard: Heard) -> None:
    held = [(line.person_id, line) for line in lines]
    for line in lines:
        record_one(act, line, heard)
    tell_spoken_for(act, held)


def tell_spoken_for(act: Act, held: Sequence[tuple[str | None, ApprovalLine]]) -> None:
    """Whoever held each line is told, so that they can object if it is wrong."""
    spoken_for: dict[tuple[str, str], list[Approval]] = defaultdict(list)
    for holder, line in held:
        if holder and act.person(holder).active:
            approval = act.get(Approval, line.approval_id)
            spoken_for[holder, f"{line.name} {story.verb(line)}"].append(approval)
    for (holder, what), approvals in spoken_for.items():
        note = f"{act.actor.name} recorded that {what}. Tell them at once if that is wrong."
        telling.send_cards(act, holder, approvals, note)


def heard_on(line: ApprovalLine) -> Heard | None:
    if not (line.decision and line.given_at and line.manner):
        return None
    return Heard(State(line.decision), line.name, line.given_at, Manner(line.manner), line.note)


def record_one(act: Act, line: ApprovalLine, heard: Heard) -> None:
    approval = recordable(act, line)
    if fault := time_fault(act, approval, heard.given_at):
        raise Refused(fault)
    if line.in_writing and heard.decision == State.APPROVED and heard.manner not in WRITTEN:
        raise Refused("This approval must be in writing: by email or on signed paper.")
    _check(act, approval, line, heard.decision, heard.note)
    if heard.given_by and not rights.same_person(line, None, heard.given_by):
        if rights.same_person(Approver("", name=act.actor.name), None, heard.given_by):
            raise Refused("You cannot record yourself as the one who decided.")
        how = f"acting for {line.name}" if line.name else f"named by {act.actor.name}"
        requests.hand_over(act, approval, line, None, heard.given_by, how)
    if not line.name:
        raise Refused(f"Say who answered for {line.title}.")
    line.recorded_by, line.recorded_at = act.actor_id, act.now
    _settle(act, approval, line, heard)


def needs_reason(line: ApprovalLine, decision: State) -> bool:
    if decision == State.APPROVED:
        return line.in_writing
    return decision == State.CHANGE_ASKED or not line.private


def _check(act: Act, approval: Approval, line: ApprovalLine, decision: State, note: str) -> None:
    if decision == State.APPROVED and (obstacle := kind_of(act, approval).obstacle(act, approval)):
        raise Refused(f"This cannot be approved as it stands. {obstacle}")
    if needs_reason(line, decision) and not note.strip():
        raise Refused("This decision needs its reason in writing.")


def _settle(act: Act, approval: Approval, line: ApprovalLine, heard: Heard) -> None:
    line.decision, line.note = heard.decision, heard.note.strip()
    line.manner, line.given_at = heard.manner, heard.given_at
    done = story.decided(approval, line)
    deadlines.settle(act, approval, chasing.deadline_name(approval, line), done)
    if heard.decision != State.APPROVED:
        requests.end(act, approval, heard.decision, done)
    elif rights.current(approval, lines_of(act.session, approval)):
        act.audit(approval, f"{approval.title}: {done}")
        chasing.moved(act, approval, done)
    else:
        requests.end(act, approval, State.APPROVED, f"Approved by all. {done}")
