"""What the records say of a call: who has given what, and who can give more."""

import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from forms.engine.form import Answers
from forms.engine.wording import count
from forms.questions.crew import EQUIPMENT, MEMBERS, SAWS, TRUCKS, VEHICLES
from forms.questions.crew_names import Member, read_stored
from storage.crew import (
    AskState,
    CallState,
    CrewAsk,
    CrewCall,
    District,
    asks_drawing_on_postings,
    asks_of,
    districts,
)
from workflows.crew import rules
from workflows.crew.manifest import Party
from workflows.crew.people import as_member
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import Share, total
from workflows.engine.act import Act

OWING = (AskState.WAITING, AskState.ACCEPTED)
LIVE = (CallState.ASKING, CallState.FILLED)
WORDS = {
    CallState.ASKING: "Waiting on names.",
    CallState.FILLED: "The order is filled.",
    CallState.WORKED: "The crew has worked its first shift.",
    CallState.DECLINED: "The order was declined.",
    CallState.CANCELLED: "The order was canceled.",
}


def order_of(call: CrewCall) -> rules.Order:
    return rules.Order(call.initial_attack, call.forest_service_only, call.needs_vehicles)


def show_order(order: rules.Order) -> str:
    kind = [
        "Type 2 IA" if order.initial_attack else "Type 2",
        "Forest Service only" if order.forest_service_only else "",
        "" if order.needs_vehicles else "by bus or aircraft",
    ]
    return ", ".join(filter(None, kind))


def order_facts(call: CrewCall, *, going: bool = True) -> list[tuple[str, str]]:
    meets = going and call.state in (CallState.FILLED, CallState.WORKED)
    return [("Order", show_order(order_of(call))), ("Meet", call.meeting if meets else "")]


def show_ask(share: Share) -> str:
    radios = f", {count(share.radios, 'radio')}" if share.radios else ""
    return f"{share}{radios}, hand tools"


def names_by(call: CrewCall, ask: CrewAsk) -> datetime:
    """A unit that is asked late still gets its time to answer."""
    return max(call.due_at, ask.answer_by)


def members_of(names: dict[str, Any]) -> list[Member]:
    """Release 0.1.0 stored the lines as they were typed."""
    if "people" in names:
        return [as_member(each) for each in names["people"]]
    return read_stored(Answers(names).get(MEMBERS) or "")


def with_members(names: dict[str, Any], members: Sequence[Member]) -> dict[str, Any]:
    return names | {"people": [asdict(each) for each in members]}


def party_with(unit: str, members: Sequence[Member], gear: Answers) -> Party:
    vehicles = [each.strip() for each in re.split("[,;]", gear.get(VEHICLES) or "")]
    numbers = list(dict.fromkeys(filter(None, vehicles)))
    saws, trucks = gear.get(SAWS) or 0, gear.get(TRUCKS) or 0
    return Party(unit, members, numbers, saws, gear.get(EQUIPMENT), trucks)


def party_in(unit: str, names: dict[str, Any]) -> Party:
    return party_with(unit, members_of(names), Answers(names))


def party_of(act: Act, ask: CrewAsk) -> Party:
    return party_in(act.get(District, ask.district_id).name, ask.names)


def parties(act: Act, call: CrewCall) -> list[Party]:
    return [party_of(act, ask) for ask in asks_of(act.session, call.id) if ask.names]


def given(ask: CrewAsk) -> Share:
    return party_in("", ask.names).share


def held(ask: CrewAsk) -> Share:
    """The people and gear that this unit accounts for, named or not yet."""
    return Share(**ask.asked) if ask.state in OWING else given(ask)


def lacking(act: Act, call: CrewCall) -> Share:
    """What the order needs beyond the names that are in."""
    named = total(map(given, asks_of(act.session, call.id)))
    return rules.required(order_of(call), act.policy[CrewPolicy]).beyond(named)


def is_enough(act: Act, call: CrewCall) -> bool:
    """Whether the names that are in make a crew."""
    return not rules.essential(lacking(act, call))


def posting(act: Act, district: District) -> Share | None:
    """None if the district has no posting that still counts."""
    oldest = rules.oldest_good_posting(act.now, act.setup.zone, act.policy[CrewPolicy])
    return (
        Share(**district.posted) if district.posted_for and district.posted_for >= oldest else None
    )


def proposal(
    act: Act,
    order: rules.Order,
    call_id: int | None = None,
    *,
    afresh: bool = False,
    returning: CrewAsk | None = None,
) -> tuple[list[tuple[District, Share]], Share]:
    """Each unit's share of a new order or a running call, and what would still be missing.

    With `afresh`, only names are kept, not what was asked. `returning` has its answer forgotten.
    """
    policy, everyone = act.policy[CrewPolicy], districts(act.session)
    asks = {ask.district_id: ask for ask in asks_of(act.session, call_id)} if call_id else {}
    elsewhere = [ask for ask in asks_drawing_on_postings(act.session) if ask.call_id != call_id]
    units = []
    for district in everyone:
        offer = posting(act, district)
        unit = rules.Unit(
            district.name, district.allotment, district.forest_service, posted=offer is not None
        )
        if offer is not None:
            away = total(held(ask) for ask in elsewhere if ask.district_id == district.id)
            unit = replace(unit, offer=offer.beyond(away))
        if ask := asks.get(district.id):
            unit = unit if ask is returning else _after(unit, ask, policy)
            unit = replace(unit, held=given(ask) if afresh else held(ask))
        units.append(unit)
    plan = rules.propose(order, units, policy)
    return list(zip(everyone, plan.shares, strict=True)), plan.missing


def _after(unit: rules.Unit, ask: CrewAsk, policy: CrewPolicy) -> rules.Unit:
    """What the unit can still give, after its answer."""
    named = given(ask)
    if ask.state in (AskState.DECLINED, AskState.SILENT):
        return replace(unit, offer=named)
    offer = rules.presumed_offer(unit.allotment, policy) if unit.offer is None else unit.offer
    offer = rules.offer_after(offer, Share(**ask.answered_to), named)
    return replace(unit, offer=offer)


def put_in_order(in_order: Sequence[District]) -> None:
    for place, district in enumerate(in_order, start=1):
        district.place = place
