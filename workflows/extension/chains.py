"""Finding the people for a chain, and the gaps that the requester must fill."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from storage.assignment import Assignment
from storage.engine.incident import Role
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.engine.approval.kinds import Approver
from workflows.engine.approval.rights import same_person
from workflows.extension import rules
from workflows.extension.policy import ChainLine, ExtensionPolicy

RESOURCE, HOME_SUPERVISOR = "resource", "home_supervisor"


class Holder(NamedTuple):
    """A Slack account, or just a name."""

    person_id: str = ""
    name: str = ""


@dataclass(frozen=True)
class ChainStep:
    """A line of one resource's chain, before the requester has been asked about it."""

    # The same for every resource in a batch, unless each has its own holder.
    key: str
    line: ChainLine
    role: Role | None
    # With one, the seat is filled. With several the requester picks, and with none they name one.
    candidates: Sequence[Holder]
    optional: bool = False

    def filled(self, chosen: Mapping[str, Holder]) -> Approver | None:
        """None for an optional seat that was left empty."""
        holder = self.candidates[0] if len(self.candidates) == 1 else chosen.get(self.key)
        if self.candidates and holder not in self.candidates:
            holder = None
        if holder is None and self.optional:
            return None
        person_id, name = holder or Holder()
        return Approver(self.line.title, person_id or None, name, self.line.private, role=self.role)


def resource_of(assignment: Assignment) -> Holder:
    """The person, or the leader of a crew or equipment."""
    if assignment.person_id:
        return Holder(assignment.person_id)
    if assignment.kind == "person":
        return Holder(name=assignment.name)
    return Holder(name=assignment.leader_name or f"Leader of {assignment.name}")


def for_extension(act: Act, assignment: Assignment, directed: Collection[str]) -> list[ChainStep]:
    chains = act.policy[ExtensionPolicy].chains
    return seats(
        act, assignment, chains.single if assignment.kind == "person" else chains.crew, directed
    )


def seats(
    act: Act, assignment: Assignment, chain: Sequence[str], directed: Collection[str] = ()
) -> list[ChainStep]:
    lines, resource = act.policy[ExtensionPolicy].lines, resource_of(assignment)
    by_role = {key: _role_holders(act, assignment, key) for key in lines}
    own = [key for key, holders in by_role.items() if _among(act, resource, holders)]
    keys = rules.chain(chain, directed, own, act.policy)
    found = []
    for key in keys:
        line = lines[key]
        if line.if_out_of_area and assignment.out_of_area is False:
            continue
        candidates = [each for each in by_role[key] if not _among(act, each, [resource])]
        if key == RESOURCE:
            candidates = [resource]
        elif key == HOME_SUPERVISOR:
            # Someone else must answer for the home unit if its supervisor is on another line.
            taken = [resource, *(by_role[k][0] for k in keys if len(by_role[k]) == 1)]
            candidates = [each for each in _supervisor(assignment) if not _among(act, each, taken)]
        name = f"{key}.{assignment.id}" if line.per_resource else key
        optional = line.if_out_of_area and assignment.out_of_area is None
        found.append(ChainStep(name, line, _role(key), candidates, optional))
    return found


def is_self_appointed(act: Act, seat: ChainStep, holder: Holder) -> bool:
    """Whether the requester chose themselves for a seat that no record gives them."""
    theirs = holder in seat.candidates or (seat.line.coordinator and access.is_coordinator(act))
    return not theirs and _among(act, holder, [Holder(act.actor_id)])


def _role(key: str) -> Role | None:
    return next((role for role in Role if role.name.lower() == key), None)


def _role_holders(act: Act, assignment: Assignment, key: str) -> list[Holder]:
    role = _role(key)
    groups = [audience.role(assignment.incident_id, role)] if role else []
    return [Holder(person_id) for person_id in audience.members(act, groups)]


def _supervisor(assignment: Assignment) -> list[Holder]:
    if assignment.supervisor_id:
        return [Holder(assignment.supervisor_id)]
    return [Holder(name=assignment.supervisor_name)] if assignment.supervisor_name else []


def _among(act: Act, one: Holder, others: Sequence[Holder]) -> bool:
    line = Approver("", one.person_id, one.name or act.name_of(one.person_id))
    return any(
        same_person(line, other.person_id, other.name or act.name_of(other.person_id))
        for other in others
    )
