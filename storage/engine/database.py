"""Connections and transactions, alike on SQLite and PostgreSQL.

Acts take turns: each holds one database-wide write lock for its few milliseconds. So no workflow
has a race of its own to think about, and the rate this allows is far above what Slack delivers.
"""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlmodel import Session

from storage import migrations

_ACT_LOCK = sa.text("SELECT pg_advisory_xact_lock(7209)")
_BUSY_QUEUE_LENGTH = 10


class _Turn:
    """A lock that its holder cannot take straight back while another thread waits.

    With a plain lock, a run of jobs can keep a tap waiting past Slack's three seconds.
    """

    def __init__(self) -> None:
        self._next, self._held = threading.Lock(), threading.Lock()
        self.waiting: set[int] = set()

    def __enter__(self) -> None:
        self.waiting.add(threading.get_ident())
        with self._next:
            self._held.acquire()
        self.waiting.remove(threading.get_ident())

    def __exit__(self, *_: object) -> None:
        self._held.release()


class Unusable(Exception):
    """The database or a backup cannot be used as asked. The message says what to do."""


class Database:
    def __init__(self, url: str) -> None:
        address = sa.make_url(url)
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self.file = Path(address.database or "").resolve() if self.is_sqlite else None
        # Fit to show: it holds no password.
        self.name = str(self.file or address.set(query={}).render_as_string(hide_password=True))
        self.engine = _sqlite(address) if self.is_sqlite else _postgresql(address)
        # Threads queue here, because SQLite's own waiting sleeps and polls.
        self._turn = _Turn()
        self._claim: sqlite3.Connection | None = None

    @property
    def is_crowded(self) -> bool:
        """Whether so many of this process's acts wait their turn that acks could run late."""
        return len(self._turn.waiting) >= _BUSY_QUEUE_LENGTH

    def claim(self) -> None:
        """Be the only server of a SQLite file until `close`, or until this process dies."""
        if self.file is None:
            return
        # SQLite's own lock, on a file beside the database, works on every system.
        claim = sqlite3.connect(f"{self.file}-server", timeout=1, check_same_thread=False)
        try:
            claim.executescript("PRAGMA journal_mode=OFF; BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            claim.close()
            raise Unusable(
                f"Another mobdesk is serving {self.file}. Stop it first: only PostgreSQL can be "
                "shared by several."
            ) from None
        self._claim = claim

    def revision(self) -> str | None:
        """None if mobdesk has never used this database. Asking creates nothing."""
        if self.file and not self.file.exists():
            return None
        with self.reading() as session:
            return migrations.current_revision(session.connection())

    def migrate(self) -> None:
        if self.revision() != migrations.revisions()[-1]:
            with self.reshaping() as connection:
                migrations.upgrade(connection)

    @contextmanager
    def reshaping(self) -> Iterator[sa.Connection]:
        """One transaction in which tables may be rebuilt. Replicas that start together queue."""
        with self._turn, self.engine.connect() as connection:
            # It is closed afterwards, so that no act inherits its settings.
            connection.detach()
            if self.is_sqlite:
                # SQLite alters a table by copying and dropping it, which its keys would forbid.
                connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.execute(_ACT_LOCK)
            yield connection
            if self.is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise Unusable("Some records refer to others that are missing. Nothing changed.")
            connection.commit()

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
        if self._claim:
            self._claim.close()


def _sqlite(address: sa.URL) -> sa.Engine:
    engine = sa.create_engine(
        address,
        hide_parameters=True,
        pool_size=8,
        max_overflow=-1,
        # A connection forgets the pages it has read whenever another one writes.
        pool_use_lifo=True,
        # With no isolation level the driver begins nothing by itself, and savepoints work.
        connect_args={"isolation_level": None, "timeout": 10},
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")
        # In kilobytes, for each connection. The system caches the file as well, once for them all.
        connection.execute("PRAGMA cache_size=-512")
        # SQLite's own lower() knows ASCII only, and a search for "CAÑON" must find "Cañon".
        connection.create_function("lower", 1, _lower, deterministic=True)

    @sa.event.listens_for(engine, "handle_error")
    def abandon(failure: sa.engine.ExceptionContext) -> None:
        # On a full disk SQLite may undo the whole transaction by itself. Code that caught the
        # error at a savepoint would go on without one, and commit half an act.
        code = getattr(failure.original_exception, "sqlite_errorname", "")
        if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
            failure.is_disconnect = True

    return engine


def _lower(text: str | None) -> str | None:
    return text.lower() if isinstance(text, str) else text


def _postgresql(address: sa.URL) -> sa.Engine:
    # A server that vanishes without a goodbye is noticed within half a minute.
    patience = {"connect_timeout": "5", "tcp_user_timeout": "20000", "keepalives_idle": "10"}
    # A frozen replica must not keep the write lock from the others.
    options = f"-c idle_in_transaction_session_timeout=60s {address.query.get('options', '')}"
    query = {**patience, "keepalives_interval": "5", **address.query, "options": options}
    try:
        return sa.create_engine(
            address.set(drivername="postgresql+psycopg", query=query),
            hide_parameters=True,
            pool_pre_ping=True,
            pool_size=10,
            max_overflow=10,
        )
    except ImportError:
        raise Unusable(
            "PostgreSQL needs the psycopg driver. Install mobdesk again with its postgres extra: "
            "pip install '.[postgres]'"
        ) from None
