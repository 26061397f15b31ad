"""From start to ready against a bare import of the four given libraries, and resident memory."""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.harness.backlog import REMINDERS, TITLE, backlog
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against
from benchmarks.harness.forms import assignment_steps
from benchmarks.harness.people import send
from benchmarks.harness.processes import megabytes, python

_ROUNDS = 5
_BARE_IMPORT = (
    "import slack_bolt, sqlmodel, apscheduler.schedulers.background, dateutil.parser\n"
    "print(flush=True)"
)
_MOST_MEGABYTES = 130


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        ours, baseline = [], []
        for _ in range(_ROUNDS):
            started = time.perf_counter()
            with bench.starting(season):
                ours.append(time.perf_counter() - started)
            started = time.perf_counter()
            with python("-c", _BARE_IMPORT) as process:
                next(iter(process.stdout or ()))
                baseline.append(time.perf_counter() - started)
        yield against(f"{season}, start to ready", median(ours), median(baseline), 1.8)
        people = season.at_home(REMINDERS)
        with bench.serving(season, posts_per_minute=0) as server:
            at_rest = megabytes(server.process.pid)
            for person_id in people[-20:]:
                send(server, assignment_steps(server, bench.slack, season, person_id)[1])
            with backlog(season, people):
                bench.slack.posts(TITLE, REMINDERS)
            worked = megabytes(server.process.pid)
        result = f"{at_rest:.0f} MB at rest, {worked:.0f} MB after forms and 2,000 reminders"
        yield Figure(f"{season}, resident memory", result, worked < _MOST_MEGABYTES)
