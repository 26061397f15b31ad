"""One card serves the requester and each approver. Its buttons depend on who reads it."""

from collections.abc import Sequence

from bot.flows.engine.approval.lists import MARKS, several
from bot.ui.cards import (
    Button,
    Buttons,
    Card,
    Facts,
    Note,
    Text,
    parts_of_sections,
)
from bot.ui.router import Router
from forms.engine.wording import count, show_moment
from storage.engine.approval import (
    Approval,
    ApprovalLine,
    State,
    latest_for,
    lines_of,
)
from workflows.engine.act import Act, Refused
from workflows.engine.approval import chasing, rights, story, undoing
from workflows.engine.approval.kinds import kind_of
from workflows.engine.routes import ApprovalRoute

router = Router()

_MOST_IN_A_REF = 100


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


@router.screen(ApprovalRoute.CARD)
def card(act: Act, ids: str) -> Card:
    approvals = approvals_in(act, ids)
    if len(approvals) == 1:
        return _one(act, approvals[0])
    return Card(count(len(approvals), "request"), several(act, approvals))


def _one(act: Act, approval: Approval) -> Card:
    lines, kind = lines_of(act.session, approval), kind_of(act, approval)
    turn = rights.current(approval, lines)
    own = turn if turn and turn.person_id == act.actor_id else None
    obstacle = kind.obstacle(act, approval) if turn else ""
    warning = obstacle or (chasing.out_of_reach(act, turn) if turn else "")
    links = [Button(each.label, each.route, ref=each.ref) for each in kind.links(act, approval)]
    if kind.document and approval.state == State.APPROVED:
        links.insert(0, Button("Send me the PDF", ApprovalRoute.SEND_PDF, approval.id))
    if (mine := undoing.undoable(act, approval)) and not undoing.obstacle(act, approval):
        links.append(
            Button(f"Undo {story.action(act, mine[1])}", ApprovalRoute.UNDO, approval.id, mine[0])
        )
    if undoing.may_cancel(act, approval):
        links.append(Button("Cancel request", ApprovalRoute.CANCEL, approval.id))
    latest = latest_for(act.session, approval.kind, approval.about_id)
    replaced = approval.state == State.VOID and latest is not approval
    if latest and replaced and rights.may_see(act, latest):
        links.append(Button("See the new version", ApprovalRoute.CARD, latest.id))
    asked = show_moment(approval.opened_at, approval.zone)
    parts = [
        Text(_headline(approval, own)),
        Text(warning and f"⚠️ {warning}"),
        Facts([("Grounds", approval.grounds)]),
        *parts_of_sections(kind.facts(act, approval)),
        Text("\n".join(_step(act, approval, line, turn) for line in lines)),
        _answers(act, approval, own, bool(obstacle)) if own else None,
        Buttons(*_steering(act, approval, lines, turn), *links),
        Note(f"Requested by {act.name_of(approval.requester_id)}, {asked}."),
    ]
    return Card(approval.title, parts)


def _headline(approval: Approval, own: ApprovalLine | None) -> str:
    if not own:
        return f"{MARKS[approval.state]} {story.status(approval)}"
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
        mark = "▫️" if lapsed else MARKS[line.decision]
        return f"{mark} {who}: {story.verb(line)} {when} {how}" + (f". “{said}”" if said else "")
    if line is turn and line.reached_at:
        return f"⏳ {who}: holds it since {show_moment(line.reached_at, approval.zone)}"
    if not line.name:
        return f"▫️ {who}: a coordinator will name who answers"
    return f"▫️ {who}" + ("" if rights.reachable(act, line) else ": not reachable in Slack")


def _answers(act: Act, approval: Approval, line: ApprovalLine, blocked: bool) -> Buttons:
    yes, no = ("I agree", "I decline") if line.private else ("Approve", "Deny")
    route = ApprovalRoute.APPROVE_IN_WRITING if line.in_writing else ApprovalRoute.APPROVE
    return Buttons(
        None if blocked else Button(yes, route, approval.id, primary=True),
        Button(no, ApprovalRoute.DENY, approval.id, danger=True),
        Button("Ask for a change", ApprovalRoute.CHANGE, approval.id),
        Button("Delegate", ApprovalRoute.DELEGATE, approval.id)
        if rights.may_pass(act, approval, line)
        else None,
    )


def _steering(
    act: Act, approval: Approval, lines: Sequence[ApprovalLine], turn: ApprovalLine | None
) -> list[Button]:
    buttons = []
    steers = approval.is_open and rights.may_manage(act, approval)
    if turn and turn.person_id == act.actor_id:
        # An approver's card keeps to the decision, unless the request is their own.
        steers = steers and act.actor_id == approval.requester_id
    elif turn:
        reachable = rights.reachable(act, turn)
        if steers and reachable:
            buttons.append(Button("Nudge", ApprovalRoute.NUDGE, approval.id))
        if rights.may_record(act, approval):
            label = "Record their answer"
            buttons.append(Button(label, ApprovalRoute.RECORD, turn.id, primary=not reachable))
        if movable := rights.reroutable(act, approval):
            label = "Reroute" if all(line.name for line in movable) else "Name the approver"
            buttons.append(Button(label, ApprovalRoute.REROUTE, approval.id))
    if steers:
        sure = "The request ends, and any approvals given are lost."
        buttons.append(Button("Withdraw", ApprovalRoute.WITHDRAW, approval.id, confirm=sure))
    return buttons
