"""The people on a crew, their weights against the national limits, and the printed manifest."""

from collections.abc import Sequence
from dataclasses import dataclass

from forms.documents.document import Document, Section
from forms.engine.wording import count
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

    @property
    def share(self) -> Share:
        return total(map(_counted, self.members)).plus(vehicles=len(self.vehicles), saws=self.saws)


def _counted(member: Member) -> Share:
    held = member.positions
    if "CRWB" in held:
        return Share(1, crew_bosses=1)
    if "CRWB(T)" in held:
        return Share(1, trainees=1)
    return Share(
        1,
        squad_bosses=int("FFT1" in held),
        ict5s=int("ICT5" in held),
        sawyers=int("Sawyer" in held),
    )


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
        if people := sum(member.body is None for member in party.members):
            unknown.append(f"{party.unit}: no weights for {count(people, 'person', 'people')}.")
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
    seats = [(member, party.unit) for party in parties for member in party.members]
    seats.sort(key=lambda seat: (-_counted(seat[0]).crew_bosses, -_counted(seat[0]).trainees))
    people = Section(
        f"Crew of {len(seats)} (weights in pounds)",
        columns=("#", "Name", "Unit", "Positions", "Gender", "Seasons", "Body", "Pack", "Web gear"),
        rows=[
            (
                str(number),
                member.name,
                unit,
                ", ".join(member.positions),
                member.gender,
                *map(_figure, (member.seasons, member.body, member.pack, member.web_gear)),
            )
            for number, (member, unit) in enumerate(seats, start=1)
        ],
    )
    gear = Section(
        "Vehicles and equipment",
        columns=("Unit", "Vehicles", "Saws", "Radios", "Equipment (lb)"),
        rows=[
            (p.unit, ", ".join(p.vehicles), *map(_figure, (p.saws, p.share.radios, p.equipment)))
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
        banner="OVER WEIGHT" if weighing.over else "",
        footer=f"Not the official manifest form. Weight limits: {policy.weights.source}.",
    )


def _figure(number: int | None) -> str:
    return "not given" if number is None else str(number)
