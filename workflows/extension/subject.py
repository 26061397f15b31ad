"""What can be extended. All that differs between a person, a crew and a team is behind this."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from datetime import date
from functools import cached_property
from typing import ClassVar

from storage.engine.approval import Approval, latest_for
from storage.engine.base import Record
from storage.engine.incident import Incident, Role
from workflows.assignment.rules import Terms
from workflows.engine import access, audience
from workflows.engine.act import Act
from workflows.engine.approval import rights
from workflows.engine.approval.kinds import Approver
from workflows.engine.refs import Link
from workflows.extension.chains import ChainStep, Holder
from workflows.extension.policy import ChainLine

Facts = list[tuple[str, str]]


class Host:
    """An incident and who holds its roles, looked up once for all who are extended together."""

    def __init__(self, act: Act, incident_id: int) -> None:
        self.act, self.incident = act, act.get(Incident, incident_id)
        self._members: dict[str, list[Holder]] = {}

    @cached_property
    def actor_leads(self) -> bool:
        return access.runs(self.act, self.incident.id, Role.SECTION_CHIEF)

    def holders(self, role: Role) -> list[Holder]:
        return self._in(audience.role(self.incident.id, role))

    def appointed_step(self, key: str, line: ChainLine) -> ChainStep | None:
        """The step for a coordinating body, or None if the line is not one."""
        if not rights.is_appointed(self.act, Approver(line.title, appointed=line.appointed)):
            return None
        on_duty = self._in(audience.COORDINATORS)[:1] if line.coordinator else []
        return ChainStep(key, line, on_duty, appointed=True)

    def _in(self, group: str) -> list[Holder]:
        if group not in self._members:
            self._members[group] = [Holder(each) for each in audience.members(self.act, [group])]
        return self._members[group]


class Subject(ABC):
    # The name of its `ApprovalKind`. A request's `about_id` is the id of `record`.
    kind: ClassVar[str]
    document_title: ClassVar[str]

    record: Record
    name: str
    version: int
    is_open: bool
    terms: Terms
    # Those who gain by it.
    party_ids: list[str]
    # Every line that its chain can have, by key.
    lines: Mapping[str, ChainLine]
    # Lines asked only when directed, which are so directed now.
    directed: Collection[str]
    chain_source: str
    form_link: Link

    def __init__(self, host: Host) -> None:
        self.act, self.host, self.incident = host.act, host, host.incident

    @property
    def today(self) -> date:
        return self.act.today(self.incident.zone)

    @property
    def last_work_day(self) -> date:
        return self.terms.day(self.terms.days)

    @property
    def latest_request(self) -> Approval | None:
        return latest_for(self.act.session, self.kind, self.record.id)

    @property
    def is_asked(self) -> bool:
        latest = self.latest_request
        return bool(latest and latest.is_open)

    @abstractmethod
    def may_ask(self) -> bool: ...

    @abstractmethod
    def steps(self, directed: Collection[str]) -> list[ChainStep]:
        """Its chain, with the lines that the requester says were directed."""

    @abstractmethod
    def status(self) -> str:
        """`day 11 of 14`."""

    @abstractmethod
    def identity(self) -> tuple[str, str]: ...

    @abstractmethod
    def dates(self, terms: Terms, *, year: bool = False) -> Facts:
        """What would follow from these terms, after day 1 and the last work day."""

    @abstractmethod
    def links(self, approval: Approval) -> list[Link]: ...

    @abstractmethod
    def note_asked(self, asked: bool) -> None:
        """A request has opened or closed, which stops or starts the prompt to extend."""

    @abstractmethod
    def extend(self, terms: Terms) -> None: ...

    @abstractmethod
    def take_back(self, terms: Terms) -> None:
        """Return to the terms from before an extension."""

    def history(self) -> Facts:
        """What bears on fatigue, for those who decide."""
        return []

    def rest_before(self) -> str:
        return ""

    def clashes(self, terms: Terms) -> list[str]:
        return []
