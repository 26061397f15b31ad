"""A crew call as dispatch sees it, and what is asked of one unit."""

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import count, listed, show_moment
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of, calls
from storage.engine.base import page_of
from workflows.crew import actions, checks, people, planning, rights, status, undoing
from workflows.crew.manifest import is_complete, show_member, show_weight, weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share
from workflows.engine import access
from workflows.engine.act import Act

router = Router()
router.job(CrewRoute.SILENCE)(actions.drop_the_silent)
router.job(CrewRoute.RESEND_MANIFEST)(actions.resend_manifest)

_STAND_DOWN = "Every unit is told to stand down. The rotation stays as it is."
_UNDO = {
    CallState.FILLED: ("Undo fill", "Every unit is told to hold its people."),
    CallState.WORKED: ("Undo shift", "The rotation turns back."),
    CallState.DECLINED: ("Reopen order", "Every unit is told the order is back on."),
    CallState.CANCELLED: ("Reopen order", "Every unit is told the order is back on."),
}


@router.screen(CrewRoute.CALLS)
def call_list(act: Act, number: int = 0) -> Card:
    rights.require_may_look(act)
    page = page_of(act.session, calls(), number)
    rows = [
        Row(
            call.title,
            f"{show_moment(call.received_at, call.zone, year=True)}. {status.WORDS[call.state]}",
            Button("Open", CrewRoute.CALL, call.id),
        )
        for call in page.rows
    ]
    return Card("Crew calls", [*or_else(rows, "No calls yet."), pager(page, CrewRoute.CALLS)])


@router.screen(CrewRoute.CALL, of=CrewCall)
def call_card(act: Act, call_id: int, details: int = 0) -> Card:
    rights.require_may_look(act)
    call, policy = act.get(CrewCall, call_id), act.policy[CrewPolicy]
    parties, coordinator = status.parties(act, call), access.is_coordinator(act)
    weighing, asking = weigh(parties, policy.weights), call.state == CallState.ASKING
    live = call.state in status.LIVE
    headline = status.WORDS[call.state]
    if asking:
        headline = f"Fill or decline by {show_moment(call.due_at, call.zone)}."
    facts = [
        ("Named", count(sum(len(party.members) for party in parties), "person", "people")),
        ("Still needs", listed(status.lacking(act, call).items()) if live else ""),
        *status.order_facts(call),
        ("Weight", show_weight(weighing, policy.weights) if parties else ""),
        ("Received", show_moment(call.received_at, call.zone) if details else ""),
    ]
    warnings = [checks.last_resort(act, call) if asking else "", *weighing.over]
    main, more = _call_buttons(act, call, named=bool(parties)) if coordinator else ([], [])
    return Card(
        f"Crew for {call.title}",
        [
            Text(headline, strong=True),
            Buttons(*main),
            Text("\n".join(f"⚠️ {line}" for line in warnings if line and coordinator and live)),
            Facts(facts),
            *(_ask_row(act, call, ask) for ask in asks_of(act.session, call.id)),
            Buttons(*more, None if details else Button("Details", CrewRoute.CALL, call.id, 1)),
            Note(policy.source if details else ""),
        ],
    )


@router.screen(CrewRoute.ASK)
def ask_card(act: Act, ask_id: int) -> Card:
    ask = act.get(CrewAsk, ask_id)
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    rights.require_speaks_for(act, district)
    owing, live = ask.state in status.OWING, call.state in status.LIVE
    timed = ask in planning.timed(act, call)
    facts = [
        ("Asked for", status.show_ask(Share(**ask.asked)) if owing else ""),
        ("Answer by", show_moment(ask.answer_by, call.zone) if timed else ""),
        ("Names by", show_moment(status.names_by(call, ask), call.zone) if owing else ""),
        *status.order_facts(call, going=bool(ask.names)),
    ]
    again = "Ask again" if act.actor_id not in district.officers else "Rejoin the call"
    return Card(
        f"{district.name}: crew for {call.title}",
        [
            Text("" if call.state == CallState.ASKING else status.WORDS[call.state]),
            Text("" if owing or not live else _answer(act, call, ask)),
            Facts(facts),
            Buttons(
                *(_ask_buttons(ask) if live and status.held(ask) else ()),
                Button(again, CrewRoute.ASK_AGAIN, ask.id)
                if undoing.may_ask_again(act, ask)
                else None,
            ),
            Note("Tap any button in time, or we'll ask other units." if timed else ""),
            *_member_rows(act, ask, district, editable=live),
        ],
    )


@router.tap(CrewRoute.ACCEPT)
def accept(act: Act, ask_id: int, seen: int) -> None:
    actions.accept(act, act.get(CrewAsk, ask_id), seen)


@router.tap(CrewRoute.DECLINE)
def decline(act: Act, ask_id: int, seen: int) -> None:
    actions.decline(act, act.get(CrewAsk, ask_id), seen)


