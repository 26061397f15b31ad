"""Doing one thing to each request on a card.

Every other tap waits while an act runs, so a few are done at once and the rest in jobs. A job reads
the reason from a line already answered, since a ref is too short to carry it.
"""

from collections.abc import Callable
from dataclasses import replace

from storage.engine.approval import Approval, ApprovalLine, State, batch, lines_of
from workflows.engine import jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.approval import decisions, requests, telling, undoing
from workflows.engine.refs import Arg, ids_of
from workflows.engine.routes import ApprovalRoute, MessageRoute

_MOST_IN_AN_ACT = 4
# These may plan a whole assignment again.
_MOST_APPROVED_IN_AN_ACT = 2


class Batch:
    """The requests from `start` on. Each method says whether it has reached the last."""

    def __init__(self, act: Act, ids: str, start: int = 0) -> None:
        self.act, self.start = act, start
        self.ids = list(dict.fromkeys(ids.split(",")))
        act.read_ahead(Approval, map(int, self.ids))
        self.approvals = [act.get(Approval, each) for each in self.ids]

    def decide(self, decision: State, note: str = "") -> bool:
        def one(approval: Approval) -> None:
            decisions.decide(self.act, approval, decision, note)

        return self._step(one, _most_for(decision), ApprovalRoute.DECIDE_REST, decision)

    def delegate(self, to: str) -> bool:
        def one(approval: Approval) -> None:
            decisions.delegate(self.act, approval, to)

        return self._step(one, _MOST_IN_AN_ACT, ApprovalRoute.DELEGATE_REST, to)

    def withdraw(self) -> bool:
        def one(approval: Approval) -> None:
            requests.withdraw(self.act, approval)

        return self._step(one, _MOST_IN_AN_ACT, ApprovalRoute.WITHDRAW_MORE)

    def record(self, lines: list[ApprovalLine], heard: decisions.Heard, holder: str) -> bool:
        """`holder` is whom `heard.given_by` may stand in for, which passes the lines on."""
        line_of = {line.approval_id: line for line in lines}

        def one(approval: Approval) -> None:
            decisions.record_one(self.act, line_of[approval.id], heard)

        rest = (ApprovalRoute.RECORD_REST, ids_of(lines), heard.given_by, holder)
        if finished := self._step(one, _most_for(heard.decision), *rest):
            recorded = _recorded(self.act, lines)
            decisions.tell_spoken_for(self.act, [(holder or x.person_id, x) for x in recorded])
        return finished

    def undo(self, what: str, undone: undoing.Undone) -> bool:
        def one(approval: Approval) -> None:
            undone.add(self.act, approval, what)

        end = self._do_some(one, _MOST_APPROVED_IN_AN_ACT)
        so_far = (",".join(undone.ids), undone.told, int(undone.had_ended))
        if finished := self._go_on(end, ApprovalRoute.UNDO_REST, what, *so_far):
            undone.tell(self.act)
        return finished

    def name_alike(self, named: ApprovalLine) -> bool:
        def one(approval: Approval) -> None:
            requests.name_alike(self.act, approval, named)

        return self._step(one, _MOST_IN_AN_ACT, ApprovalRoute.NAME_REST, named.id)

    def _step(
        self, do: Callable[[Approval], None], most: int, job: ApprovalRoute, *args: Arg
    ) -> bool:
        return self._go_on(self._do_some(do, most), job, *args)

    def _do_some(self, do: Callable[[Approval], None], most: int) -> int:
        """Where it stopped. One refusal holds up no other, and a second tap is refused whole."""
        act, end, done = self.act, self.start, 0
        refusals: list[tuple[str, Refused]] = []
        while end < len(self.approvals) and done < most:
            approval, end = self.approvals[end], end + 1
            try:
                with act.session.begin_nested():
                    do(approval)
                done += 1
            except Refused as refusal:
                refusals.append((approval.title, refusal))
        if refusals and not (done or self.start):
            raise refusals[0][1]
        if refusals:
            why = "\n".join(f"{title}: {refusal}" for title, refusal in refusals)
            note = f"That did not go through for:\n{why}"
            messages.send(act, act.actor_id, MessageRoute.NOTE, note=note)
        return end

    def _go_on(self, end: int, job: ApprovalRoute, *args: Arg) -> bool:
        more = end < len(self.approvals)
        for batch_id in {each.batch_id for each in self.approvals}:
            telling.announce_soon(self.act, batch_id, more_coming=more)
        if more:
            jobs.schedule(self.act, job, self.act.actor_id, ",".join(self.ids), end, *args)
        return not more


def record(act: Act, lines: list[ApprovalLine], heard: decisions.Heard) -> bool:
    """One line of each request. With `heard.given_by`, they all have the same holder."""
    ids = ",".join(str(line.approval_id) for line in lines)
    return Batch(act, ids).record(lines, heard, (heard.given_by and lines[0].person_id) or "")


def reroute(act: Act, line: ApprovalLine, person_id: str | None, name: str) -> None:
    """A line that nobody held yet is filled on the requests made with it too."""
    first, unnamed = act.get(Approval, line.approval_id), not line.name
    requests.reroute(act, line, person_id, name)
    if unnamed:
        Batch(act, ids_of(batch(act.session, first.batch_id))).name_alike(line)


def decide_rest(act: Act, person_id: str, ids: str, start: int, decision: str) -> None:
    rest = Batch(act.on_behalf_of(person_id), ids, start)
    lines = (line for each in rest.approvals[:start] for line in lines_of(act.session, each))
    alike = [x for x in lines if (x.person_id, x.decision) == (person_id, decision)]
    if alike:
        rest.decide(State(decision), alike[-1].note)


def delegate_rest(act: Act, person_id: str, ids: str, start: int, to: str) -> None:
    Batch(act.on_behalf_of(person_id), ids, start).delegate(to)


def withdraw_more(act: Act, person_id: str, ids: str, start: int) -> None:
    Batch(act.on_behalf_of(person_id), ids, start).withdraw()


def record_rest(
    act: Act, person_id: str, ids: str, start: int, line_ids: str, given_by: str, holder: str
) -> None:
    act = act.on_behalf_of(person_id)
    lines = [act.get(ApprovalLine, each) for each in line_ids.split(",")]
    recorded = _recorded(act, lines[:start])
    if heard := recorded and decisions.heard_on(recorded[-1]):
        Batch(act, ids, start).record(lines, replace(heard, given_by=given_by), holder)


def undo_rest(
    act: Act, person_id: str, ids: str, start: int, what: str, done: str, told: str, ended: int
) -> None:
    undone = undoing.Undone(done.split(","), told, bool(ended))
    Batch(act.on_behalf_of(person_id), ids, start).undo(what, undone)


def name_rest(act: Act, person_id: str, ids: str, start: int, line_id: int) -> None:
    Batch(act.on_behalf_of(person_id), ids, start).name_alike(act.get(ApprovalLine, line_id))


def _most_for(decision: State) -> int:
    return _MOST_APPROVED_IN_AN_ACT if decision == State.APPROVED else _MOST_IN_AN_ACT


def _recorded(act: Act, lines: list[ApprovalLine]) -> list[ApprovalLine]:
    return [line for line in lines if line.recorded_by == act.actor_id]
