"""Slack's signed requests and the monitors' pages, served over HTTP by waitress."""

import logging
import re
import socket
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from http import HTTPStatus
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from slack_bolt import App, BoltRequest
from waitress.channel import HTTPChannel
from waitress.server import create_server

from bot.server import metrics

EVENTS_PATH = "/slack/events"
MAX_REQUEST_BYTES = 1_000_000
# Enough that a burst of people, each waiting on a look-up in Slack, are all acked in time.
REQUESTS_AT_ONCE = 64
_SECONDS_TO_FINISH = 5
_TEXT = "text/plain"

# The status, the content type and the body.
Answer = tuple[HTTPStatus, str, str]
Pages = Mapping[tuple[str, str], Callable[[WSGIEnvironment], Answer]]


def site(pages: Pages, otherwise: WSGIApplication | None = None) -> WSGIApplication:
    """`pages` go by method and path."""

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        method = environ["REQUEST_METHOD"]
        page = pages.get(("GET" if method == "HEAD" else method, environ["PATH_INFO"]))
        if otherwise and not page:
            return otherwise(environ, start_response)
        answer = page(environ) if page else (HTTPStatus.NOT_FOUND, _TEXT, "")
        return respond(environ, start_response, answer)

    return serve


def respond(
    environ: WSGIEnvironment,
    start_response: StartResponse,
    answer: Answer,
    headers: Iterable[tuple[str, str]] = (),
) -> Iterable[bytes]:
    status, kind, body = answer
    data = body.encode()
    described = [("Content-Type", kind), ("Content-Length", str(len(data))), *headers]
    start_response(f"{status.value} {status.phrase}", described)
    return [] if environ["REQUEST_METHOD"] == "HEAD" else [data]


def slack_pages(app: App) -> Pages:
    return {("POST", EVENTS_PATH): lambda environ: _dispatch(app, environ)}


def slack_events(app: App) -> WSGIApplication:
    return site(slack_pages(app))


def _dispatch(app: App, environ: WSGIEnvironment) -> Answer:
    names = (name for name in environ if name.startswith("HTTP_") or name == "CONTENT_TYPE")
    headers: dict[str, Any] = {
        name.removeprefix("HTTP_").replace("_", "-").lower(): environ[name] for name in names
    }
    # Bolt checks the signature and its age, but takes a misshapen one for a fault of ours.
    stamp = re.fullmatch("[0-9]{1,12}", headers.get("x-slack-request-timestamp", "0"))
    if not stamp or not headers.get("x-slack-signature", "").isascii():
        return HTTPStatus.UNAUTHORIZED, _TEXT, ""
    try:
        request = BoltRequest(body=environ["wsgi.input"].read().decode(), headers=headers)
    except (ValueError, TypeError, AttributeError, LookupError, RecursionError):
        return HTTPStatus.BAD_REQUEST, _TEXT, ""
    with metrics.ACK_SECONDS.time():
        response = app.dispatch(request)
    return HTTPStatus(response.status), response.headers["content-type"][0], response.body


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        # A request's own thread sends its answer. Waitress's loop would spin until that thread
        # next ran, and in a burst the spinning takes more time than all the requests.
        return not self.requests and bool(super().writable())


class Listener:
    """A WSGI application on a port, served from a thread of its own. Port 0 takes any free one."""

    def __init__(self, application: WSGIApplication, host: str, port: int) -> None:
        # It warns of every request that waits for a thread, which is normal in a burst.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        bound = socket.create_server((host, port), family=family)
        self.port: int = bound.getsockname()[1]
        self._server: Any
        self._server = create_server(
            application,
            sockets=[bound],
            threads=REQUESTS_AT_ONCE,
            connection_limit=1000,
            asyncore_use_poll=True,
            max_request_body_size=MAX_REQUEST_BYTES,
        )
        self._server.channel_class = _Channel
        self._thread = threading.Thread(target=self._server.run, name="http", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Answer the requests under way, then close every socket from the loop's own thread."""
        self._server.accepting = False
        give_up = time.monotonic() + _SECONDS_TO_FINISH
        while self._answering() and time.monotonic() < give_up:
            time.sleep(0.01)
        self._server.task_dispatcher.shutdown()
        sockets = self._server._map
        self._server.trigger.pull_trigger(lambda: [each.close() for each in list(sockets.values())])
        self._thread.join(_SECONDS_TO_FINISH)

    def _answering(self) -> bool:
        channels = list(self._server.active_channels.values())
        return any(channel.requests or channel.total_outbufs_len for channel in channels)
