"""Whether this process can do its work, as told to /healthz, to Prometheus and to a heartbeat."""

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from http import HTTPStatus

from prometheus_client import REGISTRY, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError

from bot.http_client import HttpClient, NoAnswer
from bot.server.logs import log, log_failure
from bot.server.metrics import Pulse
from bot.server.web import Answer, Pages
from bot.slack.api import Slack, SlackError
from storage.engine import outbox
from storage.engine.upkeep import current_upkeep
from workflows.engine.act import Office
from workflows.ics209 import feed

OK = "ok"
_LONGEST_SILENCE_SECONDS = 30
_PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


@dataclass(frozen=True)
class Report:
    # Each part is "ok", or says what is wrong.
    checks: dict[str, str]
    # None while the database cannot be read.
    unsent: int | None
    oldest_unsent_seconds: int | None
    undelivered: int | None

    @property
    def ok(self) -> bool:
        return set(self.checks.values()) == {OK}


class Health(Collector):
    def __init__(self, office: Office, slack: Slack, ticks: Pulse, steps: Pulse) -> None:
        self._office, self._slack = office, slack
        self._loops = {"tick": ticks, "delivery": steps}
        self._writing = self._calling = OK
        # Socket Mode puts its own here.
        self.is_connected: Callable[[], bool] = lambda: True

    def try_writing(self) -> None:
        """A full disk can still be read, so only a write shows it."""
        try:
            with self._office.database.writing() as session:
                upkeep = current_upkeep(session)
                upkeep.written_at = self._office.clock()
                session.add(upkeep)
        except SQLAlchemyError as error:
            log_failure("writing to the database", error)
            self._writing = "cannot be written"
        else:
            self._writing = OK

    def try_calling(self) -> None:
        try:
            self._slack.call("auth.test")
        except SlackError as error:
            log.warning("Slack cannot be called: %s", error.code)
            self._calling = OK if error.retry_after else error.code
        else:
            self._calling = OK

    def report(self) -> Report:
        checks = {"database": self._writing}
        for name, loop in self._loops.items():
            silent = loop.age > _LONGEST_SILENCE_SECONDS
            checks[name] = f"silent for {loop.age:.0f} s" if silent else OK
        checks["slack"] = self._calling if self.is_connected() else "the socket is closed"
        try:
            with self._office.reading() as act:
                unsent, oldest = outbox.backlog(act.session)
                age = max(0, int((act.now - oldest).total_seconds())) if oldest else 0
                return Report(checks, unsent, age, outbox.count_undelivered(act.session))
        except SQLAlchemyError:
            return Report(checks | {"database": "cannot be read"}, None, None, None)

    def send_heartbeat(self, url: str) -> None:
        """Only while all is well, so that the monitor's alarm covers sickness as well as death."""
        if not self.report().ok:
            return
        try:
            status = HttpClient().request("GET", url, may_follow=lambda _: True).status
        except NoAnswer as error:
            log.warning("The heartbeat was not taken: %s", error.code)
        else:
            if status >= HTTPStatus.BAD_REQUEST:
                log.warning("The heartbeat was not taken: HTTP %d", status)

    def pages(self) -> Pages:
        return {
            ("GET", "/healthz"): lambda _: self._healthz(),
            ("GET", "/metrics"): lambda _: self._metrics(),
        }

    def collect(self) -> Iterator[GaugeMetricFamily]:
        report = self.report()
        healthy = GaugeMetricFamily("mobdesk_healthy", "1 if the part works", labels=["part"])
        for part, state in report.checks.items():
            healthy.add_metric([part], state == OK)
        yield healthy
        for name, meaning, value in (
            ("unsent_messages", "Waiting to go", report.unsent),
            ("oldest_unsent_seconds", "The longest wait", report.oldest_unsent_seconds),
            ("undelivered_messages", "Given up on, or stuck", report.undelivered),
            *self._feed_gauges(),
        ):
            if value is not None:
                yield GaugeMetricFamily(f"mobdesk_{name}", meaning, value)

    def _feed_gauges(self) -> list[tuple[str, str, int | None]]:
        """No part of `report`, since restarting mobdesk would not bring WFIGS back."""
        try:
            with self._office.reading() as act:
                if (running := feed.running(act)) is None:
                    return []
                polled, stale = running.polled_at, bool(feed.trouble(act))
                age = int((act.now - polled).total_seconds()) if polled else None
        except SQLAlchemyError:
            return []
        return [
            ("wfigs_stale", "1 while 209s cannot be confirmed", int(stale)),
            ("wfigs_age_seconds", "Since the last whole poll", age),
        ]

    def _healthz(self) -> Answer:
        report = self.report()
        status = HTTPStatus.OK if report.ok else HTTPStatus.SERVICE_UNAVAILABLE
        return status, "application/json", json.dumps({"ok": report.ok, **asdict(report)}) + "\n"

    def _metrics(self) -> Answer:
        text = generate_latest(REGISTRY) + generate_latest(self)
        return HTTPStatus.OK, _PROMETHEUS_TEXT, text.decode()
