"""Whether a roster can mobilize, and exactly what stands in its way."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from forms.engine.wording import count, listed
from workflows.roster import positions
from workflows.roster.entries import (
    Employment,
    PositionKind,
    RosterEntries,
    RosterEntry,
    by_section,
    name_key,
)
from workflows.roster.policy import Post, RosterPolicy, TeamRules, as_posts

_WHY_NOT_COUNTED = {
    PositionKind.SUPPORT: "support personnel",
    PositionKind.LOCAL: "local unit staff",
    PositionKind.ALTERNATE: "an alternate, who does not travel",
}


@dataclass(frozen=True)
class Check:
    team: TeamRules
    counted: RosterEntries
    not_counted: tuple[tuple[RosterEntry, str], ...]
    # What stops the roster from mobilizing.
    errors: tuple[str, ...]
    # What may be a mistake, or goes against a recommendation.
    warnings: tuple[str, ...]
    # What is merely encouraged, or could not be checked.
    notes: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.counted)

    @property
    def qualified(self) -> int:
        return sum(entry.qualified for entry in self.counted)

    @property
    def trainees(self) -> int:
        return sum(entry.trainee and bool(entry.name) for entry in self.counted)

    @property
    def unnamed(self) -> int:
        return sum(not entry.name for entry in self.counted)

    @property
    def ready(self) -> bool:
        return not self.errors

    @property
    def needs_approval(self) -> bool:
        return self.team.maximum_binds and self.size > self.team.maximum

    @property
    def oversize(self) -> str:
        most = self.team.maximum
        over = f"{self.size} positions is {self.size - most} over the maximum of {most}"
        return f"{over}: it needs written approval" if self.needs_approval else ""

    @property
    def sections(self) -> dict[str, int]:
        return {section: len(entries) for section, entries in by_section(self.counted).items()}

    @property
    def verdict(self) -> str:
        if self.errors:
            return f"Cannot mobilize: {'; '.join(self.errors)}. {self.team.if_short}".strip()
        if self.needs_approval:
            return f"Meets the minimum. Above {self.team.maximum}, it needs written approval."
        return "Ready to mobilize."

    @property
    def tally(self) -> str:
        """`78 positions, 3 over the maximum of 75 · 61 qualified (minimum 24) · 17 trainees`."""
        room = self.team.maximum - self.size
        against = f"{-room} over" if room < 0 else f"{room} under" if room else "at"
        least = "" if self.team.trainees_count else f" (minimum {self.team.minimum})"
        limit = f", {against} the maximum of {self.team.maximum}" if self.team.maximum_binds else ""
        parts = [
            f"{count(self.size, 'position')}{limit}",
            f"{self.qualified} qualified{least}",
        ]
        parts += [count(self.trainees, "trainee")] if self.trainees else []
        parts += [f"{self.unnamed} to fill on mobilization"] if self.unnamed else []
        return " · ".join(parts)


def check(
    seats: Sequence[RosterEntry], kind: str, policy: RosterPolicy, *, at_home: bool = False
) -> Check:
    """`at_home` is for an order within the team's own geographic area."""
    team = policy.team(kind)
    if at_home and not team.minimum_binds_at_home:
        unbound = {"required": (), "minimum": 1, "maximum_binds": False}
        team = team.model_copy(update={**unbound, "encouraged": (team.commander,)})
    members: list[RosterEntry] = []
    not_counted: list[tuple[RosterEntry, str]] = []
    for entry in seats:
        counts_as = PositionKind.SUPPORT if entry.position in policy.support else entry.kind
        if counts_as == PositionKind.MEMBER:
            members.append(entry)
        else:
            not_counted.append((entry, _WHY_NOT_COUNTED[counts_as]))

    people = _people(members)
    required = [post for post in as_posts(team.required) for _ in range(post.number)]
    filled = _fill(required, people, team)
    counted: list[RosterEntry] = []
    for number, person in enumerate(people):
        best = filled[number][1] if number in filled else min(person, key=lambda s: s.trainee)
        counted.append(best)
        others = list(person)
        others.remove(best)
        not_counted += [(entry, f"already counted as {best.code}") for entry in others]

    taken = {post for post, _ in filled.values()}
    missing = [post for number, post in enumerate(required) if number not in taken]
    gaps = [
        *(_why_missing(post, short, members) for post, short in Counter(missing).items()),
        *_shortfall(counted, missing, team),
        *_too_few_trainees(counted, team),
    ]
    errors = [
        *(() if team.may_go_short else gaps),
        *_hired_commanders(members, team),
        *_too_many_substitutes(counted, team),
    ]
    warnings = [
        *([f"{'; '.join(gaps)}. {team.if_short}"] if gaps and team.may_go_short else ()),
        *_unknown_codes(seats, team, missing),
        *_listed_twice(people),
        *_employment(counted, team, policy),
        *_trainees_already_qualified(people),
    ]
    return Check(
        team,
        tuple(counted),
        tuple(not_counted),
        tuple(dict.fromkeys(errors)),
        tuple(dict.fromkeys(warnings)),
        tuple(_notes(counted, team)),
    )


