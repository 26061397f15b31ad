"""Connections to Slack's API, kept open between calls to spare each a TLS handshake."""

import selectors
import ssl
import threading
import time
from email.message import Message as Headers
from functools import cache
from http.client import HTTPConnection, HTTPSConnection
from typing import NamedTuple
from urllib.parse import urlsplit

# Well short of when a server or a firewall drops an idle connection. A request is never sent twice,
# so one that met a dead connection would count as failed.
_SECONDS_KEPT = 4.0

certificates = cache(ssl.create_default_context)


class Response(NamedTuple):
    status: int
    headers: Headers
    body: bytes


class Connections:
    """To one address, for any number of threads. No redirect is followed."""

    def __init__(self, base_url: str) -> None:
        self._base = urlsplit(base_url)
        # With when each was last used, oldest first.
        self._idle: list[tuple[float, HTTPConnection]] = []
        self._lock = threading.Lock()

    def post(self, name: str, body: bytes, headers: dict[str, str], timeout: float) -> Response:
        connection = self._take() or self._open(timeout)
        try:
            if connection.sock and connection.sock.gettimeout() != timeout:
                connection.sock.settimeout(timeout)
            connection.request("POST", self._base.path + name, body, headers)
            answer = connection.getresponse()
            response = Response(answer.status, answer.headers, answer.read())
        except BaseException:
            connection.close()
            raise
        if connection.sock:
            with self._lock:
                self._idle.append((time.monotonic(), connection))
        return response

    def close(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop()[1].close()

    def _take(self) -> HTTPConnection | None:
        while True:
            with self._lock:
                while self._idle and time.monotonic() - self._idle[0][0] > _SECONDS_KEPT:
                    self._idle.pop(0)[1].close()
                if not self._idle:
                    return None
                _, connection = self._idle.pop()
            if _is_silent(connection):
                return connection
            connection.close()

    def _open(self, timeout: float) -> HTTPConnection:
        if self._base.scheme == "https":
            return HTTPSConnection(self._base.netloc, timeout=timeout, context=certificates())
        return HTTPConnection(self._base.netloc, timeout=timeout)


def _is_silent(connection: HTTPConnection) -> bool:
    """Anything to read between two requests is the server's goodbye."""
    with getattr(selectors, "PollSelector", selectors.SelectSelector)() as selector:
        selector.register(connection.sock, selectors.EVENT_READ)
        return not selector.select(0)
