"""Who is asked for what on a crew order, and how the rotation turns."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date, datetime, timedelta
from typing import TypeVar
from zoneinfo import ZoneInfo

from workflows.crew.policy import CrewPolicy
from workflows.crew.share import GEAR, SKILLS, Share, total

T = TypeVar("T")


@dataclass(frozen=True)
class Order:
    initial_attack: bool = False
    forest_service_only: bool = False
    needs_vehicles: bool = True


@dataclass(frozen=True)
class Unit:
    """A district in the rotation or, with no allotment, a fallback such as smokejumpers."""

    name: str
    allotment: int
    forest_service: bool = True
    # The most it can give, or None when it has not said.
    offer: Share | None = None
    # What it has named or is already asked for. A new plan adds to this and never takes it back.
    held: Share = field(default_factory=Share)
    # Whether the offer rests on a posting. A unit that did not post is asked after those that did.
    posted: bool = True


@dataclass(frozen=True)
class Plan:
    # One for each unit, in the order given; empty for a unit that is not asked.
    shares: Sequence[Share]
    # What the crew would still lack if everyone gave what they are asked for.
    missing: Share


def required(order: Order, policy: CrewPolicy) -> Share:
    """The least that fills the order."""
    return Share(
        people=policy.minimum,
        crew_bosses=1,
        squad_bosses=policy.squad_bosses,
        ict5s=policy.ict5s if order.initial_attack else 0,
        sawyers=policy.sawyers if order.initial_attack else 0,
        vehicles=policy.vehicles if order.needs_vehicles else 0,
        saws=policy.saws,
    )


def essential(lacking: Share) -> Share:
    """The part of a shortage without which it is not a Type 2 crew at all."""
    return Share(lacking.people, lacking.crew_bosses, squad_bosses=lacking.squad_bosses)


def presumed_offer(allotment: int, policy: CrewPolicy) -> Share:
    """What a unit that has not posted may be asked for. Its answer then tells us the truth."""
    if allotment:
        return Share(allotment + 1, crew_bosses=1).plus(**dict.fromkeys((*SKILLS, *GEAR), 1))
    return required(Order(initial_attack=True), policy)


def offer_after(offer: Share, asked: Share, given: Share) -> Share:
    """A unit that gave less of something than was asked is not asked for more of it."""
    return Share(
        **{
            kind: number if number < asked[kind] else max(number, offer[kind])
            for kind, number in asdict(given).items()
        }
    )


def no_room(given: Share, others: Share, policy: CrewPolicy) -> str:
    """Why these people do not fit on a crew that holds `others`, or nothing if they do."""
    if given.crew_bosses + others.crew_bosses > 1:
        return "The crew has one crew boss (CRWB). List any other by the position they will fill."
    if given.trainees + others.trainees > 1:
        return "The crew has one crew boss trainee. List any other by the position they will fill."
    room = policy.maximum - 1 - (others.people - others.crew_bosses)
    if (listed := given.people - given.crew_bosses) > room:
        return f"The crew has room for {room} from you besides a crew boss. You named {listed}."
    return ""


def propose(order: Order, units: Sequence[Unit], policy: CrewPolicy) -> Plan:
    """`units` are in the order of rotation, the fallbacks in the order they are tried."""
    need = required(order, policy)
    crew = _Crew(units, policy)
    able = [i for i, u in enumerate(units) if u.forest_service or not order.forest_service_only]
    posted = [i for i in able if units[i].allotment and units[i].posted]
    unposted = [i for i in able if units[i].allotment and not units[i].posted]
    fallbacks = [[i] for i in able if not units[i].allotment]
    tiers = [posted, unposted, *fallbacks]

    # Leaders and skills are placed first, or a full crew could leave no room for them.
    for tier in tiers:
        crew.deal(tier, "crew_bosses", 1, crew.add_leader)
    for skill in SKILLS:
        for tier in tiers:
            crew.deal(tier, skill, need[skill], crew.add_skill)
    crew.deal(posted, "trainees", 1, crew.add_leader)

    crew.fill(posted, policy.maximum)
    if crew.count("people") < policy.minimum:
        crew.fill(unposted, policy.maximum)
    for tier in fallbacks:
        crew.fill(tier, policy.minimum)

    going = [i for tier in tiers for i in tier if crew.shares[i].people]
    for gear in GEAR:
        crew.deal(going, gear, need[gear], lambda i, kind: crew.shares[i].plus(**{kind: 1}))
    return Plan(crew.shares, need.beyond(total(crew.shares)))


class _Crew:
    """A plan being drawn up. Units are known by their place in the list."""

    def __init__(self, units: Sequence[Unit], policy: CrewPolicy) -> None:
        self.units = units
        self.maximum = policy.maximum
        self.shares = [unit.held for unit in units]
        self.offers = [
            presumed_offer(unit.allotment, policy) if unit.offer is None else unit.offer
            for unit in units
        ]

    def count(self, kind: str) -> int:
        return sum(share[kind] for share in self.shares)

    def add_leader(self, i: int, kind: str) -> Share:
        return self.shares[i].plus(people=1, **{kind: 1})

    def add_skill(self, i: int, kind: str) -> Share:
        share = self.shares[i]
        return share.plus(people=int(share[kind] >= share.members), **{kind: 1})

    def deal(
        self, tier: Sequence[int], kind: str, need: int, add: Callable[[int, str], Share]
    ) -> None:
        """One from each unit down the list, then a second from each, until there are enough."""
        for most in range(1, need + 1):
            for i in tier:
                if self.count(kind) < need and self.shares[i][kind] < most:
                    self._take(i, add(i, kind))

    def fill(self, tier: Sequence[int], size: int) -> None:
        """Allotments down the list, then one more from each in turn, up to what it offered."""
        for extra in range(size + 1):
            for i in tier:
                while self.shares[i].members < self.units[i].allotment + extra:
                    if self.count("people") >= size:
                        return
                    if not self._take(i, self.shares[i].plus(people=1)):
                        break

    def _take(self, i: int, share: Share) -> bool:
        old = self.shares[i]
        # The crew boss's position stays open until someone can fill it.
        room = self.maximum - (0 if share.crew_bosses or self.count("crew_bosses") else 1)
        grows = share.people > old.people
        if share.beyond(old).beyond(self.offers[i].beyond(old)):
            return False
        if grows and self.count("people") >= room:
            return False
        self.shares[i] = share
        return True


def turned(rotation: Sequence[T], moves: Callable[[T], bool], policy: CrewPolicy) -> list[T]:
    """The order after an assignment. Districts that the call left out keep their places."""
    moving = [district for district in rotation if moves(district)]
    following = iter(moving[policy.turn :] + moving[: policy.turn])
    return [next(following) if moves(district) else district for district in rotation]


def oldest_good_posting(now: datetime, zone: str, policy: CrewPolicy) -> date:
    """Yesterday's posting stands until today's is due."""
    local = now.astimezone(ZoneInfo(zone))
    return local.date() - timedelta(days=local.time() < policy.post_by)
