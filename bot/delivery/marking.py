"""Writing down how a send went."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from typing import NamedTuple

from sqlalchemy.exc import OperationalError

from bot.delivery.sender import Fate, Outcome
from bot.flows.engine.message import record_mail
from bot.server.logs import log_failure
from storage.engine import outbox
from storage.engine.outbox import DEACTIVATED, LONGEST_WAIT, Medium, Message, MessageState, Urgency
from workflows.engine import audience, jobs, messages
from workflows.engine.act import Act
from workflows.engine.routes import MessageRoute

# The message as it stood when the send began, and how that went.
Send = tuple[Message, Outcome]


class _Patience(NamedTuple):
    first_wait: timedelta
    longest_wait: timedelta
    stuck_after: timedelta


_PATIENCE = _Patience(timedelta(seconds=5), timedelta(minutes=5), timedelta(minutes=10))
_LIFE_SAFETY_PATIENCE = _Patience(timedelta(seconds=1), timedelta(seconds=15), timedelta(minutes=1))
_REFUSED_ALERT_WAIT = timedelta(minutes=5)
_CARD_IS_GONE = ("message_not_found", "cant_update_message", "edit_window_closed")


def mark_all(act: Act, sends: Sequence[Send]) -> None:
    """One that cannot be marked holds up no other, and is not sent again if it went."""
    if not _attempt(act, "marking sends", partial(_mark_together, act, sends)):
        for send in sends:
            if not _attempt(act, "marking a send", partial(_mark_together, act, [send])):
                _mark_barely(act, *send)


def _attempt(act: Act, doing: str, work: Callable[[], None]) -> bool:
    try:
        with act.session.begin_nested():
            work()
    except OperationalError:
        # The database is away. The courier keeps the outcomes until it is back.
        raise
    except Exception as error:
        log_failure(doing, error)
        return False
    return True


def _mark_together(act: Act, sends: Sequence[Send]) -> None:
    current = outbox.locked(act.session, [leased.id for leased, _ in sends])
    for leased, outcome in sends:
        _mark(act, current[leased.id], leased, outcome)


def _mark_barely(act: Act, leased: Message, outcome: Outcome) -> None:
    """Only the row, with nobody told. What did not go is tried again, and shows on the board."""
    for message in outbox.locked(act.session, [leased.id]).values():
        message.holder, message.held_until, message.error = "", None, outcome.error
        if outcome.fate == Fate.SENT:
            _sent(act, message, leased, outcome)
            if message.medium == Medium.MAIL:
                jobs.schedule(act, MessageRoute.RECORD_MAIL, message.id)
        else:
            message.stuck, message.held_until = True, act.now + _pause(message, outcome)
            message.attempts += 1


def _mark(act: Act, message: Message, leased: Message, outcome: Outcome) -> None:
    first_to_arrive = outcome.fate == Fate.SENT and message.sent_at is None
    if message.holder != leased.holder and not first_to_arrive:
        _mark_late(message, leased)
        return
    message.holder, message.held_until, message.error = "", None, outcome.error
    if outcome.fate == Fate.SENT:
        _sent(act, message, leased, outcome)
        if message.is_alert and not leased.ts and not act.person(message.recipient).active:
            messages.pass_on(act, message)
    elif message.state == MessageState.DISMISSED:
        return
    elif outcome.fate == Fate.RETRY:
        _try_later(act, message, outcome)
    elif message.ts:
        # It was delivered once. Unless someone has deleted it, its next change is tried afresh.
        gone = outcome.error in _CARD_IS_GONE
        message.state, message.attempts = MessageState.UNWANTED if gone else MessageState.SENT, 0
    elif outcome.fate == Fate.UNWANTED or message.medium == Medium.MAIL:
        # Mail has a fallback of its own.
        message.state = MessageState.UNWANTED
    elif message.is_alert and outcome.error != DEACTIVATED:
        # Refused for good, but someone may yet invite the bot or lift the restriction.
        _report_stuck(act, message)
        message.held_until, message.attempts = act.now + _REFUSED_ALERT_WAIT, message.attempts + 1
    else:
        _give_up(act, message)
    if message.stuck and message.state != MessageState.PENDING:
        message.stuck = False
        act.refresh(message)
    mailed = message.medium == Medium.MAIL and outcome.fate in (Fate.SENT, Fate.FAILED)
    if mailed and not _attempt(act, "recording mail", partial(record_mail, act, message.id)):
        # A job is tried until it works, and the coordinators hear if it keeps failing.
        jobs.schedule(act, MessageRoute.RECORD_MAIL, message.id)


def _mark_late(message: Message, leased: Message) -> None:
    """The lease ran out and another worker took over, so the message is theirs to mark."""
    if leased.ts:
        # Our older picture of the card may have landed on top of theirs.
        message.shown, message.revision = "", message.revision + 1
        if message.state == MessageState.SENT:
            message.state = MessageState.OUTDATED


def _sent(act: Act, message: Message, leased: Message, outcome: Outcome) -> None:
    message.channel, message.ts, message.shown = outcome.channel, outcome.ts, outcome.shown
    message.sent_at, message.attempts = message.sent_at or act.now, 0
    changed_meanwhile = outcome.ts and message.revision != leased.revision
    message.state = MessageState.OUTDATED if changed_meanwhile else MessageState.SENT


def _try_later(act: Act, message: Message, outcome: Outcome) -> None:
    message.held_until = act.now + _pause(message, outcome)
    # An update that got no answer may still have landed, so what the card shows is unknown.
    message.attempts, message.shown = message.attempts + 1, ""
    if not message.ts and act.now - message.queued_at >= _patience(message).stuck_after:
        _report_stuck(act, message)


def _pause(message: Message, outcome: Outcome) -> timedelta:
    first, longest, _ = _patience(message)
    asked = timedelta(seconds=min(outcome.retry_after, LONGEST_WAIT.total_seconds()))
    return asked or min(first * (1 << min(message.attempts, 10)), longest)


def _patience(message: Message) -> _Patience:
    return _LIFE_SAFETY_PATIENCE if message.urgency == Urgency.LIFE_SAFETY else _PATIENCE


def _report_stuck(act: Act, message: Message) -> None:
    # The rest only go on the board: in an outage, each would get a notice that cannot go.
    if not message.stuck and message.urgency == Urgency.LIFE_SAFETY:
        messages.report_undelivered(act, message)
    message.stuck = True


def _give_up(act: Act, message: Message) -> None:
    messages.give_up(act, message)
    awaited = message.medium == Medium.FILE and not audience.is_channel(message.recipient)
    if awaited and message.error != DEACTIVATED:
        messages.send(
            act, message.recipient, MessageRoute.FILE_REFUSED, message.id, urgency=Urgency.PROMPT
        )
