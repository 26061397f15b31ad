"""The baseline for acks: a Bolt app with its defaults and one listener."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import waitress
from slack_bolt import Ack, App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk import WebClient

from benchmarks.harness.bench import Bench
from benchmarks.harness.processes import (
    APP_TOKEN,
    SIGNING_SECRET,
    TOKEN,
    Server,
    free_port,
    listening,
    over_http,
    python,
)

# "empty" only acks. "posting" then confirms with a message, as Bolt's guides do.
Listener = Literal["empty", "posting"]


@contextmanager
def bare_bolt(bench: Bench, listener: Listener) -> Iterator[Server]:
    port = 0 if bench.socket_mode else free_port()
    arguments = ("-m", __name__, str(port), bench.slack.url, listener)
    with bench.link() as link, python(*arguments) as process:
        if link:
            link.wait_for_connection()
        else:
            listening(process, port)
        yield Server(process, link or over_http(port))


def _serve(port: str, api_url: str, listener: str) -> None:
    logging.disable(logging.WARNING)
    app = App(client=WebClient(TOKEN, api_url), signing_secret=SIGNING_SECRET)

    @app.view("form")
    def submitted(ack: Ack, body: dict[str, Any], client: WebClient) -> None:
        ack()
        if listener == "posting":
            client.chat_postMessage(channel=body["user"]["id"], text="Recorded.")

    if port == "0":
        SocketModeHandler(app, APP_TOKEN).start()
    handler: Any = SlackRequestHandler(app)
    # A thread for every person in a burst, so that the server is never what holds Bolt back.
    waitress.serve(handler, listen=f"127.0.0.1:{port}", threads=500, connection_limit=1000)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
