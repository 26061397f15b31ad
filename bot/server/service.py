"""The running bot: its records, its Slack app and the threads that tick and deliver."""

import threading
from datetime import datetime

from bot.delivery.courier import Courier
from bot.delivery.sender import Sender
from bot.feed.poller import Poller
from bot.server import metrics
from bot.server.background import Background
from bot.server.databases import plain_errors
from bot.server.health import Health
from bot.server.logs import log, log_failure
from bot.server.office import Clock, open_office, system_clock
from bot.server.settings import Settings
from bot.server.ticker import Ticker
from bot.server.timer import Timer
from bot.slack.api import Slack
from bot.slack.directory import Directory
from bot.slack.listeners import build_app
from bot.slack.rush import Rush
from bot.slack.surfaces import Surfaces
from bot.wiring import PRODUCT
from storage.engine import outbox
from workflows.engine import jobs, paging, upkeep


class Service:
    """The whole bot. Give `app` Slack's requests, and either `start` it or call `settle`."""

    def __init__(self, settings: Settings, clock: Clock = system_clock) -> None:
        self.settings = settings
        self.routes = PRODUCT.routes
        self.office = open_office(settings, clock, serving=True)
        self._stopping = threading.Event()
        self.slack = Slack(settings.slack_bot_token.get_secret_value(), settings.slack_api_url)
        self.background = Background()
        self.directory = Directory(self.office, self.slack, self.background, settings.admins)
        self.surfaces = Surfaces(self.office, self.routes, self.slack)
        self.ticker = Ticker(self.office, self.routes, self._stopping)
        self.poller = Poller(self.office, settings.wfigs_url, self._stopping)
        sender = Sender(self.office, self.routes, self.slack, self.directory, settings)
        self.courier = Courier(sender)
        self.office.on_commit.append(self.courier.wake)
        self.health = Health(self.office, self.slack, self.ticker.ticks, self.courier.steps)
        secret = settings.slack_signing_secret.get_secret_value()
        self.rush = Rush(self.office, self.routes, self._stopping)
        self.app = build_app(self.surfaces, self.directory, self.background, self.rush, secret)
        self.timer = Timer()
        self._delivery = threading.Thread(
            target=self.courier.run, args=(self._stopping,), name="courier"
        )
        with plain_errors(self.office.database):
            self._take_over()

    def start(self) -> None:
        """Tick and deliver on threads of our own, until `stop`."""
        every = self.timer.every
        every(1, "the tick", self.ticker.tick)
        every(outbox.LEASE.total_seconds() / 5, "renewing leases", self.courier.renew)
        every(3, "polling WFIGS", self.poller.tick)
        every(1, "applying stored submissions", self.rush.apply_stored)
        every(1, "paging", self.page)
        every(1, "publishing Home", self.surfaces.publish_owed_homes)
        every(5, "checking the database", self.health.try_writing)
        every(10, "checking Slack", self.health.try_calling)
        every(30, "reading the directory", self.directory.keep_fresh)
        every(600, "the auditor", self.audit)
        every(3600, "pruning", lambda: upkeep.prune(self.office))
        if url := self.settings.heartbeat_url:
            every(60, "the heartbeat", lambda: self.health.send_heartbeat(url))
        self.timer.start()
        self._delivery.start()

    def settle(self) -> None:
        """Do all that is due now, on this thread, and return when nothing is left."""
        self.background.finish()
        self.rush.apply_stored()
        self.surfaces.publish_owed_homes()
        while any([self.poller.tick(), self.ticker.tick(), self.courier.drain(), self.page()]):
            self.background.finish()

    def next_due(self) -> datetime | None:
        """The time of the next reminder, job or page."""
        with self.office.reading() as act:
            page_at = outbox.next_page_at(act.session)
        return min(filter(None, [self.ticker.next_due(), page_at]), default=None)

    def page(self) -> bool:
        """Put unheard alerts on the second path. Say whether any was due for a look."""
        with self.office.reading() as act:
            if act.session.exec(outbox.due_for_paging(act.now).limit(1)).first() is None:
                return False
        paths = paging.Paths(list(self.settings.pagers), mail=bool(self.settings.smtp_host))
        with self.office.acting() as act:
            paging.page_due(act, paths)
        return True

    def audit(self) -> None:
        # The search grows with the season and nearly always finds nothing, so it takes no lock.
        with self.office.reading() as act:
            if not upkeep.silent_deadlines(act):
                return
        with self.office.acting() as act:
            repaired = upkeep.audit_deadlines(act)
        if repaired:
            metrics.REPAIRS.inc(repaired)
            log.warning("The auditor set reminders for %d obligations that had none", repaired)

    def stop(self) -> None:
        """Finish and mark what is in flight, so that a clean stop repeats nothing."""
        self._stopping.set()
        self.directory.close()
        self.courier.wake()
        if self._delivery.is_alive():
            self._delivery.join()
        # The timer outlasts the courier, since it renews the leases of the last sends.
        self.courier.close()
        self.timer.stop()
        self.background.close()
        self.slack.close()
        self.office.database.close()

    def _take_over(self) -> None:
        self.directory.name_admins()
        with self.office.acting() as act:
            if self.office.database.is_sqlite:
                outbox.end_leases(act.session)
            for name in self.routes.jobs_at_start:
                jobs.schedule(act, name)
        try:
            with self.office.acting() as act:
                upkeep.follow_policy(act)
        except Exception as error:
            # Reminders under the old policy are better than none. The next start tries again.
            log_failure("planning under a changed policy", error)