@router.tap(CrewRoute.ASK_AGAIN)
def ask_again(act: Act, ask_id: int) -> None:
    undoing.ask_again(act, act.get(CrewAsk, ask_id))


@router.tap(CrewRoute.DECLINE_ORDER)
def decline_order(act: Act, call_id: int) -> None:
    actions.close(act, act.get(CrewCall, call_id), CallState.DECLINED)


@router.tap(CrewRoute.CANCEL)
def cancel(act: Act, call_id: int) -> None:
    actions.close(act, act.get(CrewCall, call_id), CallState.CANCELLED)


@router.tap(CrewRoute.WORKED)
def worked(act: Act, call_id: int) -> str:
    return actions.confirm_worked(act, act.get(CrewCall, call_id))


@router.tap(CrewRoute.UNDO)
def undo(act: Act, call_id: int, seen: str) -> str:
    return undoing.undo(act, act.get(CrewCall, call_id), seen)


def _answer(act: Act, call: CrewCall, ask: CrewAsk) -> str:
    asked, given = Share(**ask.asked), status.given(ask)
    named = f"Named {given}. " if given else ""
    match ask.state:
        case AskState.WAITING if ask in planning.timed(act, call):
            return f"⏳ Asked for {asked}. Answer due {show_moment(ask.answer_by, call.zone)}."
        case AskState.WAITING:
            return f"📞 Phone them for {asked}."
        case AskState.ACCEPTED:
            return f"⏳ Finding {asked}."
        case AskState.NAMED:
            return f"✅ {named}".strip()
        case AskState.DECLINED if given:
            return f"{named}No more to give."
        case AskState.DECLINED:
            return "Withdrew." if ask.withdrawn else "Declined."
        case AskState.SILENT:
            return f"{named}No answer about more." if given else "No answer in time."
    return "Not needed."


def _ask_row(act: Act, call: CrewCall, ask: CrewAsk) -> Row:
    district = act.get(District, ask.district_id)
    may_open = rights.speaks_for(act, district) and not district.removed
    button = Button("Open", CrewRoute.ASK, ask.id) if may_open else None
    return Row(district.name, _answer(act, call, ask), button)


def _member_rows(act: Act, ask: CrewAsk, district: District, *, editable: bool) -> list[Row]:
    members = status.members_of(ask.names)
    known = people.by_key(act, district, removed_too=True) if members and editable else {}
    rows = []
    for member in members:
        person, label = known.get(member.key), "Edit" if is_complete(member) else "Add details"
        button = Button(label, CrewRoute.PERSON, person.id, ask.id) if person else None
        rows.append(Row(member.name, show_member(member), button))
    return rows


def _call_buttons(
    act: Act, call: CrewCall, *, named: bool
) -> tuple[list[Button | None], list[Button | None]]:
    """Those that go at the top of the card, and the rest."""
    manifest = Button("Get manifest", CrewRoute.SEND_MANIFEST, call.id) if named else None
    change = Button("Change order", CrewRoute.CHANGE_ORDER, call.id)
    cancel = Button("Cancel order", CrewRoute.CANCEL, call.id, confirm=_STAND_DOWN)
    if call.state == CallState.ASKING:
        fill = Button("Fill the order", CrewRoute.FILL, call.id, primary=True)
        decline = Button("Decline the order", CrewRoute.DECLINE_ORDER, call.id, confirm=_STAND_DOWN)
        return [fill if status.is_enough(act, call) else None, decline], [manifest, change, cancel]
    label, effect = _UNDO[call.state]
    undo = Button(label, CrewRoute.UNDO, call.id, call.state.value, confirm=effect)
    if call.state != CallState.FILLED:
        return [undo, manifest], []
    shift = "The crew has worked a shift on the fireline or in staging. The rotation turns."
    worked = Button("Record first shift", CrewRoute.WORKED, call.id, confirm=shift)
    meeting = Button("Change meeting", CrewRoute.MEETING, call.id)
    return [manifest, worked], [meeting, change, undo, cancel]


def _ask_buttons(ask: CrewAsk) -> list[Button | None]:
    if ask.state not in status.OWING:
        sure = "Everyone you named comes off the crew."
        return [
            Button("Change names", CrewRoute.NAMES, ask.id),
            Button("Withdraw", CrewRoute.DECLINE, ask.id, ask.version, confirm=sure),
        ]
    waiting, no = ask.state == AskState.WAITING, "Decline the rest" if ask.names else "Decline"
    return [
        Button("Give names", CrewRoute.NAMES, ask.id, primary=True),
        Button("Accept, names later", CrewRoute.ACCEPT, ask.id, ask.version) if waiting else None,
        Button(no, CrewRoute.DECLINE, ask.id, ask.version, confirm="We'll ask other units."),
    ]
