"""Connections and transactions, alike on SQLite and PostgreSQL.

Acts take turns: each holds one database-wide write lock for its few milliseconds. So no workflow
has a race of its own to think about, and the rate this allows is far above what Slack delivers.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session

from storage import migrations

_ACT_LOCK = sa.text("SELECT pg_advisory_xact_lock(7209)")


class _Turn:
    """A lock that its holder cannot take straight back while another thread waits.

    With a plain lock, a run of jobs can keep a tap waiting past Slack's three seconds.
    """

    def __init__(self) -> None:
        self._next, self._held = threading.Lock(), threading.Lock()

    def __enter__(self) -> None:
        with self._next:
            self._held.acquire()

    def __exit__(self, *_: object) -> None:
        self._held.release()


class Database:
    def __init__(self, url: str) -> None:
        address = sa.make_url(url)
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self.engine = _sqlite(address) if self.is_sqlite else _postgresql(address)
        # Threads queue here, because SQLite's own waiting sleeps and polls.
        self._turn = _Turn()

    def migrate(self) -> None:
        with self.writing() as session:
            migrations.upgrade(session.connection())

    @contextmanager
    def writing(self, *, in_turn: bool = True) -> Iterator[Session]:
        """Commit on leaving. With `in_turn` off, PostgreSQL relies on row locks alone."""
        queue = self._turn if in_turn or self.is_sqlite else nullcontext()
        with queue, Session(self.engine, expire_on_commit=False) as session:
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN IMMEDIATE")
            elif in_turn:
                session.connection().execute(_ACT_LOCK)
            yield session
            session.commit()

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """Waits for no writer and keeps no change."""
        with Session(self.engine, autoflush=False) as session:
            if self.is_sqlite:
                session.connection().exec_driver_sql("BEGIN")
            yield session

    def close(self) -> None:
        self.engine.dispose()


def _sqlite(address: sa.URL) -> sa.Engine:
    engine = sa.create_engine(
        address,
        hide_parameters=True,
        pool_size=8,
        max_overflow=-1,
        # With no isolation level the driver begins nothing by itself, and savepoints work.
        connect_args={"isolation_level": None, "timeout": 10},
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")
        # SQLite's own lower() knows ASCII only, and a search for "CAÑON" must find "Cañon".
        connection.create_function("lower", 1, _lower, deterministic=True)

    return engine


def _lower(text: str | None) -> str | None:
    return text.lower() if isinstance(text, str) else text


def _postgresql(address: sa.URL) -> sa.Engine:
    return sa.create_engine(
        address.set(drivername="postgresql+psycopg"),
        hide_parameters=True,
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=10,
        # A frozen replica must not keep the write lock from the others.
        connect_args={
            "connect_timeout": 5,
            "options": "-c idle_in_transaction_session_timeout=60s",
        },
    )
