"""The `mobdesk` command. Exit status: 0 fine, 1 the rules say no, 2 unusable input.

Each command imports what is heavy only when it runs.
"""

import io
import sys

import typer

from bot.cli import checkin, ics209, operate, plan, roster, sandbox
from forms.engine.errors import BadInput

app = typer.Typer(
    help="Deadlines, approvals and rosters for wildland fire mobilization, in Slack.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
check = typer.Typer(help="Hold a file against the rules.", no_args_is_help=True)
app.add_typer(check, name="check")
imports = typer.Typer(help="Bring a file into the database.", no_args_is_help=True)
app.add_typer(imports, name="import")

app.command()(sandbox.sandbox)
app.command()(operate.serve)
app.command()(operate.doctor)
app.command()(operate.backup)
app.command()(operate.restore)
app.command()(plan.plan)
check.command("209")(ics209.check_209)
imports.command("209")(ics209.import_209)
check.command("checkin")(checkin.check_checkin)
check.command("roster")(roster.check_roster)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows pipe cannot spell every name or picture, and that must not cost the answer.
        sys.stdout.reconfigure(errors="replace")
    try:
        app(prog_name="mobdesk")
    except BadInput as error:
        print(f"mobdesk: {error}", file=sys.stderr)
        sys.exit(2)
