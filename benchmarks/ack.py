"""The ack of a form step, its durable commit included, against a bare Bolt app's empty ack."""

from collections.abc import Iterator
from statistics import median

from benchmarks.harness.bare_bolt import bare_bolt
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against, p99
from benchmarks.harness.forms import assignment_steps, require_recorded
from benchmarks.harness.people import send

# Each takes two steps and then submits. The first few warm both sides up, and are not counted.
_PEOPLE, _WARMING = 200, 5


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        steps, submits, baseline = [], [], []
        with bench.serving(season) as ours, bare_bolt(bench, "empty") as bare:
            for number, person_id in enumerate(season.at_home(_PEOPLE + _WARMING)):
                taken, last = assignment_steps(ours, bench.slack, season, person_id)
                submitted = send(ours, last)
                require_recorded(submitted)
                empty = [send(bare, payload) for payload, _ in taken]
                if not all(answer.in_time for answer in empty):
                    raise RuntimeError("The bare app did not ack.")
                if number >= _WARMING:
                    steps += [answer.seconds for _, answer in taken]
                    submits.append(submitted.seconds)
                    baseline += [answer.seconds for answer in empty]
        yield against(f"{season}, a step, p99", p99(steps), p99(baseline), 1.0)
        yield against(f"{season}, a step, median", median(steps), median(baseline), None)
        yield against(f"{season}, the final submit, p99", p99(submits), p99(baseline), None)
        yield against(
            f"{season}, the final submit, median", median(submits), median(baseline), None
        )
