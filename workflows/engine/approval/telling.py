"""The cards that ask for an answer and tell of one.

Cards go from a job and not from the act itself, so that twelve requests that move together reach
each person as one message.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from forms.engine.addresses import is_address
from forms.engine.wording import count, listed
from storage.engine.approval import Approval, ApprovalLine, State, batch, lines_of
from storage.engine.outbox import Urgency
from workflows.engine import jobs, messages
from workflows.engine.act import Act
from workflows.engine.approval import rights, story
from workflows.engine.approval.kinds import kind_of
from workflows.engine.approval.policy import ApprovalPolicy
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute, MessageRoute

MOST_ON_A_CARD = 20
_NEWS = {
    State.WAITING: "Sent. This message will update.",
    State.CHANGE_ASKED: "A change was asked for.",
    State.APPROVED: "Approved.",
    State.DENIED: "Not approved.",
    State.WITHDRAWN: "Withdrawn.",
    State.VOID: "No longer applies.",
}


def announce_soon(act: Act, batch_id: int, *, more_coming: bool = False) -> None:
    """With `more_coming` it waits for the job that moves the rest, but not forever."""
    wait = timedelta(minutes=1 if more_coming else 0)
    jobs.schedule(act, ApprovalRoute.ANNOUNCE, batch_id, at=act.now + wait)


def send_cards(act: Act, to: str, approvals: Sequence[Approval], note: str) -> None:
    for start in range(0, len(approvals), MOST_ON_A_CARD):
        shown = approvals[start : start + MOST_ON_A_CARD]
        ids = ids_of(shown)
        messages.send(
            act, to, ApprovalRoute.CARD, ids, about=shown, note=note, urgency=Urgency.PROMPT
        )


def let_go(act: Act, approval: Approval, line: ApprovalLine) -> None:
    """Before a line leaves someone who was asked by email, and so can no longer see its card."""
    if line.asked_at and line.person_id and is_address(line.person_id):
        note = f"This has passed to someone else, so you need not answer: {approval.title}"
        messages.send(act, line.person_id, MessageRoute.NOTE, note=note, urgency=Urgency.PROMPT)


def announce(act: Act, batch_id: int) -> None:
    """Ask those whose turn has come, and tell of the requests that have ended."""
    requests = [(each, lines_of(act.session, each)) for each in batch(act.session, batch_id)]
    act.read_people(x.person_id for _, lines in requests for x in lines if x.person_id)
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
            canceled = all(story.was_canceled(act, each) for each in approvals)
            send_cards(act, person_id, approvals, "Canceled." if canceled else _NEWS[state])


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
    away = [
        line.name
        for _, lines in approved
        for line in lines
        if not (rights.reachable(act, line) or rights.is_mailed(act, line))
    ]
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
        # Mail that asked for an answer can't be updated.
        told += [x.person_id or "" for x in lines if is_address(x.person_id) and not x.decision]
        unasked = {line.person_id for line in lines if not (line.asked_at or line.decision)}
        told = [each for each in told if each == approval.requester_id or each not in unasked]
    return list(dict.fromkeys(filter(None, told)))
