"""Taking back a decision, a delegation or a withdrawal, and canceling what was approved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from forms.engine.wording import show_moment
from storage.engine.approval import Approval, ApprovalLine, State, latest_for, lines_of
from storage.engine.incident import Incident
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.engine.approval import chasing, requests, rights, story, telling
from workflows.engine.approval.kinds import kind_of


class Undo(StrEnum):
    """A button names which, so that a second tap cannot take back something earlier."""

    DECISION = "decision"
    HAND_OVER = "hand-over"
    WITHDRAWAL = "withdrawal"


def undoable(act: Act, approval: Approval) -> tuple[Undo, ApprovalLine | None] | None:
    """The actor's latest action on the request that still holds, and the line it was on."""
    if approval.state == State.WITHDRAWN:
        theirs = act.actor_id and act.actor_id == approval.withdrawn_by
        return (Undo.WITHDRAWAL, None) if theirs else None
    lines = lines_of(act.session, approval)
    for line in reversed(lines):
        # Once it has been refused, only the refusal can be taken back.
        holds = approval.state in (State.WAITING, line.decision)
        if line.decision and holds and act.actor_id in (line.person_id, line.recorded_by):
            return Undo.DECISION, line
        if not line.decision and holds and act.actor_id == line.passed_by:
            return Undo.HAND_OVER, line
    return None


def obstacle(act: Act, approval: Approval, *, canceling: bool = False) -> str:
    """Why its ending can't be taken back, or nothing."""
    kind = kind_of(act, approval)
    if approval.state == State.WAITING:
        return ""
    latest = latest_for(act.session, approval.kind, approval.about_id) or approval
    came_to_nothing = not latest.is_open and latest.state != State.APPROVED
    if latest is not approval and not (canceling and came_to_nothing):
        return "A newer request has replaced this one."
    if approval.incident_id and (incident := act.get(Incident, approval.incident_id)).closed_at:
        return f"{incident.name} is closed. Reopen it first."
    if not kind.undo:
        return "This is final. Make a new request instead."
    return kind.undo_obstacle(act, approval)


@dataclass
class Undone:
    """What has been undone so far, so that people hear of it all in one message."""

    ids: list[str] = field(default_factory=list)
    told: str = ""
    had_ended: bool = False

    def add(self, act: Act, approval: Approval, what: str) -> None:
        had_ended = not approval.is_open
        told = _undo(act, approval, what)
        if self.told not in ("", told):
            did = "undid these answers" if what == Undo.DECISION else "took these back"
            told = f"{act.actor.name} {did}."
        self.ids.append(str(approval.id))
        self.told, self.had_ended = told, self.had_ended or had_ended

    def tell(self, act: Act) -> None:
        approvals = [act.get(Approval, each) for each in self.ids]
        waiting = [each for each in approvals if each.state == State.WAITING]
        telling.tell_all(act, waiting, self.told, copies=self.had_ended)
        for approval in waiting:
            # Those further on are asked afresh when their turn comes again.
            for line in [x for x in lines_of(act.session, approval) if not x.decision][1:]:
                line.asked_at = None


def undo(act: Act, approvals: Sequence[Approval], what: str) -> None:
    undone = Undone()
    for approval in approvals:
        undone.add(act, approval, what)
    undone.tell(act)


def _undo(act: Act, approval: Approval, what: str) -> str:
    found = undoable(act, approval)
    if not found or found[0] != what:
        raise Refused(f"You have nothing to undo here. {story.status(approval)}")
    if why_not := obstacle(act, approval):
        raise Refused(why_not)
    line, name, action = found[1], act.actor.name, story.action(act, approval, found[1])
    _reopen(act, approval)
    if not line:
        told = f"{name} undid the {action}."
    elif what == Undo.HAND_OVER:
        told = f"{name} took this back from {line.name}."
        telling.let_go(act, approval, line)
        _give_back(act, line)
    else:
        told = f"{name} undid {line.name}'s answer. It no longer counts."
        if act.actor_id == line.person_id:
            told = f"{name} undid their answer. It no longer counts."
        _clear(act, line)
    act.audit(approval, f"{approval.title}: {told}")
    _resume(act, approval, told)
    return told


def may_cancel(act: Act, approval: Approval) -> bool:
    approved = approval.state == State.APPROVED
    return (
        approved
        and rights.may_manage(act, approval)
        and not obstacle(act, approval, canceling=True)
    )


def cancel(act: Act, approval: Approval, reason: str) -> None:
    """Withdraw a request that was approved. Its approvals are kept, in case that is undone."""
    require_can_cancel(act, approval)
    _reopen(act, approval)
    when = show_moment(act.now, approval.zone)
    approval.withdrawn_by = act.actor_id
    requests.end(act, approval, State.WITHDRAWN, f"Canceled by {act.actor.name}, {when}: {reason}")


def require_can_cancel(act: Act, approval: Approval) -> None:
    access.require(rights.may_manage(act, approval), rights.MANAGERS)
    if approval.state != State.APPROVED:
        raise Refused(f"Only an approved request can be canceled. {story.status(approval)}")
    if why_not := obstacle(act, approval, canceling=True):
        raise Refused(why_not)


def _reopen(act: Act, approval: Approval) -> None:
    if approval.state != State.WAITING and (take_back := kind_of(act, approval).undo):
        take_back(act, approval)
    approval.state, approval.outcome = State.WAITING, ""
    approval.closed_at = approval.withdrawn_by = None
    approval.times_undone += 1


def _resume(act: Act, approval: Approval, why: str) -> None:
    """Back to where the decisions that remain leave it."""
    lines = lines_of(act.session, approval)
    approval.told = State.WAITING
    if sent_back := next((x for x in lines if x.decision == State.CHANGE_ASKED), None):
        requests.end(act, approval, State.CHANGE_ASKED, story.decided(approval, sent_back))
    elif turn := rights.current(approval, lines):
        for line in lines:
            if not line.decision:
                line.reached_at = None
        # Those who took part hear of it now, and need no second card that asks.
        turn.asked_at = act.now if turn.person_id and rights.reachable(act, turn) else None
        chasing.moved(act, approval, why)
    elif blocked := kind_of(act, approval).obstacle(act, approval):
        raise Refused(f"It can't be approved again. {blocked}")
    else:
        requests.end(act, approval, State.APPROVED, f"Approved. {why}")


def _clear(act: Act, line: ApprovalLine) -> None:
    # An answer given by a stand-in passed the line to them, and its turn never came to them.
    if line.recorded_by and line.passed_by == line.recorded_by and not line.reached_at:
        _give_back(act, line)
    line.decision = line.manner = line.given_at = line.recorded_by = line.recorded_at = None
    line.note = ""


def _give_back(act: Act, line: ApprovalLine) -> None:
    former = line.former_holders[-1]
    line.pass_to(former.person_id or None, former.name, f"taken back by {act.actor.name}", None)
