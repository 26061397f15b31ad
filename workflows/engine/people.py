"""Keeping our copy of the workspace's directory."""

from dataclasses import dataclass
from datetime import timedelta

from storage.engine.deadlines import owed_by
from storage.engine.outbox import alerts_sent_to
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.events import Event

# Fired with the id of an account that has just been deactivated.
PERSON_LEFT: Event[[str]] = Event()
# An alert this recent may not have been read when its account was deactivated.
_UNREAD_FOR = timedelta(minutes=15)


@dataclass(frozen=True)
class Account:
    """What Slack says of a person."""

    id: str
    name: str
    zone: str | None
    active: bool
    outsider: bool
    admin: bool
    email: str | None = None


def remember(act: Act, account: Account) -> None:
    person = act.person(account.id)
    leaving = person.checked_at is not None and person.active and not account.active
    last_seen_active = person.checked_at or act.now
    if leaving:
        # Whatever they owed is raised now, and goes to the next in line.
        held = audience.of_actor(act.on_behalf_of(person.id))
        for deadline in act.session.exec(owed_by(held if not person.coordinator else held[:1])):
            deadline.next_at = act.now
    person.name, person.zone, person.active = account.name, account.zone, account.active
    person.outsider, person.admin, person.checked_at = account.outsider, account.admin, act.now
    person.email = account.email
    act.session.add(person)
    if leaving:
        for alert in alerts_sent_to(act.session, person.id, last_seen_active - _UNREAD_FOR):
            messages.pass_on(act, alert)
        PERSON_LEFT.fire(act, person.id)
