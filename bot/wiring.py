"""The one place that puts the parts together."""

import threading
from collections.abc import Callable
from datetime import UTC, datetime

from apscheduler.schedulers.background import BackgroundScheduler

from bot.background import Background
from bot.delivery.courier import Courier
from bot.delivery.sender import Sender
from bot.flows import all_routes
from bot.logs import log_failure
from bot.settings import Settings
from bot.slack.api import Slack
from bot.slack.directory import Directory
from bot.slack.listeners import build_app
from bot.slack.surfaces import Surfaces
from bot.ticker import Ticker
from storage.database import Database
from workflows import jobs, policy
from workflows.act import Office

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


def open_office(settings: Settings, clock: Clock = system_clock) -> Office:
    """The records and the rules, without Slack."""
    # Loading the workflows declares their policy sections and their hooks.
    all_routes()
    areas = dict.fromkeys([settings.area, *policy.areas()])
    policies = {area: policy.load(area, settings.policy_file) for area in areas}
    for each in policies.values():
        each.check()
    database = Database(settings.database_url)
    database.migrate()
    return Office(database, clock, policies, settings.area)


class Service:
    """The whole bot. Give `app` Slack's requests, and either `start` it or call `settle`."""

    def __init__(self, settings: Settings, clock: Clock = system_clock) -> None:
        self.settings = settings
        self.routes = all_routes()
        self.office = open_office(settings, clock)
        self.slack = Slack(settings.slack_bot_token.get_secret_value(), settings.slack_api_url)
        self.background = Background()
        self.directory = Directory(self.office, self.slack, self.background, settings.admins)
        self.surfaces = Surfaces(self.office, self.routes, self.slack)
        self.ticker = Ticker(self.office, self.routes)
        sender = Sender(self.office, self.routes, self.slack, self.directory, settings)
        self.couriers = [
            Courier(sender, life_safety=True, width=4),
            Courier(sender, life_safety=False, width=8),
        ]
        self.office.on_commit += [courier.wake for courier in self.couriers]
        secret = settings.slack_signing_secret.get_secret_value()
        self.app = build_app(self.surfaces, self.directory, self.background, secret)
        self._scheduler = BackgroundScheduler(timezone=UTC)
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []
        self.directory.name_admins()
        with self.office.acting() as act:
            for name in self.routes.jobs_at_start:
                jobs.schedule(act, name)

    def start(self) -> None:
        """Tick and deliver on threads of our own, until `stop`."""
        # APScheduler only keeps time. Its job store would lose what falls due while we are down.
        always = {"misfire_grace_time": None, "next_run_time": system_clock()}
        self._scheduler.add_job(self._tick, "interval", seconds=1, **always)
        self._scheduler.add_job(self.directory.read_all, "interval", hours=1, **always)
        self._scheduler.start()
        for courier in self.couriers:
            thread = threading.Thread(target=courier.run, args=(self._stopping,), name="courier")
            thread.start()
            self._threads.append(thread)

    def settle(self) -> None:
        """Do all that is due now, on this thread, and return when nothing is left."""
        self.background.finish()
        while any([self.ticker.tick(), *(courier.drain() for courier in self.couriers)]):
            self.background.finish()

    def stop(self) -> None:
        """Finish and mark what is in flight, so that a clean stop repeats nothing."""
        self._stopping.set()
        if self._scheduler.running:
            self._scheduler.shutdown()
        self.background.close()
        for courier in self.couriers:
            courier.wake()
        for thread in self._threads:
            thread.join()
        for courier in self.couriers:
            courier.close()
        self.office.database.close()

    def _tick(self) -> None:
        try:
            self.ticker.tick()
        except Exception as error:
            log_failure("the tick", error)
