"""A copy of every table that either kind of database can read back.

The file is gzipped JSON lines: a heading with the revision, then for each table a line of its
columns and a line for each row, and last the count of rows. Tables are read from the database
itself and not from the models, so any revision can be copied.
"""

import base64
import gzip
import json
import os
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time
from itertools import groupby, islice
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from storage import migrations
from storage.engine.database import Database, Unusable

_FORMAT = "mobdesk backup 1"
_ROWS_AT_ONCE = 1000
_LONGEST_LINE = 64 * 1024 * 1024
_DAMAGE = (
    gzip.BadGzipFile,
    EOFError,
    StopIteration,
    zlib.error,
    ValueError,
    LookupError,
    TypeError,
)


def write_backup(database: Database, file: Path) -> int:
    """Returns the number of rows. The file appears whole or not at all."""
    if database.revision() is None:
        raise Unusable(f"{database.name} holds no mobdesk records. Check MOBDESK_DATABASE_URL.")
    try:
        if file.exists() and not _is_backup(file):
            raise Unusable(f"{file} is there already, and is no backup. Choose another name.")
        with _replacing(file) as draft, gzip.open(draft, "wt", 6, "utf-8") as stream:
            for line in _lines_of(database):
                stream.write(json.dumps(line, default=_as_text) + "\n")
    except OSError as error:
        raise Unusable(f"Cannot write {file}: {error.strerror}.") from None
    return int(line["rows"])


def restore_backup(database: Database, file: Path) -> int:
    """Returns the number of rows. It is one transaction, so a failure leaves nothing behind."""
    damaged = Unusable(f"{file} is damaged, or is no mobdesk backup. Nothing was restored.")
    try:
        # Read through once first, since gzip finds some damage only at the end.
        revision, rows = _verify(file)
    except (*_DAMAGE, RecursionError):
        raise damaged from None
    except OSError as error:
        raise Unusable(f"Cannot read {file}: {error.strerror}.") from None
    if revision not in migrations.revisions():
        raise Unusable(f"{file} was made by a later release of mobdesk. Upgrade mobdesk first.")
    with database.reshaping() as connection:
        if sa.inspect(connection).get_table_names():
            raise Unusable(
                f"{database.name} is not empty, and a restore never overwrites. "
                "Set MOBDESK_DATABASE_URL to a new file or an empty database."
            )
        migrations.upgrade(connection, revision)
        tables = _tables(connection)
        try:
            with _keys_checked_last(connection, tables):
                _fill(connection, tables, file)
        except (*_DAMAGE, sa.exc.IntegrityError):
            raise damaged from None
        _continue_ids(connection, tables)
        migrations.upgrade(connection)
    return rows


def _lines_of(database: Database) -> Iterator[Any]:
    with database.engine.connect() as connection:
        # One snapshot for all tables, which keeps no writer waiting.
        if database.is_sqlite:
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield {"format": _FORMAT, "revision": migrations.current_revision(connection)}
        rows = 0
        for name, table in _tables(connection).items():
            yield {"table": name, "columns": table.columns.keys()}
            query = table.select().order_by(*table.primary_key)
            for row in connection.execute(query.execution_options(yield_per=_ROWS_AT_ONCE)):
                rows += 1
                yield list(row)
        yield {"rows": rows}


def _tables(connection: sa.Connection) -> dict[str, sa.Table]:
    found = sa.MetaData()
    found.reflect(connection)
    return {name: found.tables[name] for name in sorted(found.tables) if name != "alembic_version"}


@contextmanager
def _replacing(file: Path) -> Iterator[Path]:
    """Only its owner can read the file, since it holds entrapment reports."""
    handle, name = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.")
    try:
        with os.fdopen(handle, "wb") as held:
            yield Path(name)
            os.fsync(held)
        Path(name).replace(file)
    finally:
        Path(name).unlink(missing_ok=True)


def _read(file: Path) -> Iterator[Any]:
    with gzip.open(file, "rt", encoding="utf-8") as stream:
        while line := stream.readline(_LONGEST_LINE):
            yield json.loads(line)


def _is_backup(file: Path) -> bool:
    try:
        return file.is_file() and bool(next(_read(file))["format"] == _FORMAT)
    except _DAMAGE:
        return False


def _verify(file: Path) -> tuple[str, int]:
    lines = _read(file)
    heading = last = next(lines)
    if heading["format"] != _FORMAT:
        raise ValueError
    rows = 0
    for last in lines:
        rows += isinstance(last, list)
    if last != {"rows": rows}:
        raise ValueError
    return heading["revision"], rows


def _fill(connection: sa.Connection, tables: dict[str, sa.Table], file: Path) -> None:
    for are_rows, lines in groupby(_read(file), lambda line: isinstance(line, list)):
        if not are_rows:
            *_, heading = lines
            continue
        table = tables[heading["table"]]
        readers = {name: _reader(table.columns[name].type) for name in heading["columns"]}
        while rows := list(islice(lines, _ROWS_AT_ONCE)):
            connection.execute(table.insert(), [_values(readers, row) for row in rows])


def _values(readers: dict[str, Callable[[Any], Any]], row: list[Any]) -> dict[str, Any]:
    cells = zip(readers.items(), row, strict=True)
    return {name: None if cell is None else read(cell) for (name, read), cell in cells}


def _as_text(value: date | time | bytes) -> str:
    if isinstance(value, datetime):
        # SQLite keeps no offset, and every instant in it is UTC.
        value = value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return base64.b64encode(value).decode() if isinstance(value, bytes) else value.isoformat()


def _reader(kind: sa.types.TypeEngine[Any]) -> Callable[[Any], Any]:
    readers: dict[type, Callable[[Any], Any]] = {
        datetime: datetime.fromisoformat,
        date: date.fromisoformat,
        time: time.fromisoformat,
        bytes: base64.b64decode,
    }
    return readers.get(kind.python_type, lambda value: value)


@contextmanager
def _keys_checked_last(connection: sa.Connection, tables: dict[str, sa.Table]) -> Iterator[None]:
    """Rows may refer to later ones. On SQLite, `reshaping` already checks only at the end."""
    if connection.dialect.name == "sqlite":
        yield
        return
    keys = [key for table in tables.values() for key in table.foreign_key_constraints]
    for key in keys:
        connection.execute(sa.schema.DropConstraint(key))
    yield
    for key in keys:
        connection.execute(sa.schema.AddConstraint(key))


def _continue_ids(connection: sa.Connection, tables: dict[str, sa.Table]) -> None:
    """PostgreSQL counts ids in a sequence, which rows given their own ids do not move."""
    if connection.dialect.name == "sqlite":
        return
    for table in tables.values():
        if (column := table.autoincrement_column) is not None:
            quoted = connection.dialect.identifier_preparer.format_table(table)
            sequence = sa.func.pg_get_serial_sequence(quoted, column.name)
            connection.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))
