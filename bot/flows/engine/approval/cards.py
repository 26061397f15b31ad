"""One card serves the requester and each approver. Its buttons depend on who reads it."""

from collections.abc import Iterator

from bot.flows.engine.approval.lists import MARKS, several, undo_button
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Go,
    Note,
    Part,
    Reply,
    Text,
    parts_of_sections,
)
from bot.ui.router import Router
from forms.engine.wording import count, shorten, show_moment
from storage.engine.approval import Approval, ApprovalLine, Manner, State, latest_for, lines_of
from workflows.engine.act import Act, Refused
from workflows.engine.approval import rights, story, undoing
from workflows.engine.approval.kinds import kind_of
from workflows.engine.routes import ApprovalRoute

router = Router()

_MOST_IN_A_REF = 100
# Any longer, and the buttons would leave a phone's first screen.
_LONGEST_SUMMARY = 200


def split_ids(ids: str) -> list[str]:
    """The ids in a ref such as `7,8,9`."""
    wanted = list(dict.fromkeys(ids.split(",")))
    if len(wanted) > _MOST_IN_A_REF:
        raise Refused(f"That is more than {_MOST_IN_A_REF} requests at once.")
    return wanted


def approvals_in(act: Act, ids: str) -> list[Approval]:
    """The requests of a ref, all of which the actor may see."""
    found = [act.get(Approval, each) for each in split_ids(ids)]
    for approval in found:
        rights.require_sight(act, approval)
    return found


def outcome(ids: str, *, finished: bool) -> Reply:
    """A card drawn while jobs still work through its requests would show buttons that refuse."""
    return Go(ApprovalRoute.CARD, ids) if finished else "Saved. Their message will update."


@router.screen(ApprovalRoute.CARD)
def card(act: Act, ids: str) -> Card:
    approvals = approvals_in(act, ids)
    if len(approvals) == 1:
        return Card(approvals[0].title, _One(act, approvals[0]).parts())
    return Card(count(len(approvals), "request"), several(act, approvals))


@router.screen(ApprovalRoute.DETAILS)
def details(act: Act, approval_id: int) -> Card:
    (approval,) = approvals_in(act, str(approval_id))
    decisions = story.decisions_section(act, approval)
    rows = [
        (role, ", ".join(filter(None, rest)).replace("\n", ", ")) for role, *rest in decisions.rows
    ]
    write = kind_of(act, approval).document
    source = Note(write(act, approval).footer) if write else None
    return Card(approval.title, [Text(decisions.text), Facts(rows), source])


