"""Work done at intervals. APScheduler only keeps time: what is owed is in the database."""

import logging
import threading
from collections.abc import Callable
from datetime import UTC, datetime

from apscheduler.schedulers.background import BackgroundScheduler

from bot.server.logs import guarded, log


class Timer:
    def __init__(self) -> None:
        # It warns whenever a run outlasts its interval, as a tick after downtime does.
        logging.getLogger("apscheduler").setLevel(logging.ERROR)
        self.scheduler = BackgroundScheduler(timezone=UTC)
        self._stopping = threading.Event()
        self._watch = threading.Thread(target=self._watch_the_clock, name="clock", daemon=True)

    def every(self, seconds: float, doing: str, work: Callable[[], object]) -> None:
        """Beginning at once."""

        always = {"misfire_grace_time": None, "next_run_time": datetime.now(UTC)}
        self.scheduler.add_job(guarded, "interval", (doing, work), seconds=seconds, **always)

    def start(self) -> None:
        self.scheduler.start()
        self._watch.start()

    def stop(self) -> None:
        """Waits for the runs under way."""
        self._stopping.set()
        if self.scheduler.running:
            self._watch.join()
            self.scheduler.shutdown()

    def _watch_the_clock(self) -> None:
        """APScheduler goes by the wall clock, and would sleep for as long as that steps back."""
        while not self._stopping.wait(1):
            for job in self.scheduler.get_jobs():
                now = datetime.now(UTC)
                if job.next_run_time > now + 2 * job.trigger.interval:
                    log.warning("The clock has stepped back")
                    job.modify(next_run_time=now)
