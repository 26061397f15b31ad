"""Slack's requests over a WebSocket that we open, so that no port need face the internet.

The SDK's own client closes one connection before it reads the next, and is slow to notice a cut.
Here the old connection is read until well after the new one is open.
"""

import json
import ssl
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from urllib.parse import urlsplit

from slack_bolt import App, BoltRequest
from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.sync.client import connect

from bot.http_client import TIMEOUT_SECONDS, certificates, proxy_for
from bot.server import metrics
from bot.server.logs import guarded, log
from bot.server.web import REQUESTS_AT_ONCE
from bot.slack.api import Slack, SlackError
from bot.slack.text import Json

# A cut that sends nothing is noticed within the sum of these two.
_SECONDS_BETWEEN_PINGS, _SECONDS_FOR_A_PONG = 1.0, 1.5
# Longer than Slack waits for any ack that is still owed on the old connection.
_SECONDS_OF_OVERLAP = 5.0
_FIRST_WAIT_SECONDS, _LONGEST_WAIT_SECONDS = 0.25, 2.0


class SocketError(Exception):
    """Where a WebSocket would not open, and why. It leaves out the ticket in the address."""


class Link:
    """One connection, open from the moment it is made."""

    def __init__(self, url: str) -> None:
        # Set once it needs replacing: it has closed or gone silent, or Slack is about to close it.
        self.spent = threading.Event()
        self.responsive = True
        self._close_at = float("inf")
        self._open, self._closing = ExitStack(), threading.Lock()
        proxy = proxy_for(url)
        try:
            self._socket = self._open.enter_context(
                connect(
                    url,
                    ssl=certificates() if url.startswith("wss:") else None,
                    proxy=proxy,
                    open_timeout=TIMEOUT_SECONDS,
                    close_timeout=1,
                    ping_interval=None,
                    max_size=None,
                )
            )
        except (OSError, ValueError, WebSocketException) as error:
            way = " through the proxy" if proxy else ""
            raise SocketError(f"at {urlsplit(url).hostname}{way}: {_cause(error)}") from None

    def read(self, take: Callable[[Json], object]) -> None:
        """Hand over each request, until the connection ends."""
        try:
            pinged_at, pong = time.monotonic(), self._socket.ping()
            while time.monotonic() < self._close_at:
                try:
                    self._receive(json.loads(self._socket.recv(timeout=0.1)), take)
                except TimeoutError:
                    waited = time.monotonic() - pinged_at
                    self.responsive = pong.is_set() or waited < _SECONDS_FOR_A_PONG
                    if not self.responsive:
                        self.spent.set()
                    elif pong.is_set() and waited >= _SECONDS_BETWEEN_PINGS:
                        pinged_at, pong = time.monotonic(), self._socket.ping()
        except ConnectionClosed:
            pass
        finally:
            self.close()

    def send(self, ack: Json) -> None:
        try:
            self._socket.send(json.dumps(ack))
        except ConnectionClosed:
            log.warning("An ack was lost with its socket")

    def retire(self) -> None:
        self._close_at = time.monotonic() + _SECONDS_OF_OVERLAP

    def close(self) -> None:
        self.responsive = False
        self.spent.set()
        with self._closing:
            self._open.close()

    def _receive(self, envelope: Json, take: Callable[[Json], object]) -> None:
        if envelope.get("type") == "disconnect":
            self.spent.set()
            if envelope.get("reason") == "link_disabled":
                log.warning("Socket Mode has been switched off in the app's settings")
        elif "envelope_id" in envelope:
            take(envelope)


class Socket:
    """Keeps a connection open, and answers what comes on it. `slack` holds the app-level token."""

    def __init__(self, app: App, slack: Slack) -> None:
        self._app, self._slack = app, slack
        self._link: Link | None = None
        self._workers = ThreadPoolExecutor(REQUESTS_AT_ONCE, "socket")
        self._closed = threading.Event()

    def start(self, first: Link) -> None:
        self._listen(first)
        threading.Thread(target=self._keep_open, args=(first,), daemon=True).start()

    def is_connected(self) -> bool:
        return self._link is not None and self._link.responsive

    def close(self) -> None:
        """Ack what is under way before the socket goes."""
        self._closed.set()
        self._workers.shutdown()
        if self._link:
            self._link.close()

    def _listen(self, link: Link) -> None:
        self._link = link
        read = partial(link.read, partial(self._take, link))
        threading.Thread(target=guarded, args=("reading the socket", read), daemon=True).start()

    def _keep_open(self, link: Link) -> None:
        # The pause keeps us from spinning on a server that hangs up at once.
        while not self._closed.wait(_FIRST_WAIT_SECONDS):
            link.spent.wait()
            if fresh := self._reopen():
                self._listen(fresh)
                link.retire()
                link = fresh
        link.close()

    def _reopen(self) -> Link | None:
        pause, wait, logged = 0.0, _FIRST_WAIT_SECONDS, ""
        while not self._closed.wait(pause):
            try:
                return Link(self._slack.call("apps.connections.open").get("url", ""))
            except SlackError as error:
                pause, trouble = error.retry_after or wait, f"({error.code})"
            except SocketError as error:
                pause, trouble = wait, str(error)
            if trouble != logged:
                log.warning("Cannot open Slack's WebSocket %s", logged := trouble)
            wait = min(2 * wait, _LONGEST_WAIT_SECONDS)
        return None

    def _take(self, link: Link, envelope: Json) -> None:
        # Once we are stopping the pool takes no more, and a request gets no ack.
        with suppress(RuntimeError):
            self._workers.submit(guarded, "a request", partial(self._answer, link, envelope))

    def _answer(self, link: Link, envelope: Json) -> None:
        with metrics.ACK_SECONDS.time():
            response = self._app.dispatch(BoltRequest(body=envelope["payload"], mode="socket_mode"))
        if response.status != 200:
            log.warning(
                "A request of Slack's (%s) got no ack: %d", envelope["type"], response.status
            )
            return
        ack: Json = {"envelope_id": envelope["envelope_id"]}
        if body := response.body:
            ack["payload"] = json.loads(body) if body.startswith("{") else {"text": body}
        link.send(ack)


def _cause(error: Exception) -> str:
    match error:
        case ssl.SSLCertVerificationError():
            return "its certificate could not be verified"
        case InvalidStatus():
            return f"it answered HTTP {error.response.status_code}"
        case TimeoutError():
            return "no answer"
        case OSError() if error.strerror:
            return error.strerror.lower()
    return f"the handshake failed ({type(error).__name__})"
