"""Keeping a request moving: whose turn it is, and who is reminded when."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from sqlmodel import col

from storage.engine.approval import Approval, ApprovalLine, State, lines_of, waiting, waiting_on
from storage.engine.incident import Role
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.approval import rights, story, telling
from workflows.engine.approval.kinds import kind_of
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.refs import link
from workflows.engine.routes import ApprovalRoute, UpkeepRoute

_REPLANNED_AT_A_TIME = 10


def moved(act: Act, approval: Approval, why: str) -> None:
    """After any change: note whose turn it is, and set the deadline and the cards going."""
    line = rights.current(approval, lines_of(act.session, approval))
    approval.holder_id = line.person_id if line else None
    approval.waiting_on = story.who(line) if line else ""
    owed: list[deadlines.Due | deadlines.Notice] = []
    if line:
        line.reached_at = line.reached_at or act.now
        owed += _Chase(act, approval, line.reached_at).for_answer(line)
    elif approval.state == State.CHANGE_ASKED:
        title, owners = f"Change or withdraw: {approval.title}", [approval.requester_id]
        owed.append(_Chase(act, approval, act.now).due("change", title, approval.outcome, owners))
    deadlines.plan(act, approval, owed, why)
    telling.announce_soon(act, approval.batch_id)


def deadline_name(approval: Approval, line: ApprovalLine) -> str:
    """Each holder of a line has a deadline of their own, with their own time to answer."""
    again = f".{approval.times_undone}" if approval.times_undone else ""
    return f"line {line.id}.{len(line.earlier_holders)}{again}"


def holder_left(act: Act, person_id: str) -> None:
    for approval in act.session.exec(waiting_on(person_id)).all():
        if line := rights.current(approval, lines_of(act.session, approval)):
            line.asked_at = None
            act.audit(approval, f"The Slack account of {story.who(line)} was deactivated")
            moved(act, approval, "The approver was deactivated")


def follow_policy(act: Act) -> None:
    jobs.schedule(act, UpkeepRoute.REPLAN_APPROVALS)


def replan_waiting(act: Act, after_id: int = 0) -> None:
    """A few at a time, so that no ack waits on them."""
    after = waiting().where(Approval.id > after_id).order_by(None).order_by(col(Approval.id))
    batch = act.session.exec(after.limit(_REPLANNED_AT_A_TIME)).all()
    for approval in batch:
        moved(act, approval, "The policy changed")
    if len(batch) == _REPLANNED_AT_A_TIME:
        jobs.schedule(act, UpkeepRoute.REPLAN_APPROVALS, batch[-1].id)


class _Chase:
    def __init__(self, act: Act, approval: Approval, since: datetime) -> None:
        self.act, self.approval, self.since = act, approval, since
        self.policy = policy = act.policy[ApprovalPolicy]
        self.earliest = since + timedelta(minutes=policy.grace_minutes)
        silent = min(
            self._after(policy.requester_hours_after), self._before(policy.requester_hours_before)
        )
        self.silent = max(silent, self.earliest)
        self.open = [link("Open", ApprovalRoute.CARD, approval.id)]

    def for_answer(self, line: ApprovalLine) -> Iterator[deadlines.Due | deadlines.Notice]:
        """Those who could answer, or record the answer, are reminded. The rest are told once."""
        act, approval, name = self.act, self.approval, deadline_name(self.approval, line)
        owners, helpers = rights.who_acts(act, approval, line), rights.recorders(act, approval)
        detail = f"Waiting on {approval.waiting_on}. {story.out_of_reach(act, line)}".strip()
        yield self.due(name, f"Needs an answer: {approval.title}", detail, owners, helpers)
        unasked = {x.person_id for x in lines_of(act.session, approval) if not x.decision}
        onlookers = {approval.requester_id, *(set(approval.party_ids) - unasked)} - {
            *owners,
            *helpers,
        }
        if onlookers:
            yield deadlines.Notice(
                name=f"{name} silent",
                title=f"Your {kind_of(act, approval).noun} is waiting on {approval.waiting_on}",
                detail=f"{approval.title}. They have been reminded.",
                at=self.silent,
                zone=approval.zone,
                owners=sorted(onlookers),
                incident_id=approval.incident_id,
                buttons=self.open,
            )

    def due(
        self, name: str, title: str, detail: str, owners: Sequence[str], helpers: Sequence[str] = ()
    ) -> deadlines.Due:
        approval, policy = self.approval, self.policy
        reminders = [
            *map(self._after, policy.remind_hours_after),
            *map(self._before, policy.remind_hours_before),
        ]
        ladder = [(self.silent, each) for each in helpers if each not in owners]
        ladder += [(self._before(policy.ic_hours_before), each) for each in self._ics_who_can_act()]
        ladder.append((self._before(policy.coordinators_hours_before), audience.COORDINATORS))
        return deadlines.Due(
            name=name,
            title=title,
            detail=detail,
            at=max(approval.due_at, self.earliest),
            zone=approval.zone,
            owners=owners,
            incident_id=approval.incident_id,
            buttons=self.open,
            schedule=Schedule(repeat_hours=policy.repeat_hours),
            remind_at=[at for at in reminders if at >= self.earliest],
            escalate_to=[(max(at, self.earliest), to) for at, to in ladder],
        )

    def _ics_who_can_act(self) -> list[str]:
        act, approval = self.act, self.approval
        line = rights.current(approval, lines_of(act.session, approval))
        if not approval.incident_id or (line and rights.is_appointed(act, line)):
            return []
        ics = audience.members(act, [audience.role(approval.incident_id, Role.IC)])
        return [each for each in ics if each not in approval.party_ids]

    def _before(self, hours: float) -> datetime:
        return self.approval.due_at - timedelta(hours=hours)

    def _after(self, hours: float) -> datetime:
        return self.since + timedelta(hours=hours)
