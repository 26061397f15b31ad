"""`mobdesk serve`, `doctor`, `backup` and `restore`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.memory import made_to_stay, share_one_heap


def serve(
    http: Annotated[
        bool, typer.Option("--http", help="Take signed requests at /slack/events.")
    ] = False,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="Also for /healthz and /metrics. 3000 by default."),
    ] = None,
) -> None:
    """Run the bot on real Slack, in Socket Mode unless told otherwise."""
    share_one_heap()
    with made_to_stay():
        from bot.server import serving
        from bot.server.settings import Settings

    settings = Settings.from_environment()
    if port is not None:
        settings.port = port
    serving.serve(settings, http=http)


def doctor() -> None:
    """Check the tokens, scopes, channel, mail, policy and database. Exits 1 if one fails."""
    from bot.server.doctor import Verdict, examine
    from bot.server.settings import Settings

    failed = False
    for part, verdict, text in examine(Settings.from_environment()):
        print(f"{verdict:5} {part:10} {text}", flush=True)
        failed = failed or verdict == Verdict.FAIL
    raise typer.Exit(1 if failed else 0)


def backup(file: Annotated[Path, typer.Argument(help="Such as mobdesk.backup.gz.")]) -> None:
    """Write a whole, consistent copy of the database, even while the bot runs."""
    from bot.server.databases import using_database
    from bot.server.settings import Settings
    from storage.engine.backup import write_backup

    with using_database(Settings.from_environment().database_url) as database:
        print(f"Copied {write_backup(database, file):,} rows from {database.name} to {file}.")


def restore(file: Annotated[Path, typer.Argument(help="What `mobdesk backup` wrote.")]) -> None:
    """Fill an empty database, SQLite or PostgreSQL, from a backup of either."""
    from bot.server.databases import using_database
    from bot.server.settings import Settings
    from storage.engine.backup import restore_backup

    with using_database(Settings.from_environment().database_url) as database:
        print(f"Restored {restore_backup(database, file):,} rows to {database.name}.")
