"""Extending an incident management team."""

from collections.abc import Collection

from forms.engine.wording import show_day
from forms.questions.team import KINDS
from storage.engine.approval import Approval
from storage.engine.incident import Role
from storage.team import Purpose, TeamOrder
from workflows.assignment.rules import Terms
from workflows.engine import access
from workflows.engine.refs import Link, link
from workflows.extension.chains import ChainStep, Holder
from workflows.extension.policy import ExtensionPolicy
from workflows.extension.subject import Facts, Host, Subject
from workflows.team import orders, planning, rights
from workflows.team.policy import TeamPolicy
from workflows.team.routes import TeamRoute
from workflows.team.rules import extension_chain
from workflows.team.status import EXTENSION, dates, tour_of, under_nmac


class AssignedTeam(Subject):
    kind = EXTENSION
    document_title = "Incident management team extension"
    record: TeamOrder

    def __init__(self, host: Host, order: TeamOrder) -> None:
        super().__init__(host)
        self.tour, self.policy = tour_of(self.act, order), self.act.policy[TeamPolicy]
        self.record, self.name, self.version = order, self.tour.team.name, order.version
        self.is_open, self.terms = self.tour.is_open, self.tour.terms
        self.party_ids, self.lines = list(self.tour.team.leaders), self.policy.lines
        self._under_nmac = under_nmac(self.act, self.tour.team)
        nmac = [self.policy.nmac_support.line] if self._under_nmac else []
        self.directed = [*self.act.policy[ExtensionPolicy].directed, *nmac]
        self._all_hazard, sources = order.purpose == Purpose.ALL_HAZARD, self.policy.sources
        self.chain_source = sources.all_hazard_chain if self._all_hazard else sources.chain
        if self._under_nmac:
            self.chain_source += f". {sources.nmac_support}"
        self.form_link = link("", TeamRoute.EXTEND, order.id)

    def may_ask(self) -> bool:
        return rights.may_ask_extension(self.act, self.record)

    def steps(self, directed: Collection[str]) -> list[ChainStep]:
        keys = extension_chain(
            self.policy,
            all_hazard=self._all_hazard,
            directed=[*directed, *self.directed],
            under_nmac=self._under_nmac,
        )
        return [self.host.appointed_step(key, self.lines[key]) or self._step(key) for key in keys]

    def _step(self, key: str) -> ChainStep:
        if key == "ic" and self.tour.team.ic_id:
            return ChainStep(key, self.lines[key], [Holder(self.tour.team.ic_id)])
        if key == "agency_administrator":
            role = Role.AGENCY_ADMINISTRATOR
            others = [x for x in self.host.holders(role) if x.person_id not in self.party_ids]
            return ChainStep(key, self.lines[key], others[:1], role)
        return ChainStep(key, self.lines[key])

    def status(self) -> str:
        return self.tour.status()

    def identity(self) -> tuple[str, str]:
        team = self.tour.team
        return "Team", f"{team.name}, {KINDS[team.kind]}, {team.area}"

    def dates(self, terms: Terms, *, year: bool = False) -> Facts:
        command = not self.record.is_preposition
        _, off, _, *after = dates(self.tour.calendar_for(terms), self.tour.zone, command=command)
        return [off, *after]

    def links(self, approval: Approval) -> list[Link]:
        order = link("Open the order", TeamRoute.ORDER, self.record.id)
        return [order] if access.is_member(self.act) else []

    def note_asked(self, asked: bool) -> None:
        self.act.refresh(self.record)
        planning.replan(self.tour, "An extension has been asked for" if asked else "")

    def extend(self, terms: Terms) -> None:
        self._set(terms, "extended to")

    def take_back(self, terms: Terms) -> None:
        self._set(terms, "no longer extended. Its last work day is")

    def _set(self, terms: Terms, how: str) -> None:
        self.record.days, self.record.approved_days = terms.days, None
        self.record.days_off = [terms.number(day) for day in terms.days_off or ()]
        what = f"{how} {show_day(terms.day(terms.days))}"
        planning.changed(self.tour, f"{what}, day {terms.days}")
        orders.announce(self.tour, f"{self.name} is {what}.")
