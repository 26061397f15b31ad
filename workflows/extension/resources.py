"""Extending a person, a crew or equipment."""

from collections.abc import Collection, Sequence
from functools import cached_property

from forms.engine.wording import count, show_day
from storage.assignment import Assignment, same_resource
from storage.engine.approval import Approval, State, latest_for
from storage.engine.incident import Role
from workflows.assignment import actions as assignments
from workflows.assignment import grid, proposing, rights, status
from workflows.assignment.planning import replan_resource
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.routes import AssignmentRoute
from workflows.assignment.rules import DayKind, Terms, clash, days_from, lay_out
from workflows.engine import by_mail
from workflows.engine.approval import requests
from workflows.engine.refs import Link, link
from workflows.extension import rules
from workflows.extension.chains import ChainStep, Holder, among
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.routes import ExtensionRoute
from workflows.extension.subject import Facts, Host, Subject

HELD_REASSIGNMENT = "reassignment"
_RESOURCE, _HOME_SUPERVISOR = "resource", "home_supervisor"
_ROLES = {role.name.lower(): role for role in Role}
_RECENT_ASSIGNMENTS = 3
_CONTRACT = "Check the contract or agreement for its length of assignment and for pay on days off."


class Resource(Subject):
    kind = "extension"
    document_title = "Assignment extension"
    record: Assignment

    def __init__(self, host: Host, assignment: Assignment) -> None:
        super().__init__(host)
        self.policy = self.act.policy[ExtensionPolicy]
        self.record, self.name, self.version = assignment, assignment.name, assignment.version
        self.is_open, self.terms = assignment.is_open, status.terms_of(assignment)
        self.party_ids = [assignment.person_id] if assignment.person_id else []
        self.lines, self.directed = self.policy.lines, self.policy.directed
        self.chain_source = self.policy.sources.chain
        self.form_link = link("", ExtensionRoute.MENU, assignment.id)

    @property
    def is_asked(self) -> bool:
        # The flag spares a long list a query for each resource.
        return self.record.extension_asked

    def may_ask(self) -> bool:
        return self.host.actor_leads or rights.may_manage(self.act, self.record)

    def steps(self, directed: Collection[str]) -> list[ChainStep]:
        chains = self.policy.chains
        chain = chains.single if self.record.kind == "person" else chains.crew
        return self.steps_of(chain, directed)

    def steps_of(self, chain: Sequence[str], directed: Collection[str] = ()) -> list[ChainStep]:
        act, resource = self.act, self._resource()
        by_role = {key: self.host.holders(_ROLES[key]) for key in self.lines if key in _ROLES}
        own = [key for key, holders in by_role.items() if among(act, resource, holders)]
        keys, steps = rules.chain(chain, directed, own, act.policy), []
        for key in keys:
            line = self.lines[key]
            if line.if_out_of_area and self.record.out_of_area is False:
                continue
            candidates = [each for each in by_role.get(key, ()) if not among(act, each, [resource])]
            if key == _RESOURCE:
                candidates = [resource]
            elif key == _HOME_SUPERVISOR:
                # Someone else must answer for the home unit if its supervisor is on another line.
                taken = [resource, *(by_role[k][0] for k in keys if len(by_role.get(k, ())) == 1)]
                candidates = [each for each in self._supervisor() if not among(act, each, taken)]
            own_key = f"{key}.{self.record.id}" if line.per_resource else ""
            step = ChainStep(key, line, candidates, _ROLES.get(key), own_key)
            steps.append(self.host.appointed_step(key, line) or step)
        return steps

    def status(self) -> str:
        return status.of(self.act, self.record)

    def identity(self) -> tuple[str, str]:
        each = self.record
        who = (each.name, each.position, each.request_number, each.home_unit)
        return "Resource", ", ".join(filter(None, who))

    def dates(self, terms: Terms, *, year: bool = False) -> Facts:
        return grid.dates(lay_out(terms, self.act.policy[AssignmentPolicy]), year=year)[2:]

    def links(self, approval: Approval) -> list[Link]:
        refused = not approval.is_open and approval.state != State.APPROVED
        theirs = self.act.actor_id == approval.requester_id
        if refused and theirs and self.is_open and self.may_ask():
            return [link("Release (demob)", AssignmentRoute.RELEASE, self.record.id)]
        return []

    def note_asked(self, asked: bool) -> None:
        assignments.note_extension_asked(self.act, self.record, asked)

    def extend(self, terms: Terms) -> None:
        assignments.extend(self.act, self.record, terms.day(terms.days), terms.days_off or ())
        self._end_held_reassignment(f"{self.name} was extended again")

    def take_back(self, terms: Terms) -> None:
        note = (
            f"The extension was taken back. The last work day is {show_day(terms.day(terms.days))}."
        )
        proposing.set_terms(self.act, self.record, terms)
        self.record.version += 1
        self.act.audit(self.record, f"{self.name}: {note}")
        replan_resource(self.act, self.record, note)
        self._end_held_reassignment("the extension was taken back")

    def days_worked(self) -> tuple[str, str]:
        calendar = status.calendar_of(self.act, self.record)
        so_far = days_from(calendar.first_day, self.terms.number(self.today))
        worked = sum(calendar.kind(day) == DayKind.WORK for day in so_far)
        return "Days worked", f"{worked} through today ({self.status()})"

    def history(self) -> Facts:
        recent = [
            f"{status.incident_of(self.act, other).name}, "
            f"{count(status.terms_of(other).days, 'day')} "
            f"to {show_day(other.last_work_day, year=True)}"
            for other in self._earlier[:_RECENT_ASSIGNMENTS]
        ]
        return [
            self.days_worked(),
            ("Recent assignments", "; ".join(recent) or "none on record"),
            ("Contract", _CONTRACT if self.record.employment == "contractor" else ""),
        ]

    def rest_before(self) -> str:
        if not self._earlier:
            return "No earlier assignment on record."
        home = max((self.record.leaves_on - self._earlier[0].home_on).days - 1, 0)
        return f"{count(home, 'day')} at home before this assignment."

    def clashes(self, terms: Terms) -> list[str]:
        longer = lay_out(terms, self.act.policy[AssignmentPolicy])
        return [
            f"{self.name} would not be free for {status.incident_of(self.act, other).name}, "
            f"from {show_day(other.first_day)}."
            for other in self._others
            if other.first_day > terms.first_day
            and clash(longer, status.calendar_of(self.act, other))
        ]

    @cached_property
    def _others(self) -> list[Assignment]:
        return same_resource(self.act.session, self.record)

    @property
    def _earlier(self) -> list[Assignment]:
        return [other for other in self._others if other.first_day < self.terms.first_day]

    def _resource(self) -> Holder:
        """The person, or the leader of a crew or equipment."""
        if self.record.person_id:
            return Holder(self.record.person_id)
        if self.record.kind == "person":
            return Holder(name=self.name)
        return Holder(name=self.record.leader_name or f"Leader of {self.name}")

    def _supervisor(self) -> list[Holder]:
        if not (outside := status.outside_supervisor(self.record)):
            return [Holder(self.record.supervisor_id or "")]
        # An address that can no longer be used must not hold up the request.
        usable = not by_mail.fault(self.act, outside)
        typed = str(outside) if usable else "" if "@" in outside.name else outside.name
        return [Holder(name=typed)] if typed else []

    def _end_held_reassignment(self, why: str) -> None:
        if held := latest_for(self.act.session, HELD_REASSIGNMENT, self.record.id):
            requests.void(self.act, held, why)
