"""Slack's signed requests, served over HTTP by waitress."""

import logging
import threading
from collections.abc import Iterable
from http import HTTPStatus
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from slack_bolt import App, BoltRequest
from waitress.server import create_server

EVENTS_PATH = "/slack/events"
MAX_REQUEST_BYTES = 1_000_000


def slack_events(app: App) -> WSGIApplication:
    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        status, kind, body = HTTPStatus.NOT_FOUND, "text/plain", ""
        if (environ["REQUEST_METHOD"], environ["PATH_INFO"]) == ("POST", EVENTS_PATH):
            status, kind, body = _dispatch(app, environ)
        data = body.encode()
        headers = [("Content-Type", kind), ("Content-Length", str(len(data)))]
        start_response(f"{status.value} {status.phrase}", headers)
        return [data]

    return serve


def _dispatch(app: App, environ: WSGIEnvironment) -> tuple[HTTPStatus, str, str]:
    names = (name for name in environ if name.startswith("HTTP_") or name == "CONTENT_TYPE")
    headers: dict[str, Any] = {
        name.removeprefix("HTTP_").replace("_", "-").lower(): environ[name] for name in names
    }
    try:
        request = BoltRequest(body=environ["wsgi.input"].read().decode(), headers=headers)
    except (ValueError, TypeError, AttributeError, LookupError, RecursionError):
        return HTTPStatus.BAD_REQUEST, "text/plain", ""
    response = app.dispatch(request)
    return HTTPStatus(response.status), response.headers["content-type"][0], response.body


class Listener:
    """A WSGI application on a port, served from a thread of its own. Port 0 takes any free one."""

    def __init__(self, application: WSGIApplication, host: str, port: int) -> None:
        # It warns of every request that waits for a thread, which is normal in a burst.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server: Any = create_server(
            application,
            host=host,
            port=port,
            threads=16,
            connection_limit=500,
            max_request_body_size=MAX_REQUEST_BYTES,
        )
        self.port = int(getattr(self._server, "effective_port", port))
        self._thread = threading.Thread(target=self._server.run, name="http", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Let the requests under way finish, then close every socket from the loop's own thread."""
        self._server.accepting = False
        self._server.task_dispatcher.shutdown(cancel_pending=False)
        sockets = self._server._map
        self._server.trigger.pull_trigger(lambda: [each.close() for each in list(sockets.values())])
        self._thread.join(5)
