"""An idle tick, and building a Home tab, at ten times the data against one."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median

from benchmarks.harness import sample
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against

_TURNS = 100
_READERS = {
    "a coordinator": sample.COORDINATORS[0],
    "an IC": sample.IC,
    "a supervisor": sample.supervisor(0),
    "a firefighter": sample.firefighter(40),
}


def measure(bench: Bench) -> Iterator[Figure]:
    one, ten = bench.season(1), bench.season(10)
    with bench.service(one) as small, bench.service(ten) as large:
        small.settle()
        large.settle()
        yield _by_turns("An idle tick", [large.ticker.tick, small.ticker.tick])
        for who, sample_id in _READERS.items():
            homes = [partial(s.surfaces.home_view, one.person(sample_id)) for s in (large, small)]
            yield _by_turns(f"Home for {who}", homes)


def _by_turns(what: str, works: Sequence[Callable[[], object]]) -> Figure:
    times: list[list[float]] = [[] for _ in works]
    for _ in range(_TURNS):
        for work, taken in zip(works, times, strict=True):
            started = time.perf_counter()
            work()
            taken.append(time.perf_counter() - started)
    at_ten, at_one = map(median, times)
    return against(what, at_ten, at_one, 1.5)
