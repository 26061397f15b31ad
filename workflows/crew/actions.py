"""A crew call from the order to the turn of the rotation."""

from dataclasses import asdict
from datetime import datetime, timedelta

from forms.engine.form import Answers
from forms.engine.times import local_day
from forms.engine.wording import listed
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of, districts
from workflows.crew import planning, rights, rules, status
from workflows.crew.planning import replan, set_clocks, tell_unit
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share
from workflows.engine import access, audience, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import settle

_LATE_ONLY_IF_DOWN = timedelta(minutes=1)
STANDING = {
    CallState.ASKING: "Names are being gathered.",
    CallState.FILLED: "The order is filled.",
    CallState.WORKED: "The crew has worked its first shift.",
    CallState.DECLINED: "The order was declined.",
    CallState.CANCELLED: "The order was cancelled.",
}


def place_order(act: Act, title: str, order: rules.Order, received_at: datetime) -> CrewCall:
    access.require_coordinator(act)
    call = act.add(
        CrewCall(
            title=title,
            received_at=received_at,
            due_at=fill_by(act, received_at),
            zone=act.setup.zone,
            coordinator_id=act.actor_id,
            **asdict(order),
        )
    )
    act.audit(call, f"Began the crew call for {title}")
    replan(act, call, "The crew call has begun.")
    return call


def fill_by(act: Act, received_at: datetime) -> datetime:
    return received_at + timedelta(minutes=act.policy[CrewPolicy].fill_minutes)


def open_ask(act: Act, ask: CrewAsk, seen: int | None = None) -> tuple[CrewCall, District]:
    """The call and the unit, if the actor may still answer the ask as they saw it."""
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    rights.require_speaks_for(act, district)
    _require_state(call, *status.LIVE)
    if not status.held(ask):
        raise Refused(f"{district.name} is off this call. Phone dispatch to be asked again.")
    if seen not in (None, ask.version):
        raise Refused("This has changed since you saw it. Look at it again.")
    return call, district


def accept(act: Act, ask: CrewAsk, seen: int) -> None:
    call, district = open_ask(act, ask, seen)
    if ask.state == AskState.WAITING:
        ask.state = AskState.ACCEPTED
        act.audit(call, f"{district.name} is finding names")
        set_clocks(act, call)


def decline(act: Act, ask: CrewAsk, seen: int) -> None:
    """Turn down what is owed. With nothing owed, withdraw the people already named."""
    call, district = open_ask(act, ask, seen)
    if ask.state not in status.OWING:
        ask.names, news = {}, f"{district.name} has withdrawn its people."
    else:
        news = f"{district.name} can give no more." if ask.names else f"{district.name} declined."
    ask.state = AskState.DECLINED
    ask.version += 1
    act.audit(call, news)
    if act.actor_id not in district.officers and planning.in_slack(act, district):
        tell_unit(act, call, ask, f"Recorded by {act.actor.name}: {news}")
    _answered(act, call, news)


def give_names(act: Act, ask: CrewAsk, names: Answers) -> None:
    call, district = open_ask(act, ask)
    asked = status.held(ask)
    ask.answered_to = asdict(asked.either(Share(**ask.answered_to)))
    # A unit that has said "no more" can still correct its names without being asked again.
    ask.state = AskState.NAMED if ask.state in status.OWING else ask.state
    ask.names = names.stored
    given = status.given(ask)
    act.audit(call, f"{district.name} named {given}")
    settle(act, ask, f"names-{ask.version}", f"Sent by {act.actor.name}: {given}.")
    ask.version += 1
    short = asked.beyond(given)
    _answered(act, call, f"{district.name} is short {listed(short.items())}." if short else "")


def ask_again(act: Act, ask: CrewAsk) -> None:
    """Give a unit that declined or was not reached another chance at whatever is still open."""
    access.require_coordinator(act)
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    _require_state(call, CallState.ASKING)
    if ask.state in status.OWING:
        raise Refused(f"{district.name} is already being asked.")
    ask.state, ask.answered_to = AskState.NAMED, {}
    replan(act, call)
    if ask.state not in status.OWING:
        raise Refused(f"No open seat fits {district.name}. Drop another unit first.")


