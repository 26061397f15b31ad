"""Alembic's entry point. The caller owns the connection, its transaction and the write lock."""

from typing import Any, Literal

import sqlalchemy as sa
from alembic import context
from sqlmodel.sql.sqltypes import AutoString, UTCDateTime

from storage.engine.forgiving import Forgiving
from storage.tables import all_tables


def plain_type(kind: str, item: Any, _context: Any) -> str | Literal[False]:
    """A migration names only SQLAlchemy's own types, so that it outlives any change to ours."""
    if kind != "type":
        return False
    if isinstance(item, Forgiving):
        return plain_type(kind, item.kind, _context) or f"sa.{item.kind!r}"
    if isinstance(item, sa.Enum):
        return f"sa.String({item.length})"
    if isinstance(item, UTCDateTime):
        return "sa.DateTime(timezone=True)"
    return "sa.String()" if isinstance(item, AutoString) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=all_tables(),
    render_as_batch=True,
    render_item=plain_type,
    transactional_ddl=True,
)
context.run_migrations()
