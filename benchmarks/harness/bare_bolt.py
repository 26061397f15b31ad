"""The baseline for acks: a Bolt app with its defaults and one listener, behind our own server."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import waitress
from slack_bolt import Ack, App
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk import WebClient

from benchmarks.harness.processes import (
    SIGNING_SECRET,
    TOKEN,
    Server,
    free_port,
    listening,
    python,
)

# "empty" only acks. "posting" then confirms with a message, as Bolt's guides do.
Listener = Literal["empty", "posting"]


@contextmanager
def bare_bolt(api_url: str, listener: Listener) -> Iterator[Server]:
    port = free_port()
    with python("-m", __name__, str(port), api_url, listener) as process:
        listening(process, port)
        yield Server(process, port)


def _serve(port: str, api_url: str, listener: str) -> None:
    logging.disable(logging.WARNING)
    app = App(client=WebClient(TOKEN, api_url), signing_secret=SIGNING_SECRET)

    @app.view("form")
    def submitted(ack: Ack, body: dict[str, Any], client: WebClient) -> None:
        ack()
        if listener == "posting":
            client.chat_postMessage(channel=body["user"]["id"], text="Recorded.")

    handler: Any = SlackRequestHandler(app)
    # A thread for every person in a burst, so that the server is never what holds Bolt back.
    waitress.serve(handler, listen=f"127.0.0.1:{port}", threads=200, connection_limit=500)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
