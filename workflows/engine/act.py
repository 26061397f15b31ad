"""An act is one transaction: the record, its audit entry, its deadlines and its messages."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar
from zoneinfo import ZoneInfo

from sqlmodel import Session

from forms.engine.fields import Field
from storage.engine.audit import AuditEntry
from storage.engine.base import Record, by_id, with_ids
from storage.engine.database import Database
from storage.engine.outbox import refresh_cards
from storage.engine.people import Person, people_with
from storage.engine.setup import Setup, current_setup
from workflows.engine.policy import Policy

if TYPE_CHECKING:
    from workflows.engine.approval.kinds import ApprovalKind

R = TypeVar("R", bound=Record)
LARGEST_ID = 2**31 - 1


class Refused(Exception):
    """The act is undone and the person is told why, beside `field` if they are in a form."""

    def __init__(self, reason: str, field: Field[Any] | None = None) -> None:
        super().__init__(reason)
        self.field = field


@dataclass(frozen=True)
class Wiring:
    """What the engine is told about the workflows, since it imports none of them."""

    listeners: Mapping[object, Sequence[Callable[..., None]]]
    approval_kinds: Mapping[str, "ApprovalKind"]


@dataclass
class Office:
    """Where acts come from: the database, the clock and each area's policy."""

    database: Database
    clock: Callable[[], datetime]
    policies: Mapping[str, Policy]
    default_area: str
    wiring: Wiring
    # Where our links are reached, and our own address. Each is empty where there is none.
    public_url: str = ""
    mail_from: str = ""
    # Told after each commit, so that delivery need not wait for the next tick.
    on_commit: list[Callable[[], None]] = field(default_factory=list)

    @contextmanager
    def acting(self, actor_id: str | None = None) -> Iterator["Act"]:
        with self.database.writing() as session:
            yield Act(self, session, actor_id)
        for tell in self.on_commit:
            tell()

    @contextmanager
    def reading(self, actor_id: str | None = None) -> Iterator["Act"]:
        with self.database.reading() as session:
            yield Act(self, session, actor_id)


class Act:
    def __init__(self, office: Office, session: Session, actor_id: str | None) -> None:
        self._office = office
        self.session = session
        self.wiring = office.wiring
        self.public_url, self.mail_from = office.public_url, office.mail_from
        self.now = office.clock()
        # Earlier than `now` for a job run after downtime, so that its reminders are marked late.
        self.meant_for = self.now
        # Empty when mobdesk itself acts: in a job, or when it writes a card for a channel.
        self.actor_id = actor_id or ""
        self._people: dict[str, Person] = {}
        # The session forgets a record that nothing refers to, and would read it at every `get`.
        self._held: dict[tuple[type[Record], str], Any] = {}

    def on_behalf_of(self, person_id: str) -> "Act":
        """The same transaction with another actor, for a job that finishes what they began."""
        act = Act(self._office, self.session, person_id)
        act._held = self._held
        return act

    @cached_property
    def setup(self) -> Setup:
        return current_setup(self.session)

    @property
    def policy(self) -> Policy:
        return self.policy_in_files.with_settings(self.setup.settings or {})

    @property
    def policy_in_files(self) -> Policy:
        return self._office.policies[self.setup.area or self._office.default_area]

    @property
    def actor(self) -> Person:
        return self.person(self.actor_id)

    def person(self, person_id: str) -> Person:
        if person_id not in self._people:
            known = by_id(self.session, Person, person_id) if person_id else None
            self._people[person_id] = known or Person(id=person_id, name=person_id or "mobdesk")
        return self._people[person_id]

    def read_people(self, person_ids: Iterable[str]) -> None:
        """All in one query, ahead of many calls of `person`."""
        self._people |= {person.id: person for person in people_with(self.session, person_ids)}

    def name_of(self, person_id: str | None) -> str:
        return self.person(person_id or "").name

    def today(self, zone: str) -> date:
        return self.now.astimezone(ZoneInfo(zone)).date()

    def get(self, table: type[R], record_id: int | str) -> R:
        """The record with this id, which may have come from anywhere."""
        text = str(record_id)
        held: R | None = self._held.get((table, text))
        if held is not None and held in self.session:
            return held
        valid = text.isascii() and text.isdigit() and len(text) < 11 and int(text) <= LARGEST_ID
        record = by_id(self.session, table, int(text)) if valid else None
        if record is None:
            raise Refused("That is not on record.")
        self._held[table, text] = record
        return record

    def read_ahead(self, table: type[R], ids: Iterable[int]) -> None:
        """All in one query, ahead of many calls of `get`."""
        self._held |= {(table, str(each.id)): each for each in with_ids(self.session, table, ids)}

    def add(self, record: R) -> R:
        self.session.add(record)
        self.session.flush()
        return record

    def audit(self, record: Record, what: str, incident_id: int | None = None) -> None:
        """Log a change, and bring every card that shows the record up to date."""
        self.audit_subject(record.subject, what, incident_id or _incident_of(record))

    def audit_subject(self, subject: str, what: str, incident_id: int | None) -> None:
        actor_id = self.actor_id or None
        self.session.add(
            AuditEntry(
                at=self.now, actor_id=actor_id, about=subject, incident_id=incident_id, what=what
            )
        )
        refresh_cards(self.session, [subject], self.now)

    def refresh(self, *records: Record) -> None:
        refresh_cards(self.session, [record.subject for record in records], self.now)


def _incident_of(record: Record) -> int | None:
    return record.id if record.__tablename__ == "incident" else getattr(record, "incident_id", None)
