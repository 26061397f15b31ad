"""Whom a deadline's reminder reaches."""

from datetime import datetime
from typing import NamedTuple

from storage.engine.deadlines import Deadline
from storage.engine.outbox import Urgency
from workflows.engine import audience
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import holder_of
from workflows.engine.deadlines.actions import all_coordinators_at


class Reach(NamedTuple):
    # Its owners or, with no owner to reach, the next in line.
    responsible: list[str]
    escalated: list[str]

    @property
    def everyone(self) -> list[str]:
        return list(dict.fromkeys([*self.responsible, *self.escalated]))


class Recipients:
    """Remembers each group's members, since a morning's reminders name the same few."""

    def __init__(self, act: Act) -> None:
        self._act = act
        self._members: dict[str, list[str]] = {}

    def of(self, deadline: Deadline, at: datetime | None = None) -> Reach:
        """Now, or at a time soon to come."""
        act, ladder, at = self._act, deadline.escalations, at or self._act.now
        if holder := holder_of(act, deadline):
            return Reach([holder], [])
        in_line = [deadline.owners, *([each.to] for each in ladder), [audience.COORDINATORS]]
        responsible = next(filter(None, map(self._active, in_line)), [audience.NOBODY_YET])
        reached = [each.to for each in ladder if each.at <= at]
        if deadline.is_damaged:
            reached.append(audience.COORDINATORS)
        escalated = self._active(reached)
        # Whoever is named as on duty may have gone home without handing over.
        widens = all_coordinators_at(act, deadline)
        if act.setup.on_duty_id in (*responsible, *escalated) and widens and widens <= at:
            escalated += self._active([audience.ALL_COORDINATORS])
        return Reach(*(self._or_stand_ins(each, deadline) for each in (responsible, escalated)))

    def _active(self, groups: list[str]) -> list[str]:
        act = self._act
        for group in groups:
            if group not in self._members:
                named = audience.members(act, [group])
                self._members[group] = [each for each in named if act.person(each).active]
        return [each for group in groups for each in self._members[group]]

    def _or_stand_ins(self, people: list[str], deadline: Deadline) -> list[str]:
        """Life safety goes to both. So does anything whose stand-in is away too."""
        found = []
        for person_id in people:
            stand_in = audience.stand_in_for(self._act, person_id)
            both = deadline.urgency == Urgency.LIFE_SAFETY
            if not stand_in or both or audience.stand_in_for(self._act, stand_in):
                found.append(person_id)
            found += [stand_in] if stand_in else []
        return list(dict.fromkeys(found))
