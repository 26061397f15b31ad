"""One card serves the requester and each approver. Its buttons depend on who reads it."""

from collections.abc import Sequence

from bot.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Note,
    Part,
    Row,
    Text,
    pager,
    parts_of_sections,
)
from bot.flows.approval import router
from forms.wording import count, shorten, show_moment
from storage.approval import (
    Approval,
    ApprovalLine,
    State,
    latest_for,
    lines_of,
    open_from,
    waiting_on,
)
from storage.base import page_of
from workflows.act import Act, Refused
from workflows.approval import chasing, rights, story
from workflows.approval.chasing import CARD, MOST_ON_A_CARD
from workflows.approval.kinds import kind_of

MOST_IN_A_REF = 100
_ON_HOME = 3
_MARKS = {
    State.WAITING: "⏳",
    State.CHANGE_ASKED: "✏️",
    State.APPROVED: "✅",
    State.DENIED: "⛔",
    State.WITHDRAWN: "↩️",
    State.VOID: "↩️",
}


def approvals_in(act: Act, ids: str) -> list[Approval]:
    """The requests of a ref such as `7,8,9`, all of which the actor may see."""
    wanted = list(dict.fromkeys(ids.split(",")))
    if len(wanted) > MOST_IN_A_REF:
        raise Refused(f"That is more than {MOST_IN_A_REF} requests at once.")
    found = [act.get(Approval, each) for each in wanted]
    for approval in found:
        rights.require_sight(act, approval)
    return found


def ids_of(approvals: Sequence[Approval]) -> str:
    return ",".join(str(approval.id) for approval in approvals)


@router.screen(CARD)
def card(act: Act, ids: str) -> Card:
    approvals = approvals_in(act, ids)
    if len(approvals) == 1:
        return _one(act, approvals[0])
    return Card(count(len(approvals), "request"), _several(act, approvals))


@router.screen("approval.mine")
def mine(act: Act, page: int = 0) -> Card:
    found = page_of(act.session, waiting_on(act.actor_id), page, MOST_ON_A_CARD)
    parts = _several(act, found.rows) if found.rows else [Text("Nothing is waiting on you.")]
    return Card("Waiting on you", [*parts, pager(found, "approval.mine")])


@router.screen("approval.sent")
def sent(act: Act, page: int = 0) -> Card:
    found = page_of(act.session, open_from(act.actor_id), page, MOST_ON_A_CARD)
    parts = _several(act, found.rows) if found.rows else [Text("You have no open requests.")]
    return Card("Your open requests", [*parts, pager(found, "approval.sent")])


@router.home(order=25)
def home(act: Act) -> list[Part | None]:
    """Each request that waits on the actor is already on Home, as a deadline."""
    parts: list[Part | None] = []
    if page_of(act.session, waiting_on(act.actor_id), size=1).more:
        together = Button("Decide together", "approval.mine", primary=True)
        parts.append(Row("Several requests are waiting on you", button=together))
    if (asked := page_of(act.session, open_from(act.actor_id), size=_ON_HOME)).rows:
        parts += [Text("Your open requests", strong=True), *(_row(a, "") for a in asked.rows)]
        parts.append(Buttons(Button("All your requests", "approval.sent") if asked.more else None))
    return parts


def _one(act: Act, approval: Approval) -> Card:
    lines, kind = lines_of(act.session, approval), kind_of(approval)
    turn = rights.current(approval, lines)
    own = turn if turn and turn.person_id == act.actor_id else None
    obstacle = kind.obstacle(act, approval) if turn else ""
    warning = obstacle or (chasing.out_of_reach(act, turn) if turn else "")
    links = [Button(each.label, each.route, ref=each.ref) for each in kind.links(act, approval)]
    latest = latest_for(act.session, approval.kind, approval.about_id)
    if latest and latest is not approval and rights.may_see(act, latest):
        links.append(Button("See the new version", CARD, latest.id))
    asked = show_moment(approval.opened_at, approval.zone)
    parts = [
        Text(_headline(approval, own)),
        Text(warning and f"⚠️ {warning}"),
        Facts([("Grounds", approval.grounds)]),
        *parts_of_sections(kind.facts(act, approval)),
        Text("\n".join(_step(act, approval, line, turn) for line in lines)),
        _answers(approval, own, bool(obstacle)) if own else None,
        Buttons(*_steering(act, approval, lines, turn), *links),
        Note(f"Requested by {act.name_of(approval.requester_id)}, {asked}."),
    ]
    return Card(approval.title, parts)


