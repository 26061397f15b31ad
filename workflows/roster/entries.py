"""One entry on a roster: a position, and the person in it if there is one yet."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from workflows.roster import positions

MAX_ENTRIES = 500
OPEN = "Fill on Mob"
_COMMAND_ORDER = ("IC", "DPIC", "SOF", "PIO", "LOFR")


class Employment(StrEnum):
    UNSTATED = ""
    AGENCY = "agency"
    AD = "AD"
    CONTRACTOR = "contractor"


class PositionKind(StrEnum):
    MEMBER = "member"
    SUPPORT = "support"
    LOCAL = "local"
    ALTERNATE = "alternate"


@dataclass(frozen=True)
class RosterEntry:
    position: str
    # Empty while the position is to be filled on mobilization.
    name: str = ""
    trainee: bool = False
    employment: Employment = Employment.UNSTATED
    kind: PositionKind = PositionKind.MEMBER
    virtual: bool = False
    deputy: bool = False
    home_unit: str = ""
    # Other positions that the person is qualified in, where the roster lists them.
    holds: tuple[str, ...] = ()
    # Stands in for a regular member, which a national buying team may do only so often.
    substitute: bool = False

    @property
    def qualified(self) -> bool:
        return bool(self.name) and not self.trainee

    @property
    def hired(self) -> bool:
        """Known not to be a current agency employee."""
        return self.employment in (Employment.AD, Employment.CONTRACTOR)

    @property
    def code(self) -> str:
        """`DIVS`, `DIVS (T)` or `ICCI (deputy)`."""
        return (
            self.position + (" (deputy)" if self.deputy else "") + (" (T)" if self.trainee else "")
        )

    @property
    def remarks(self) -> list[str]:
        marks = (
            self.employment if self.hired else "",
            self.kind if self.kind != PositionKind.MEMBER else "",
            "virtual" if self.virtual else "",
            "substitute" if self.substitute else "",
        )
        return [str(mark) for mark in marks if mark]

    def __str__(self) -> str:
        remarks = f" ({', '.join(self.remarks)})" if self.remarks else ""
        return f"{self.code} {self.name or OPEN}{remarks}"


RosterEntries = tuple[RosterEntry, ...]


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Equal for `Peña, José` and `JOSE PENA`."""
    plain = re.sub("[\u0300-\u036f'’.]", "", unicodedata.normalize("NFKD", name)).casefold()
    last, comma, first = plain.partition(",")
    return " ".join((f"{first} {last}" if comma else plain).replace("-", " ").split())


def by_section(entries: Iterable[RosterEntry]) -> dict[str, list[RosterEntry]]:
    """Sections in their usual order, each with its chiefs first and each position together."""
    sections: dict[str, list[RosterEntry]] = {section: [] for section in positions.SECTIONS}
    for entry in sorted(entries, key=lambda s: (_rank(s), s.position, s.trainee, s.deputy)):
        sections[positions.section_of(entry.position)].append(entry)
    return {section: found for section, found in sections.items() if found}


def _rank(entry: RosterEntry) -> int:
    if positions.section_of(entry.position) == "Command":
        ranks = (n for n, start in enumerate(_COMMAND_ORDER) if entry.position.startswith(start))
        return next(ranks, len(_COMMAND_ORDER))
    return 0 if "Section Chief" in positions.title_of(entry.position) else 1
