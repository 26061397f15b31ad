"""Each district's people, kept so that a duty officer can pick them on the next call."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any

from forms.engine.fields import Option
from forms.engine.form import Answers
from forms.questions import crew as asked
from forms.questions.crew_names import Member, read_members
from storage.crew import CrewPerson, District, people_of
from workflows.crew import rights
from workflows.crew.manifest import counted
from workflows.crew.share import Share, total
from workflows.engine.act import Act, Refused


def as_member(stored: dict[str, Any]) -> Member:
    return replace(Member(**stored), positions=tuple(stored["positions"]))


def member_of(person: CrewPerson) -> Member:
    return as_member(person.details | {"name": person.name})


def by_key(act: Act, district: District, *, removed_too: bool = False) -> dict[str, CrewPerson]:
    found = act.session.exec(people_of(district.id, removed_too=removed_too))
    return {person.name.casefold(): person for person in found}


def chosen(act: Act, district: District, answers: Answers) -> tuple[list[Member], list[Member]]:
    """Those typed with positions, and the rest. What was left out comes from the list."""
    known = {key: member_of(p) for key, p in by_key(act, district, removed_too=True).items()}
    typed = read_members(answers.get(asked.MEMBERS) or "")
    picked = {each.key: each for each in _picked(act, district, answers.get(asked.PICKED) or [])}
    rest = picked | {each.key: _over(each, known.get(each.key)) for each in typed}
    placed = [rest.pop(each.key) for each in typed if each.positions]
    return placed, list(rest.values())


def with_open_positions(members: Iterable[Member], others: Share) -> list[Member]:
    """A crew has one crew boss and one trainee. Any more go under their other positions."""
    placed: list[Member] = []
    for member in members:
        held = total([others, *map(counted, placed)])
        taken = {"CRWB": held.crew_bosses, "CRWB(T)": held.trainees}
        positions = tuple(each for each in member.positions if not taken.get(each))
        placed.append(replace(member, positions=positions))
    return placed


def remember(act: Act, district: District, members: Sequence[Member]) -> None:
    """Add those who are new, and take any new details of the others."""
    rights.require_speaks_for(act, district)
    known = by_key(act, district, removed_too=True)
    for member in members:
        if person := known.get(member.key):
            member = _over(member, member_of(person))
        _keep(person or act.add(CrewPerson(district_id=district.id, name=member.name)), member)
    if members:
        act.audit(district, f"Updated the people of {district.name}")


def change(act: Act, person: CrewPerson, member: Member) -> None:
    district = district_of(act, person)
    other = by_key(act, district, removed_too=True).get(member.key)
    if other and other is not person:
        if not other.removed:
            raise Refused(
                f"{district.name} already has a {other.name}. Add an initial.", asked.WHOM
            )
        other.name += f" (removed, {other.id})"
    _keep(person, member)
    act.audit(district, f"Changed the details of {member.name}")


def set_removed(act: Act, person: CrewPerson, *, removed: bool) -> None:
    """A crew that already names them keeps them."""
    district = district_of(act, person)
    person.removed = removed
    act.audit(district, f"{'Removed' if removed else 'Restored'} {person.name}")


def district_of(act: Act, person: CrewPerson) -> District:
    """If the actor speaks for it."""
    district = act.get(District, person.district_id)
    rights.require_speaks_for(act, district)
    return district


def option(person: CrewPerson) -> Option:
    positions = ", ".join(member_of(person).positions)
    return Option(str(person.id), f"{person.name} ({positions})" if positions else person.name)


def _picked(act: Act, district: District, ids: Sequence[str]) -> list[Member]:
    everyone = by_key(act, district, removed_too=True).values()
    return [member_of(person) for person in everyone if str(person.id) in ids]


def _over(typed: Member, known: Member | None) -> Member:
    given = {key: value for key, value in asdict(typed).items() if value not in (None, "", ())}
    return replace(replace(known, **given), name=known.name) if known else typed


def _keep(person: CrewPerson, member: Member) -> None:
    person.details = {key: value for key, value in asdict(member).items() if key != "name"}
    person.name, person.removed = member.name, False
