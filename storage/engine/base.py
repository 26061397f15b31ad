"""What the tables share: an id, two column types and paging."""

import enum
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

import sqlalchemy as sa
from sqlalchemy.orm.util import identity_key
from sqlmodel import Field, Session, SQLModel, col, select
from sqlmodel.sql.expression import SelectOfScalar

T = TypeVar("T")
R = TypeVar("R", bound="Record")
PAGE_SIZE = 10


class Record(SQLModel):
    # A table validates nothing, so building pydantic's schema at import would only slow the start.
    model_config = SQLModel.model_config | {"defer_build": True}

    # The database gives the id at the first flush, so no code ever sees the None.
    id: int = Field(default=None, primary_key=True)

    if not TYPE_CHECKING:
        # Straight to the column. SQLModel's own sets each value twice, and checks none in a table.
        __setattr__ = object.__setattr__

    @property
    def subject(self) -> str:
        """What the audit log, deadlines and cards call this record: `entrapment:7`."""
        return subject_of(type(self), self.id)


def subject_of(table: type[Record], record_id: int) -> str:
    return f"{table.__tablename__}:{record_id}"


def by_id(session: Session, table: type[T], row_id: int | str) -> T | None:
    """As `session.get`, which builds its query anew each time and so takes twice as long."""
    if identity_key(table, row_id) in session.identity_map:
        return session.get(table, row_id)
    found: T | None = session.exec(_by_id(cast(Any, table)), params={"id": row_id}).first()
    return found


def with_ids(session: Session, table: type[R], ids: Iterable[int]) -> list[R]:
    return list(session.exec(_with_ids(table), params={"ids": list(ids)}))


@cache
def _by_id(table: Any) -> SelectOfScalar[Any]:
    return select(table).where(table.id == sa.bindparam("id"))


@cache
def _with_ids(table: type[Record]) -> SelectOfScalar[Any]:
    return select(table).where(col(table.id).in_(sa.bindparam("ids")))


def json_field(empty: Callable[[], Any]) -> Any:
    """A JSON column. Changes in place go unnoticed: assign a new value."""
    # Pydantic copies a default for each row. A factory it would inspect for each, which is slow.
    return Field(default=empty(), sa_type=sa.JSON)


def enum_field(kind: type[enum.Enum], **options: Any) -> Any:
    """An enum kept as its value in plain text, so that a new member needs no migration."""
    text: Any = sa.Enum(
        kind, native_enum=False, length=40, values_callable=lambda k: [m.value for m in k]
    )
    return Field(sa_type=text, **options)


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    number: int
    more: bool


def page_of(
    session: Session, query: SelectOfScalar[T], number: int = 0, size: int = PAGE_SIZE
) -> Page[T]:
    """One page of an ordered query. It reads one row ahead, since counting costs a full scan."""
    rows = list(session.exec(query.offset(number * size).limit(size + 1)))
    return Page(rows[:size], number, len(rows) > size)


def matching(query: SelectOfScalar[T], search: str, *columns: Any) -> SelectOfScalar[T]:
    """The rows with `search` anywhere in one of these columns, in any case."""
    text = search.strip().lower()
    found = (sa.func.lower(column).contains(text, autoescape=True) for column in columns)
    return query.where(sa.or_(*found)) if text else query


def count_up_to(session: Session, query: SelectOfScalar[Any], most: int) -> int:
    """Stops at `most`, so that it costs the same however many there are."""
    ones = query.with_only_columns(sa.literal(1), maintain_column_froms=True).order_by(None)
    return session.scalar(sa.select(sa.func.count()).select_from(ones.limit(most).subquery())) or 0
