"""Keeping a request moving: its deadline, and the cards that ask and tell.

Cards go from a job and not from the act itself, so that twelve requests that move together reach
each person as one message.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from forms.engine.wording import count, listed
from storage.engine.approval import Approval, ApprovalLine, State, batch, lines_of, waiting_on
from storage.engine.incident import Role
from storage.engine.outbox import Urgency
from workflows.engine import audience, jobs, messages
from workflows.engine.act import Act
from workflows.engine.approval import rights, story
from workflows.engine.approval.kinds import kind_of
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.refs import ids_of, link
from workflows.engine.routes import ApprovalRoute

MOST_ON_A_CARD = 20
_NEWS = {
    State.WAITING: "Request sent. This card follows it.",
    State.CHANGE_ASKED: "A change was asked for.",
    State.APPROVED: "Approved.",
    State.DENIED: "Not approved.",
    State.WITHDRAWN: "Withdrawn.",
    State.VOID: "No longer stands.",
}


def moved(act: Act, approval: Approval, why: str) -> None:
    """After any change: note whose turn it is, and set the deadline and the cards going."""
    line = rights.current(approval, lines_of(act.session, approval))
    approval.holder_id = line.person_id if line else None
    approval.waiting_on = story.who(line) if line else ""
    owed = []
    if line:
        line.reached_at = line.reached_at or act.now
        title = f"{'Decide' if rights.reachable(act, line) else 'Get a decision'}: {approval.title}"
        detail = f"Waiting on {approval.waiting_on}. {out_of_reach(act, line)}".strip()
        owners = rights.who_acts(act, approval, line)
        owed = [
            _due(
                act, approval, deadline_name(approval, line), title, detail, owners, line.reached_at
            )
        ]
    elif approval.state == State.CHANGE_ASKED:
        title, owners = f"Change or withdraw: {approval.title}", [approval.requester_id]
        owed = [_due(act, approval, "change", title, approval.outcome, owners, act.now)]
    deadlines.plan(act, approval, owed, why)
    jobs.schedule(act, ApprovalRoute.ANNOUNCE, approval.batch_id)


def deadline_name(approval: Approval, line: ApprovalLine) -> str:
    """Each holder of a line has a deadline of their own, with their own time to answer."""
    again = f".{approval.times_undone}" if approval.times_undone else ""
    return f"line {line.id}.{len(line.earlier_holders)}{again}"


def out_of_reach(act: Act, line: ApprovalLine) -> str:
    if rights.reachable(act, line):
        return ""
    if not line.name:
        return f"A coordinator must name who answers for {line.title}, or record their answer."
    if not line.person_id:
        return f"{line.name} is not on Slack: ask by phone or email, and record the answer."
    ways = "record an answer given another way" + ("" if line.private else ", or reroute it")
    return f"The Slack account of {line.name} is deactivated: {ways}."


def send_cards(act: Act, to: str, approvals: Sequence[Approval], note: str) -> None:
    for start in range(0, len(approvals), MOST_ON_A_CARD):
        shown = approvals[start : start + MOST_ON_A_CARD]
        ids = ids_of(shown)
        messages.send(
            act, to, ApprovalRoute.CARD, ids, about=shown, note=note, urgency=Urgency.PROMPT
        )


def announce(act: Act, batch_id: int) -> None:
    """Ask those whose turn has come, and tell of the requests that have ended."""
    requests = [(each, lines_of(act.session, each)) for each in batch(act.session, batch_id)]
    asked = _ask(act, batch_id, requests)
    news: dict[tuple[str, State], list[Approval]] = defaultdict(list)
    _send_pdfs(act, [(a, x) for a, x in requests if a.told != a.state == State.APPROVED])
    for approval, lines in requests:
        if approval.told != approval.state:
            approval.told = approval.state
            for person_id in _concerned(act, approval, lines):
                if act.person(person_id).active:
                    news[person_id, approval.state].append(approval)
    for (person_id, state), approvals in news.items():
        if approvals != asked.get(person_id):
            send_cards(act, person_id, approvals, _NEWS[state])


def holder_left(act: Act, person_id: str) -> None:
    for approval in act.session.exec(waiting_on(person_id)).all():
        if line := rights.current(approval, lines_of(act.session, approval)):
            line.asked_at = None
            act.audit(approval, f"The Slack account of {story.who(line)} was deactivated")
            moved(act, approval, "The approver was deactivated")


def _ask(
    act: Act, batch_id: int, requests: Sequence[tuple[Approval, list[ApprovalLine]]]
) -> dict[str, list[Approval]]:
    ready: dict[str, list[tuple[Approval, ApprovalLine]]] = defaultdict(list)
    more_coming: set[str | None] = set()
    for approval, lines in requests:
        if line := rights.current(approval, lines):
            more_coming |= {later.person_id for later in lines if later.id > line.id}
            for person_id in [] if line.asked_at else rights.who_acts(act, approval, line):
                ready[person_id].append((approval, line))
    gather = timedelta(minutes=act.policy[ApprovalPolicy].gather_minutes)
    asked, later = {}, []
    for person_id, turns in ready.items():
        until = min(line.reached_at or act.now for _, line in turns) + gather
        own = all(line.person_id == person_id and not line.private for _, line in turns)
        if own and person_id in more_coming and act.now < until < turns[0][0].due_at:
            later.append(until)
            continue
        asked[person_id] = [approval for approval, _ in turns]
        # The note stays above the card, so it must still be true once they have answered.
        note = "For a decision."
        if all(line.person_id == person_id for _, line in turns):
            note = "For your decision."
        send_cards(act, person_id, asked[person_id], note)
        for _, line in turns:
            line.asked_at = act.now
    if later:
        jobs.schedule(act, ApprovalRoute.ANNOUNCE, batch_id, at=min(later))
    return asked


def _send_pdfs(act: Act, approved: Sequence[tuple[Approval, list[ApprovalLine]]]) -> None:
    """Each person gets one PDF, of the requests that they had a part in."""
    by_person: dict[str, list[Approval]] = defaultdict(list)
    for approval, _ in approved:
        if kind_of(act, approval).document:
            for person_id in {*rights.named_on(act, approval), *rights.copied(act, approval)}:
                if act.person(person_id).active:
                    by_person[person_id].append(approval)
    away = [line.name for _, lines in approved for line in lines if not rights.reachable(act, line)]
    for person_id, theirs in sorted(by_person.items()):
        note = (
            f"Approved: {theirs[0].title if len(theirs) == 1 else count(len(theirs), 'request')}."
        )
        if away and person_id == theirs[0].requester_id:
            note += f" Please pass this on to {listed(list(dict.fromkeys(away)))}, outside Slack."
        messages.send_file(act, person_id, ApprovalRoute.PDF, ids_of(theirs), note=note)


def tell_all(act: Act, approvals: Sequence[Approval], note: str, *, copies: bool) -> None:
    """Everyone but the actor who has heard of these. With `copies`, those only told as well."""
    by_person: dict[str, list[Approval]] = defaultdict(list)
    for approval in approvals:
        lines = lines_of(act.session, approval)
        unasked = {line.person_id for line in lines if not (line.asked_at or line.decision)}
        people = [
            *rights.named_on(act, approval),
            *(rights.copied(act, approval) if copies else ()),
        ]
        for person_id in dict.fromkeys(people):
            if person_id != act.actor_id and person_id not in unasked - {approval.requester_id}:
                by_person[person_id].append(approval)
    for person_id, theirs in by_person.items():
        if act.person(person_id).active:
            send_cards(act, person_id, theirs, note)


def _concerned(act: Act, approval: Approval, lines: Sequence[ApprovalLine]) -> list[str]:
    """Who gets a new message. Every card that is already posted is updated in any case."""
    if approval.state in (State.WAITING, State.CHANGE_ASKED):
        return [approval.requester_id]
    told = [approval.requester_id, *approval.party_ids, *rights.copied(act, approval)]
    if approval.state != State.APPROVED:
        # They agreed, and may be planning around it.
        told += [line.person_id or "" for line in lines if line.decision == State.APPROVED]
        unasked = {line.person_id for line in lines if not (line.asked_at or line.decision)}
        told = [each for each in told if each == approval.requester_id or each not in unasked]
    return list(dict.fromkeys(filter(None, told)))


def _due(
    act: Act,
    approval: Approval,
    name: str,
    title: str,
    detail: str,
    owners: Sequence[str],
    since: datetime,
) -> deadlines.Due:
    policy = act.policy[ApprovalPolicy]
    earliest = since + timedelta(minutes=policy.grace_minutes)

    def before(hours: float) -> datetime:
        return approval.due_at - timedelta(hours=hours)

    def after(hours: float) -> datetime:
        return since + timedelta(hours=hours)

    reminders = [*map(after, policy.remind_hours_after), *map(before, policy.remind_hours_before)]
    silent = min(after(policy.requester_hours_after), before(policy.requester_hours_before))
    ladder = [(silent, approval.requester_id)]
    if approval.incident_id:
        ladder.append(
            (before(policy.ic_hours_before), audience.role(approval.incident_id, Role.IC))
        )
    ladder.append((before(policy.coordinators_hours_before), audience.COORDINATORS))
    return deadlines.Due(
        name=name,
        title=title,
        detail=detail,
        at=max(approval.due_at, earliest),
        zone=approval.zone,
        owners=owners,
        incident_id=approval.incident_id,
        buttons=[link("Open", ApprovalRoute.CARD, approval.id)],
        schedule=Schedule(repeat_hours=policy.repeat_hours),
        remind_at=[at for at in reminders if at >= earliest],
        escalate_to=[(max(at, earliest), to) for at, to in ladder],
    )
