"""`mobdesk sandbox`."""

import os
import signal
import socket
import threading
from contextlib import closing
from typing import Annotated

import typer

from forms.engine.errors import BadInput

USUAL_PORT = 8209


def sandbox(
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, help=f"By default {USUAL_PORT}, or any free port if that is taken."
        ),
    ] = None,
    area: Annotated[str, typer.Option(help="Whose rules: national or great-basin.")] = "national",
) -> None:
    """Run the bot in a practice workspace in your browser. It needs no Slack, and keeps nothing."""
    port = _free_port(port)
    # Slack's libraries read these by themselves, and a proxy would carry our calls off loopback.
    for name in list(os.environ):
        if name.startswith(("SLACK_", "MOBDESK_")) or name.lower().endswith("_proxy"):
            del os.environ[name]
    from bot.sandbox.practice import Sandbox

    stop = threading.Event()
    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, lambda *_: stop.set())
    with closing(Sandbox(area, port)) as practice:
        print(f"The practice workspace is at {practice.url}/", flush=True)
        print("Press Ctrl-C to stop. Nothing is kept.", flush=True)
        # In short waits, because on Windows an endless one does not notice Ctrl-C.
        while not stop.wait(1):
            pass


def _free_port(wanted: int | None) -> int:
    port = USUAL_PORT if wanted is None else wanted
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        if wanted is None:
            return 0
        reason = os.strerror(error.errno or 0).lower()
        raise BadInput(f"Cannot use port {port} ({reason}). Give another with --port.") from None
    return port
