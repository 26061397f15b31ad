"""The `mobdesk` command. Exit status: 0 fine, 1 the rules say no, 2 unusable input.

Each module here adds its commands to `app` or `check`, and imports what is heavy only when its
command runs.
"""

import importlib
import io
import pkgutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from forms.engine.errors import BadInput

app = typer.Typer(
    help="Deadlines, approvals and rosters for wildland fire mobilization, in Slack.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
check = typer.Typer(help="Hold a file against the rules.", no_args_is_help=True)
app.add_typer(check, name="check")


Area = Annotated[str, typer.Option(envvar="MOBDESK_AREA", help="national or great-basin.")]
PolicyFile = Annotated[
    Path | None, typer.Option(envvar="MOBDESK_POLICY_FILE", help="A unit's own policy.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows pipe cannot spell every name or picture, and that must not cost the answer.
        sys.stdout.reconfigure(errors="replace")
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    try:
        app(prog_name="mobdesk")
    except BadInput as error:
        print(f"mobdesk: {error}", file=sys.stderr)
        sys.exit(2)
