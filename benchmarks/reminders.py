"""2,000 reminders due together, posted to an unthrottled stub, against APScheduler's job store."""

import json
import uuid
from collections.abc import Iterator
from statistics import median

from benchmarks.harness import job_store
from benchmarks.harness.backlog import REMINDERS, TITLE, backlog
from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against
from benchmarks.harness.processes import python
from benchmarks.harness.season import Season
from benchmarks.harness.stub import Post

_ROUNDS = 2


def measure(bench: Bench) -> Iterator[Figure]:
    ours: dict[Season, list[float]] = {season: [] for season in bench.seasons()}
    baseline, lost, repeated = [], 0, 0
    for _ in range(_ROUNDS):
        for season, times in ours.items():
            people = season.at_home(REMINDERS)
            with bench.serving(season, posts_per_minute=0), backlog(season, people) as due:
                times.append(_last(bench.slack.posts(TITLE, REMINDERS)) - due)
            reached = [post.to for post in bench.slack.posts(TITLE)]
            lost += len(set(people) - set(reached))
            repeated += len(reached) - len(set(reached))
        baseline.append(_by_job_store(bench, people))
    for season, times in ours.items():
        yield against(f"{season}, due to last post", median(times), median(baseline), 0.5)
    yield Figure("In all rounds", f"{lost} lost, {repeated} repeated", lost == repeated == 0)


def _by_job_store(bench: Bench, people: list[str]) -> float:
    """The very message that mobdesk has just posted, to the same people."""
    content, posts = bench.slack.last_post(TITLE), bench.folder / f"{uuid.uuid4().hex}.json"
    posts.write_text(json.dumps([content | {"channel": person} for person in people]))
    bench.slack.reset()
    with python("-m", job_store.__name__, bench.slack.url, str(posts)) as process:
        due = float(next(iter(process.stdout or ())))
        return _last(bench.slack.posts(TITLE, REMINDERS)) - due


def _last(posts: list[Post]) -> float:
    return posts[-1].at if len(posts) >= REMINDERS else float("inf")
