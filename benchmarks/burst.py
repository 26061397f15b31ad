"""Many people at the same instant, while Slack takes 500 ms over every call."""

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from benchmarks.harness.bare_bolt import bare_bolt
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, show
from benchmarks.harness.forms import assignment_steps
from benchmarks.harness.people import SLACKS_PATIENCE, Answer, at_once, command
from benchmarks.harness.processes import Server
from benchmarks.harness.season import Season, census

_SUBMITS, _STRANGERS = 500, 200
_SLACKS_DELAY = 0.5


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        # The last of those at home, since the measure of acks sends the first ones out.
        people = season.at_home(3_000)[::-1]
        with ExitStack() as running:
            servers = [running.enter_context(bench.serving(season))]
            yield _strangers(bench, season, servers[0])
            yield _submits(bench, season, servers, people[:_SUBMITS])
            if bench.postgres:
                servers.append(running.enter_context(bench.serving(season)))
                yield _submits(bench, season, servers, people[_SUBMITS : 2 * _SUBMITS])


def _strangers(bench: Bench, season: Season, server: Server) -> Figure:
    """A modal that is asked for after three seconds would not open."""
    bench.slack.reset(delay=_SLACKS_DELAY)
    started = time.monotonic()
    answers = at_once([server], [command(f"U0NEW{n}", "entrapment") for n in range(_STRANGERS)])
    while (
        len(opened := bench.slack.views_opened()) < _STRANGERS and time.monotonic() < started + 15
    ):
        time.sleep(0.2)
    in_time = sum(at - started < SLACKS_PATIENCE for at in opened.values())
    result = f"{_lateness(answers)}; {in_time} forms opened in 3 s, {len(opened) - in_time} later"
    met = all(each.in_time for each in answers) and len(opened) == _STRANGERS
    return Figure(f"{season}, {_STRANGERS} strangers open the entrapment form", result, met)


def _submits(bench: Bench, season: Season, servers: list[Server], people: list[str]) -> Figure:
    bench.slack.reset()
    ready = [assignment_steps(servers[0], bench.slack, season, person)[1] for person in people]
    before = _assignments(season)
    bench.slack.reset(delay=_SLACKS_DELAY)
    started = time.monotonic()
    ours = at_once(servers, ready)
    while census(season, ["queuedsubmission"])["queuedsubmission"]:
        time.sleep(0.2)
    took, recorded = time.monotonic() - started, _assignments(season) - before
    with bare_bolt(bench, "posting") as bare:
        theirs = at_once([bare], ready)
    result = (
        f"{_lateness(ours)}; {recorded} recorded in {show(took)}. "
        f"Default Bolt: {sum(not each.in_time for each in theirs)} late"
    )
    met = all(each.in_time for each in ours) and recorded == len(people)
    replicas = f" to {len(servers)} replicas" if len(servers) > 1 else ""
    return Figure(f"{season}, {len(people)} submits{replicas}", result, met)


def _assignments(season: Season) -> int:
    return census(season, ["assignment"])["assignment"]


def _lateness(answers: Sequence[Answer]) -> str:
    slowest = show(max(each.seconds for each in answers))
    return f"{sum(not each.in_time for each in answers)} acks late, the slowest {slowest}"
