"""The card that both sides negotiate on, and its buttons."""

from bot.flows.roster.parts import difference_parts, list_parts, verdict_parts
from bot.ui.cards import Button, Buttons, Card, Facts, Go, Note, Part, Row, Text, parts_of_sections
from bot.ui.router import Router
from forms.engine.wording import count, show_moment
from storage.engine.approval import Approval, State, lines_of
from storage.negotiation import MoveKind
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.approval import rights, story
from workflows.engine.routes import ApprovalRoute
from workflows.negotiation import actions, document, planning, rules
from workflows.negotiation.routes import NegotiationRoute
from workflows.negotiation.rules import Side, Stage
from workflows.negotiation.talks import Talks, may_change
from workflows.roster import busy, status
from workflows.roster.routes import RosterRoute
from workflows.roster.rules import Check

router = Router()
_MOST_CHANGES, _MOST_FLAGS, _MOST_MOVES = 15, 5, 30


@router.screen(NegotiationRoute.SHOW)
def show(act: Act, order_id: int) -> Card:
    talks = Talks.open(act, order_id)
    check, closed = status.check_at(act, talks.roster), talks.stage is Stage.CLOSED
    flags = [] if closed else busy.flags(act, check.counted, talks.roster)
    verdict = [Text(check.tally)] if talks.stage is Stage.FINAL or closed else verdict_parts(check)
    parts = [
        Text(_status(talks)),
        *(verdict if talks.roster.version else [Text("The roster has no positions yet.")]),
        Buttons(*_next_steps(talks, check)),
        *(changes_on_the_table(talks) if talks.stage in (Stage.DRAFT, Stage.PROPOSED) else ()),
        *list_parts("May not be free", flags, _MOST_FLAGS),
        Facts(_facts(talks, check)),
        Buttons(*_other_buttons(talks)),
    ]
    return Card(talks.title, parts)


def changes_on_the_table(talks: Talks) -> list[Part]:
    """How the latest version differs from the last one that either side put forward."""
    act, roster = talks.act, talks.roster
    earlier = [move.version for move in talks.moves if move.version < roster.version]
    since = max(earlier, default=1)
    if since >= roster.version:
        return []
    old, new = status.entries_at(act, roster, since), status.entries_at(act, roster)
    size = count(status.check_entries(act, roster, old).size, "position")
    return difference_parts(f"Changes from version {since} ({size})", old, new, _MOST_CHANGES)


def _status(talks: Talks) -> str:
    version, due = talks.roster.version, show_moment(talks.due, talks.incident.zone)
    approval = talks.approval(version)
    match talks.stage:
        case Stage.CALL:
            other = talks.parties.counterpart
            return f"Next: the pre-mobilization call between the IC and the {other}, due {due}."
        case Stage.DRAFT:
            refused = _refusal(talks.act, approval) if approval else ""
            if talks.side is Side.TEAM:
                return f"{refused}Next: you propose version {version}, by {due}."
            return (
                f"{refused}Next: {talks.name_of(Side.TEAM)} proposes version {version}, by {due}."
            )
        case Stage.PROPOSED:
            move, other = talks.moves[-1], talks.name_of(talks.turn or Side.HOST)
            said = f": “{move.note}”" if move.note else "."
            step = (
                "you accept or counter"
                if talks.side is talks.turn
                else f"{other} accepts or counters"
            )
            return f"Next: {step}, by {due}.\nVersion {version} is from {move.name}{said}"
        case Stage.AGREED:
            waiting = story.status(approval) if approval else ""
            return f"Version {version} is agreed, and not yet final. {waiting}"
        case Stage.FINAL:
            return f"✅ Version {version} is final."
        case Stage.CLOSED:
            settled = version in (0, talks.record.final)
            unsettled = "" if settled else f" Version {version} is not final."
            return f"🔒 {rules.why_closed(talks.status)}{unsettled}"


def _refusal(act: Act, approval: Approval) -> str:
    lines = lines_of(act.session, approval)
    reasons = [f"“{line.note}”" for line in lines if line.note and line.decision != State.APPROVED]
    return " ".join([approval.outcome, *reasons]) + "\n"


def _facts(talks: Talks, check: Check) -> list[tuple[str, str]]:
    record, zone = talks.record, talks.incident.zone
    limit = rules.closing_size(talks.status, check.team.maximum)
    when = f", {show_moment(record.in_briefing, zone)}" if record.in_briefing else ""
    closes = f"at the in-briefing{when}"
    if limit is not None and check.team.maximum_binds:
        full = f"closed to new positions at {limit}; swaps end" if check.size >= limit else ""
        closes = f"{full} {closes}" if full else f"at {limit} positions or {closes}"
    earlier = record.final is not None and talks.stage is not Stage.FINAL
    in_force = f"version {record.final}, {count(record.final_size, 'position')}"
    return [
        ("In force", in_force if earlier else ""),
        ("Needed", show_moment(talks.order.needed_at, zone)),
        ("Closing", closes if talks.stage is not Stage.CLOSED else ""),
    ]


