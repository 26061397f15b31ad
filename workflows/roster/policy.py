"""The shape of `roster.toml`: each kind of team's minimum, maximum and required positions."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from forms.engine.errors import BadInput
from forms.engine.wording import listed
from forms.tables import fold
from workflows.engine.policy import Entry, PolicySection


class Post(Entry):
    """A place on the team that any one of several positions can fill."""

    label: str
    codes: tuple[str, ...] = ()
    # What else a roster may call it, where the standards give a title and no code.
    titles: tuple[str, ...] = ()
    # How many people it takes.
    number: Annotated[int, Field(ge=1, le=100)] = 1

    def takes(self, position: str) -> bool:
        return position in self.codes or fold(position) in map(fold, (self.label, *self.titles))


class TeamRules(Entry):
    """`roster.toml` explains each key."""

    title: str
    commander: str = ""
    deputy_can_command: bool = False
    required: tuple[str | Post, ...] = ()
    minimum: Annotated[int, Field(ge=1)]
    trainees: Annotated[int, Field(ge=0)] = 0
    trainees_count: bool = False
    maximum: int
    maximum_binds: bool = True
    most_substitutes: int | None = None
    encouraged: tuple[str | Post, ...] = ()
    minimum_binds_at_home: bool = True
    if_short: str = ""
    may_go_short: bool = False
    on_all_hazard: str = ""
    on_wildfire: str = ""
    procedure: str = ""
    source: str

    @model_validator(mode="after")
    def _can_be_met(self) -> Self:
        if not sum(post.number for post in as_posts(self.required)) <= self.minimum <= self.maximum:
            raise ValueError("the minimum must cover the required positions and fit the maximum")
        return self


class Concurrence(Entry):
    """Who agrees to an order of the national BAER team, by national preparedness level."""

    nmac_from_level: int
    usual: str
    with_nmac: str


class FlexibleTeam(Entry):
    """A team with no set shape, and so no roster check."""

    procedure: str
    source: str


class RosterPolicy(PolicySection):
    section = "roster"

    teams: dict[str, TeamRules]
    flexible: dict[str, FlexibleTeam]
    baer: Concurrence
    support: frozenset[str]
    agency_preferred: frozenset[str]

    def team(self, kind: str) -> TeamRules:
        if kind not in self.teams:
            raise BadInput(f"There is no team kind {kind!r}. Use {listed(list(self.teams), 'or')}.")
        return self.teams[kind]


def as_posts(entries: tuple[str | Post, ...]) -> list[Post]:
    return [Post(label=one, codes=(one,)) if isinstance(one, str) else one for one in entries]
