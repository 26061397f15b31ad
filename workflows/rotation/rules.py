"""Who is up: the next team that can really go, and why each one before it cannot."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from forms.engine.wording import show_day
from workflows.rotation.policy import RotationPolicy
from workflows.rotation.weeks import NATIONAL, Posting, areas_up, posting_for, week_of


@dataclass(frozen=True)
class Staged:
    """A preposition: the area the team waits in, and whether NICC or that area ordered it."""

    area: str
    national: bool
    last_day: date


@dataclass(frozen=True)
class TeamStatus:
    """Where one team stands."""

    name: str
    area: str
    assigned_to: str = ""
    staged: Staged | None = None
    free_on: date | None = None
    # Any other cause that keeps it at home, in words.
    hindrance: str = ""
    assignments: int = 0


@dataclass(frozen=True)
class Fill:
    """An order that an area filled from the national rotation."""

    area: str
    at: datetime
    ended_at: datetime | None = None


@dataclass(frozen=True)
class Facts:
    """The teams, the postings by rotation, and what has been recorded in this rotation week."""

    teams: Sequence[TeamStatus]
    postings: Mapping[str, Sequence[Posting]]
    fills: Sequence[Fill] = ()
    # Area to reason.
    unable: Mapping[str, str] = field(default_factory=dict)
    # Team to reason, for the incident asked about only.
    declined: Mapping[str, str] = field(default_factory=dict)
    # NMAC's overrides: team or area to reason, and the number of areas up.
    first: Mapping[str, str] = field(default_factory=dict)
    held: Mapping[str, str] = field(default_factory=dict)
    areas_up: int | None = None


@dataclass(frozen=True)
class Turn:
    """A team's or a whole area's place in line. `team` is empty for an area."""

    area: str
    team: str
    why: str
    national: bool
    passed_over: str = ""

    @property
    def name(self) -> str:
        return self.team or self.area


@dataclass(frozen=True)
class Verdict:
    week: date
    up: Turn | None
    passed: tuple[Turn, ...]
    after: tuple[Turn, ...]
    notes: tuple[str, ...]
    source: str
    # False when the answer rests on a national rotation that is not on record.
    ranked: bool = True


def who_is_up(
    facts: Facts, now: datetime, needed: date, policy: RotationPolicy, area: str = ""
) -> Verdict:
    """For an incident in `area`, whose own teams come first; with none, the national rotation."""
    line = _Line(facts, week_of(now, policy), needed, policy)
    turns: dict[tuple[str, str], Turn] = {}
    for turn in line.turns(area):
        turns.setdefault((turn.name, turn.passed_over), turn)
    ordered = list(turns.values())
    place = next((i for i, turn in enumerate(ordered) if not turn.passed_over), len(ordered))
    able = [turn for turn in ordered[place:] if not turn.passed_over]
    return Verdict(
        week=line.week,
        up=able[0] if able else None,
        passed=tuple(ordered[:place]),
        after=tuple(able[1:]),
        notes=tuple(line.notes(area, able[0] if able else None)),
        source=policy.source,
        ranked=line.is_ranked(able[0] if able else None),
    )


def keeps_place(fill: Fill, policy: RotationPolicy) -> bool:
    limit = timedelta(hours=policy.return_within_hours)
    return fill.ended_at is not None and fill.ended_at - fill.at <= limit


@dataclass(frozen=True)
class _Line:
    facts: Facts
    week: date
    needed: date
    policy: RotationPolicy

    def turns(self, home: str) -> Iterator[Turn]:
        """Every place in line, best first. A team's first place is the one that counts."""
        teams = {team.name: team for team in self.facts.teams}
        for name, reason in self.facts.first.items():
            why = f"NMAC put {name} first: {reason}"
            if name in teams:
                yield self._turn(teams[name], why, national=teams[name].area != home)
            else:
                yield from self._area(name, why, national=name != home)
        by_nicc = [(t, t.staged.area) for t in teams.values() if t.staged and t.staged.national]
        if home:
            for team, where in by_nicc:
                if where == home:
                    yield self._turn(team, f"prepositioned by NICC in {where}", national=True)
            yield from self._area(home, "", national=False)
        for team, where in by_nicc:
            yield self._turn(team, f"prepositioned by NICC in {where}", national=True)
        yield from self._national(home)

    def is_ranked(self, up: Turn | None) -> bool:
        return bool(self._posting(NATIONAL) or (up and not up.national))

    def notes(self, home: str, up: Turn | None) -> Iterator[str]:
        week = show_day(self.week)
        if not self.is_ranked(up):
            yield f"No national rotation is on record for the week of {week}."
        for area in dict.fromkeys((home, up.area if up else "")):
            if self._teams_of(area) and not self._posting(area):
                yield (
                    f"{area} has no rotation on record for the week of {week}, so its teams are "
                    "taken by fewest assignments this year."
                )

    def _national(self, home: str) -> Iterator[Turn]:
        posting = self._posting(NATIONAL)
        if not posting:
            yield from self._unranked(home)
            return
        places = list(enumerate(areas_up(posting, self.facts.areas_up, self.policy), start=1))
        used = {area: self._turns_used(area) for _, area in places}
        # An area that has filled waits for the others; then the rotation restarts at the top.
        for round_ in sorted(set(used.values())):
            for place, area in places:
                if area == home:
                    continue
                why = f"{area} is number {place} nationally"
                if used[area] > round_:
                    yield Turn(area, "", why, True, "has already filled an order this week")
                elif used[area] == round_:
                    again = f"{why}, and the rotation has restarted" if round_ else why
                    yield from self._area(area, again, national=True)

    def _unranked(self, home: str) -> Iterator[Turn]:
        """An empty national rotation says nothing of whether the teams on record can go."""
        areas = {team.area for team in self.facts.teams} - {home}
        for area in sorted(areas, key=lambda area: (area != self.policy.home_area, area)):
            yield from self._area(area, "", national=True)

    def _turns_used(self, area: str) -> int:
        return sum(
            fill.area == area
            and week_of(fill.at, self.policy) == self.week
            and not keeps_place(fill, self.policy)
            for fill in self.facts.fills
        )

    def _area(self, area: str, why: str, *, national: bool) -> Iterator[Turn]:
        if cause := self._area_hindrance(area, national):
            yield Turn(area, "", why, national, cause)
            return
        teams = self._teams_of(area)
        if national and not teams:
            yield Turn(area, "", f"{why}; its teams are not on record here", national)
        lead = f"{why}; " if why else ""
        for team in self.facts.teams:
            if team.staged and not team.staged.national and team.staged.area == area:
                yield self._turn(team, f"{lead}prepositioned by {area}", national=national)
        if posting := self._posting(area):
            for place, name in enumerate(posting.order, start=1):
                if name in teams:
                    because = f"{lead}number {place} in the {area} rotation"
                    yield self._turn(teams[name], because, national=national)
        else:
            for team in sorted(teams.values(), key=lambda team: (team.assignments, team.name)):
                yield self._turn(team, f"{lead}a team of {area}", national=national)

    def _area_hindrance(self, area: str, national: bool) -> str:
        if area in self.facts.held:
            return f"held back by NMAC: {self.facts.held[area]}"
        if not national:
            return ""
        if area in self.facts.unable:
            return f"listed unavailable, unable to fill: {self.facts.unable[area]}"
        for name, team in self._teams_of(area).items():
            if name in self.facts.declined and not (team.staged and team.staged.national):
                return f"the IC of {name} passed on this incident's complexity; it keeps its place"
        return ""

    def _turn(self, team: TeamStatus, why: str, *, national: bool) -> Turn:
        return Turn(team.area, team.name, why, national, self._hindrance(team))

    def _hindrance(self, team: TeamStatus) -> str:
        if team.name in self.facts.held:
            return f"held back by NMAC: {self.facts.held[team.name]}"
        if team.name in self.facts.declined:
            reason = self.facts.declined[team.name]
            return f"its IC passed on this incident's complexity, without penalty: {reason}"
        if team.staged:
            if self.needed > team.staged.last_day:
                return f"prepositioned, but its last day is {show_day(team.staged.last_day)}"
            return ""
        if team.assigned_to:
            free = f"; free {show_day(team.free_on)} as planned" if team.free_on else ""
            return f"assigned to {team.assigned_to}{free}"
        if team.free_on and self.needed < team.free_on:
            return f"unavailable; free {show_day(team.free_on)}"
        return team.hindrance

    def _teams_of(self, area: str) -> dict[str, TeamStatus]:
        return {team.name: team for team in self.facts.teams if team.area == area}

    def _posting(self, rotation: str) -> Posting | None:
        return posting_for(self.week, self.facts.postings.get(rotation, ()), self.policy)


# Its name in 0.1.0, which callers of these functions may still use.
Standing = TeamStatus
