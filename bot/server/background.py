"""Work that follows an ack, so that a slow Slack API never holds one up."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from bot.server.logs import guarded

# These threads mostly wait on Slack, and a modal must open within three seconds of its tap.
_MOST_THREADS = 128


class Background:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(_MOST_THREADS, "after-ack")
        self._running: set[Future[None]] = set()
        self._lock = threading.Lock()

    def run(self, doing: str, work: Callable[[], object]) -> Future[None]:
        with self._lock:
            self._running = {future for future in self._running if not future.done()}
            future = self._pool.submit(guarded, doing, work)
            self._running.add(future)
        return future

    def finish(self) -> None:
        """Wait for all that is running, and for whatever that starts."""
        while True:
            with self._lock:
                running = [future for future in self._running if not future.done()]
            if not running:
                return
            wait(running)

    def close(self) -> None:
        self.finish()
        self._pool.shutdown()
