"""200 people submit an assignment at once while Slack takes 500 ms over every call."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.harness.bare_bolt import bare_bolt
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, show
from benchmarks.harness.forms import assignment_steps, require_recorded
from benchmarks.harness.people import Answer, send
from benchmarks.harness.processes import Server
from benchmarks.harness.stub import Json

_PEOPLE, _ROUNDS = 200, 2
_SLACKS_DELAY = 0.5


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        ours, baseline = [], []
        # The last of those at home, since the measure of acks sends the first ones out.
        people = season.at_home(3_000)[::-1]
        with bench.serving(season) as server:
            for turn in range(_ROUNDS):
                bench.slack.reset()
                ready = [
                    assignment_steps(server, bench.slack, season, person_id)[1]
                    for person_id in people[turn * _PEOPLE : (turn + 1) * _PEOPLE]
                ]
                bench.slack.reset(delay=_SLACKS_DELAY)
                ours += _at_once(server, ready)
                with bare_bolt(bench.slack.url, "posting") as bare:
                    baseline += _at_once(bare, ready)
        for answer in ours:
            require_recorded(answer)
        missed, theirs = (sum(not each.in_time for each in side) for side in (ours, baseline))
        slowest = show(max(answer.seconds for answer in ours))
        result = f"{missed} of {len(ours)} against default Bolt's {theirs}; our slowest {slowest}"
        yield Figure(f"{season}, missed 3 s in {_ROUNDS} bursts", result, missed == 0)


def _at_once(server: Server, submissions: list[Json]) -> list[Answer]:
    together = threading.Barrier(len(submissions))

    def submit(payload: Json) -> Answer:
        together.wait()
        return send(server, payload)

    with ThreadPoolExecutor(len(submissions)) as pool:
        return list(pool.map(submit, submissions))
