"""Putting cards, files and mail in the outbox. They go when the act commits."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlmodel import col, insert

from forms.engine.addresses import is_address
from storage.engine.base import Record
from storage.engine.outbox import (
    DEACTIVATED,
    Medium,
    Message,
    MessageState,
    MessageSubject,
    Urgency,
    pending_for,
    subjects_of,
)
from workflows.engine import audience
from workflows.engine.act import Act
from workflows.engine.refs import Arg, ref_of
from workflows.engine.routes import MessageRoute, RouteName

To = str | Iterable[str | None]
# How long Slack has to take an alert before it goes by the second path too.
_SLACKS_TURN = timedelta(seconds=10)


class Addressed(NamedTuple):
    """One of many cards of the same screen. No two share both recipient and ref."""

    recipient: str
    ref: str
    note: str
    urgency: int
    about: Sequence[Record]


def send(
    act: Act,
    to: To,
    screen: RouteName,
    *args: Arg,
    about: Sequence[Record] = (),
    note: str = "",
    urgency: Urgency = Urgency.NORMAL,
) -> list[Message]:
    """Post a screen as a card under `note`. It is updated whenever a record in `about` changes."""
    posted = queue(act, Medium.CARD, _recipients(act, to), screen, ref_of(*args), note, urgency)
    follow(act, [(message, [record.subject for record in about]) for message in posted])
    return posted


def send_many(act: Act, screen: RouteName, cards: Sequence[Addressed]) -> None:
    """As `send`, in two statements and with no `Message` built, since there may be thousands."""
    if not cards:
        return
    alike = {"route": screen, "queued_at": act.now}
    rows = [
        alike
        | {"recipient": c.recipient, "ref": c.ref, "note": c.note, "urgency": c.urgency}
        | {"medium": medium, "page_at": _page_at(act, medium, c.urgency)}
        for c in cards
        for medium in [_medium_for(c.recipient, Medium.CARD)]
    ]
    adding = insert(Message).returning(col(Message.id), col(Message.recipient), col(Message.ref))
    connection = act.session.connection()
    ids = {(to, ref): message_id for message_id, to, ref in connection.execute(adding, rows)}
    subjects = [
        {"about": record.subject, "message_id": ids[card.recipient, card.ref]}
        for card in cards
        for record in card.about
    ]
    connection.execute(insert(MessageSubject), subjects)


def send_file(act: Act, to: To, file: RouteName, *args: Arg, note: str = "") -> None:
    queue(act, Medium.FILE, _recipients(act, to), file, ref_of(*args), note, Urgency.PROMPT)


def send_mail(act: Act, letter: RouteName, *args: Arg, urgency: Urgency = Urgency.NORMAL) -> None:
    """Life-safety mail is tried once, so that a person can send it by hand with no time lost."""
    queue(act, Medium.MAIL, ["mail"], letter, ref_of(*args), "", urgency)


def follow(act: Act, cards: Sequence[tuple[Message, Sequence[str]]]) -> None:
    """Note which records each new card shows."""
    if not cards:
        return
    act.session.flush()
    act.session.add_all(
        MessageSubject(about=subject, message_id=message.id)
        for message, subjects in cards
        for subject in set(subjects)
    )


def give_up(act: Act, message: Message) -> None:
    """It stays on the board, and the coordinators are told."""
    message.state = MessageState.FAILED
    report_undelivered(act, message)


def pass_on(act: Act, alert: Message) -> None:
    """Slack takes a post to a deactivated account, where nobody will read it."""
    alert.error, alert.channel, alert.ts, alert.sent_at = DEACTIVATED, None, None, None
    give_up(act, alert)


def report_undelivered(act: Act, message: Message) -> None:
    if message.is_fallback:
        if message.is_alert and message.error == DEACTIVATED:
            # The one who was to pass it on has gone too, so it goes to whoever is left.
            message.state = MessageState.UNWANTED
            report_undelivered(act, act.get(Message, message.ref))
        return
    urgency = Urgency(message.urgency)
    group = audience.ALL_COORDINATORS if urgency == Urgency.LIFE_SAFETY else audience.COORDINATORS
    others = [each for each in audience.members(act, [group]) if each != message.recipient]
    others = others or [
        a for a in audience.members(act, [audience.ADMINS]) if a != message.recipient
    ]
    told = queue(
        act, Medium.CARD, others, MessageRoute.UNDELIVERED, ref_of(message.id), "", urgency
    )
    for fallback in told:
        fallback.is_fallback = True
    follow(act, [(fallback, [message.subject]) for fallback in told])


def _recipients(act: Act, to: To) -> list[str]:
    audiences = [to] if isinstance(to, str) else [each for each in to if each]
    found = audience.members(act, audiences)
    center = (audience.COORDINATORS, audience.ALL_COORDINATORS, audience.CHANNEL)
    if any(each in center for each in audiences) and not audience.members(act, center[:1]):
        found.append(audience.NOBODY_YET)
    return found


def queue(
    act: Act,
    medium: Medium,
    recipients: Sequence[str],
    route: str,
    ref: str,
    note: str,
    urgency: Urgency,
) -> list[Message]:
    queued = [
        Message(
            medium=_medium_for(recipient, medium),
            recipient=recipient,
            route=route,
            ref=ref,
            note=note,
            urgency=urgency,
            queued_at=act.now,
            page_at=_page_at(act, _medium_for(recipient, medium), urgency),
        )
        for recipient in recipients
    ]
    act.session.add_all(queued)
    return queued


def _medium_for(recipient: str, in_slack: Medium) -> Medium:
    return Medium.LETTER if is_address(recipient) else in_slack


def _page_at(act: Act, medium: Medium, urgency: int) -> datetime | None:
    is_alert = medium == Medium.CARD and urgency == Urgency.LIFE_SAFETY
    return act.now + _SLACKS_TURN if is_alert else None


def hand_over_unaddressed(act: Act) -> None:
    """Give the messages that waited for an admin to whoever there now is."""
    waiting = list(act.session.exec(pending_for(audience.NOBODY_YET)))
    people = audience.members(act, [audience.ALL_COORDINATORS]) if waiting else []
    for old in waiting if people else []:
        copies = queue(act, old.medium, people, old.route, old.ref, old.note, Urgency(old.urgency))
        follow(act, [(copy, subjects_of(act.session, old.id)) for copy in copies])
        old.state = MessageState.UNWANTED
