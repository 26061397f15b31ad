"""The lines of one request's chain, and the gaps in it that the requester must fill."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from storage.engine.incident import Role
from workflows.engine.act import Act
from workflows.engine.approval.kinds import Approver
from workflows.engine.approval.requests import chain_fault
from workflows.engine.approval.rights import same_person
from workflows.extension.policy import ChainLine


class Holder(NamedTuple):
    """A Slack account, or just a name."""

    person_id: str = ""
    name: str = ""


@dataclass(frozen=True)
class ChainStep:
    """A line of one chain, before the requester has been asked about it."""

    # The line's key in the policy.
    key: str
    line: ChainLine
    # With one, the step is filled. With several the requester picks, and with none they name one.
    candidates: Sequence[Holder] = ()
    role: Role | None = None
    # What the requester's choice is kept under, where each resource has its own holder.
    own_key: str = ""
    appointed: bool = False

    @property
    def is_gap(self) -> bool:
        return len(self.candidates) != 1 and not self.appointed

    def filled(self, chosen: Mapping[str, Holder]) -> Approver:
        holder = self.candidates[0] if len(self.candidates) == 1 else None
        if self.is_gap:
            holder = chosen.get(self.own_key) or chosen.get(self.key)
        if not holder or (self.candidates and holder not in self.candidates):
            holder = Holder()
        return Approver(
            self.line.title,
            holder.person_id or None,
            holder.name,
            private=self.line.private,
            role=self.role,
            appointed=self.appointed,
        )


def faults(
    act: Act, steps: Sequence[ChainStep], chosen: Mapping[str, Holder], parties: Sequence[str]
) -> Iterator[tuple[ChainStep, str]]:
    """Each step that cannot stand, and why. The requester's own choices take the blame."""
    steps = sorted(steps, key=lambda step: step.is_gap)
    lines = [step.filled(chosen) for step in steps]
    for step, line in zip(steps, lines, strict=True):
        holder = Holder(line.person_id or "", line.name)
        if step.candidates or not any(holder):
            continue
        if among(act, holder, [Holder(act.actor_id)]):
            yield step, "You are asking, so you can't also choose yourself to approve."
        elif among(act, holder, [Holder(each) for each in parties]):
            name = line.name or act.name_of(line.person_id)
            yield step, f"{name} is being extended, so can't approve as {line.title}."
    if fault := chain_fault(act, lines):
        yield steps[fault[0]], fault[1]


def among(act: Act, one: Holder, others: Sequence[Holder]) -> bool:
    line = Approver("", one.person_id, one.name or act.name_of(one.person_id))
    return any(
        same_person(line, other.person_id, other.name or act.name_of(other.person_id))
        for other in others
    )