def _headline(approval: Approval, own: ApprovalLine | None) -> str:
    if not own:
        return f"{_MARKS[approval.state]} {story.standing(approval)}"
    due = show_moment(approval.due_at, approval.zone)
    if own.private:
        return (
            f"Do you agree? Answer by {due}. This is yours alone to answer. You can say no "
            "without giving a reason, and then it goes no further."
        )
    return f"Decide as {own.title} by {due}."


def _step(act: Act, approval: Approval, line: ApprovalLine, turn: ApprovalLine | None) -> str:
    who = ", ".join(filter(None, (story.who(line), story.route(line))))
    if line.decision and line.given_at:
        when, how = show_moment(line.given_at, approval.zone), story.manner(act, approval, line)
        said = story.note_for_reader(act, approval, line)
        lapsed = line.decision == State.APPROVED and approval.state == State.VOID
        mark = "▫️" if lapsed else _MARKS[line.decision]
        return f"{mark} {who}: {story.verb(line)} {when} {how}" + (f". “{said}”" if said else "")
    if line is turn and line.reached_at:
        return f"⏳ {who}: holds it since {show_moment(line.reached_at, approval.zone)}"
    return f"▫️ {who}" + ("" if rights.reachable(act, line) else ": not reachable in Slack")


def _answers(approval: Approval, line: ApprovalLine, blocked: bool) -> Buttons:
    yes, no = ("I agree", "I decline") if line.private else ("Approve", "Deny")
    route = "approval.approve-in-writing" if line.in_writing else "approval.approve"
    return Buttons(
        None if blocked else Button(yes, route, approval.id, primary=True),
        Button(no, "approval.deny", approval.id, danger=True),
        Button("Ask for a change", "approval.change", approval.id),
        None if line.private else Button("Delegate", "approval.delegate", approval.id),
    )


def _steering(
    act: Act, approval: Approval, lines: Sequence[ApprovalLine], turn: ApprovalLine | None
) -> list[Button]:
    buttons = []
    steers = approval.is_open and rights.may_steer(act, approval)
    if turn and turn.person_id == act.actor_id:
        # An approver's card keeps to the decision, unless the request is their own.
        steers = steers and act.actor_id == approval.requester_id
    elif turn:
        reachable = rights.reachable(act, turn)
        if steers and reachable:
            buttons.append(Button("Nudge", "approval.nudge", approval.id))
        if rights.may_record(act, approval):
            label = "Record their answer"
            buttons.append(Button(label, "approval.record", turn.id, primary=not reachable))
        movable = any(not (line.private or line.decision) for line in lines)
        if steers and movable and act.actor_id not in approval.party_ids:
            buttons.append(Button("Reroute", "approval.reroute", approval.id))
    if steers:
        sure = "The request ends, and any approvals given are lost."
        buttons.append(Button("Withdraw", "approval.withdraw", approval.id, confirm=sure))
    return buttons


def _several(act: Act, approvals: Sequence[Approval]) -> list[Part | None]:
    own = [each for each in approvals if each.holder_id == act.actor_id]
    simple = [each for each in own if _takes_one_tap(act, each)]
    others = [each for each in approvals if each.holder_id not in (None, act.actor_id)]
    others = [each for each in others if rights.may_steer(act, each)]
    grounds = dict.fromkeys(shorten(each.grounds, 400) for each in approvals)
    shared = len(grounds) == 1
    rows = []
    for each in approvals:
        detail = each.summary if shared else f"{each.summary} {shorten(each.grounds, 120)}"
        rows.append(_row(each, detail.strip() if each in own else ""))
    everything = (
        f"Approve all {len(simple)}" if simple == own else f"Approve {len(simple)} of these"
    )
    apart = "; ".join(each.title for each in own if each not in simple)
    return [
        Facts([("Grounds", next(iter(grounds)))]) if shared else None,
        *rows,
        Note(apart and f"Open to decide: {apart}."),
        Buttons(
            Button(everything, "approval.approve", ids_of(simple), primary=True)
            if simple
            else None,
            Button("Nudge all", "approval.nudge", ids_of(others)) if others else None,
        ),
    ]


def _takes_one_tap(act: Act, approval: Approval) -> bool:
    line = rights.current(approval, lines_of(act.session, approval))
    plain = line is not None and not (line.private or line.in_writing)
    return plain and not kind_of(approval).obstacle(act, approval)


def _row(approval: Approval, to_decide_on: str) -> Row:
    due = f"Due {show_moment(approval.due_at, approval.zone)}."
    detail = f"{to_decide_on} {due}" if to_decide_on else story.standing(approval)
    title = f"{_MARKS[approval.state]} {approval.title}"
    return Row(title, detail, Button("Open", CARD, approval.id))
