"""After any change to a call: ask for what is now needed, set the clocks and say how it stands."""

from dataclasses import asdict
from datetime import timedelta

from forms.engine.wording import listed
from storage.crew import AskState, CallState, CrewAsk, CrewCall, District, asks_of
from storage.engine.outbox import Urgency
from workflows.crew import rules, status
from workflows.crew.policy import CrewPolicy
from workflows.crew.routes import CrewRoute
from workflows.crew.share import Share
from workflows.engine import audience, jobs, messages
from workflows.engine.act import Act
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.lists import records_owing
from workflows.engine.refs import link


def replan(act: Act, call: CrewCall, news: str = "") -> None:
    """`news` is what the coordinator should hear of the change that led here."""
    shares, missing = status.proposal(act, status.order_of(call), call.id)
    asks = {ask.district_id: ask for ask in asks_of(act.session, call.id)}
    asked = []
    for district, share in shares:
        ask = asks.get(district.id)
        if share.beyond(status.held(ask) if ask else Share()):
            _ask(act, call, district, ask, share)
            asked.append(district.name)
    if news and asked:
        news += f" Now asking {listed(asked)}."
    owing = any(ask.state in status.OWING for ask in asks_of(act.session, call.id))
    if rules.essential(missing):
        verdict = "The crew is short, and there's nobody left to ask."
    else:
        verdict = "" if owing else "All the names are in. You can fill the order."
    if verdict != call.told:
        call.told, news = verdict, f"{news} {verdict}".strip()
    if news:
        tell_dispatch(act, call, news)
    set_clocks(act, call)
    act.refresh(call)


def deal_again(act: Act, call: CrewCall) -> None:
    """After a correction, take back what is asked but no longer needed. Named people stay."""
    shares, _ = status.proposal(act, status.order_of(call), call.id, afresh=True)
    wanted = {district.id: share for district, share in shares}
    for ask in asks_of(act.session, call.id):
        share = wanted.get(ask.district_id, Share())
        if ask.state not in status.OWING or not Share(**ask.asked).beyond(share):
            continue
        ask.asked = asdict(share)
        ask.version += 1
        news = f"Change of plan: we now need {share} from you."
        if not share.beyond(status.given(ask)):
            ask.state = AskState.NAMED if ask.names else AskState.RELEASED
            news = "We don't need more from you." if ask.names else "Stand down. You're not needed."
        act.audit(call, f"Now asking {act.get(District, ask.district_id).name} for {share}")
        tell_unit(act, call, ask, news)


def follow_policy(act: Act) -> None:
    for call in records_owing(act, CrewCall):
        set_clocks(act, call)


def tell_dispatch(act: Act, call: CrewCall, news: str) -> None:
    to = dispatch(act, call)
    messages.send(act, to, CrewRoute.CALL, call.id, about=[call], note=news, urgency=Urgency.PROMPT)


def tell_unit(act: Act, call: CrewCall, ask: CrewAsk, news: str) -> None:
    """A unit with nobody in Slack is reached by phone, so its card goes to dispatch."""
    district = act.get(District, ask.district_id)
    to = in_slack(act, district)
    if not to:
        to, news = [dispatch(act, call)], f"Phone {district.name}. {news}".strip()
    messages.send(act, to, CrewRoute.ASK, ask.id, about=[call], note=news, urgency=Urgency.PROMPT)


def dispatch(act: Act, call: CrewCall) -> str:
    """The one person responsible for the call, for as long as they are a coordinator."""
    still = call.coordinator_id in audience.members(act, [audience.ALL_COORDINATORS])
    return call.coordinator_id if still else audience.COORDINATORS


def in_slack(act: Act, district: District) -> list[str]:
    return [each for each in district.officers if act.person(each).active]


def start_answer_clock(act: Act, ask: CrewAsk) -> None:
    ask.state = AskState.WAITING
    ask.answer_by = act.now + timedelta(minutes=act.policy[CrewPolicy].answer_minutes)


def timed(act: Act, call: CrewCall) -> list[CrewAsk]:
    """The asks that silence would end. One that dispatch must phone is left to dispatch."""
    waiting = [ask for ask in asks_of(act.session, call.id) if ask.state == AskState.WAITING]
    return [ask for ask in waiting if in_slack(act, act.get(District, ask.district_id))]


def set_clocks(act: Act, call: CrewCall, why: str = "") -> None:
    policy = act.policy[CrewPolicy]
    for ask in asks_of(act.session, call.id):
        owed = [_names_due(act, call, ask)] if ask.state in status.OWING else []
        plan(act, ask, owed, why)
    if first := min((ask.answer_by for ask in timed(act, call)), default=None):
        jobs.schedule(act, CrewRoute.SILENCE, call.id, at=first)
    else:
        jobs.cancel(act, CrewRoute.SILENCE, call.id)
    wanted = []
    if call.state == CallState.ASKING:
        wanted.append(
            Due(
                name="fill",
                title=f"Fill or decline the crew order for {call.title}",
                at=call.due_at,
                zone=call.zone,
                owners=[dispatch(act, call)],
                escalate_to=[(call.due_at, audience.COORDINATORS)],
                buttons=[link("Open the call", CrewRoute.CALL, call.id)],
                source=policy.source,
                schedule=policy.order_schedule,
            )
        )
    if call.state == CallState.FILLED and call.filled_at:
        wanted.append(
            Due(
                name="worked",
                title=f"Has the crew for {call.title} worked a shift?",
                detail="The rotation turns only after a shift on the fireline or in staging.",
                at=call.filled_at + timedelta(hours=policy.confirm_hours),
                zone=call.zone,
                owners=[audience.COORDINATORS],
                buttons=[
                    link("Record first shift", CrewRoute.WORKED, call.id),
                    link("Open the call", CrewRoute.CALL, call.id),
                ],
                source=policy.source,
                schedule=policy.confirm_schedule,
            )
        )
    plan(act, call, wanted, why)


def _ask(act: Act, call: CrewCall, district: District, ask: CrewAsk | None, share: Share) -> None:
    held = status.held(ask) if ask else Share()
    news = f"We need more from you: {listed(share.beyond(held).items())}." if held else ""
    if ask is None:
        ask = act.add(CrewAsk(call_id=call.id, district_id=district.id, answer_by=act.now))
    if not ask.asked or ask.state not in status.OWING:
        start_answer_clock(act, ask)
    ask.asked = asdict(share)
    ask.version += 1
    act.audit(call, f"Asked {district.name} for {share}")
    tell_unit(act, call, ask, news)


def _names_due(act: Act, call: CrewCall, ask: CrewAsk) -> Due:
    policy, district = act.policy[CrewPolicy], act.get(District, ask.district_id)
    return Due(
        # Names once given stay done, so a request for more must be a deadline of its own.
        name=f"names-{ask.version}",
        title=f"Names from {district.name} for {call.title}",
        detail=f"Asked for {Share(**ask.asked)}.",
        at=status.names_by(call, ask),
        zone=call.zone,
        owners=in_slack(act, district) or [dispatch(act, call)],
        buttons=[link("Give names", CrewRoute.NAMES, ask.id)],
        source=policy.source,
        schedule=policy.order_schedule,
    )
