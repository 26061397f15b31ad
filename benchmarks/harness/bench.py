"""One run: its folder, its stub and its seasons, each made when first asked for."""

import gc
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path

import sqlalchemy as sa

from benchmarks.harness import sample
from benchmarks.harness.processes import TOKEN, Server, mobdesk
from benchmarks.harness.season import Season, afternoon_zone, census, fill
from benchmarks.harness.stub import Stub
from bot.server.service import Clock, Service, system_clock
from bot.server.settings import Settings
from storage.engine.database import Database
from storage.engine.jobs import next_job
from tests.rig.socket_mode import SocketMode

_COUNTED = ("incident", "assignment", "person", "deadline", "job", "message", "auditentry")


@dataclass
class Bench:
    folder: Path
    slack: Stub
    scales: list[int]
    # The address of a server on which to make databases, in place of SQLite files.
    postgres: str | None
    socket_mode: bool
    cleanup: ExitStack
    # Where the real incident exports are, if anywhere.
    data: Path
    zone: str = field(default_factory=afternoon_zone)
    _seasons: dict[int, Season] = field(default_factory=dict)

    def seasons(self) -> list[Season]:
        return [self.season(scale) for scale in self.scales]

    def season(self, scale: int) -> Season:
        if scale not in self._seasons:
            started = time.perf_counter()
            season = Season(self.cleanup.enter_context(self.database()), scale, self.zone)
            fill(season, *self._samples)
            os.sync()
            counts = ", ".join(f"{name} {n:,}" for name, n in census(season, _COUNTED).items())
            print(f"  ({season}, made in {time.perf_counter() - started:.0f} s: {counts})")
            self._seasons[scale] = season
        return self._seasons[scale]

    @contextmanager
    def copy_of(self, season: Season) -> Iterator[Season]:
        """For a measure that would leave the season much changed."""
        with self.database(season.url) as url:
            os.sync()
            yield replace(season, url=url)

    @contextmanager
    def serving(self, season: Season, **settings: object) -> Iterator[Server]:
        """mobdesk in its own process, once the jobs of its start are done."""
        self.slack.reset()
        with self.starting(season, **settings) as server, closing(Database(season.url)) as database:
            give_up = time.monotonic() + 60
            while _job_is_due(database) and time.monotonic() < give_up:
                time.sleep(0.05)
            yield server

    @contextmanager
    def starting(self, season: Season, **settings: object) -> Iterator[Server]:
        with (
            self.link() as link,
            mobdesk(season.url, self.slack.url, self.folder, link, **settings) as server,
        ):
            yield server

    @contextmanager
    def link(self) -> Iterator[SocketMode | None]:
        """In Socket Mode, Slack's end of the socket for the next process to start."""
        if not self.socket_mode:
            yield None
            return
        with closing(SocketMode()) as link:
            self.slack.offer_socket(link.url)
            yield link

    @contextmanager
    def service(self, season: Season, clock: Clock = system_clock) -> Iterator[Service]:
        """mobdesk in this process, for what cannot be timed from outside."""
        self.slack.reset()
        settings = Settings.only(
            database_url=season.url, slack_api_url=self.slack.url, slack_bot_token=TOKEN
        )
        service = Service(settings, clock)
        # As `mobdesk serve` does.
        gc.freeze()
        try:
            yield service
        finally:
            service.stop()

    @cached_property
    def _samples(self) -> tuple[str, str]:
        now = datetime.now(UTC).replace(microsecond=0)
        still_open, closed = (f"sqlite:///{self.folder}/{name}.db" for name in ("open", "closed"))
        self.slack.reset()
        with ProcessPoolExecutor(2) as pool:
            lives = [
                pool.submit(sample.live, url, self.slack.url, now, self.zone, closed=url == closed)
                for url in (still_open, closed)
            ]
        for life in lives:
            life.result()
        return still_open, closed

    @contextmanager
    def database(self, like: str | None = None) -> Iterator[str]:
        """The address of an empty one, or of a copy."""
        name = f"mobdesk_bench_{uuid.uuid4().hex}"
        original = like and sa.make_url(like).database
        if self.postgres is None:
            file = self.folder / f"{name}.db"
            if original:
                shutil.copy(original, file)
            yield f"sqlite:///{file}"
            file.unlink()
            return
        self._on_the_server(f"CREATE DATABASE {name} TEMPLATE {original or 'template1'}")
        try:
            yield sa.make_url(self.postgres).set(database=name).render_as_string(False)
        finally:
            self._on_the_server(f"DROP DATABASE {name} WITH (FORCE)")

    def _on_the_server(self, statement: str) -> None:
        with closing(Database(str(self.postgres))) as server, server.engine.connect() as connection:
            connection.execution_options(isolation_level="AUTOCOMMIT").exec_driver_sql(statement)


def _job_is_due(database: Database) -> bool:
    with database.reading() as session:
        job = next_job(session)
        return job is not None and job.run_at <= datetime.now(UTC)
