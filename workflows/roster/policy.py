"""The shape of `roster.toml`: each kind of team's minimum, maximum and required positions."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from forms.engine.errors import BadInput
from forms.engine.wording import listed
from workflows.engine.policy import Entry, PolicySection


class Post(Entry):
    """A place on the team that any one of several positions can fill."""

    label: str
    codes: Annotated[tuple[str, ...], Field(min_length=1)]


class TeamRules(Entry):
    title: str
    commander: str
    required: tuple[str | Post, ...]
    minimum: Annotated[int, Field(ge=1)]
    maximum: int
    encouraged: tuple[str | Post, ...] = ()
    minimum_binds_at_home: bool = True
    on_all_hazard: str = ""
    source: str

    @model_validator(mode="after")
    def _can_be_met(self) -> Self:
        if not len(self.required) <= self.minimum <= self.maximum:
            raise ValueError("the minimum must cover the required positions and fit the maximum")
        return self


class RosterPolicy(PolicySection):
    section = "roster"

    teams: dict[str, TeamRules]
    support: frozenset[str]
    agency_preferred: frozenset[str]

    def team(self, kind: str) -> TeamRules:
        if kind not in self.teams:
            raise BadInput(f"There is no team kind {kind!r}. Use {listed(list(self.teams), 'or')}.")
        return self.teams[kind]


def as_posts(entries: tuple[str | Post, ...]) -> list[Post]:
    return [Post(label=one, codes=(one,)) if isinstance(one, str) else one for one in entries]
