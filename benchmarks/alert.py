"""An entrapment alert behind 2,000 reminders, under Slack's rate limits."""

import time
import uuid
from collections.abc import Iterator

from benchmarks.harness.backlog import REMINDERS, TITLE, backlog
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, show
from benchmarks.harness.forms import entrapment_report
from benchmarks.harness.people import send
from benchmarks.harness.processes import Server
from benchmarks.harness.sample import COORDINATORS

# Seconds after the backlog falls due. The first two land while it is being queued, and the last
# as our pacing lets the second rush of posts go.
_REPORTS_AT = (0.1, 1.1, 4.0, 7.0, 10.9)
_WITHIN = 2.0


def measure(bench: Bench) -> Iterator[Figure]:
    for season in bench.seasons():
        people = season.at_home(REMINDERS)
        with bench.serving(season) as server:
            bench.slack.reset(limited=True)
            alone = [_alert(bench, server, people[0], time.monotonic() + 1.1) for _ in range(3)]
            bench.slack.reset(limited=True)
            with backlog(season, people) as due:
                behind = [_alert(bench, server, people[0], due + after) for after in _REPORTS_AT]
                waiting = REMINDERS - len(bench.slack.posts(TITLE))
            refused = bench.slack.refusals()
        result = (
            f"{show(max(behind))} against {show(max(alone))} with no backlog; "
            f"{waiting:,} reminders still waiting, {refused} calls refused"
        )
        yield Figure(f"{season}, the slowest of {len(behind)}", result, max(behind) <= _WITHIN)


def _alert(bench: Bench, server: Server, person_id: str, at: float) -> float:
    """From pressing Record until the last coordinator has the alert."""
    fire = uuid.uuid4().hex[:12]
    report = entrapment_report(server, bench.slack, person_id, fire)
    time.sleep(max(0, at - time.monotonic()))
    started = time.monotonic()
    send(server, report)
    told: dict[str, float] = {}
    while not told.keys() >= set(COORDINATORS):
        if time.monotonic() - started > 30:
            return float("inf")
        time.sleep(0.05)
        told = {post.to: post.at for post in reversed(bench.slack.posts(fire))}
    return max(told[each] for each in COORDINATORS) - started
