"""Opening the configured database, with whatever stands in the way told in one line."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from sqlalchemy.exc import DBAPIError

from forms.engine.errors import BadInput
from storage.engine.database import Database, Unusable
from storage.migrations import NewerDatabase


@contextmanager
def plain_errors(database: Database) -> Iterator[None]:
    try:
        yield
    except (Unusable, NewerDatabase) as error:
        raise BadInput(str(error)) from None
    except (DBAPIError, sqlite3.Error) as error:
        cause = str(getattr(error, "orig", error)).strip().partition("\n")[0].rstrip(".")
        look_at = "its folder can be written" if database.is_sqlite else "the server is running"
        raise BadInput(
            f"Cannot use the database {database.name}: {' '.join(cause.split())}. "
            f"Check MOBDESK_DATABASE_URL, and that {look_at}."
        ) from None


def database_at(url: str) -> Database:
    try:
        return Database(url)
    except Unusable as error:
        raise BadInput(str(error)) from None


@contextmanager
def using_database(url: str) -> Iterator[Database]:
    """As it stands: nothing is migrated."""
    with closing(database_at(url)) as database, plain_errors(database):
        yield database