def _next_steps(talks: Talks, check: Check) -> list[Button | None]:
    order_id, version, stage = talks.order.id, talks.roster.version, talks.stage
    speaks = talks.side is not None or access.is_coordinator(talks.act)
    if stage is Stage.CALL and talks.may_record_call:
        return [Button("Record the call", NegotiationRoute.CALL, order_id, primary=True)]
    if stage is Stage.DRAFT and speaks:
        host = talks.side is Side.HOST
        return [
            Button("Propose", NegotiationRoute.PROPOSE, order_id, primary=not host),
            Button("Counter", NegotiationRoute.COUNTER, order_id) if host else None,
        ]
    if stage is Stage.PROPOSED:
        answers = talks.side is talks.turn
        accept = Button(
            f"Accept version {version}",
            NegotiationRoute.ACCEPT,
            *(order_id, version),
            primary=True,
            confirm=f"You agree to this version as it stands: {check.tally}.",
        )
        recordable = talks.may_record_acceptance and check.ready
        return [
            accept if answers and check.ready else None,
            Button("Counter", NegotiationRoute.COUNTER, order_id) if answers else None,
            Button("Record an acceptance", NegotiationRoute.HEARD, order_id, version)
            if recordable
            else None,
        ]
    if stage is Stage.FINAL and talks.side is Side.HOST:
        return [Button("Propose a change", NegotiationRoute.COUNTER, order_id)]
    approval = talks.approval()
    if approval and approval.state == State.WAITING and rights.may_see(talks.act, approval):
        return [Button("Approvals", ApprovalRoute.CARD, approval.id)]
    return []


def _other_buttons(talks: Talks) -> list[Button | None]:
    roster, order_id, stage = talks.roster, talks.order.id, talks.stage
    printed = talks.record.final or roster.version
    changes = may_change(talks.act, roster)
    times = talks.may_record_call if stage is not Stage.CLOSED else access.is_coordinator(talks.act)
    return [
        Button("Change positions" if changes else "See the roster", RosterRoute.SHOW, roster.id),
        Button(
            "Take it back",
            NegotiationRoute.TAKE_BACK,
            order_id,
            roster.version,
            confirm="The other side is told, and this version must be proposed again.",
        )
        if talks.may_take_back
        else None,
        Button("Details", NegotiationRoute.RECORD, order_id),
        Button("PDF and spreadsheet", RosterRoute.FILES, roster.id, printed) if printed else None,
        Button("Set in-briefing", NegotiationRoute.BRIEFING, order_id)
        if times and not talks.status.order_ended
        else None,
    ]


@router.screen(NegotiationRoute.RECORD)
def record(act: Act, order_id: int) -> Card:
    talks = Talks.open(act, order_id)
    rows = [
        Row(
            f"{move.name} {move.kind}: version {move.version}",
            " · ".join(filter(None, (show_moment(move.made_at, talks.incident.zone), move.note))),
            Button("Changes", RosterRoute.VERSION, talks.roster.id, move.version)
            if move.kind in (MoveKind.PROPOSED, MoveKind.COUNTERED)
            else None,
        )
        for move in talks.moves[-_MOST_MOVES:]
    ]
    open_still = talks.record.call and talks.may_record_call and talks.turn is not None
    buttons = Buttons(
        Button("Correct the call", NegotiationRoute.CALL, order_id) if open_still else None,
        Button("Versions", RosterRoute.VERSIONS, talks.roster.id),
    )
    call = parts_of_sections(document.call_sections(talks, talks.call))
    return Card(
        talks.title,
        [
            buttons,
            *rows,
            *call,
            Note(f"{talks.source}. The time for each step is mobdesk's default."),
        ],
    )


@router.tap(NegotiationRoute.ACCEPT)
def accept(act: Act, order_id: int, version: int) -> Go:
    approval = actions.accept(Talks.open(act, order_id), version)
    if approval and approval.holder_id == act.actor_id:
        note = "Agreed. Above the maximum it also needs your written approval and reason."
        return Go(ApprovalRoute.CARD, approval.id, note=note)
    return Go(NegotiationRoute.SHOW, order_id, note="Agreed.")


@router.tap(NegotiationRoute.TAKE_BACK)
def take_back(act: Act, order_id: int, version: int) -> Go:
    actions.take_back(Talks.open(act, order_id), version)
    return Go(NegotiationRoute.SHOW, order_id, note="Taken back.")


@router.job(NegotiationRoute.LAPSE)
def lapse(act: Act, order_id: int) -> None:
    planning.replan(Talks(act, order_id), "The team's first day is over")


@router.job(NegotiationRoute.CLOSE)
def close(act: Act, order_id: int) -> None:
    actions.close(Talks(act, order_id))
