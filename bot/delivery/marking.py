"""Writing down how a send went."""

from datetime import timedelta

from bot.delivery.sender import DEACTIVATED, Fate, Outcome
from bot.server.logs import log_failure
from bot.ui.router import Router
from storage.engine.outbox import LONGEST_WAIT, Medium, Message, MessageState, Urgency
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.routes import MessageRoute

# The first wait after a failure, the longest, and how long until the message counts as stuck.
_PATIENCE = (timedelta(seconds=5), timedelta(minutes=5), timedelta(minutes=10))
_LIFE_SAFETY_PATIENCE = (timedelta(seconds=1), timedelta(seconds=15), timedelta(minutes=1))
_CARD_IS_GONE = ("message_not_found", "cant_update_message", "edit_window_closed")


def mark(act: Act, routes: Router, message: Message, leased: Message, outcome: Outcome) -> None:
    """`leased` is the message as it stood when the send began."""
    first_to_arrive = outcome.fate == Fate.SENT and message.sent_at is None
    if message.holder != leased.holder and not first_to_arrive:
        _mark_late(message, leased)
        return
    message.holder, message.held_until, message.error = "", None, outcome.error
    if outcome.fate == Fate.SENT:
        _sent(act, message, leased, outcome)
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
    else:
        _give_up(act, message)
    if message.stuck and message.state != MessageState.PENDING:
        message.stuck = False
        act.refresh(message)
    if message.medium == Medium.MAIL and outcome.fate in (Fate.SENT, Fate.FAILED):
        _tell_mailing(act, routes, message, outcome)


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
    urgent = message.urgency == Urgency.LIFE_SAFETY
    first, longest, stuck_after = _LIFE_SAFETY_PATIENCE if urgent else _PATIENCE
    asked = timedelta(seconds=min(outcome.retry_after, LONGEST_WAIT.total_seconds()))
    message.held_until = act.now + (asked or min(first * 2 ** min(message.attempts, 10), longest))
    # An update that got no answer may still have landed, so what the card shows is unknown.
    message.attempts, message.shown = message.attempts + 1, ""
    if not (message.ts or message.stuck) and act.now - message.queued_at >= stuck_after:
        message.stuck = True
        # The rest only go on the board: in an outage, each would get a notice that cannot go.
        if urgent:
            messages.report_undelivered(act, message)


def _give_up(act: Act, message: Message) -> None:
    messages.give_up(act, message)
    awaited = message.medium == Medium.FILE and not audience.is_channel(message.recipient)
    if awaited and message.error != DEACTIVATED:
        messages.send(
            act, message.recipient, MessageRoute.FILE_REFUSED, message.id, urgency=Urgency.PROMPT
        )


def _tell_mailing(act: Act, routes: Router, message: Message, outcome: Outcome) -> None:
    try:
        with act.session.begin_nested():
            mailing = routes.mailings[message.route](act, message.ref)
            mailing.sent() if outcome.fate == Fate.SENT else mailing.failed(outcome.error)
    except Exception as error:
        log_failure(f"recording mail {message.route}", error)
        messages.give_up(act, message)
