"""A season's records, made by copying two lived incidents inside the database."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from benchmarks.harness.sample import (
    ASSIGNMENTS,
    IDS_IN_A_COPY,
    PEOPLE,
    RECORDS,
    firefighter,
    in_slack,
)
from storage import migrations
from storage.engine.database import Database

INCIDENTS = 500
# One incident in ten is open, and each person serves on four.
_OPEN, _SERVED = 10, 4
# Four digits, like the marks that they replace.
_FIRST = 1000
_NOT_COPIED = ("setup", "upkeep")


@dataclass(frozen=True)
class Season:
    url: str
    scale: int
    zone: str

    def __str__(self) -> str:
        return f"{self.scale}x"

    @property
    def incidents(self) -> int:
        return INCIDENTS * self.scale

    def incident_id(self, copy: int = 0) -> int:
        """The first tenth are open."""
        return (_FIRST + copy) * IDS_IN_A_COPY + 1

    def person(self, sample_id: str, copy: int = 0) -> str:
        return sample_id.replace(str(PEOPLE), str(_FIRST + copy))

    def at_home(self, count: int) -> list[str]:
        """Firefighters who have served this season, and are on no open incident."""
        copies = range(self.incidents // _OPEN, self.incidents // _SERVED)
        numbers = list(filter(in_slack, range(ASSIGNMENTS)))
        return [self.person(firefighter(n), copy) for copy in copies for n in numbers][:count]


def afternoon_zone() -> str:
    """Where it is now past 1300, so that no midnight or morning's reminders fall in a run."""
    ahead = (13 - datetime.now(UTC).hour + 12) % 24 - 12
    return f"Etc/GMT{-ahead:+d}"


def fill(season: Season, open_sample: str, closed_sample: str) -> None:
    """At the samples' revision, which may be an earlier release's."""
    now_open, teams = season.incidents // _OPEN, season.incidents // _SERVED
    with closing(Database(season.url)) as database, closing(Database(open_sample)) as sample:
        with database.reshaping() as connection:
            migrations.upgrade(connection, str(sample.revision()))
            tables = stored_tables(connection)
        with database.engine.connect() as connection:
            if database.is_sqlite:
                for pragma in (
                    "journal_mode=OFF",
                    "foreign_keys=OFF",
                    "cache_size=-500000",
                    "threads=2",
                    "temp_store=MEMORY",
                ):
                    connection.exec_driver_sql(f"PRAGMA {pragma}")
            else:
                connection.exec_driver_sql("SET TIME ZONE 'UTC'")
            indexes = [index for table in tables for index in table.indexes]
            for index in indexes:
                index.drop(connection)
            for table in tables:
                rows = _rows(open_sample, table)
                if table.name == "person":
                    _insert(connection, table, [r for r in rows if str(PEOPLE) not in r["id"]])
                    rows = [row for row in rows if str(PEOPLE) in row["id"]]
                    _copy(connection, table, rows, range(teams), teams)
                elif table.name in _NOT_COPIED:
                    _insert(connection, table, rows)
                else:
                    _copy(connection, table, rows, range(now_open), teams)
                    closed = range(now_open, season.incidents)
                    _copy(connection, table, _rows(closed_sample, table), closed, teams)
            for index in indexes:
                index.create(connection)
            if not database.is_sqlite:
                _catch_up(connection, tables)
            connection.commit()


def stored_tables(connection: sa.Connection) -> list[sa.Table]:
    """As the database has them, in types that both databases know."""
    found = sa.MetaData()
    found.reflect(connection, only=lambda name, _: name != "alembic_version")
    for column in (column for table in found.tables.values() for column in table.columns):
        column.type = column.type.as_generic()
    return found.sorted_tables


def census(season: Season, tables: Iterable[str]) -> dict[str, int]:
    with closing(Database(season.url)) as database, database.reading() as session:
        return {
            name: session.scalar(sa.select(sa.func.count()).select_from(sa.table(name))) or 0
            for name in tables
        }


def _rows(sample: str, table: sa.Table) -> list[dict[str, Any]]:
    with closing(Database(sample)) as database, database.engine.connect() as connection:
        return [dict(row) for row in connection.execute(table.select()).mappings()]


def _insert(connection: sa.Connection, table: sa.Table, rows: list[dict[str, Any]]) -> None:
    if rows:
        connection.execute(table.insert(), rows)


def _copy(
    connection: sa.Connection,
    table: sa.Table,
    rows: list[dict[str, Any]],
    copies: range,
    teams: int,
) -> None:
    if not rows:
        return
    scratch = sa.MetaData()
    columns = (sa.Column(column.name, column.type) for column in table.columns)
    sample = sa.Table("sample", scratch, *columns, prefixes=["TEMPORARY"])
    marks = (sa.Column(name, sa.Integer) for name in ("records", "people"))
    numbers = sa.Table("numbers", scratch, *marks, prefixes=["TEMPORARY"])
    scratch.create_all(connection)
    _insert(connection, sample, rows)
    _insert(
        connection, numbers, [{"records": _FIRST + n, "people": _FIRST + n % teams} for n in copies]
    )
    values = [_renumbered(connection, column, rows, numbers) for column in sample.columns]
    # SQLite keeps the order of a left join, so rows arrive by rising id.
    every_pair = numbers.outerjoin(sample, sa.true())
    connection.execute(
        table.insert().from_select(table.columns, sa.select(*values).select_from(every_pair))
    )
    scratch.drop_all(connection)


def _renumbered(
    connection: sa.Connection, column: sa.Column[Any], rows: list[dict[str, Any]], numbers: sa.Table
) -> sa.ColumnElement[Any]:
    held = [row[column.name] for row in rows]
    if isinstance(column.type, sa.Integer):
        is_id = any(value // IDS_IN_A_COPY == RECORDS for value in held if value)
        return column + (numbers.c.records - RECORDS) * IDS_IN_A_COPY if is_id else column
    text: sa.ColumnElement[Any] = sa.cast(column, sa.Text)
    marked = False
    for mark, number in ((RECORDS, numbers.c.records), (PEOPLE, numbers.c.people)):
        if str(mark) in repr(held):
            text, marked = sa.func.replace(text, str(mark), sa.cast(number, sa.Text)), True
    if not marked:
        return column
    return text if connection.dialect.name == "sqlite" else sa.cast(text, column.type)


def _catch_up(connection: sa.Connection, tables: Iterable[sa.Table]) -> None:
    """PostgreSQL's sequences, and the statistics that its autovacuum would have gathered."""
    for table in tables:
        if table.autoincrement_column is not None:
            sequence = sa.func.pg_get_serial_sequence(f'"{table.name}"', "id")
            connection.execute(sa.select(sa.func.setval(sequence, sa.func.max(table.c.id))))
    connection.exec_driver_sql("ANALYZE")
