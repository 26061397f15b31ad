"""A column whose damaged value reads as a fallback, so that one bad row fails no query."""

from collections.abc import Callable
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field


def _unchanged(value: Any) -> Any:
    return value


class Forgiving(sa.TypeDecorator[Any]):
    """Stored as `kind`. `read` and `write` turn the stored value into a typed one and back."""

    impl: Any = sa.types.NullType
    cache_ok = True

    def __init__(
        self,
        kind: sa.types.TypeEngine[Any],
        fallback: Any,
        read: Callable[[Any], Any] = _unchanged,
        write: Callable[[Any], Any] = _unchanged,
    ) -> None:
        self.impl = self.kind = kind
        self.fallback, self.read, self.write = fallback, read, write

    def process_bind_param(self, value: Any, dialect: sa.Dialect) -> Any:
        return self.write(value)

    def result_processor(self, dialect: sa.Dialect, coltype: Any) -> Callable[[Any], Any]:
        decode = self.impl_instance.result_processor(dialect, coltype) or _unchanged

        def process(stored: Any) -> Any:
            try:
                return self.read(decode(stored))
            except (ValueError, TypeError, LookupError, AttributeError, OSError):
                return self.fallback

        return process


def forgiving_field(column: Forgiving, **options: Any) -> Any:
    kind: Any = column
    return Field(sa_type=kind, **options)


def list_field(read: Callable[[Any], Any], write: Callable[[Any], Any], **options: Any) -> Any:
    """A JSON list of typed items, or `()` if it is damaged. Assign a new list to change it."""

    def read_all(items: Any) -> list[Any]:
        if not isinstance(items, list):
            raise TypeError
        return [read(item) for item in items]

    column = Forgiving(sa.JSON(), (), read_all, lambda items: [write(item) for item in items])
    return forgiving_field(column, default=[], **options)
