"""Options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

Area = Annotated[str, typer.Option(envvar="MOBDESK_AREA", help="national or great-basin.")]
PolicyFile = Annotated[
    Path | None, typer.Option(envvar="MOBDESK_POLICY_FILE", help="A unit's own policy.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
