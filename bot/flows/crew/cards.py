"""A crew call as dispatch sees it, what is asked of one unit, and the manifest."""

from bot.ui.cards import Button, Buttons, Card, Facts, Note, Row, Text, or_else, pager
from bot.ui.router import Router
from forms.engine.wording import count, listed, show_moment
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of, calls, districts
from storage.engine.base import page_of
from workflows.crew import actions, planning, rights, rules, status
from workflows.crew.actions import STANDING
from workflows.crew.manifest import show_weight, weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share, total
from workflows.engine import access
from workflows.engine.act import Act

router = Router()
router.job(CrewRoute.SILENCE)(actions.drop_the_silent)


@router.screen(CrewRoute.CALLS)
def call_list(act: Act, number: int = 0) -> Card:
    rights.require_may_look(act)
    page = page_of(act.session, calls(), number)
    rows = [
        Row(
            call.title,
            f"{show_moment(call.received_at, call.zone, year=True)}. {STANDING[call.state]}",
            Button("Open", CrewRoute.CALL, call.id),
        )
        for call in page.rows
    ]
    return Card("Crew calls", [*or_else(rows, "No calls yet."), pager(page, CrewRoute.CALLS)])


@router.screen(CrewRoute.CALL, of=CrewCall)
def call_card(act: Act, call_id: int) -> Card:
    rights.require_may_look(act)
    call, policy = act.get(CrewCall, call_id), act.policy[CrewPolicy]
    asks, parties = asks_of(act.session, call.id), status.parties(act, call)
    named, weighing = total(party.share for party in parties), weigh(parties, policy.weights)
    asking, lacking = call.state == CallState.ASKING, status.lacking(act, call)
    facts = [
        ("Fill or decline by", show_moment(call.due_at, call.zone) if asking else ""),
        *order_facts(call),
        ("Named", count(named.people, "person", "people")),
        ("Still needs", listed(lacking.items()) if call.state in status.LIVE else ""),
        ("Weight", show_weight(weighing, policy.weights) if parties else ""),
    ]
    coordinator = access.is_coordinator(act)
    return Card(
        f"Crew for {call.title}",
        [
            Text(STANDING[call.state]),
            Facts(facts),
            Text("\n".join(f"⚠️ {line}" for line in weighing.over if coordinator)),
            *(_ask_row(act, call, ask) for ask in asks),
            Text(_last_resort(act, call) if asking else ""),
            _call_buttons(call, lacking, named) if coordinator else None,
            Note(policy.source),
        ],
    )


