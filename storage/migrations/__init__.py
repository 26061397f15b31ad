"""Alembic migrations, applied at start. Each file in `versions` begins with its revision."""

from pathlib import Path
from typing import TYPE_CHECKING

import sqlalchemy as sa

if TYPE_CHECKING:
    from alembic.config import Config

_FOLDER = Path(__file__).parent


class NewerDatabase(Exception):
    """The database was last opened by a later release than this one."""


def revisions() -> list[str]:
    return sorted(file.name[:4] for file in (_FOLDER / "versions").glob("[0-9]*.py"))


def current_revision(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    found: str | None = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    return found


def upgrade(connection: sa.Connection, to: str = "head") -> None:
    current, known = current_revision(connection), revisions()
    # Alembic is slow to import, and nearly every start finds nothing to do.
    if current == known[-1]:
        return
    if current and current not in known:
        raise NewerDatabase(
            f"The database is at revision {current}, and this mobdesk knows up to {known[-1]}. "
            "Upgrade mobdesk."
        )
    from alembic import command

    command.upgrade(alembic_config(connection), to)


def alembic_config(connection: sa.Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config
