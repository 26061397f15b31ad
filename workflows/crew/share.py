"""People and gear, counted: what a district has, is asked for, or has given."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

from forms.engine.wording import count, listed

# What crew members may be qualified for. One person can be all three.
SKILLS = ("squad_bosses", "ict5s", "sawyers")
GEAR = ("vehicles", "saws")
_NOUNS = {
    "people": ("person", "people"),
    "crew_bosses": ("crew boss", "crew bosses"),
    "trainees": ("crew boss trainee", ""),
    "squad_bosses": ("squad boss", "squad bosses"),
    "ict5s": ("ICT5", ""),
    "sawyers": ("sawyer", ""),
    "vehicles": ("six-pack", ""),
    "saws": ("saw", ""),
}


@dataclass(frozen=True)
class Share:
    # Everyone, the crew boss and the trainee included.
    people: int = 0
    crew_bosses: int = 0
    trainees: int = 0
    squad_bosses: int = 0
    ict5s: int = 0
    sawyers: int = 0
    vehicles: int = 0
    saws: int = 0

    def __getitem__(self, kind: str) -> int:
        return int(getattr(self, kind))

    def __bool__(self) -> bool:
        return any(self[kind] for kind in _NOUNS)

    @property
    def leaders(self) -> int:
        return self.crew_bosses + self.trainees

    @property
    def members(self) -> int:
        """The positions that an allotment counts."""
        return self.people - self.leaders

    @property
    def radios(self) -> int:
        return self.leaders + self.squad_bosses

    def plus(self, **more: int) -> "Share":
        return replace(self, **{kind: self[kind] + number for kind, number in more.items()})

    def beyond(self, other: "Share") -> "Share":
        """What this has that `other` lacks."""
        return Share(**{kind: max(0, self[kind] - other[kind]) for kind in _NOUNS})

    def items(self, kinds: Iterable[str] = _NOUNS) -> list[str]:
        return [count(self[kind], *_NOUNS[kind]) for kind in kinds if self[kind]]

    def either(self, other: "Share") -> "Share":
        """The larger of each count."""
        return self.plus(**asdict(other.beyond(self)))

    def __str__(self) -> str:
        """`4 people (with 1 crew boss and 1 squad boss), 1 saw`."""
        if not self.people:
            return "nobody"
        among = self.items(("crew_bosses", "trainees", *SKILLS))
        people = self.items(["people"])[0] + (f" (with {listed(among)})" if among else "")
        return ", ".join([people, *self.items(GEAR)])


def total(shares: Iterable[Share]) -> Share:
    result = Share()
    for share in shares:
        result = result.plus(**asdict(share))
    return result