def baer_concurrence(national_level: int, policy: RosterPolicy) -> str:
    """Who agrees to an order of the full DOI National BAER Team."""
    baer = policy.baer
    return baer.with_nmac if national_level >= baer.nmac_from_level else baer.usual


def _people(members: Sequence[RosterEntry]) -> list[list[RosterEntry]]:
    """Each person's positions. Namesakes are two people only if their home units say so."""
    units: dict[str, set[str]] = defaultdict(set)
    for entry in members:
        if entry.home_unit:
            units[name_key(entry.name)].add(name_key(entry.home_unit))
    people: dict[object, list[RosterEntry]] = defaultdict(list)
    for number, entry in enumerate(members):
        name = name_key(entry.name)
        unit = name_key(entry.home_unit) or min(units[name], default="")
        people[(name, unit) if entry.name else number].append(entry)
    return list(people.values())


def _fill(
    posts: Sequence[Post], people: Sequence[Sequence[RosterEntry]], team: TeamRules
) -> dict[int, tuple[int, RosterEntry]]:
    """Person to post and position, filling as many posts as can be when nobody may hold two."""
    filled: dict[int, tuple[int, RosterEntry]] = {}

    def place(post: int, tried: set[int]) -> bool:
        for number, person in enumerate(people):
            fits = [entry for entry in person if _fits(entry, posts[post], team)]
            if fits and number not in tried:
                tried.add(number)
                if number not in filled or place(filled[number][0], tried):
                    filled[number] = (post, fits[0])
                    return True
        return False

    for post in range(len(posts)):
        place(post, set())
    return filled


def _fits(entry: RosterEntry, post: Post, team: TeamRules) -> bool:
    deputy_commander = entry.deputy and entry.position == team.commander
    allowed = team.deputy_can_command or not deputy_commander
    return entry.qualified and post.takes(entry.position) and allowed


def _why_missing(post: Post, short: int, members: Sequence[RosterEntry]) -> str:
    if post.number > 1:
        return f"only {post.number - short} of {post.number} {post.label}"
    near = [entry for entry in members if post.takes(entry.position)]
    entry = max(near, key=lambda entry: (entry.qualified, bool(entry.name)), default=None)
    if entry is None:
        why = listed(post.codes, "or") if len(post.codes) > 1 else ""
    elif not entry.name:
        why = "the position has no name"
    elif entry.trainee:
        why = f"{entry.name} is a trainee"
    else:
        why = f"{entry.name} " + ("is the deputy" if entry.deputy else "fills another position")
    return f"no qualified {post.label}" + (f" ({why})" if why else "")


def _shortfall(
    counted: Sequence[RosterEntry], missing: Sequence[Post], team: TeamRules
) -> Iterator[str]:
    if team.trainees_count:
        if (people := sum(bool(entry.name) for entry in counted)) < team.minimum:
            yield f"{team.minimum - people} more needed ({people} of {team.minimum})"
        return
    qualified = sum(entry.qualified for entry in counted)
    short = team.minimum - qualified
    if short > 0:
        among = ", those above included" if missing and short >= len(missing) else ""
        among = f", the {missing[0].label} included" if len(missing) == 1 else among
        yield f"{short} more qualified needed ({qualified} of {team.minimum}{among})"


