"""What the records say of a call: who has given what, and who can give more."""

import re
from collections.abc import Sequence
from dataclasses import replace

from forms.engine.form import Answers
from forms.questions.crew import EQUIPMENT, MEMBERS, SAWS, VEHICLES
from forms.questions.crew_names import read_members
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
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import Share, total
from workflows.engine.act import Act

OWING = (AskState.WAITING, AskState.ACCEPTED)
LIVE = (CallState.ASKING, CallState.FILLED)


def order_of(call: CrewCall) -> rules.Order:
    return rules.Order(call.initial_attack, call.forest_service_only, call.needs_vehicles)


def party_from(unit: str, answers: Answers) -> Party:
    vehicles = [each.strip() for each in re.split("[,;]", answers.get(VEHICLES) or "")]
    return Party(
        unit,
        read_members(answers.get(MEMBERS) or ""),
        list(dict.fromkeys(filter(None, vehicles))),
        answers.get(SAWS) or 0,
        answers.get(EQUIPMENT),
    )


def party_of(act: Act, ask: CrewAsk) -> Party:
    return party_from(act.get(District, ask.district_id).name, Answers(ask.names))


def parties(act: Act, call: CrewCall) -> list[Party]:
    return [party_of(act, ask) for ask in asks_of(act.session, call.id) if ask.names]


def given(ask: CrewAsk) -> Share:
    return party_from("", Answers(ask.names)).share


def held(ask: CrewAsk) -> Share:
    """The seats and gear that this unit accounts for, named or not yet."""
    return Share(**ask.asked) if ask.state in OWING else given(ask)


def lacking(act: Act, call: CrewCall) -> Share:
    """What the order needs beyond the names that are in."""
    named = total(map(given, asks_of(act.session, call.id)))
    return rules.required(order_of(call), act.policy[CrewPolicy]).beyond(named)


def posting(act: Act, district: District) -> Share | None:
    """None if the district has no posting that still counts."""
    oldest = rules.oldest_good_posting(act.now, act.setup.zone, act.policy[CrewPolicy])
    return (
        Share(**district.posted) if district.posted_for and district.posted_for >= oldest else None
    )


def proposal(
    act: Act, order: rules.Order, call_id: int | None = None
) -> tuple[list[tuple[District, Share]], Share]:
    """Each unit's share of a new order or a running call, and what would still be missing."""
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
        units.append(_after(unit, asks[district.id], policy) if district.id in asks else unit)
    plan = rules.propose(order, units, policy)
    return list(zip(everyone, plan.shares, strict=True)), plan.missing


def _after(unit: rules.Unit, ask: CrewAsk, policy: CrewPolicy) -> rules.Unit:
    """The unit as its answer leaves it."""
    named = given(ask)
    if ask.state in (AskState.DECLINED, AskState.SILENT):
        return replace(unit, offer=named, held=named)
    offer = rules.presumed_offer(unit.allotment, policy) if unit.offer is None else unit.offer
    offer = rules.offer_after(offer, Share(**ask.answered_to), named)
    return replace(unit, offer=offer, held=held(ask))


def put_in_order(in_order: Sequence[District]) -> None:
    for place, district in enumerate(in_order, start=1):
        district.place = place
