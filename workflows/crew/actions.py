"""A crew call from the order to the turn of the rotation."""

from dataclasses import asdict
from datetime import datetime, timedelta

from forms.engine.times import local_day
from forms.engine.wording import listed
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of, districts
from workflows.crew import planning, rights, rules, status
from workflows.crew.planning import replan, set_clocks, tell_unit
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import reopen, settle

_LATE_ONLY_IF_DOWN = timedelta(minutes=1)
# Details come one person at a time, and a manifest for each would bury the last.
_DETAILS_SETTLE_IN = timedelta(minutes=5)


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
    replan(act, call, "We've asked the units for names.")
    return call


def fill_by(act: Act, received_at: datetime) -> datetime:
    return received_at + timedelta(minutes=act.policy[CrewPolicy].fill_minutes)


def open_ask(act: Act, ask: CrewAsk, seen: int | None = None) -> tuple[CrewCall, District]:
    """The call and the unit, if the actor may still answer the ask as they saw it."""
    call, district = act.get(CrewCall, ask.call_id), act.get(District, ask.district_id)
    rights.require_speaks_for(act, district)
    require_state(call, *status.LIVE)
    if not status.held(ask):
        raise Refused(f"{district.name} is off this call. Phone dispatch to be asked again.")
    if seen not in (None, ask.version):
        raise Refused("This changed since you saw it. Check the newest message, then answer.")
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
        ask.names, ask.withdrawn, news = {}, ask.names, f"{district.name} withdrew its people."
    else:
        news = f"{district.name} can give no more." if ask.names else f"{district.name} declined."
    ask.state = AskState.DECLINED
    ask.version += 1
    act.audit(call, news)
    if act.actor_id not in district.officers and planning.in_slack(act, district):
        tell_unit(act, call, ask, f"Recorded by {act.actor.name}: {news}")
    crew_changed(act, call, news)


def drop_the_silent(act: Act, call_id: int) -> None:
    call = act.get(CrewCall, call_id)
    dropped = []
    for ask in planning.timed(act, call):
        if act.now - ask.answer_by > _LATE_ONLY_IF_DOWN:
            # We were down, so nobody could have answered. That is not the unit's silence.
            planning.start_answer_clock(act, ask)
            tell_unit(act, call, ask, "mobdesk was down. We still need your answer.")
        elif ask.answer_by <= act.now:
            ask.state = AskState.SILENT
            ask.version += 1
            dropped.append(act.get(District, ask.district_id).name)
            tell_unit(
                act,
                call,
                ask,
                "No answer in time, so we've moved on. Still able? Phone dispatch.",
            )
    news = f"No answer from {listed(dropped)}." if dropped else ""
    if news:
        act.audit(call, news)
    replan(act, call, news)


def require_may_fill(act: Act, call: CrewCall) -> None:
    access.require_coordinator(act)
    require_state(call, CallState.ASKING)
    if short := rules.essential(status.lacking(act, call)):
        raise Refused(f"You can't fill the order yet. The crew is short {listed(short.items())}.")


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
    require_state(call, *(status.LIVE if state == CallState.CANCELLED else [CallState.ASKING]))
    call.state = state
    act.audit(call, status.WORDS[state])
    _wind_up(act, call)


def confirm_worked(act: Act, call: CrewCall) -> str:
    """Only now is it an assignment. Returns what became of the rotation."""
    access.require_coordinator(act)
    require_state(call, CallState.FILLED)
    call.state, policy = CallState.WORKED, act.policy[CrewPolicy]
    if turns_rotation(act, call):
        rotation = [each for each in districts(act.session) if each.allotment]
        before = [each.id for each in rotation]
        rotation = rules.turned(
            rotation, lambda each: each.forest_service or not call.forest_service_only, policy
        )
        status.put_in_order(rotation)
        call.turn = {"before": before, "after": [each.id for each in rotation]}
        outcome = f"The rotation is now {listed([each.name for each in rotation])}."
        note = f"The crew for {call.title} has worked a shift, so the rotation has turned."
        messages.send(act, audience.CHANNEL, CrewRoute.ROTATION, note=note)
    else:
        outcome = "The order came out of season, so the rotation stays as it is."
    act.audit(call, f"{status.WORDS[call.state]} {outcome}")
    settle(act, call, "worked", outcome)
    return outcome


def turns_rotation(act: Act, call: CrewCall) -> bool:
    return local_day(call.received_at, call.zone) in act.policy[CrewPolicy].season


def resend_manifest(act: Act, call_id: int) -> None:
    call = act.get(CrewCall, call_id)
    if call.state == CallState.FILLED:
        _send_manifest(act, call, f"Updated manifest for {call.title}")


def crew_changed(act: Act, call: CrewCall, news: str, *, only_details: bool = False) -> None:
    """Ask for what is now needed, or bring a filled order's manifest up to date."""
    if call.state == CallState.FILLED:
        if status.is_enough(act, call):
            if only_details:
                at = act.now + _DETAILS_SETTLE_IN
                jobs.schedule(act, CrewRoute.RESEND_MANIFEST, call.id, at=at)
            else:
                _send_manifest(act, call, f"{news} Updated manifest for {call.title}".strip())
            set_clocks(act, call)
            return
        call.state, call.due_at, call.told = CallState.ASKING, fill_by(act, act.now), ""
        call.filled_at = None
        reopen(act, call, "fill")
        news = f"{news} The crew is now short, so the call is open again.".strip()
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
    set_clocks(act, call, status.WORDS[call.state])


def _send_manifest(act: Act, call: CrewCall, note: str) -> None:
    jobs.cancel(act, CrewRoute.RESEND_MANIFEST, call.id)
    messages.send_file(act, planning.dispatch(act, call), CrewRoute.MANIFEST, call.id, note=note)


def require_state(call: CrewCall, *states: CallState) -> None:
    if call.state not in states:
        raise Refused(
            f"{status.WORDS[call.state]} Open the call at /mobdesk crew to see what you can do."
        )
