"""Several requests on one card, with buttons that answer them together."""

from collections import defaultdict
from collections.abc import Sequence

from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Note,
    Part,
    Row,
    Text,
    pager,
)
from bot.ui.router import Router
from forms.engine.wording import count, shorten, show_moment
from storage.engine.approval import (
    Approval,
    ApprovalLine,
    State,
    lines_of,
    open_from,
    waiting_on,
)
from storage.engine.base import page_of
from workflows.engine.act import Act
from workflows.engine.approval import rights, story
from workflows.engine.approval.chasing import MOST_ON_A_CARD
from workflows.engine.approval.kinds import kind_of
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
    grounds = list(dict.fromkeys(shorten(each.grounds, 600) for each in approvals))
    rows = []
    for each in approvals:
        detail = (
            each.summary if len(grounds) == 1 else f"{each.summary} {shorten(each.grounds, 120)}"
        )
        rows.append(_row(each, detail.strip() if each in own else ""))
    return [
        Facts([("Grounds", grounds[0])]) if len(grounds) == 1 else None,
        *rows,
        *_answers(act, [(each, line) for each, line in turns if each in own]),
        _steering(act, [(each, line) for each, line in turns if each not in own]),
    ]


def _answers(act: Act, turns: Turns) -> list[Part]:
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
        Button("Delegate", ApprovalRoute.DELEGATE, ids),
    ]
    note = f"Open to decide: {'; '.join(each.title for each in apart)}." if apart else ""
    return [Note(note), Buttons(*buttons) if together else Buttons()]


def _steering(act: Act, turns: Turns) -> Buttons:
    steered = [each for each, _ in turns if rights.may_manage(act, each)]
    nudgeable = [each for each, line in turns if each in steered and rights.reachable(act, line)]
    by_holder: dict[str, list[ApprovalLine]] = defaultdict(list)
    for approval, line in turns:
        if rights.may_record(act, approval):
            by_holder["their own answers" if line.private else f"the answer of {line.name}"].append(
                line
            )
    asked = [each for each in steered if each.requester_id == act.actor_id]
    sure = f"{count(len(asked), 'request')} will end, and any approvals given are lost."
    return Buttons(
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


def _row(approval: Approval, to_decide_on: str) -> Row:
    due = f"Due {show_moment(approval.due_at, approval.zone)}."
    detail = f"{to_decide_on} {due}" if to_decide_on else story.status(approval)
    title = f"{MARKS[approval.state]} {approval.title}"
    return Row(title, detail, Button("Open", ApprovalRoute.CARD, approval.id))
