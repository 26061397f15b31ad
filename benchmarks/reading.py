"""Reading the largest files allowed, and how long that keeps the server's other threads waiting."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against
from forms.engine.errors import BadInput
from forms.tables.isolation import isolating
from workflows.ics209.export import read_export

_BARE_LOAD = "import csv, sys; rows = list(csv.DictReader(open(sys.argv[1])))"


def measure(bench: Bench) -> Iterator[Figure]:
    file = bench.folder / "fires.csv"
    with file.open("w") as out:
        print(*_fire(0), sep=",", file=out)
        for number in range(200_000):
            print(*_fire(number).values(), sep=",", file=out)
    check = ["-m", "bot", "check", "209", str(file), "--json", "--at", "2026-07-15T18:00Z"]
    (seconds, peak), (bare_seconds, bare_peak) = _run(check), _run(["-c", _BARE_LOAD, str(file)])
    yield against("check 209, 200,000 rows, against csv.DictReader", seconds, bare_seconds, None)
    yield Figure("its peak memory", f"{peak} MB against {bare_peak} MB")
    wide = {f"UnusedField{number}": None for number in range(100)}
    features = ",".join(json.dumps({"properties": _fire(n) | wide}) for n in range(16_000))
    for what, data in (
        ("GeoJSON", f'{{"features": [{features}]}}'.encode()),
        ("nested arrays", b"[" + b"[]," * 16_000_000 + b"[]]"),
    ):
        title = f"Longest stall while {len(data) // 10**6} MB of {what} is read, against the whole"
        yield against(title, *_longest_stall(data), 0.25)


def _fire(number: int) -> dict[str, object]:
    """No two are alike, so that no cache helps. One in three is large."""
    found = 1_783_000_000_000 + number * 1000
    return {
        "UniqueFireIdentifier": f"2026-MTFNF-{number:06}",
        "IncidentName": f"Gulch {number}",
        "IncidentTypeCategory": "WF",
        "POOState": "US-MT",
        "IncidentSize": number / 100 + 300 if number % 3 == 0 else number % 900 / 10,
        "PercentContained": number % 101,
        "PrimaryFuelModel": "Brush (2 feet)",
        "FireStrategyFullSuppPercent": 100,
        "ICS209ReportStatus": "" if number % 3 else "U",
        "ICS209ReportDateTime": "" if number % 3 else found + 86_400_000,
        "FireDiscoveryDateTime": found,
        "ModifiedOnDateTime_dt": found + 90_000_000,
        "x": round(-113 + number / 100_000, 5),
        "y": round(46 + number / 200_000, 5),
    }


def _run(arguments: list[str]) -> tuple[float, int]:
    """A process's CPU seconds and peak megabytes."""
    quiet = subprocess.DEVNULL
    child = subprocess.Popen([sys.executable, *arguments], stdout=quiet, stderr=quiet)
    _, status, used = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed.")
    return used.ru_utime + used.ru_stime, used.ru_maxrss // 1024


def _longest_stall(data: bytes) -> tuple[float, float]:
    """The longest that a thread which wakes every millisecond waits, and the whole time taken."""

    def read() -> None:
        with isolating(lambda: None), suppress(BadInput):
            read_export(data, 2026)

    longest = 0.0
    started = woke = time.perf_counter()
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read)
        while not reading.done():
            time.sleep(0.001)
            now = time.perf_counter()
            longest, woke = max(longest, now - woke), now
        reading.result()
    return longest, woke - started
