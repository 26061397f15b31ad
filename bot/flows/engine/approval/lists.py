"""Several requests on one card, with buttons that answer them together."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Part, Row, Text, pager
from bot.ui.router import Router
from forms.engine.wording import count, listed_briefly, shorten, show_moment
from storage.engine.approval import Approval, ApprovalLine, State, lines_of, open_from, waiting_on
from storage.engine.base import page_of
from workflows.engine.act import Act
from workflows.engine.approval import rights, story, undoing
from workflows.engine.approval.kinds import kind_of
from workflows.engine.approval.telling import MOST_ON_A_CARD
from workflows.engine.refs import ids_of
from workflows.engine.routes import ApprovalRoute

router = Router()

Turns = Sequence[tuple[Approval, ApprovalLine]]

_ON_HOME = 3
MARKS = {
    State.WAITING: "⏳",
    State.CHANGE_ASKED: "✏️",
    State.APPROVED: "✅",
    State.DENIED: "⛔",
    State.WITHDRAWN: "↩️",
    State.VOID: "↩️",
}
_STATES = {
    State.WAITING: "waiting",
    State.CHANGE_ASKED: "sent back",
    State.APPROVED: "approved",
    State.DENIED: "denied",
    State.WITHDRAWN: "withdrawn",
    State.VOID: "ended",
}


@router.screen(ApprovalRoute.MINE)
def mine(act: Act, page: int = 0) -> Card:
    found = page_of(act.session, waiting_on(act.actor_id), page, MOST_ON_A_CARD)
    parts = several(act, found.rows) if found.rows else [Text("Nothing is waiting on you.")]
    return Card("Waiting on you", [*parts, pager(found, ApprovalRoute.MINE)])


@router.screen(ApprovalRoute.SENT)
def sent(act: Act, page: int = 0) -> Card:
    found = page_of(act.session, open_from(act.actor_id), page, MOST_ON_A_CARD)
    parts = several(act, found.rows) if found.rows else [Text("You have no open requests.")]
    return Card("Your open requests", [*parts, pager(found, ApprovalRoute.SENT)])


@router.home(order=25)
def home(act: Act) -> list[Part | None]:
    """Each request that waits on the actor is already on Home, as a deadline."""
    parts: list[Part | None] = []
    if page_of(act.session, waiting_on(act.actor_id), size=1).more:
        together = Button("Decide together", ApprovalRoute.MINE, primary=True)
        parts.append(Row("Several requests are waiting on you", button=together))
    if (asked := page_of(act.session, open_from(act.actor_id), size=_ON_HOME)).rows:
        parts += [Text("Your open requests", strong=True), *(_row(a, "") for a in asked.rows)]
        parts.append(
            Buttons(Button("All your requests", ApprovalRoute.SENT) if asked.more else None)
        )
    return parts


def several(act: Act, approvals: Sequence[Approval]) -> list[Part | None]:
    turns = [
        (each, line)
        for each in approvals
        if (line := rights.current(each, lines_of(act.session, each)))
    ]
    own = [each for each in approvals if each.holder_id == act.actor_id]
    managing = _managing(act, [(each, line) for each, line in turns if each not in own])
    grounds = list(dict.fromkeys(shorten(each.grounds, 600) for each in approvals))
    answers, apart = _answers(act, [(each, line) for each, line in turns if each in own])
    rows = []
    for each in approvals:
        detail = (
            each.summary if len(grounds) == 1 else f"{each.summary} {shorten(each.grounds, 120)}"
        )
        rows.append(_row(each, detail.strip() if each in own else ""))
    buttons = [*answers, *filter(None, [undo_button(act, approvals)]), *managing]
    return [
        Text(_tally(act, approvals)),
        Buttons(*buttons[:2]),
        Note(f"Open these to answer: {listed_briefly(apart, 3)}." if apart else ""),
        Facts([("Justification", grounds[0])]) if len(grounds) == 1 else None,
        *rows,
        Buttons(*buttons[2:]),
    ]


def undo_button(act: Act, approvals: Sequence[Approval]) -> Button | None:
    """For the actor's last action, on each of these that they did the same to."""
    found = [
        (each, mine[0], story.action(act, each, mine[1]))
        for each in approvals
        if (mine := undoing.undoable(act, each)) and not undoing.obstacle(act, each)
    ]
    if not found:
        return None
    _, what, action = found[0]
    alike = [each for each, _, theirs in found if theirs == action]
    label = f"Undo {action}" + (f" ({len(alike)})" if len(approvals) > 1 else "")
    return Button(label, ApprovalRoute.UNDO, ids_of(alike), what)


def _tally(act: Act, approvals: Sequence[Approval]) -> str:
    """`3 waiting on you, 8 approved, 1 denied.`"""
    states = Counter(
        "waiting on you" if each.holder_id == act.actor_id else _STATES[each.state]
        for each in approvals
    )
    return ", ".join(f"{number} {state}" for state, number in states.items()) + "."


def _answers(act: Act, turns: Turns) -> tuple[list[Button], list[str]]:
    """The buttons that answer several at once, and the titles of those that they leave out."""
    together: list[Approval] = []
    apart: list[Approval] = []
    for approval, line in turns:
        alone = line.private or line.in_writing or kind_of(act, approval).obstacle(act, approval)
        (apart if alone else together).append(approval)
    ids, which = ids_of(together), f"{len(together)} of these" if apart else f"all {len(together)}"
    buttons = [
        Button(f"Approve {which}", ApprovalRoute.APPROVE, ids, primary=True),
        Button(f"Deny {which}", ApprovalRoute.DENY, ids, danger=True),
        Button("Ask for a change", ApprovalRoute.CHANGE, ids),
    ]
    if all(rights.may_pass(act, each, line) for each, line in turns if each in together):
        buttons.append(Button("Delegate", ApprovalRoute.DELEGATE, ids))
    return buttons if together else [], [each.title for each in apart]


def _managing(act: Act, turns: Turns) -> list[Button]:
    managed = [each for each, _ in turns if rights.may_manage(act, each)]
    nudgeable = [each for each, line in turns if each in managed and rights.reachable(act, line)]
    by_holder: dict[str, list[ApprovalLine]] = defaultdict(list)
    for approval, line in turns:
        if rights.may_record(act, approval):
            by_holder[
                "their own answers" if line.private else f"the answer of {line.name or line.title}"
            ].append(line)
    asked = [each for each in managed if each.requester_id == act.actor_id]
    sure = f"{count(len(asked), 'request')} will end, and those who approved are told."
    unnamed = [each for each, line in turns if not line.name and rights.may_pass(act, each, line)]
    buttons = (
        Button("Name the approver", ApprovalRoute.REROUTE, unnamed[0].id) if unnamed else None,
        Button("Nudge all", ApprovalRoute.NUDGE, ids_of(nudgeable)) if nudgeable else None,
        *(
            Button(f"Record {whose} ({len(lines)})", ApprovalRoute.RECORD, ids_of(lines))
            for whose, lines in by_holder.items()
            if len(lines) > 1
        ),
        Button("Withdraw all", ApprovalRoute.WITHDRAW, ids_of(asked), confirm=sure)
        if asked
        else None,
    )
    return list(filter(None, buttons))


def _row(approval: Approval, to_decide_on: str) -> Row:
    due = f"Due {show_moment(approval.due_at, approval.zone)}."
    detail = f"{to_decide_on} {due}" if to_decide_on else story.status(approval)
    title = f"{MARKS[approval.state]} {approval.title}"
    return Row(title, detail, Button("Open", ApprovalRoute.CARD, approval.id))
