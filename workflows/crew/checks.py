"""What a coordinator should know before asking for names or filling an order."""

from collections.abc import Iterator
from datetime import datetime

from forms.engine.form import Problem
from forms.engine.wording import count, listed
from forms.questions import crew as asked
from storage.crew import CrewCall, District, asks_of, calls, districts
from workflows.crew import actions, rules, status
from workflows.crew.manifest import weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import total
from workflows.engine.act import Act


def order_problems(
    act: Act, title: str, order: rules.Order, received_at: datetime, call: CrewCall | None = None
) -> Iterator[Problem]:
    """Of a new order, or of a correction to `call`."""
    if received_at > act.now:
        yield Problem("That time hasn't come yet.", asked.RECEIVED)
    if actions.fill_by(act, received_at) <= act.now and not (call and call.filled_at):
        yield Problem("The time to fill or decline this order has run out.", warning=True)
    live = [each for each in act.session.exec(calls(*status.LIVE)) if each is not call]
    if title.casefold() in (each.title.casefold() for each in live):
        yield Problem("A call with this incident and number is already open.", warning=True)
    if call and order.forest_service_only:
        going = [ask for ask in asks_of(act.session, call.id) if status.held(ask)]
        units = [act.get(District, ask.district_id) for ask in going]
        if out := [unit.name for unit in units if not unit.forest_service]:
            yield Problem(f"{listed(out)} will be told to stand down.", warning=True)
    if not call and (missing := status.proposal(act, order)[1]):
        yield Problem(f"The crew would be short {listed(missing.items())}.", warning=True)


def fill_problems(act: Act, call: CrewCall) -> Iterator[Problem]:
    weighing = weigh(status.parties(act, call), act.policy[CrewPolicy].weights)
    warnings = [*weighing.over, " ".join(weighing.unknown)]
    if lacking := status.lacking(act, call):
        warnings.append(f"The crew is short {listed(lacking.items())}.")
    owing = [ask for ask in asks_of(act.session, call.id) if ask.state in status.OWING]
    if units := listed([act.get(District, ask.district_id).name for ask in owing]):
        warnings.append(f"You're still waiting on {units}. They'll be told to stop looking.")
    yield from (Problem(text, warning=True) for text in warnings if text)


def last_resort(act: Act, call: CrewCall) -> str:
    """What is left to try when every unit has been asked and the crew is still short."""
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
        f"With everyone asked, the crew is short {listed(missing.items())}."
        f"{phone if low else ''} You can add a fallback with Edit districts, or decline the order."
    )


def readiness(act: Act) -> str:
    """Whether today's postings make a crew."""
    policy = act.policy[CrewPolicy]
    posted = [status.posting(act, each) for each in districts(act.session) if each.allotment]
    people = total(filter(None, posted)).people
    text = f"The districts have posted {count(people, 'person', 'people')}."
    if people < policy.minimum:
        text += f" A crew needs {policy.minimum}."
    elif short := rules.essential(status.proposal(act, rules.Order())[1]):
        text += f" A new crew would be short {listed(short.items())}."
    if act.today(act.setup.zone) not in policy.season:
        text += " It's out of season, so no posting is due and the rotation doesn't turn."
    return text
