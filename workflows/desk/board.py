"""What the board lists, for whom. Each list is an indexed query that is read a page at a time."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import sqlalchemy as sa
from sqlmodel import col, or_
from sqlmodel.sql.expression import SelectOfScalar

from forms.engine.times import DAY
from storage import assignment, team
from storage.assignment import Assignment
from storage.engine import approval, outbox
from storage.engine.approval import Approval
from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident, commanded_by
from storage.engine.outbox import Message
from storage.team import TeamOrder
from workflows.engine import access
from workflows.engine.act import Act
from workflows.engine.deadlines import lists
from workflows.engine.deadlines.lists import DueList


@dataclass(frozen=True)
class Board:
    """A coordinator sees everything, an IC their incidents and a supervisor their people."""

    act: Act
    # None for every incident.
    incident_ids: list[int] | None
    supervisor_id: str | None
    today: date

    @classmethod
    def of(cls, act: Act, incident_id: int = 0) -> "Board":
        if incident_id:
            access.require(access.runs(act, incident_id), "a coordinator or that incident's IC")
            return cls(act, [incident_id], None, act.today(act.get(Incident, incident_id).zone))
        if access.is_coordinator(act):
            return cls.whole(act)
        commanded = commanded_by(act.session, act.actor_id)
        zone = commanded[0].zone if commanded else act.setup.zone
        return cls(act, [each.id for each in commanded], act.actor_id, act.today(zone))

    @classmethod
    def whole(cls, act: Act) -> "Board":
        return cls(act, None, None, act.today(act.setup.zone))

    @property
    def is_whole(self) -> bool:
        return self.incident_ids is None

    def owed(self) -> DueList:
        if self.supervisor_id:
            return lists.due_for(self.act)
        return lists.due_at_center().where(self.on(Deadline.incident_id))

    def overdue(self) -> DueList:
        return lists.overdue(self._owed, self.act.now)

    def life_safety(self) -> DueList:
        """Those not yet overdue, which a night's 209s would otherwise push out of sight."""
        alerts = self._owed.where(Deadline.urgency == outbox.Urgency.LIFE_SAFETY)
        return alerts.where(Deadline.due_at > self.act.now)

    def due_soon(self) -> DueList:
        return lists.within_a_day(self._owed, self.act.now)

    @cached_property
    def _owed(self) -> DueList:
        """Someone who runs no incident has their deadlines above the board, and not on it."""
        return self.owed().where(sa.false()) if self.incident_ids == [] else self.owed()

    def approvals(self) -> SelectOfScalar[Approval]:
        return approval.waiting().where(self.on(Approval.incident_id))

    def timing_out(self, day: date) -> SelectOfScalar[Assignment]:
        return self.people(assignment.timing_out(day, day))

    def on_days_off(self) -> SelectOfScalar[Assignment]:
        return self.people(assignment.on_days_off(self.today))

    def free_again(self) -> SelectOfScalar[Assignment]:
        return self.people(assignment.free_again(self.today - 2 * DAY, self.today))

    def unavailable_teams(self) -> SelectOfScalar[TeamOrder]:
        return team.unavailable_on(self.today).where(self.on(TeamOrder.incident_id))

    def undelivered(self) -> SelectOfScalar[Message]:
        return outbox.undelivered().where(sa.true() if self.is_whole else sa.false())

    def people(self, query: SelectOfScalar[Assignment]) -> SelectOfScalar[Assignment]:
        theirs = self.on(Assignment.incident_id)
        if self.supervisor_id:
            theirs = or_(theirs, col(Assignment.supervisor_id) == self.supervisor_id)
        return query.where(theirs)

    def on(self, incident_id: int | None) -> sa.ColumnElement[bool]:
        if self.incident_ids is None:
            return sa.true()
        return col(incident_id).in_(self.incident_ids) if self.incident_ids else sa.false()
