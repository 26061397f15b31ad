"""Alembic's entry point. The caller owns the connection, its transaction and the write lock."""

from alembic import context

from storage.migrations import all_tables

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=all_tables(),
    render_as_batch=True,
    transactional_ddl=True,
)
context.run_migrations()
