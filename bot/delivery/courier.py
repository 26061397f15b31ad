"""The delivery loop. Any number of processes may run one on the same PostgreSQL database.

Nothing is marked before it is sent. So a crash loses nothing, and repeats only what was in flight.
"""

import threading
import uuid
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from sqlmodel import Session

from bot.delivery.marking import mark_all
from bot.delivery.pacing import WIDTHS, Allowance
from bot.delivery.sender import Outcome, Sender
from bot.server import metrics
from bot.server.logs import log, log_failure
from bot.ui.cards import Card
from storage.engine import outbox
from storage.engine.outbox import Lane, Message
from workflows.engine.act import Act

# How often to look for what no commit of ours announces: another process's, or a wait ending.
_IDLE_SECONDS, _BUSY_SECONDS = 1.0, 0.2
# Sends that began together end at nearly the same moment, and one commit can mark them all.
_GATHERING_SECONDS = 0.02


class Courier:
    def __init__(self, sender: Sender) -> None:
        self._sender, self._office = sender, sender.office
        self._name = uuid.uuid4().hex
        self._pool = ThreadPoolExecutor(sum(WIDTHS.values()), "send")
        self._in_flight: dict[Future[Outcome], Message] = {}
        self._any_waiting = False
        self._woken = threading.Event()
        self._stepping = threading.Lock()
        self.steps = metrics.Pulse()

    def wake(self) -> None:
        self._woken.set()

    def run(self, stopping: threading.Event) -> None:
        while not stopping.is_set():
            self._gather()
            if self._office.database.is_crowded:
                # Every commit wakes us, and a look after each would take time from their acks.
                stopping.wait(_BUSY_SECONDS / 2)
            self._woken.clear()
            try:
                self.step(self._sender.settings.posts_per_minute)
            except Exception as error:
                log_failure("delivery", error)
                stopping.wait(_IDLE_SECONDS)
            self._woken.wait(_BUSY_SECONDS if self._any_waiting else _IDLE_SECONDS)

    def step(self, posts_per_minute: int = 0, *, take_more: bool = True) -> int:
        """Mark what has finished and start what there is room for. Returns how many are out."""
        with self._stepping:
            finished = [future for future in self._in_flight if future.done()]
            if finished or (take_more and self._look()):
                # If this fails, the finished stay in flight: they are marked later, not sent again.
                with self._office.database.writing(in_turn=bool(finished)) as session:
                    self._mark(session, finished)
                    out = [m for future, m in self._in_flight.items() if future not in finished]
                    leased = self._lease(session, out, posts_per_minute) if take_more else []
                for future in finished:
                    _count(self._in_flight.pop(future), future.result())
                self._start(leased)
            self.steps.beat()
            return len(self._in_flight)

    def renew(self) -> None:
        """Keep our leases. This waits for no act, so a long one cannot cost us them."""
        if ids := [message.id for message in self._in_flight.copy().values()]:
            with self._office.database.writing(in_turn=False) as session:
                outbox.renew_leases(session, self._name, ids, self._office.clock())

    def drain(self) -> bool:
        """Send all that can go now, unpaced, and say whether there was any."""
        any_out = False
        while self.step():
            any_out = True
            wait(list(self._in_flight), return_when=FIRST_COMPLETED)
            self._gather()
        return any_out

    def close(self) -> None:
        try:
            while self.step(take_more=False):
                wait(list(self._in_flight), return_when=FIRST_COMPLETED)
        except Exception as error:
            log_failure("marking the last sends", error)
        self._pool.shutdown()

    def _look(self) -> bool:
        """Most commits queue nothing, and finding that out should keep no act waiting."""
        with self._office.database.reading() as session:
            self._any_waiting = bool(outbox.lanes_waiting(session))
        return self._any_waiting

    def _mark(self, session: Session, finished: list[Future[Outcome]]) -> None:
        if finished:
            sends = [(self._in_flight[future], future.result()) for future in finished]
            mark_all(Act(self._office, session, None), sends)

    def _lease(self, session: Session, out: list[Message], posts_per_minute: int) -> list[Message]:
        waiting, now = outbox.lanes_waiting(session), self._office.clock()
        self._any_waiting = bool(waiting)
        if not waiting:
            return []
        allowance = Allowance(session, now, posts_per_minute)
        leased: list[Message] = []
        for lane in (lane for lane in Lane if lane in waiting):
            room, passed = allowance.of(lane, out + leased)
            if room > 0:
                leased += outbox.lease(session, lane, self._name, now, room, passed)
        return leased

    def _start(self, leased: list[Message]) -> None:
        posts = [message for message in leased if message.lane == Lane.POSTS]
        for message in leased:
            if message.lane != Lane.POSTS:
                self._send(message, None)
        cards = self._sender.draw_reminders(posts)
        for message in posts:
            self._send(message, cards.get(message.id))

    def _send(self, message: Message, card: Card | None) -> None:
        future = self._pool.submit(self._sender.send, message, card)
        self._in_flight[future] = message
        future.add_done_callback(lambda _: self.wake())

    def _gather(self) -> None:
        wait(self._in_flight.copy(), _GATHERING_SECONDS)


def _count(message: Message, outcome: Outcome) -> None:
    kind, fate = "update" if message.ts else message.medium.value, outcome.fate.name.lower()
    metrics.SENDS.labels(kind, fate).inc()
    facts = {"message_id": message.id, "route": message.route, "kind": kind, "fate": fate}
    if outcome.error:
        # After the colon come a mail server's own words, which may hold an address.
        log.warning("Not sent: %s", outcome.error.partition(":")[0], extra={"facts": facts})
    else:
        log.info("Message handled", extra={"facts": facts})
