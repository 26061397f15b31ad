"""Puts the sandbox together: the stand-in, the bot as it really runs, the scenario and the page."""

import threading
import time
from contextlib import ExitStack, closing
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.sandbox import scenario
from bot.sandbox.cast import ROLES, START, ZONE
from bot.sandbox.clock import PracticeClock
from bot.sandbox.fires import fires_at
from bot.sandbox.guide import Topic
from bot.sandbox.inbox import Inbox
from bot.sandbox.loopback import HOST
from bot.sandbox.opening import set_the_scene
from bot.sandbox.page.server import PageServer
from bot.sandbox.page.switches import Switches
from bot.sandbox.slack.client import Client
from bot.sandbox.slack.server import SlackServer
from bot.sandbox.slack.workspace import Workspace
from bot.sandbox.wfigs import FeatureService
from bot.server.service import Service
from bot.server.settings import Settings
from bot.server.web import EVENTS_PATH, Listener, slack_events
from bot.slack.scopes import SCOPES
from bot.web.site import PublicSite

# A leap of months holds more reminders than anyone would wait for. The rest of it is downtime.
LONGEST_TRAVEL_SECONDS = 30


class Sandbox:
    """Running from the moment it is made. `close` stops it and throws its database away."""

    def __init__(self, area: str = "national", port: int = 0) -> None:
        self.clock = PracticeClock(START, ZONE)
        self.workspace = Workspace("mobdesk", self.clock.now)
        self._travelling = threading.Lock()
        with ExitStack() as parts:
            folder = Path(parts.enter_context(TemporaryDirectory(prefix="mobdesk-sandbox-")))
            self.slack = parts.enter_context(closing(SlackServer(self.workspace, SCOPES)))
            self.inbox = parts.enter_context(closing(Inbox()))
            now = self.clock.now
            self.wfigs = parts.enter_context(closing(FeatureService(lambda: fires_at(now()), now)))
            self.client = Client(self.slack)
            # The bot must know its public address before there is a site to serve there.
            public = Listener(lambda *request: self._public_site(*request), HOST, 0)
            parts.callback(public.close)
            self.service = Service(self._settings(folder, area, public.port), self.clock.now)
            parts.callback(self.service.stop)
            self._public_site: PublicSite = PublicSite(self.service.office)
            bot = parts.enter_context(closing(Listener(slack_events(self.service.app), HOST, 0)))
            self.client.connect(f"http://{HOST}:{bot.port}{EVENTS_PATH}")
            self._populate(area)
            topics = [Topic(part.TITLE, part.TRY) for part in scenario.PARTS]
            switches = Switches(self.slack.faults, self.inbox, self.wfigs.faults)
            page = PageServer(
                self.client, self.inbox, switches, self.clock, self.travel, topics, port
            )
            self.url = parts.enter_context(closing(page)).url
            self.service.start()
            self.close = parts.pop_all().close

    def travel(self, moment: datetime) -> None:
        """Set the clock. Going forward, stop for each reminder and page, as time would."""
        with self._travelling:
            give_up = time.monotonic() + LONGEST_TRAVEL_SECONDS
            self.service.settle()
            next_due = self.service.next_due
            while (due := next_due()) and due <= moment and time.monotonic() < give_up:
                self.clock.set(max(due, self.clock.now()))
                self.service.settle()
            self.clock.set(moment)
            self.service.settle()

    def _settings(self, folder: Path, area: str, public_port: int) -> Settings:
        return Settings.only(
            slack_api_url=self.slack.api_url,
            slack_bot_token=self.slack.bot_token,
            slack_signing_secret=self.slack.signing_secret,
            database_url=f"sqlite:///{folder / 'sandbox.db'}",
            area=area,
            wfigs_url=self.wfigs.url,
            smtp_host=HOST,
            smtp_port=self.inbox.port,
            smtp_security="none",
            mail_from="mobdesk@dispatch.example",
            alert_urls=self.inbox.pager.address,
            public_url=f"http://{HOST}:{public_port}",
            posts_per_minute=0,
        )

    def _populate(self, area: str) -> None:
        workspace = self.workspace
        people = {
            key: workspace.add_user(name, is_admin=key == "admin", is_restricted=key == "guest").id
            for key, name in ROLES.items()
        }
        for user in workspace.users.values():
            user.email = f"{user.handle}@dispatch.example"
        dispatch = workspace.add_channel("dispatch", workspace.users.keys() - {people["guest"]})
        self.service.directory.read_all()
        with self.service.office.acting(people["admin"]) as act:
            cast = set_the_scene(act, area, people, dispatch.id)
        for part in scenario.PARTS:
            if hasattr(part, "seed"):
                # However long starting takes, every run opens on the same deadlines.
                self.clock.set(START)
                with self.service.office.acting(cast.coordinator) as act:
                    part.seed(act, cast)
        self.service.settle()
        self.cast = cast
