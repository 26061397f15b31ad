"""A column whose damaged value reads as a fallback, so that one bad row fails no query."""

from collections.abc import Callable
from typing import Any

import sqlalchemy as sa
from pydantic import TypeAdapter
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


def typed_field(kind: Any) -> Any:
    """A named tuple whose members all have defaults, which is how it reads if it is damaged."""
    return forgiving_field(Forgiving(sa.JSON(), kind(), *_codec(kind)), default=kind())


def list_field(kind: Any, **options: Any) -> Any:
    """A JSON list of typed items, or `()` if it is damaged. Assign a new list to change it."""
    read, write = _codec(kind)

    def read_all(items: Any) -> list[Any]:
        if not isinstance(items, list):
            raise TypeError
        return [read(item) for item in items]

    column = Forgiving(sa.JSON(), (), read_all, lambda items: [write(item) for item in items])
    return forgiving_field(column, default=[], **options)


def _codec(kind: Any) -> tuple[Callable[[Any], Any], Callable[[Any], Any]]:
    """Named tuples are stored as objects. Release 0.1.0 stored them as lists, which still read."""
    adapter = TypeAdapter(kind)

    def write(item: Any) -> Any:
        plain = adapter.dump_python(item, mode="json")
        return dict(zip(kind._fields, plain, strict=True)) if hasattr(kind, "_fields") else plain

    return adapter.validate_python, write
