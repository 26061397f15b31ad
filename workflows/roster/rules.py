"""Whether a roster can mobilize, and exactly what stands in its way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from forms.engine.wording import count, listed
from workflows.roster import positions
from workflows.roster.policy import Post, RosterPolicy, TeamRules, as_posts
from workflows.roster.seats import Employment, PositionKind, Seat, Seats, by_section, name_key

_WHY_NOT_COUNTED = {
    PositionKind.SUPPORT: "support personnel",
    PositionKind.LOCAL: "local unit staff",
    PositionKind.ALTERNATE: "an alternate, who does not travel (our reading)",
}


@dataclass(frozen=True)
class Check:
    team: TeamRules
    counted: Seats
    not_counted: tuple[tuple[Seat, str], ...]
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
        return sum(seat.qualified for seat in self.counted)

    @property
    def trainees(self) -> int:
        return sum(seat.trainee and bool(seat.name) for seat in self.counted)

    @property
    def unnamed(self) -> int:
        return sum(not seat.name for seat in self.counted)

    @property
    def ready(self) -> bool:
        return not self.errors

    @property
    def needs_approval(self) -> bool:
        return self.size > self.team.maximum

    @property
    def oversize(self) -> str:
        most = self.team.maximum
        over = f"{self.size} seats is {self.size - most} over the maximum of {most}"
        return f"{over}: it needs written approval" if self.needs_approval else ""

    @property
    def sections(self) -> dict[str, int]:
        return {section: len(seats) for section, seats in by_section(self.counted).items()}

    @property
    def verdict(self) -> str:
        if self.errors:
            return f"Cannot mobilize: {'; '.join(self.errors)}."
        if self.needs_approval:
            return f"Meets the minimum. Above {self.team.maximum}, it needs written approval."
        return "Ready to mobilize."

    @property
    def tally(self) -> str:
        """`78 seats, 3 over the maximum of 75 · 61 qualified (minimum 24) · 17 trainees`."""
        room = self.team.maximum - self.size
        against = f"{-room} over" if room < 0 else f"{room} under" if room else "at"
        parts = [
            f"{count(self.size, 'seat')}, {against} the maximum of {self.team.maximum}",
            f"{self.qualified} qualified (minimum {self.team.minimum})",
        ]
        parts += [count(self.trainees, "trainee")] if self.trainees else []
        parts += [f"{self.unnamed} to fill on mobilization"] if self.unnamed else []
        return " · ".join(parts)


def check(
    seats: Sequence[Seat], kind: str, policy: RosterPolicy, *, at_home: bool = False
) -> Check:
    """`at_home` is for an order within the team's own geographic area."""
    team = policy.team(kind)
    if at_home and not team.minimum_binds_at_home:
        team = team.model_copy(update={"required": (team.commander,), "minimum": 1})
    members: list[Seat] = []
    not_counted: list[tuple[Seat, str]] = []
    for seat in seats:
        standing = PositionKind.SUPPORT if seat.position in policy.support else seat.kind
        if standing == PositionKind.MEMBER:
            members.append(seat)
        else:
            not_counted.append((seat, _WHY_NOT_COUNTED[standing]))

    people = _people(members)
    required = as_posts(team.required)
    filled = _fill(required, people, team)
    counted: list[Seat] = []
    for number, person in enumerate(people):
        best = filled[number][1] if number in filled else min(person, key=lambda s: s.trainee)
        counted.append(best)
        others = list(person)
        others.remove(best)
        not_counted += [(seat, f"already counted as {best.code}") for seat in others]

    taken = {post for post, _ in filled.values()}
    missing = [post for number, post in enumerate(required) if number not in taken]
    errors = [
        *(_why_missing(post, members) for post in missing),
        *_shortfall(sum(seat.qualified for seat in counted), missing, team),
        *_hired_commanders(members, team),
    ]
    warnings = [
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


def _people(members: Sequence[Seat]) -> list[list[Seat]]:
    """Each person's seats. Namesakes are two people only if their home units say so."""
    units: dict[str, set[str]] = defaultdict(set)
    for seat in members:
        if seat.home_unit:
            units[name_key(seat.name)].add(name_key(seat.home_unit))
    people: dict[object, list[Seat]] = defaultdict(list)
    for number, seat in enumerate(members):
        name = name_key(seat.name)
        unit = name_key(seat.home_unit) or min(units[name], default="")
        people[(name, unit) if seat.name else number].append(seat)
    return list(people.values())


def _fill(
    posts: Sequence[Post], people: Sequence[Sequence[Seat]], team: TeamRules
) -> dict[int, tuple[int, Seat]]:
    """Person to post and seat, filling as many posts as can be when nobody may hold two."""
    filled: dict[int, tuple[int, Seat]] = {}

    def place(post: int, tried: set[int]) -> bool:
        for number, person in enumerate(people):
            fits = [seat for seat in person if _fits(seat, posts[post], team)]
            if fits and number not in tried:
                tried.add(number)
                if number not in filled or place(filled[number][0], tried):
                    filled[number] = (post, fits[0])
                    return True
        return False

    for post in range(len(posts)):
        place(post, set())
    return filled


def _fits(seat: Seat, post: Post, team: TeamRules) -> bool:
    deputy_commander = seat.deputy and seat.position == team.commander
    return seat.qualified and seat.position in post.codes and not deputy_commander


def _why_missing(post: Post, members: Sequence[Seat]) -> str:
    near = [seat for seat in members if seat.position in post.codes]
    seat = max(near, key=lambda seat: (seat.qualified, bool(seat.name)), default=None)
    if seat is None:
        why = listed(post.codes, "or") if len(post.codes) > 1 else ""
    elif not seat.name:
        why = "the seat has no name"
    elif seat.trainee:
        why = f"{seat.name} is a trainee"
    else:
        why = f"{seat.name} " + ("is the deputy" if seat.deputy else "fills another position")
    return f"no qualified {post.label}" + (f" ({why})" if why else "")


def _shortfall(qualified: int, missing: Sequence[Post], team: TeamRules) -> Iterator[str]:
    short = team.minimum - qualified
    if short > 0:
        among = ", those above included" if missing and short >= len(missing) else ""
        among = f", the {missing[0].label} included" if len(missing) == 1 else among
        yield f"{short} more qualified needed ({qualified} of {team.minimum}{among})"


def _hired_commanders(members: Sequence[Seat], team: TeamRules) -> Iterator[str]:
    for seat in members:
        if seat.position == team.commander and seat.qualified and seat.hired and not seat.deputy:
            yield f"the IC must be a current agency employee, and {seat.name} is {_hire(seat)}"


def _unknown_codes(
    seats: Sequence[Seat], team: TeamRules, missing: Sequence[Post]
) -> Iterator[str]:
    lacking = {code for post in missing for code in post.codes}
    required = {code for post in as_posts(team.required) for code in post.codes}
    for seat in seats:
        if seat.position not in positions.catalog():
            guesses = positions.likely_codes(seat.position)
            # Of equally near codes, one that this team lacks or needs is the likeliest.
            best = [code for code in guesses if code in lacking] or sorted(
                guesses, key=lambda code: code not in required
            )
            hint = f"; did you mean {listed(best[:3], 'or')}?" if best else ""
            whose = f" ({seat.name})" if seat.name else ""
            yield f"{seat.position}{whose} is not a position code we know{hint}"


def _listed_twice(people: Sequence[Sequence[Seat]]) -> Iterator[str]:
    seen: set[str] = set()
    for first, *others in people:
        if others:
            codes = listed([seat.code for seat in (first, *others)])
            yield (
                f"{first.name} is listed as {codes} and counts once; "
                "if they are different people, give each a home unit"
            )
        if first.name and name_key(first.name) in seen:
            yield f"{first.name} is listed under different home units and counts once for each"
        seen.add(name_key(first.name))


def _employment(counted: Sequence[Seat], team: TeamRules, policy: RosterPolicy) -> Iterator[str]:
    for seat in counted:
        if not (seat.name and seat.hired):
            continue
        in_training_or_deputy = seat.trainee or seat.deputy
        near_command = seat.position == "DPIC" or (
            seat.position == team.commander and in_training_or_deputy
        )
        if near_command:
            yield f"{seat.code} {seat.name} is {_hire(seat)} and so cannot serve as the IC"
        elif seat.trainee and seat.employment == Employment.AD:
            yield f"{seat.code} {seat.name} is an AD trainee; agency trainees come first"
        elif seat.position in policy.agency_preferred:
            yield f"{seat.code} {seat.name} is {_hire(seat)}; an agency employee is recommended"


def _trainees_already_qualified(people: Sequence[Sequence[Seat]]) -> Iterator[str]:
    for person in people:
        held = {code for seat in person for code in seat.holds}
        held |= {seat.position for seat in person if seat.qualified}
        for seat in person:
            if seat.trainee and seat.position in held:
                yield f"{seat.name} is a trainee in {seat.position}, a position they already hold"


def _notes(counted: Sequence[Seat], team: TeamRules) -> Iterator[str]:
    for seat in counted:
        commands = seat.position == team.commander and seat.qualified and not seat.deputy
        if commands and seat.employment == Employment.UNSTATED:
            yield f"confirm that {seat.name} is a current agency employee, as the IC must be"
    present = {seat.position for seat in counted}
    absent = [post.label for post in as_posts(team.encouraged) if present.isdisjoint(post.codes)]
    if absent:
        yield f"encouraged, but not on the roster: {'; '.join(absent)}"


def _hire(seat: Seat) -> str:
    return "an AD hire" if seat.employment == Employment.AD else "a contractor"
