"""Slack's requests over a socket that we open, so that no port need face the internet."""

import logging
import time

from slack_bolt import App
from slack_bolt.adapter.socket_mode.internals import run_bolt_app, send_response
from slack_sdk.socket_mode.builtin import SocketModeClient
from slack_sdk.socket_mode.client import BaseSocketModeClient
from slack_sdk.socket_mode.request import SocketModeRequest

from bot.server import metrics
from bot.server.logs import log
from bot.server.web import REQUESTS_AT_ONCE
from bot.slack.api import Slack, SlackError

# Also how soon a broken socket is noticed and opened again.
_SECONDS_BETWEEN_PINGS = 3


class Socket(SocketModeClient):
    """The SDK's client, which connects again by itself. `slack` holds the app-level token."""

    def __init__(self, app: App, slack: Slack) -> None:
        self._app, self._slack = app, slack
        self._next_try = time.monotonic()
        super().__init__(
            app_token="",
            logger=logging.getLogger("slack_sdk.socket_mode"),
            web_client=slack.client,
            ping_interval=_SECONDS_BETWEEN_PINGS,
            concurrency=REQUESTS_AT_ONCE,
        )
        self.socket_mode_request_listeners.append(self._answer)

    def issue_new_wss_url(self) -> str:
        if time.monotonic() < self._next_try:
            raise SlackError("waiting")
        try:
            return str(self._slack.call("apps.connections.open")["url"])
        except SlackError as error:
            log.warning("Slack would not open a socket: %s", error.code)
            self._next_try = time.monotonic() + error.retry_after
            raise

    def close(self) -> None:
        """Ack what is under way before the socket goes."""
        self.message_workers.shutdown()
        super().close()

    def _answer(self, client: BaseSocketModeClient, request: SocketModeRequest) -> None:
        with metrics.ACK_SECONDS.time():
            response = run_bolt_app(self._app, request)
        if response.status != 200:
            log.warning("A request of Slack's (%s) got no ack: %d", request.type, response.status)
        send_response(client, request, response, time.time())