def _too_few_trainees(counted: Sequence[RosterEntry], team: TeamRules) -> Iterator[str]:
    if (trainees := sum(entry.trainee for entry in counted)) < team.trainees:
        yield f"only {trainees} of {count(team.trainees, 'trainee')}"


def _too_many_substitutes(counted: Sequence[RosterEntry], team: TeamRules) -> Iterator[str]:
    substitutes = sum(entry.substitute and not entry.trainee for entry in counted)
    if team.most_substitutes is not None and substitutes > team.most_substitutes:
        yield (
            f"with {count(substitutes, 'substitute')}, more than {team.most_substitutes}, "
            "it is unavailable nationally"
        )


def _hired_commanders(members: Sequence[RosterEntry], team: TeamRules) -> Iterator[str]:
    for entry in members:
        if (
            entry.position == team.commander
            and entry.qualified
            and entry.hired
            and not entry.deputy
        ):
            yield f"the IC must be a current agency employee, and {entry.name} is {_hire(entry)}"


def _unknown_codes(
    entries: Sequence[RosterEntry], team: TeamRules, missing: Sequence[Post]
) -> Iterator[str]:
    lacking = {code for post in missing for code in post.codes}
    required = {code for post in as_posts(team.required) for code in post.codes}
    posts = as_posts(team.required + team.encouraged)
    for entry in entries:
        titled = any(post.takes(entry.position) for post in posts)
        if entry.position not in positions.catalog() and not titled:
            guesses = positions.likely_codes(entry.position)
            # Of equally near codes, one that this team lacks or needs is the likeliest.
            best = [code for code in guesses if code in lacking] or sorted(
                guesses, key=lambda code: code not in required
            )
            hint = f"; did you mean {listed(best[:3], 'or')}?" if best else ""
            whose = f" ({entry.name})" if entry.name else ""
            yield f"{entry.position}{whose} is not a position code we know{hint}"


def _listed_twice(people: Sequence[Sequence[RosterEntry]]) -> Iterator[str]:
    seen: set[str] = set()
    for first, *others in people:
        if others:
            codes = listed([entry.code for entry in (first, *others)])
            yield (
                f"{first.name} is listed as {codes} and counts once; "
                "if they are different people, give each a home unit"
            )
        if first.name and name_key(first.name) in seen:
            yield f"{first.name} is listed under different home units and counts once for each"
        seen.add(name_key(first.name))


def _employment(
    counted: Sequence[RosterEntry], team: TeamRules, policy: RosterPolicy
) -> Iterator[str]:
    for entry in counted:
        if not (entry.name and entry.hired):
            continue
        in_training_or_deputy = entry.trainee or entry.deputy
        near_command = entry.position == "DPIC" or (
            entry.position == team.commander and in_training_or_deputy
        )
        if near_command:
            yield f"{entry.code} {entry.name} is {_hire(entry)} and so cannot serve as the IC"
        elif entry.trainee and entry.employment == Employment.AD:
            yield f"{entry.code} {entry.name} is an AD trainee; agency trainees come first"
        elif entry.position in policy.agency_preferred:
            yield f"{entry.code} {entry.name} is {_hire(entry)}; an agency employee is recommended"


def _trainees_already_qualified(people: Sequence[Sequence[RosterEntry]]) -> Iterator[str]:
    for person in people:
        held = {code for entry in person for code in entry.holds}
        held |= {entry.position for entry in person if entry.qualified}
        for entry in person:
            if entry.trainee and entry.position in held:
                yield f"{entry.name} is a trainee in {entry.position}, a position they already hold"


def _notes(counted: Sequence[RosterEntry], team: TeamRules) -> Iterator[str]:
    for entry in counted:
        commands = entry.position == team.commander and entry.qualified and not entry.deputy
        if commands and entry.employment == Employment.UNSTATED:
            yield f"confirm that {entry.name} is a current agency employee, as the IC must be"
    if team.procedure:
        yield team.procedure.removesuffix(".")
    absent = [
        post.label
        for post in as_posts(team.encouraged)
        if not any(post.takes(entry.position) for entry in counted)
    ]
    if absent:
        yield f"encouraged, but not on the roster: {'; '.join(absent)}"


def _hire(entry: RosterEntry) -> str:
    return "an AD hire" if entry.employment == Employment.AD else "a contractor"
