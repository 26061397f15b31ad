"""The people on a crew, their weights against the national limits, and the printed manifest."""

from collections.abc import Sequence
from dataclasses import dataclass

from forms.documents.document import Document, Section
from forms.engine.wording import count, listed_briefly
from forms.questions.crew_names import Member
from workflows.crew.policy import CrewPolicy, Weights
from workflows.crew.share import Share, total


@dataclass(frozen=True)
class Party:
    """What one unit sends."""

    unit: str
    members: Sequence[Member]
    vehicles: Sequence[str] = ()
    saws: int = 0
    # Saws, tools and radios, in pounds.
    equipment: int | None = None
    # Six-packs promised, whose numbers may follow.
    trucks: int = 0

    @property
    def share(self) -> Share:
        vehicles = max(self.trucks, len(self.vehicles))
        return total(map(counted, self.members)).plus(vehicles=vehicles, saws=self.saws)


def counted(member: Member) -> Share:
    """A trainee meets no need for a qualified person, and FAL3 is below B level."""
    held = member.positions
    if "CRWB" in held:
        return Share(1, crew_bosses=1)
    if "CRWB(T)" in held:
        return Share(1, trainees=1)
    return Share(
        1,
        squad_bosses=int("FFT1" in held),
        ict5s=int("ICT5" in held),
        sawyers=int(any(each in held for each in ("FAL1", "FAL2", "Sawyer"))),
    )


def is_weighed(member: Member) -> bool:
    return None not in (member.body, member.pack, member.web_gear)


def is_complete(member: Member) -> bool:
    return is_weighed(member) and bool(member.gender) and member.seasons is not None


def show_positions(member: Member) -> str:
    return ", ".join(member.positions) or "FFT2"


def show_member(member: Member) -> str:
    """`FFT1, FAL2 · F · 4 seasons · body 150, pack 42, web gear 18 lb`."""
    weights = {"body": member.body, "pack": member.pack, "web gear": member.web_gear}
    known = ", ".join(f"{what} {pounds}" for what, pounds in weights.items() if pounds is not None)
    seasons = "" if member.seasons is None else count(member.seasons, "season")
    details = (show_positions(member), member.gender, seasons, known and f"{known} lb")
    return " · ".join(filter(None, details))


@dataclass(frozen=True)
class Weighing:
    bodies: int
    baggage: int
    equipment: int
    # Limits broken.
    over: Sequence[str]
    # Weights not given. While there are any, the total is only a lower bound.
    unknown: Sequence[str]

    @property
    def total(self) -> int:
        return self.bodies + self.baggage + self.equipment


def heavy_bags(members: Sequence[Member], limits: Weights) -> list[str]:
    return [
        f"{member.name}: {bag} is {pounds} lb, over the {limit} lb limit."
        for member in members
        for bag, pounds, limit in (
            ("pack", member.pack, limits.pack),
            ("web gear", member.web_gear, limits.web_gear),
        )
        if pounds and pounds > limit
    ]


def weigh(parties: Sequence[Party], limits: Weights) -> Weighing:
    members = [member for party in parties for member in party.members]
    bodies = sum(member.body or 0 for member in members)
    baggage = sum((member.pack or 0) + (member.web_gear or 0) for member in members)
    equipment = sum(party.equipment or 0 for party in parties)
    over = heavy_bags(members, limits)
    if (excess := bodies + baggage + equipment - limits.crew) > 0:
        over.insert(0, f"The crew is {excess:,} lb over the {limits.crew:,} lb limit.")
    unknown = []
    for party in parties:
        if people := sum(not is_weighed(member) for member in party.members):
            unknown.append(
                f"{party.unit}: weights missing for {count(people, 'person', 'people')}."
            )
        if party.equipment is None:
            unknown.append(f"{party.unit}: no equipment weight.")
    return Weighing(bodies, baggage, equipment, over, unknown)


def show_weight(weighing: Weighing, limits: Weights) -> str:
    least = "At least " if weighing.unknown else ""
    return f"{least}{weighing.total:,} lb of the {limits.crew:,} lb allowed"


def manifest(
    subtitle: str, order: Sequence[tuple[str, str]], parties: Sequence[Party], policy: CrewPolicy
) -> Document:
    weighing = weigh(parties, policy.weights)
    crew = [(member, party.unit) for party in parties for member in party.members]
    crew.sort(key=lambda each: (-counted(each[0]).crew_bosses, -counted(each[0]).trainees))
    limits = policy.weights
    people = Section(
        f"Crew of {len(crew)} (weights in pounds)",
        columns=("#", "Name", "Unit", "Positions", "Gender", "Seasons", "Body", "Pack", "Web gear"),
        rows=[
            (
                str(number),
                member.name,
                unit,
                show_positions(member),
                member.gender,
                _figure(member.seasons),
                _figure(member.body),
                _figure(member.pack, limits.pack),
                _figure(member.web_gear, limits.web_gear),
            )
            for number, (member, unit) in enumerate(crew, start=1)
        ],
    )
    heavy = [str(n) for n, (member, _) in enumerate(crew, start=1) if heavy_bags([member], limits)]
    over = ["crew total"] if weighing.total > limits.crew else []
    over += [f"{'rows' if heavy[1:] else 'row'} {listed_briefly(heavy, 6)}"] if heavy else []
    gear = Section(
        "Vehicles and equipment",
        columns=("Unit", "Vehicles", "Saws", "Radios", "Equipment (lb)"),
        rows=[
            (p.unit, _vehicles(p), *map(_figure, (p.saws, p.share.radios, p.equipment)))
            for p in parties
        ],
    )
    weights = Section(
        "Weight",
        text="\n".join([*weighing.over, *weighing.unknown]) or "Within every limit.",
        facts=[
            ("People", f"{weighing.bodies:,} lb"),
            ("Packs and web gear", f"{weighing.baggage:,} lb"),
            ("Equipment", f"{weighing.equipment:,} lb"),
            ("Total", show_weight(weighing, policy.weights)),
        ],
    )
    return Document(
        "Crew manifest",
        subtitle,
        [Section("Order", facts=order), people, weights, gear],
        banner=f"OVER WEIGHT: {'; '.join(over)}" if over else "",
        footer=f"Not the official manifest form. Weight limits: {policy.weights.source}.",
    )


def _vehicles(party: Party) -> str:
    unnumbered = party.share.vehicles - len(party.vehicles)
    rest = [f"{count(unnumbered, 'six-pack')}, no number yet"] if unnumbered else []
    return "; ".join([*party.vehicles, *rest])


def _figure(number: int | None, limit: int | None = None) -> str:
    """What is not known is left blank, to be written in."""
    if number is None:
        return ""
    return f"{number} OVER" if limit and number > limit else str(number)
