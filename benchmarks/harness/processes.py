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

from bot.sandbox.slack.transport import SignedHttp, Transport
from bot.server.web import EVENTS_PATH

ROOT = Path(__file__).parents[2]
TOKEN, APP_TOKEN, SIGNING_SECRET = "xoxb-bench", "xapp-bench", "bench"
Process = subprocess.Popen[str]


@dataclass(frozen=True)
class Server:
    # None for a server inside this process.
    process: Process | None
    # How Slack reaches it.
    transport: Transport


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


def over_http(port: int) -> Transport:
    return SignedHttp(f"http://127.0.0.1:{port}{EVENTS_PATH}", SIGNING_SECRET)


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
def mobdesk(
    database_url: str, api_url: str, folder: Path, link: Transport | None, **settings: object
) -> Iterator[Server]:
    """`mobdesk serve`, as an operator runs it. A fault in its log voids the measure."""
    port = free_port()
    log_file = folder / f"serve-{port}.log"
    variables = {
        "SLACK_BOT_TOKEN": TOKEN,
        "SLACK_SIGNING_SECRET": SIGNING_SECRET,
        "SLACK_APP_TOKEN": APP_TOKEN,
        "SLACK_API_URL": api_url,
        "MOBDESK_WFIGS_URL": f"{api_url}no-wfigs",
        "MOBDESK_DATABASE_URL": database_url,
        **{f"MOBDESK_{name.upper()}": str(value) for name, value in settings.items()},
    }
    command = ("-m", "bot", "serve", "--port", str(port), *([] if link else ["--http"]))
    with log_file.open("w") as log, python(*command, log=log, **variables) as process:
        give_up = time.monotonic() + 60
        while '"Ready"' not in (said := log_file.read_text()):
            if process.poll() is not None or time.monotonic() > give_up:
                raise RuntimeError(f"mobdesk did not start: {said}")
            time.sleep(0.005)
        yield Server(process, link or over_http(port))
    if faults := [line for line in log_file.read_text().splitlines() if '"level": "error"' in line]:
        raise RuntimeError(f"mobdesk logged a fault: {faults[0]}")


def megabytes(pid: int) -> float:
    """Resident."""
    status = Path(f"/proc/{pid}/status")
    if status.exists():
        return int(status.read_text().partition("VmRSS:")[2].split()[0]) * 1024 / 1e6
    asking = ["ps", "-o", "rss=", "-p", str(pid)]
    return int(subprocess.check_output(asking)) * 1024 / 1e6
