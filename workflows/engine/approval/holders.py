"""Who answers for the center's GACC, GMAC and NMAC, when policy names someone."""

from collections.abc import Sequence
from dataclasses import replace

from workflows.engine.act import Act
from workflows.engine.approval import rights
from workflows.engine.approval.kinds import Approver
from workflows.engine.approval.policy import ApprovalPolicy


def with_usual_holders(
    act: Act, lines: Sequence[Approver], party_ids: Sequence[str]
) -> list[Approver]:
    """A line stays as it is if its usual holder has left, asked for this, or is already on it."""
    filled = list(lines)
    parties = [Approver("", each, act.name_of(each)) for each in (*party_ids, act.actor_id)]
    for position, line in enumerate(lines):
        # A sending GACC is another area's, so it never matches.
        holder = act.policy[ApprovalPolicy].holders.get(line.title.removeprefix("Host "))
        if not (holder and rights.is_appointed(act, line) and act.person(holder).active):
            continue
        name, others = act.name_of(holder), (*parties, *filled[:position], *filled[position + 1 :])
        if not any(rights.same_person(other, holder, name) for other in others):
            filled[position] = replace(line, person_id=holder, name=name)
    return filled
