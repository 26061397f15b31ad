"""Starting and stopping the processes that are measured. All of them listen on loopback only."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

ROOT = Path(__file__).parents[2]
TOKEN, SIGNING_SECRET = "xoxb-bench", "bench"
Process = subprocess.Popen[str]


@dataclass(frozen=True)
class Server:
    process: Process
    port: int


@contextmanager
def python(*arguments: str, log: IO[str] | None = None, **variables: str) -> Iterator[Process]:
    # A real center's settings must not reach a measure, and an installed program has bytecode.
    ours = ("MOBDESK_", "SLACK_", "PYTHONDONTWRITEBYTECODE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=inherited | variables,
        stdout=subprocess.PIPE,
        stderr=log,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(20)
            process.kill()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return int(spare.getsockname()[1])


def listening(process: Process, port: int) -> None:
    give_up = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < give_up:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.005)
    raise RuntimeError(f"This did not start: {process.args!r}")


@contextmanager
def mobdesk(database_url: str, api_url: str, folder: Path, **settings: object) -> Iterator[Server]:
    """`mobdesk serve --http`, as an operator runs it. A fault in its log voids the measure."""
    port, log_file = free_port(), folder / "serve.log"
    variables = {
        "SLACK_BOT_TOKEN": TOKEN,
        "SLACK_SIGNING_SECRET": SIGNING_SECRET,
        "SLACK_API_URL": api_url,
        "MOBDESK_DATABASE_URL": database_url,
        **{f"MOBDESK_{name.upper()}": str(value) for name, value in settings.items()},
    }
    command = ("-m", "bot", "serve", "--http", "--port", str(port))
    with log_file.open("w") as log, python(*command, log=log, **variables) as process:
        give_up = time.monotonic() + 60
        while '"Ready"' not in (said := log_file.read_text()):
            if process.poll() is not None or time.monotonic() > give_up:
                raise RuntimeError(f"mobdesk did not start: {said}")
            time.sleep(0.005)
        yield Server(process, port)
    if faults := [line for line in log_file.read_text().splitlines() if '"level": "error"' in line]:
        raise RuntimeError(f"mobdesk logged a fault: {faults[0]}")
