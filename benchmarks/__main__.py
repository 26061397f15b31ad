"""Run the measures: all of them, or those named. Exits 1 if a target is missed."""

import argparse
import os
import platform
import sqlite3
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from benchmarks import (
    ack,
    alert,
    burst,
    growth,
    holds,
    ics209_replay,
    importing,
    questions,
    quiet,
    reading,
    reminders,
    soak,
    startup,
    upgrade,
    uploads,
)
from benchmarks.harness.bench import Bench
from benchmarks.harness.stub import stub_of_slack

# Those that leave the season as it was go first.
MEASURES = {
    module.__name__.rpartition(".")[2]: module
    for module in (
        growth,
        holds,
        ack,
        burst,
        reminders,
        startup,
        alert,
        importing,
        reading,
        uploads,
        upgrade,
        soak,
        quiet,
        questions,
    )
}
REPLAY = "replay"


def main() -> int:
    options, missed, started = _options(), 0, time.perf_counter()
    database = "PostgreSQL" if options.postgres else f"SQLite {sqlite3.sqlite_version}"
    mode = "Socket Mode" if options.socket else "HTTP"
    print(f"Python {platform.python_version()}, {database}, {mode}, {os.cpu_count()} cores")
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="mobdesk-bench-")))
        slack = cleanup.enter_context(stub_of_slack())
        bench = Bench(
            folder,
            slack,
            options.scale or [1, 10],
            options.postgres,
            options.socket,
            cleanup,
            options.data,
        )
        for name, module in MEASURES.items():
            if name in options.names:
                print(f"\n{name}: {module.__doc__}", flush=True)
                for figure in module.measure(bench):
                    print(figure, flush=True)
                    missed += figure.met is False
    if REPLAY in options.names:
        print(f"\n{REPLAY}: a real month of WFIGS through the running bot.")
        if (options.data / ics209_replay.HISTORY).exists():
            ics209_replay.main(options.data)
        else:
            print(f"  Skipped: {options.data} does not hold {ics209_replay.HISTORY}.")
    print(f"\nTargets missed: {missed}. It took {time.perf_counter() - started:.0f} s.")
    return 1 if missed else 0


def _options() -> argparse.Namespace:
    names = [*MEASURES, REPLAY]
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="MEASURE", help=", ".join(names))
    parser.add_argument("--scale", type=int, choices=(1, 10), action="append", help="one size only")
    parser.add_argument("--postgres", metavar="URL", help="a server on which to make databases")
    parser.add_argument("--socket", action="store_true", help="in Socket Mode, not over HTTP")
    parser.add_argument(
        "--data", type=Path, default=ics209_replay.FOLDER, help="real WFIGS exports"
    )
    options = parser.parse_args()
    if unknown := set(options.names) - set(names):
        parser.error(f"there is no measure named {unknown.pop()}: choose from {', '.join(names)}")
    options.names = options.names or names
    return options


if __name__ == "__main__":
    sys.exit(main())
