"""Taking back a step of a crew call, and correcting its order."""

from dataclasses import asdict
from datetime import datetime

from forms.engine.wording import listed
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of, districts
from workflows.crew import actions, planning, rights, rules, status
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import total
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import reopen

_OUT = (AskState.DECLINED, AskState.SILENT, AskState.RELEASED)


def change_order(
    act: Act, call: CrewCall, title: str, order: rules.Order, received_at: datetime
) -> None:
    access.require_coordinator(act)
    actions.require_state(call, *status.LIVE)
    if (title, order, received_at) == (call.title, status.order_of(call), call.received_at):
        return
    if received_at != call.received_at:
        call.received_at, call.due_at = received_at, actions.fill_by(act, received_at)
    needs_differ = order != status.order_of(call)
    call.sqlmodel_update({"title": title, **asdict(order)})
    act.audit(call, f"Changed the order to {title}, {status.show_order(order)}")
    going = [ask for ask in asks_of(act.session, call.id) if status.held(ask)]
    before = {ask.id: ask.version for ask in going}
    for ask in going:
        if order.forest_service_only and not act.get(District, ask.district_id).forest_service:
            ask.state, ask.names, ask.answered_to = AskState.RELEASED, {}, {}
            ask.version += 1
            planning.tell_unit(act, call, ask, "Stand down. This order is Forest Service only.")
    if needs_differ and call.state == CallState.ASKING:
        planning.deal_again(act, call)
    actions.crew_changed(act, call, "")
    for ask in going:
        if ask.version == before[ask.id]:
            planning.tell_unit(act, call, ask, f"{act.actor.name} corrected the order.")


def change_meeting(act: Act, call: CrewCall, meeting: str) -> None:
    access.require_coordinator(act)
    actions.require_state(call, CallState.FILLED)
    if meeting != call.meeting:
        call.meeting = meeting
        act.audit(call, f"Changed the meeting to {meeting}")
        _tell_named(act, call, "The meeting place or time has changed.")
        actions.crew_changed(act, call, "")


def undo(act: Act, call: CrewCall, seen: str) -> str:
    """Back one step from filled, worked, declined or canceled. Returns what that did."""
    access.require_coordinator(act)
    actions.require_state(call, *(state for state in CallState if state == seen))
    if seen == CallState.ASKING:
        raise Refused("There's nothing to undo. Use Change order or Cancel order.")
    if seen == CallState.WORKED:
        call.state, news = CallState.FILLED, f"The shift is taken back. {_turn_back(act, call)}"
        reopen(act, call, "worked")
        planning.set_clocks(act, call)
    elif seen == CallState.CANCELLED and call.filled_at and status.is_enough(act, call):
        call.state, news = CallState.FILLED, "The order is back on."
        _tell_named(act, call, f"{news} Your people are going.")
        planning.set_clocks(act, call)
    else:
        call.state, call.filled_at, call.told = CallState.ASKING, None, ""
        news = (
            "The order is not filled yet." if seen == CallState.FILLED else "The order is back on."
        )
        reopen(act, call, "fill")
        _tell_named(act, call, f"{news} Hold your people until dispatch fills it.")
        planning.replan(act, call, news)
    act.audit(call, news)
    return news


def may_ask_again(act: Act, ask: CrewAsk) -> bool:
    """A unit takes back its own answer. A coordinator can also bring back one that was silent."""
    call = act.get(CrewCall, ask.call_id)
    allowed = ask.state == AskState.DECLINED or access.is_coordinator(act)
    if not (allowed and ask.state in _OUT and call.state in status.LIVE):
        return False
    if _withdrawn_fit(act, ask):
        return True
    if call.state != CallState.ASKING:
        return False
    shares, _ = status.proposal(act, status.order_of(call), call.id, afresh=True, returning=ask)
    return any(d.id == ask.district_id and share.beyond(status.given(ask)) for d, share in shares)


def ask_again(act: Act, ask: CrewAsk) -> None:
    """The unit gets back any of its positions that nobody else has named a person for."""
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    rights.require_speaks_for(act, district)
    actions.require_state(call, *status.LIVE)
    if ask.state not in _OUT:
        raise Refused(f"{district.name} is already on this call.")
    if ask.state != AskState.DECLINED:
        access.require_coordinator(act)
    if not may_ask_again(act, ask):
        raise Refused(f"No open position fits {district.name}. Another unit must withdraw first.")
    if _withdrawn_fit(act, ask):
        ask.names = ask.withdrawn
        if act.actor_id not in district.officers:
            planning.tell_unit(act, call, ask, "Your people are back on the crew.")
    else:
        ask.answered_to = {}
    ask.state, ask.withdrawn = AskState.NAMED, {}
    ask.version += 1
    news = f"{district.name} is back on the call."
    act.audit(call, news)
    if call.state == CallState.ASKING:
        planning.deal_again(act, call)
    actions.crew_changed(act, call, news)


def _withdrawn_fit(act: Act, ask: CrewAsk) -> bool:
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    if not ask.withdrawn or (call.forest_service_only and not district.forest_service):
        return False
    named = total(map(status.given, asks_of(act.session, call.id)))
    theirs = status.party_in("", ask.withdrawn).share
    return not rules.no_room(theirs, named, act.policy[CrewPolicy])


def _tell_named(act: Act, call: CrewCall, news: str) -> None:
    for ask in asks_of(act.session, call.id):
        if ask.names:
            planning.tell_unit(act, call, ask, news)


def _turn_back(act: Act, call: CrewCall) -> str:
    rotation = [each for each in districts(act.session) if each.allotment]
    before, after = call.turn.get("before"), call.turn.get("after")
    call.turn = {}
    if not actions.turns_rotation(act, call):
        return "The rotation had not turned."
    if before is None or after != [each.id for each in rotation]:
        return "The rotation has changed since, so set its order with Edit districts."
    rotation.sort(key=lambda each: before.index(each.id))
    status.put_in_order(rotation)
    note = f"The shift for {call.title} was recorded by mistake, so the rotation has turned back."
    messages.send(act, audience.CHANNEL, CrewRoute.ROTATION, note=note)
    return f"The rotation is again {listed([each.name for each in rotation])}."