@router.screen(CrewRoute.ASK)
def ask_card(act: Act, ask_id: int) -> Card:
    ask = act.get(CrewAsk, ask_id)
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    rights.require_speaks_for(act, district)
    owing, live = ask.state in status.OWING, call.state in status.LIVE
    party = status.party_of(act, ask)
    timed = ask in planning.timed(act, call)
    facts = [
        ("Asked for", show_ask(Share(**ask.asked)) if owing else ""),
        ("Answer by", show_moment(ask.answer_by, call.zone) if timed else ""),
        ("Names by", show_moment(max(call.due_at, ask.answer_by), call.zone) if owing else ""),
        ("Named", "; ".join(member.name for member in party.members)),
        *order_facts(call, going=bool(party.members)),
    ]
    out = ask.state in (AskState.DECLINED, AskState.SILENT, AskState.RELEASED)
    may_ask = out and call.state == CallState.ASKING and access.is_coordinator(act)
    return Card(
        f"{district.name}: crew for {call.title}",
        [
            Text("" if call.state == CallState.ASKING else STANDING[call.state]),
            Text("" if owing or ask.state == AskState.NAMED else _answer(act, call, ask)),
            Facts(facts),
            Buttons(
                *(_ask_buttons(ask) if live and status.held(ask) else ()),
                Button("Ask again", CrewRoute.ASK_AGAIN, ask.id) if may_ask else None,
            ),
            Note(
                "Any button is an answer. With none in time, the seats go to others."
                if timed
                else ""
            ),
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
    actions.ask_again(act, act.get(CrewAsk, ask_id))


@router.tap(CrewRoute.DECLINE_ORDER)
def decline_order(act: Act, call_id: int) -> None:
    actions.close(act, act.get(CrewCall, call_id), CallState.DECLINED)


@router.tap(CrewRoute.CANCEL)
def cancel(act: Act, call_id: int) -> None:
    actions.close(act, act.get(CrewCall, call_id), CallState.CANCELLED)


@router.tap(CrewRoute.WORKED)
def worked(act: Act, call_id: int) -> str:
    return actions.confirm_worked(act, act.get(CrewCall, call_id))


def show_ask(share: Share) -> str:
    radios = f", {count(share.radios, 'radio')}" if share.radios else ""
    return f"{share}{radios}, hand tools"


def order_facts(call: CrewCall, *, going: bool = True) -> list[tuple[str, str]]:
    kind = [
        "Type 2 IA" if call.initial_attack else "Type 2",
        "Forest Service only" if call.forest_service_only else "",
        "" if call.needs_vehicles else "by bus or aircraft",
    ]
    meets = going and call.state in (*status.LIVE, CallState.WORKED)
    return [("Order", ", ".join(filter(None, kind))), ("Meet", call.meeting if meets else "")]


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
        case AskState.DECLINED:
            return f"{named}No more to give." if given else "Declined."
        case AskState.SILENT:
            return f"{named}No answer about more." if given else "No answer in time."
    return "Not needed."


def _ask_row(act: Act, call: CrewCall, ask: CrewAsk) -> Row:
    district = act.get(District, ask.district_id)
    button = Button("Open", CrewRoute.ASK, ask.id) if rights.speaks_for(act, district) else None
    return Row(district.name, _answer(act, call, ask), button)


def _last_resort(act: Act, call: CrewCall) -> str:
    missing = rules.essential(status.proposal(act, status.order_of(call), call.id)[1])
    if not missing:
        return ""
    low = [
        each.name
        for each in districts(act.session)
        if (posted := status.posting(act, each)) is not None
        and posted.people < each.allotment
        and (each.forest_service or not call.forest_service_only)
    ]
    phone = f" Phone {listed(low)}, who posted few or none, and post again if they have more."
    return (
        f"⚠️ With everyone asked, the crew is short {listed(missing.items())}."
        f"{phone if low else ''} You can add a fallback under Districts, or decline the order."
    )


def _call_buttons(call: CrewCall, lacking: Share, named: Share) -> Buttons:
    asking, filled = call.state == CallState.ASKING, call.state == CallState.FILLED
    ready = asking and not rules.essential(lacking)
    stand_down = "Every unit is told to stand down. The rotation stays as it is."
    return Buttons(
        Button("Fill the order", CrewRoute.FILL, call.id, primary=True) if ready else None,
        Button(
            "Worked a shift",
            CrewRoute.WORKED,
            call.id,
            confirm="The crew has spent a shift on the fireline or in staging.",
        )
        if filled
        else None,
        Button("Manifest", CrewRoute.SEND_MANIFEST, call.id) if named else None,
        Button("Decline the order", CrewRoute.DECLINE_ORDER, call.id, confirm=stand_down)
        if asking
        else None,
        Button("Order cancelled", CrewRoute.CANCEL, call.id, confirm=stand_down)
        if asking or filled
        else None,
    )


def _ask_buttons(ask: CrewAsk) -> list[Button | None]:
    if ask.state not in status.OWING:
        sure = "Everyone you named comes off the crew."
        return [
            Button("Change names", CrewRoute.NAMES, ask.id),
            Button("Withdraw", CrewRoute.DECLINE, ask.id, ask.version, confirm=sure),
        ]
    waiting, no = ask.state == AskState.WAITING, "No more" if ask.names else "Cannot fill"
    return [
        Button("Finding names", CrewRoute.ACCEPT, ask.id, ask.version, primary=True)
        if waiting
        else None,
        Button("Give names", CrewRoute.NAMES, ask.id, primary=not waiting),
        Button(no, CrewRoute.DECLINE, ask.id, ask.version, confirm="The seats go to others."),
    ]
