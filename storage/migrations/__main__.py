"""Draft the next migration from what has changed in the tables: `make migration NAME="..."`."""

import sys

import sqlalchemy as sa
from alembic import command

from storage.migrations import alembic_config, revisions

with sa.create_engine("sqlite://").begin() as connection:
    config = alembic_config(connection)
    command.upgrade(config, "head")
    command.revision(config, sys.argv[1], autogenerate=True, rev_id=f"{len(revisions()) + 1:04}")
