"""Importing ten times the rows, from the file's bytes to the last job."""

import time
from collections.abc import Iterator
from statistics import mean

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against
from benchmarks.harness.files import import_fires, load_check_in
from benchmarks.harness.season import Season

_IMPORTS = (("fires", import_fires, 200), ("check-in rows", load_check_in, 100))


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        yield from _into(bench, season)


def _into(bench: Bench, season: Season) -> Iterator[Figure]:
    with bench.service(season) as service:
        service.settle()
        for what, load, few in _IMPORTS:
            times, first = [], 0
            # A file to warm up on, and then the small one on both sides of the large.
            for rows in (20, few, 10 * few, few):
                started = time.perf_counter()
                load(service, season, range(first, first + rows))
                times.append(time.perf_counter() - started)
                first += rows
            title = f"{season}, {10 * few:,} {what} against {few}"
            yield against(title, times[2], mean(times[1::2]), 12)