class _One:
    def __init__(self, act: Act, approval: Approval) -> None:
        self.act, self.approval, self.kind = act, approval, kind_of(act, approval)
        self.lines = lines_of(act.session, approval)
        self.turn = rights.current(approval, self.lines)
        self.own = self.turn if self.turn and self.turn.person_id == act.actor_id else None
        self.obstacle = self.kind.obstacle(act, approval) if self.turn else ""

    def parts(self) -> list[Part | None]:
        """The answer, then two buttons, then the rest."""
        act, approval = self.act, self.approval
        others_turn = None if self.own else self.turn
        warning = self.obstacle or (story.out_of_reach(act, others_turn) if others_turn else "")
        buttons = [*self._answers(), *self._next_steps(), *self._second_thoughts()]
        return [
            Text(self._headline()),
            Text(warning and f"⚠️ {warning}"),
            Text(shorten(approval.summary, _LONGEST_SUMMARY)) if self.own else None,
            Buttons(*buttons[:2]),
            Facts([("Justification", approval.grounds)]),
            *parts_of_sections(self.kind.facts(act, approval)),
            Text("\n".join(map(self._step, self.lines))),
            Buttons(*buttons[2:], Button("Details", ApprovalRoute.DETAILS, approval.id)),
        ]

    def _headline(self) -> str:
        approval = self.approval
        if not self.own:
            return f"{MARKS[approval.state]} {story.status(approval)}"
        due = show_moment(approval.due_at, approval.zone)
        if self.own.private:
            return f"Do you agree? Answer by {due}. You can say no without giving a reason."
        asker = self.act.name_of(approval.requester_id)
        return f"{asker} needs your answer as {self.own.title} by {due}."

    def _step(self, line: ApprovalLine) -> str:
        act, approval = self.act, self.approval
        who = f"You ({line.title})" if line.person_id == act.actor_id else story.who(line)
        if line.decision:
            said = story.note_for_reader(act, approval, line)
            lapsed = line.decision == State.APPROVED and approval.state == State.VOID
            told = f"{'▫️' if lapsed else MARKS[line.decision]} {who} {story.verb(line)}"
            told += f" {story.MANNERS[Manner.LINK]}" if line.manner == Manner.LINK else ""
            told += f", recorded by {act.name_of(line.recorded_by)}" if line.recorded_by else ""
            return told + (f": “{said}”" if said else "")
        if line is self.turn and line.reached_at:
            return f"⏳ {who}, since {show_moment(line.reached_at, approval.zone)}"
        if not line.name:
            return f"▫️ {who}: a coordinator will name who answers"
        return f"▫️ {who}" + ("" if rights.reachable(act, line) else ", not on Slack")

    def _answers(self) -> Iterator[Button]:
        if not (line := self.own):
            return
        ref = self.approval.id
        yes, no = ("I agree", "I decline") if line.private else ("Approve", "Deny")
        if not self.obstacle:
            route = ApprovalRoute.APPROVE_IN_WRITING if line.in_writing else ApprovalRoute.APPROVE
            yield Button(yes, route, ref, primary=True)
        yield Button(no, ApprovalRoute.DENY, ref, danger=True)
        yield Button("Ask for a change", ApprovalRoute.CHANGE, ref)
        if rights.may_pass(self.act, self.approval, line):
            yield Button("Delegate", ApprovalRoute.DELEGATE, ref)

    def _next_steps(self) -> Iterator[Button]:
        act, approval, turn = self.act, self.approval, self.turn
        if turn and not self.own:
            reachable, movable = rights.reachable(act, turn), rights.reroutable(act, approval)
            unnamed = any(not line.name for line in movable)
            if unnamed:
                yield Button("Name the approver", ApprovalRoute.REROUTE, approval.id)
            if reachable and rights.may_manage(act, approval):
                yield Button("Nudge", ApprovalRoute.NUDGE, approval.id)
            if rights.may_record(act, approval):
                label = "Record their answer"
                yield Button(label, ApprovalRoute.RECORD, turn.id, primary=not reachable)
            if movable and not unnamed:
                yield Button("Reroute", ApprovalRoute.REROUTE, approval.id)
        if self.kind.document and approval.state == State.APPROVED:
            yield Button("Send me the PDF", ApprovalRoute.SEND_PDF, approval.id)
        if approval.state == State.VOID:
            latest = latest_for(act.session, approval.kind, approval.about_id)
            if latest and latest is not approval and rights.may_see(act, latest):
                yield Button("See the new version", ApprovalRoute.CARD, latest.id)
        for each in self.kind.links(act, approval):
            yield Button(each.label, each.route, ref=each.ref)

    def _second_thoughts(self) -> Iterator[Button]:
        act, approval = self.act, self.approval
        if undo := undo_button(act, [approval]):
            yield undo
        # An approver's card keeps to the decision, unless the request is their own.
        only_decides = self.own and act.actor_id != approval.requester_id
        if approval.is_open and rights.may_manage(act, approval) and not only_decides:
            sure = "The request ends, and those who approved it are told."
            yield Button("Withdraw", ApprovalRoute.WITHDRAW, approval.id, confirm=sure)
        if undoing.may_cancel(act, approval):
            yield Button(f"Cancel {self.kind.noun}", ApprovalRoute.CANCEL, approval.id)
