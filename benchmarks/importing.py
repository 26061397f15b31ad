"""Importing a real season of fires, polling it for nothing, and importing ten times the rows."""

import re
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import mean, median

import sqlalchemy as sa

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against, show
from benchmarks.harness.files import import_fires, load_check_in
from benchmarks.harness.fires import FIRES, save_as_csv, season_of_fires
from benchmarks.harness.processes import TOKEN, python
from benchmarks.harness.season import Season
from benchmarks.ics209_replay import AREAS, HISTORY
from bot.sandbox.wfigs import FeatureService
from bot.server.service import Service
from bot.server.settings import Settings
from storage.wfigs import By, Ics209FeedChoice
from workflows.ics209 import feed
from workflows.ics209.policy import Ics209Policy

_ROUNDS = 3
_BARE_LOAD = """
import csv, sys, sqlmodel
rows = list(csv.DictReader(open(sys.argv[1], encoding="utf-8")))
columns = (sqlmodel.Column(name, sqlmodel.Text) for name in rows[0])
table = sqlmodel.Table("fire", sqlmodel.MetaData(), *columns)
with sqlmodel.create_engine(sys.argv[2]).begin() as connection:
    table.create(connection)
    connection.execute(table.insert(), rows)
"""
_ADMIN = "U0ADMIN"
# As often as the server asks whether a poll is due.
_LOOK = timedelta(seconds=3)
_INCIDENT_WRITE = re.compile(
    r"(INSERT INTO|UPDATE|DELETE FROM) (incident|ics209track|ics209filing)\b"
)
_IMPORTS = (("fires", import_fires, 200), ("check-in rows", load_check_in, 100))


def measure(bench: Bench) -> Iterator[Figure]:
    history = bench.data / HISTORY
    if history.exists():
        yield from _real_season(bench, history)
        yield from _idle_polls(bench, history)
    else:
        yield Figure("A real season", f"skipped, since {bench.data} does not hold {HISTORY}")
    for season in bench.seasons():
        yield from _into(bench, season)


def _real_season(bench: Bench, history: Path) -> Iterator[Figure]:
    """At the peak, active fires are planned for as well as stored."""
    file, now = bench.folder / "season.csv", datetime.now(UTC)
    for when, ending, most in (
        ("after their season", now - timedelta(days=90), (8, 4)),
        ("at its peak", now, (None, None)),
    ):
        save_as_csv(season_of_fires(history, ending), file)
        rounds = [_one_round(bench.folder, file) for _ in range(_ROUNDS)]
        first, again, bare = map(median, zip(*rounds, strict=True))
        yield against(f"{FIRES:,} fires {when}, against a bare load", first, bare, most[0])
        yield against("the same again, with nothing changed", again, bare, most[1])


def _one_round(folder: Path, file: Path) -> tuple[float, float, float]:
    ours, bare = (f"sqlite:///{folder / f'imported-{name}.db'}" for name in ("ours", "bare"))
    command = ("-m", "bot", "import", "209", str(file), "--yes")
    times = (
        _timed(folder, command, ours, f"Imported: {FIRES:,} added"),
        _timed(folder, command, ours, "Imported: 0 added, 0 updated"),
        _timed(folder, ("-c", _BARE_LOAD, str(file), bare), bare),
    )
    for made in folder.glob("imported-*"):
        made.unlink()
    return times


def _timed(folder: Path, arguments: tuple[str, ...], url: str, expected: str = "") -> float:
    """From a process's launch to its exit."""
    log_file, started = folder / "import.log", time.perf_counter()
    with log_file.open("w") as log, python(*arguments, log=log, MOBDESK_DATABASE_URL=url) as child:
        said = child.communicate()[0]
    if child.returncode or expected not in said:
        raise RuntimeError(f"The import went wrong: {said}{log_file.read_text()}")
    return time.perf_counter() - started


def _idle_polls(bench: Bench, history: Path) -> Iterator[Figure]:
    """From one full pass to the next on a simulated clock, with no row changing."""
    now = began = datetime(2026, 12, 1, tzinfo=UTC)
    fires = season_of_fires(history, now)
    bench.slack.reset()
    with closing(FeatureService(lambda: fires, lambda: now)) as wfigs:
        settings = Settings.only(
            database_url=f"sqlite:///{bench.folder / 'polled.db'}",
            slack_api_url=bench.slack.url,
            slack_bot_token=TOKEN,
            wfigs_url=wfigs.url,
            admins=[_ADMIN],
        )
        service = Service(settings, lambda: now)
        try:
            period = _follow_both_areas(service)
            statements: list[str] = []
            engine = service.office.database.engine
            sa.event.listen(engine, "before_cursor_execute", lambda *a: statements.append(a[2]))
            # This thread's alone, since the stand-in for WFIGS answers on others.
            started, polls = time.thread_time(), 0
            while now < began + period:
                now += _LOOK
                polls += service.poller.tick()
            used = time.thread_time() - started
        finally:
            service.stop()
    share = used / period.total_seconds()
    result = f"{show(used)} of CPU in {period / timedelta(hours=1):g} hours, {share:.3%} of a core"
    yield Figure(f"{polls} polls that find nothing new, one a full pass", result, share < 0.01)
    writes = sum(bool(_INCIDENT_WRITE.match(statement)) for statement in statements)
    yield Figure("their writes to an incident or its 209 record", str(writes), writes == 0)


def _follow_both_areas(service: Service) -> timedelta:
    """Through the first poll. Returns the time between full passes."""
    with service.office.acting(_ADMIN) as act:
        choice = feed.ask_for_preview(act, By.AREA, list(AREAS))
    service.poller.tick()
    with service.office.acting(_ADMIN) as act:
        feed.turn_on(act, act.get(Ics209FeedChoice, choice.id))
    service.poller.tick()
    with service.office.reading() as act:
        if trouble := feed.trouble(act):
            raise RuntimeError(trouble)
        return timedelta(hours=act.policy[Ics209Policy].feed.full_pass_hours)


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
