"""Where an order goes: a center's own resources, its neighbors, the GACC, then NICC.

Great Basin Interagency Standards for Resource Mobilization, chapter 10, Neighborhood Agreements;
Cody Interagency Dispatch Center guide, chapter 10, Neighborhood Ordering Procedures.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from forms.engine.wording import capitalized, listed
from workflows.ordering.policy import Case, Center, OrderingPolicy, Resource

# In place of a center's key: the GACC has withdrawn the neighborhood for everyone.
WHOLE_AREA = "*"
NO_NEIGHBORS = "No neighbors are on record, so orders go to {gacc}. A coordinator can enter them."
_ANY_RESOURCE = Resource(label="Any")
_USUAL = Case(label="Usual")


@dataclass(frozen=True)
class Area:
    """The centers as they are today."""

    gacc: str
    centers: Mapping[str, Center]
    # The key of this center, if known.
    home: str = ""
    withdrawn: Collection[str] = ()

    def say(self, text: str) -> str:
        return text.replace("{gacc}", self.gacc)


@dataclass(frozen=True)
class Order:
    center: str
    resource: str = ""
    # The center that has the resource, if one is in mind.
    sender: str = ""
    case: str = ""


@dataclass(frozen=True)
class Routing:
    # Whether it may be placed as asked. None when mobdesk lacks the center's list.
    allowed: bool | None
    answer: str
    # The neighbors that it may go to directly.
    direct: Sequence[str] = ()
    consents: Sequence[str] = ()
    notices: Sequence[str] = ()


def route(order: Order, area: Area, policy: OrderingPolicy) -> Routing:
    resource = policy.resources.get(order.resource, _ANY_RESOURCE)
    case = policy.cases.get(order.case, _USUAL)
    if not case.allowed:
        return Routing(False, area.say(case.channel or f"{case.label} isn't allowed."))
    if channel := case.channel or resource.channel:
        way = Routing(True, area.say(channel))
    else:
        way = _by_neighborhood(order, area, resource.tactical, policy)
    consents = [*case.consents, *resource.consents]
    notices = [*case.notices, *resource.notices]
    if resource.national:
        consents += case.national_consents
        notices.append(policy.national_notice)
    notices += policy.notices
    said = ([area.say(each) for each in lines] for lines in (consents, notices))
    return Routing(way.allowed, way.answer, way.direct, *said)


def _by_neighborhood(order: Order, area: Area, tactical: bool, policy: OrderingPolicy) -> Routing:
    center, sender, gacc = order.center, order.sender, area.gacc
    only_tactical = policy.withdrawal.tactical_only
    if center not in area.centers:
        return Routing(None, area.say(NO_NEIGHBORS))
    if sender == center:
        return Routing(True, f"{center} fills from its own resources first.")
    if center in area.withdrawn:
        why = f"{center} has withdrawn from the neighborhood"
        return Routing(False, f"Place it with {gacc}: {why}.")
    if WHOLE_AREA in area.withdrawn and (tactical or not only_tactical):
        scope = " for tactical resources" if only_tactical else ""
        return Routing(False, f"Place it with {gacc}: the neighborhood is withdrawn{scope}.")
    neighbors = area.centers[center].neighbors
    if sender:
        return _between(center, sender, area)
    if not neighbors:
        return Routing(None, f"mobdesk doesn't have {center}'s list of neighbors.")
    direct = [each for each in neighbors if each not in area.withdrawn]
    if not direct:
        return Routing(False, f"Place it with {gacc}: {center}'s neighbors have withdrawn.")
    answer = f"{center} may order directly from {listed(direct, 'or')}, then {gacc}."
    if gone := [each for each in neighbors if each not in direct]:
        answer += f" {capitalized(listed(gone))} withdrew."
    return Routing(True, answer, direct)


def _between(center: str, sender: str, area: Area) -> Routing:
    ours, theirs = area.centers[center].neighbors, area.centers[sender].neighbors
    if not ours and not theirs:
        return Routing(None, f"mobdesk doesn't have {center}'s list of neighbors.")
    # Every published pair runs both ways, so one center's list speaks for both.
    if sender not in ours if ours else center not in theirs:
        return Routing(False, f"Place it with {area.gacc}: {sender} isn't {center}'s neighbor.")
    if sender in area.withdrawn:
        why = f"{sender} has withdrawn from the neighborhood"
        return Routing(False, f"Place it with {area.gacc}: {why}.")
    return Routing(True, f"{center} may order directly from {sender}.", [sender])
