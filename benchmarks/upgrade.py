"""A season stored by release 0.1.0: migrating it, and the first start afterwards."""

import gzip
import hashlib
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sa
from sqlmodel import col, func, select

from benchmarks.harness.bench import Bench
from benchmarks.harness.figures import Figure, against, show
from benchmarks.harness.season import Season, census, fill, stored_tables
from benchmarks.holds import longest_of, timed_holds
from storage.engine.database import Database
from storage.engine.deadlines import Deadline, DeadlineState
from storage.engine.outbox import Message, MessageState

# The two incidents of `harness/sample.py`, as that release's own code lived them until this moment.
_KEPT = Path(__file__).parent / "harness" / "0.1.0"
_STOPPED_AT, _ZONE = datetime(2026, 8, 15, 19, 30, tzinfo=UTC), "America/Denver"
# What these held is now in `reassignment` and `approval`.
_MOVED = {"assignment.earlier_incidents", "extension.assignment_id", "extension.pdf_sent"}
Columns = Mapping[str, Sequence[str]]


def measure(bench: Bench) -> Iterator[Figure]:
    with bench.database() as url:
        season = Season(url, 1, _ZONE)
        fill(season, *(_unpacked(name, bench.folder) for name in ("open", "closed")))
        with bench.copy_of(season) as copy:
            baseline = _seconds_to_rewrite(copy)
        with closing(Database(url)) as database:
            columns = _columns(database)
            before, started = _digests(database, columns), time.perf_counter()
            database.migrate()
            took, after = time.perf_counter() - started, _digests(database, columns)
        yield against("Migrating, against a full VACUUM", took, baseline, None)
        changed, rows = [n for n in columns if before[n] != after[n]], census(season, columns)
        result = (
            f"{', '.join(changed) or 'none'} of {len(columns)}, in {sum(rows.values()):,} rows "
            f"({rows['incident']} incidents, {rows['assignment']:,} assignments)"
        )
        yield Figure("Tables with a value changed or lost", result, not changed)
        yield from _first_start(bench, season)


def _first_start(bench: Bench, season: Season) -> Iterator[Figure]:
    """The policy has changed with the release, so every open record is planned again."""
    owed, started = _owed(season), time.perf_counter()
    with timed_holds() as holds, bench.service(season, lambda: _STOPPED_AT) as service:
        opened = time.perf_counter() - started
        service.ticker.tick()
        planned = time.perf_counter() - started
        with service.office.reading() as act:
            states = select(Message.state, func.count()).group_by(col(Message.state))
            queued = dict(act.session.exec(states).all())
    yield Figure("The first start", f"open in {show(opened)}, all planned in {show(planned)}")
    yield longest_of("Its holds of the write lock", holds)
    posts, updates = (queued.get(each, 0) for each in (MessageState.PENDING, MessageState.OUTDATED))
    yield Figure("Its messages", f"{posts:,} new, {updates:,} cards redrawn in place", posts == 0)
    gone = owed - _owed(season)
    yield Figure("Open obligations dropped or moved", f"{len(gone):,} of {len(owed):,}", not gone)


def _unpacked(name: str, folder: Path) -> str:
    file = folder / f"0.1.0-{name}.db"
    file.write_bytes(gzip.decompress((_KEPT / f"{name}.db.gz").read_bytes()))
    return f"sqlite:///{file}"


def _seconds_to_rewrite(season: Season) -> float:
    with closing(Database(season.url)) as database, database.engine.connect() as connection:
        started = time.perf_counter()
        vacuum = "VACUUM" if database.is_sqlite else "VACUUM FULL"
        connection.execution_options(isolation_level="AUTOCOMMIT").exec_driver_sql(vacuum)
        return time.perf_counter() - started


def _columns(database: Database) -> Columns:
    with database.engine.connect() as connection:
        return {
            table.name: [column.name for column in table.columns if str(column) not in _MOVED]
            for table in stored_tables(connection)
        }


def _digests(database: Database, columns: Columns) -> dict[str, int]:
    """Of each table's values as text, in whatever order its rows come."""
    digests = {}
    with database.engine.connect() as connection:
        for table, names in columns.items():
            values = sa.select(*(sa.cast(sa.column(name), sa.Text) for name in names))
            rows = connection.execute(values.select_from(sa.table(table)))
            hashes = (hashlib.sha256(repr(tuple(row)).encode()).digest() for row in rows)
            digests[table] = sum(map(int.from_bytes, hashes))
    return digests


def _owed(season: Season) -> set[tuple[str, str, datetime]]:
    query = select(Deadline.about, Deadline.name, Deadline.due_at)
    query = query.where(Deadline.state == DeadlineState.OPEN, ~col(Deadline.notice))
    with closing(Database(season.url)) as database, database.reading() as session:
        return set(session.exec(query))
