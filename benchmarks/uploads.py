"""Taps and submits while 100 check-in sheets are read. On PostgreSQL they share 20 connections."""

import time
from collections.abc import Iterator, Sequence

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against, show
from benchmarks.harness.forms import assignment_steps
from benchmarks.harness.people import at_once, command, open_form, picked, submission
from benchmarks.harness.processes import Server
from benchmarks.harness.sample import COORDINATORS
from benchmarks.harness.season import Season, census
from benchmarks.harness.stub import Json

_UPLOADS, _ROWS, _PEOPLE = 100, 100, 50
_SLACKS_DELAY, _PATIENCE = 0.5, 300


def measure(bench: Bench) -> Iterator[Figure]:
    with bench.copy_of(bench.season(1)) as season, bench.serving(season) as server:
        people = season.at_home(2 * _PEOPLE)
        alone, among = (_burst(bench, season, server, people[half::2]) for half in (0, 1))
        bench.slack.reset(delay=_SLACKS_DELAY)
        baseline = at_once([server], alone)
        _wait_for(season, "queuedsubmission", 0)
        bench.slack.reset()
        views = [
            open_form(server, bench.slack, COORDINATORS[0], "assignment.load")
            for _ in range(_UPLOADS)
        ]
        bench.slack.reset(delay=_SLACKS_DELAY)
        sheets = [_with_sheet(bench, season, view, number) for number, view in enumerate(views)]
        started = time.monotonic()
        attached = at_once([server], sheets)
        # Most are downloaded by now, and none is read yet.
        time.sleep(_SLACKS_DELAY)
        ours = at_once([server], among)
        read = _wait_for(season, "upload", _UPLOADS)
        took = time.monotonic() - started
    late = sum(not each.in_time for each in (*attached, *ours))
    yield Figure("Late acks", f"{late} of {len(attached) + len(ours)}", late == 0)
    slowest = (max(each.seconds for each in side) for side in (ours, baseline))
    yield against("The slowest ack, against the same burst with no uploads", *slowest, None)
    yield Figure("Sheets read", f"{read} of {_UPLOADS} in {show(took)}", read == _UPLOADS)


def _burst(bench: Bench, season: Season, server: Server, people: Sequence[str]) -> list[Json]:
    """Each submits an assignment, and opens the entrapment form, which never waits for a rush."""
    submits = [assignment_steps(server, bench.slack, season, person)[1] for person in people]
    return [*submits, *(command(person, "entrapment") for person in people)]


def _with_sheet(bench: Bench, season: Season, view: Json, number: int) -> Json:
    rows = "".join(f"Faller {number}-{n},{time.strftime('%Y-%m-%d')}\n" for n in range(_ROWS))
    sheet = bench.slack.share(f"{number}.csv", f"Name,First Work Day\n{rows}")
    answers = {"incident": picked(season.incident_id(), "Ridge"), "sheet": sheet}
    return submission(COORDINATORS[0], view, answers)


def _wait_for(season: Season, table: str, rows: int) -> int:
    give_up = time.monotonic() + _PATIENCE
    while (found := census(season, [table])[table]) != rows and time.monotonic() < give_up:
        time.sleep(0.5)
    return found
