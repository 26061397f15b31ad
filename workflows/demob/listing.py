"""An incident's assignments, read as the release rules need them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from forms.engine.form import Problem
from forms.engine.wording import count, listed_briefly, show_moment
from forms.tables import fold
from storage.assignment import Assignment, on_incident
from storage.demob import ReleaseFacts, facts_on
from storage.engine.deadlines import DeadlineState, latest_about
from storage.engine.incident import Incident
from workflows.assignment import rights, status
from workflows.assignment.planning import RELEASE_NOTICE, release_notice_due, replan
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import employment_of
from workflows.demob import rules
from workflows.demob.policy import DemobPolicy
from workflows.demob.rules import Resource
from workflows.engine import access
from workflows.engine.act import Act
from workflows.ordering.naming import mentions
from workflows.preparedness.level import current_level


class DemobList:
    def __init__(self, act: Act, incident: Incident) -> None:
        self.act, self.incident, self.policy = act, incident, act.policy[DemobPolicy]
        self.stated = facts_on(act.session, incident.id)
        self.today = act.today(incident.zone)
        host = re.match(r"(?:\d{4}-)?([A-Z]{2}-?[A-Z0-9]{3,4})-", (incident.number or "").upper())
        self.local_units = {*map(fold, self.policy.local_units), *([fold(host[1])] if host else [])}

    def assignments(self) -> dict[int, Assignment]:
        """Those not released, and those released who have yet to leave."""
        found = self.act.session.exec(on_incident(self.incident.id, self.today))
        return {a.id: a for a in found if a.is_open or a.last_work_day >= self.today}

    def resource(self, assignment: Assignment) -> Resource:
        known = (assignment.id, assignment.last_work_day, assignment.kind)
        origin = self._origin(assignment)
        if stated := self.stated.get(assignment.id):
            # The assignment alone says whether it is from out of the area.
            origin = origin if assignment.out_of_area else stated.origin or origin
            return Resource(*known, origin, stated.hire, stated.marks)
        # "Hotshot Superintendent" is a person's title, and doesn't make them a national resource.
        name = "" if assignment.kind == "person" else assignment.name
        text = f"{name}; {assignment.position}"
        marks = [mark for mark, words in self.policy.marks.items() if mentions(text, {mark: words})]
        return Resource(*known, origin, self._hire(assignment, text), marks)

    def notices(self, assignment: Assignment) -> list[str]:
        resource = self.resource(assignment)
        return [*self._advance_notice(assignment, resource), *rules.notices(resource, self.policy)]

    def out_of_turn(self, leaving: Mapping[int, date]) -> Iterator[Problem]:
        """`leaving` has the last work day of each assignment being released, by its id."""
        if not rights.may_list(self.act, self.incident.id):
            return
        ibpas = (self.resource(self.act.get(Assignment, each)) for each in leaving)
        first = min((leaving[r.id] for r in ibpas if rules.is_hired(r, "ibpa")), default=None)
        if first is None:
            return
        staying = [
            each.name
            for each in self.assignments().values()
            if rules.is_hired(self.resource(each), "eera")
            and leaving.get(each.id, date.max if each.is_open else each.last_work_day) > first
        ]
        if staying:
            rule = "EERA equipment leaves before I-BPA, unless the IC has a specific need."
            yield Problem(f"{rule} Still here: {listed_briefly(staying, 3)}.", warning=True)

    def _origin(self, assignment: Assignment) -> str:
        if assignment.out_of_area:
            return "outside"
        if fold(assignment.home_unit) in self.local_units:
            return "local"
        return "" if assignment.out_of_area is None else "in-area"

    def _hire(self, assignment: Assignment, text: str) -> str:
        named = {"eera": ["EERA"], "ibpa": ["I-BPA", "VIPR"], "agreement": ["CWN"]}
        if found := mentions(text, named):
            return found[0].keys[0]
        employment = employment_of(status.terms_of(assignment), self.act.policy[AssignmentPolicy])
        return "contract" if employment == "contractor" else "agency"

    def _advance_notice(self, assignment: Assignment, resource: Resource) -> list[str]:
        """The notice that the assignment itself reminds people of, until it is marked done."""
        rule = self.act.policy[AssignmentPolicy].release_notice
        due, level = release_notice_due(self.act, assignment), current_level(self.act)
        if due is None or (level is not None and level < rule.from_level):
            return []
        deadline = latest_about(self.act.session, assignment.subject).get(RELEASE_NOTICE)
        if deadline and deadline.state == DeadlineState.DONE and deadline.due_at == due:
            return []
        when = f"by {show_moment(due, self.incident.zone)}" if due > self.act.now else "now"
        unsure = "" if resource.origin == "outside" else ", if it's from out of the area"
        unsure += "" if level else f", at level {rule.from_level} or higher"
        return [f"Tell {rule.to} {when} ({count(rule.hours, 'hour')} ahead){unsure}."]


def require_leader(act: Act, incident_id: int) -> None:
    access.require(rights.leads(act, incident_id), rights.VOUCHERS)


def classify(
    act: Act, assignment: Assignment, origin: str, hire: str, marks: Sequence[str]
) -> None:
    require_leader(act, assignment.incident_id)
    stated = facts_on(act.session, assignment.incident_id).get(assignment.id)
    stated = stated or act.add(ReleaseFacts(assignment_id=assignment.id))
    outside = origin == "outside"
    stated.origin, stated.hire, stated.marks = "" if outside else origin, hire, list(marks)
    if assignment.out_of_area is not outside:
        assignment.out_of_area = outside
        assignment.version += 1
        replan(act, assignment)
    resource = DemobList(act, status.incident_of(act, assignment)).resource(assignment)
    label = rules.class_of(resource, act.policy[DemobPolicy]).label
    act.audit(assignment, f"{assignment.name}: set the release class to “{label}”")
