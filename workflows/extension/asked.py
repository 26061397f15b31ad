"""Reading a stored request: whom it is about, and the terms before and after."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

from storage.assignment import Assignment
from storage.engine.approval import Approval
from storage.engine.incident import Incident
from storage.extension import Extension, extension_of
from storage.team import TeamOrder, extension_for
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms, needs_rest
from workflows.engine.act import Act
from workflows.extension.resources import Resource
from workflows.extension.subject import Host, Subject
from workflows.extension.teams import AssignedTeam

Extendable = Assignment | TeamOrder


def subjects_for(act: Act, records: Sequence[Extendable]) -> list[Subject]:
    hosts = {each: Host(act, each) for each in {record.incident_id for record in records}}
    return [
        Resource(hosts[record.incident_id], record)
        if isinstance(record, Assignment)
        else AssignedTeam(hosts[record.incident_id], record)
        for record in records
    ]


class Asked:
    def __init__(self, act: Act, approval: Approval) -> None:
        record: Extendable
        if approval.kind == Resource.kind:
            record = act.get(Assignment, approval.about_id)
        else:
            record = act.get(TeamOrder, approval.about_id)
        self.act, (self.subject,) = act, subjects_for(act, [record])
        self.extension = extension_of(act.session, approval) or self._of_old_team(approval)
        self.incident = act.get(Incident, self.extension.incident_id)

    @property
    def reasons(self) -> tuple[list[str], str, str]:
        return self.extension.grounds, self.extension.mitigations, self.extension.note

    @property
    def terms(self) -> Terms:
        """As this request would have them, whatever has happened since."""
        days_off = tuple(map(date.fromisoformat, self.extension.days_off))
        terms = replace(self.subject.terms, first_day=self.extension.first_day, days_off=days_off)
        return replace(terms, days=terms.number(self.extension.last_work_day))

    @property
    def terms_before(self) -> Terms:
        """Days off that only the extension called for go with it, unless they are past."""
        asked, last = self.terms, self.extension.former_last_work_day
        before = replace(asked, days=asked.number(last))
        needed = needs_rest(before, self.act.policy[AssignmentPolicy])
        kept = [d for d in asked.days_off or () if d < last and (needed or d < self.subject.today)]
        return replace(before, days_off=tuple(kept))

    def still_runs_to(self, last_work_day: date) -> bool:
        """Whether the assignment is open, where and from when it was, and ends on this day."""
        subject, extension = self.subject, self.extension
        now = (subject.incident.id, subject.terms.first_day, subject.last_work_day)
        return subject.is_open and now == (
            extension.incident_id,
            extension.first_day,
            last_work_day,
        )

    def _of_old_team(self, approval: Approval) -> Extension:
        """0.1.0 kept a team's request in a table of its own."""
        old = extension_for(self.act.session, approval.id)
        terms = Terms(old.first_day, old.days)
        opened = approval.opened_at.astimezone(ZoneInfo(approval.zone)).date()
        days_off = [terms.day(number) for number in old.days_off]
        return Extension(
            approval_id=approval.id,
            incident_id=approval.incident_id or self.subject.incident.id,
            first_day=old.first_day,
            former_last_work_day=terms.day(old.from_days),
            last_work_day=terms.day(old.days),
            days_off=[day.isoformat() for day in days_off],
            days_off_taken=[day.isoformat() for day in days_off if day < opened],
            grounds=old.grounds,
            mitigations=old.mitigations,
            note=old.justification,
        )
