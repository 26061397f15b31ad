"""The delivery loop. Any number of processes may run one on the same PostgreSQL database.

Nothing is marked before it is sent. So a crash loses nothing, and repeats only what was in flight.
"""

import threading
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import timedelta

from bot.delivery.sender import Fate, Outcome, Sender
from bot.logs import log, log_failure
from storage import outbox
from storage.outbox import LONGEST_WAIT, Medium, Message, MessageState
from workflows import audience, messages
from workflows.act import Act

_FIRST_WAIT = timedelta(seconds=5)
_LONGEST_BACKOFF = timedelta(minutes=5)
_IDLE_SECONDS = 1.0


class Courier:
    """One lane. Life-safety messages have their own, so that no backlog stands before them."""

    def __init__(self, sender: Sender, *, life_safety: bool, width: int) -> None:
        self._sender, self._office = sender, sender.office
        self._life_safety, self._width = life_safety, width
        self._pool = ThreadPoolExecutor(width, "send")
        self._in_flight: dict[Future[Outcome], Message] = {}
        self._woken = threading.Event()
        self._stepping = threading.Lock()

    def wake(self) -> None:
        self._woken.set()

    def run(self, stopping: threading.Event) -> None:
        while not stopping.is_set():
            self._woken.clear()
            try:
                self.step()
            except Exception as error:
                log_failure("delivery", error)
                stopping.wait(_IDLE_SECONDS)
            self._woken.wait(_IDLE_SECONDS)

    def step(self, *, take_more: bool = True) -> int:
        """Mark what has finished and start what there is room for. Returns how many are out."""
        with self._stepping:
            finished = [future for future in self._in_flight if future.done()]
            self._mark(finished)
            room = self._width - len(self._in_flight)
            if take_more and room:
                self._start(room)
            return len(self._in_flight)

    def drain(self) -> bool:
        """Send all that can go now, and say whether there was any."""
        any_out = False
        while self.step():
            any_out = True
            wait(list(self._in_flight), return_when=FIRST_COMPLETED)
        return any_out

    def close(self) -> None:
        self._pool.shutdown()
        self.step(take_more=False)

    def _start(self, room: int) -> None:
        busy = [audience.NOBODY_YET, *(message.recipient for message in self._in_flight.values())]
        with self._office.database.writing(in_turn=False) as session:
            leased = outbox.lease(session, self._office.clock(), room, busy, self._life_safety)
        for message in leased:
            future = self._pool.submit(self._sender.send, message)
            self._in_flight[future] = message
            future.add_done_callback(lambda _: self.wake())

    def _mark(self, finished: list[Future[Outcome]]) -> None:
        if not finished:
            return
        # If this fails they stay in flight and are marked on a later step, not sent again.
        with self._office.acting() as act:
            for future in finished:
                self._mark_one(act, self._in_flight[future], future.result())
        for future in finished:
            del self._in_flight[future]

    def _mark_one(self, act: Act, leased: Message, outcome: Outcome) -> None:
        message = act.get(Message, leased.id)
        message.held_until, message.error = None, outcome.error
        if outcome.error:
            log.warning("Message %d (%s) not sent: %s", message.id, message.route, outcome.error)
        if outcome.fate == Fate.RETRY:
            message.attempts += 1
            backoff = min(_FIRST_WAIT * 2 ** min(message.attempts - 1, 10), _LONGEST_BACKOFF)
            asked = min(timedelta(seconds=outcome.retry_after), LONGEST_WAIT)
            message.held_until = act.now + (asked or backoff)
        elif outcome.fate == Fate.SENT:
            message.channel, message.ts, message.shown = outcome.channel, outcome.ts, outcome.shown
            message.sent_at, message.attempts = message.sent_at or act.now, 0
            if message.revision == leased.revision:
                message.state = MessageState.SENT
        elif outcome.fate == Fate.UNWANTED or message.ts or message.medium == Medium.MAIL:
            # A card that cannot be updated was delivered once, and mail has its own fallback.
            message.state = MessageState.UNWANTED
        else:
            messages.give_up(act, message)
        if message.medium == Medium.MAIL and outcome.fate in (Fate.SENT, Fate.FAILED):
            self._tell_mailing(act, message, outcome)

    def _tell_mailing(self, act: Act, message: Message, outcome: Outcome) -> None:
        try:
            with act.session.begin_nested():
                mailing = self._sender.routes.mailings[message.route](act, message.ref)
                mailing.sent() if outcome.fate == Fate.SENT else mailing.failed(outcome.error)
        except Exception as error:
            log_failure(f"recording mail {message.route}", error)
            messages.give_up(act, message)