def drop_the_silent(act: Act, call_id: int) -> None:
    call = act.get(CrewCall, call_id)
    dropped = []
    for ask in planning.timed(act, call):
        if act.now - ask.answer_by > _LATE_ONLY_IF_DOWN:
            # We were down, so nobody could have answered. That is not the unit's silence.
            planning.start_answer_clock(act, ask)
            tell_unit(act, call, ask, "mobdesk was down, and your answer is still wanted.")
        elif ask.answer_by <= act.now:
            ask.state = AskState.SILENT
            ask.version += 1
            dropped.append(act.get(District, ask.district_id).name)
            tell_unit(act, call, ask, "No answer came in time, so dispatch has moved on.")
    news = f"No answer from {listed(dropped)}." if dropped else ""
    if news:
        act.audit(call, news)
    replan(act, call, news)


def require_may_fill(act: Act, call: CrewCall) -> None:
    access.require_coordinator(act)
    _require_state(call, CallState.ASKING)
    if short := rules.essential(status.lacking(act, call)):
        raise Refused(f"The order cannot be filled yet. The names lack {listed(short.items())}.")


def fill(act: Act, call: CrewCall, meeting: str) -> None:
    require_may_fill(act, call)
    call.state, call.meeting, call.filled_at = CallState.FILLED, meeting, act.now
    act.audit(call, "Filled the order")
    settle(act, call, "fill", f"Filled by {act.actor.name}.")
    for ask in asks_of(act.session, call.id):
        ask.posting = act.get(District, ask.district_id).postings
    _wind_up(act, call)
    _send_manifest(act, call, f"Manifest for {call.title}")


def close(act: Act, call: CrewCall, state: CallState) -> None:
    """Decline an order that cannot be filled, or cancel one. The rotation stays as it is."""
    access.require_coordinator(act)
    _require_state(call, *(status.LIVE if state == CallState.CANCELLED else [CallState.ASKING]))
    call.state = state
    act.audit(call, STANDING[state])
    _wind_up(act, call)


def confirm_worked(act: Act, call: CrewCall) -> str:
    """Only now is it an assignment. Returns what became of the rotation."""
    access.require_coordinator(act)
    _require_state(call, CallState.FILLED)
    call.state, policy = CallState.WORKED, act.policy[CrewPolicy]
    if local_day(call.received_at, call.zone) in policy.season:
        rotation = [each for each in districts(act.session) if each.allotment]
        rotation = rules.turned(
            rotation, lambda each: each.forest_service or not call.forest_service_only, policy
        )
        status.put_in_order(rotation)
        outcome = f"The rotation is now {listed([each.name for each in rotation])}."
        note = f"The crew for {call.title} has worked a shift, so the rotation has turned."
        messages.send(act, audience.CHANNEL, CrewRoute.ROTATION, note=note)
    else:
        outcome = "The order came out of season, so the rotation stays as it is."
    act.audit(call, f"{STANDING[call.state]} {outcome}")
    settle(act, call, "worked", outcome)
    return outcome


def _answered(act: Act, call: CrewCall, news: str) -> None:
    if call.state == CallState.FILLED:
        if not rules.essential(status.lacking(act, call)):
            _send_manifest(act, call, f"{news} Changed manifest for {call.title}".strip())
            return
        call.state, call.due_at, call.told = CallState.ASKING, fill_by(act, act.now), ""
        news += " That leaves the crew short, so the call is open again."
        act.audit(call, "Reopened the call")
    replan(act, call, news)


def _wind_up(act: Act, call: CrewCall) -> None:
    """Tell every unit that was counted on how the call has ended for it."""
    for ask in asks_of(act.session, call.id):
        if status.held(ask):
            if ask.state in status.OWING:
                ask.state = AskState.NAMED if ask.names else AskState.RELEASED
                ask.version += 1
            going = call.state == CallState.FILLED and ask.names
            tell_unit(act, call, ask, "Your people are going." if going else "Stand down.")
    set_clocks(act, call, STANDING[call.state])


def _send_manifest(act: Act, call: CrewCall, note: str) -> None:
    messages.send_file(act, planning.dispatch(act, call), CrewRoute.MANIFEST, call.id, note=note)


def _require_state(call: CrewCall, *states: CallState) -> None:
    if call.state not in states:
        raise Refused(f"That does not apply now. {STANDING[call.state]}")
