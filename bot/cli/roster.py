"""`mobdesk check roster`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.options import Area, AsJson, PolicyFile

if TYPE_CHECKING:
    from workflows.roster.rules import Check


def check_roster(
    file: Annotated[Path, typer.Argument(help="CSV or xlsx with Name and Position columns.")],
    team: Annotated[
        str, typer.Option(help="cimt, type3, all-hazard, nimo, or another kind in the policy.")
    ] = "cimt",
    area: Area = "national",
    policy_file: PolicyFile = None,
    as_json: AsJson = False,
) -> None:
    """Whether a roster can mobilize. Exits 1 if it cannot."""
    from dataclasses import replace

    from forms.tables import read_file
    from workflows.engine import policy
    from workflows.roster import rules, sheet
    from workflows.roster.policy import RosterPolicy

    reading = sheet.read_roster(read_file(file))
    print(*reading.columns, sep="\n", file=sys.stderr)
    found = rules.check(reading.entries, team, policy.load(area, policy_file)[RosterPolicy])
    warnings = (found.oversize, *reading.warnings, *found.warnings)
    found = replace(found, warnings=tuple(filter(None, warnings)))
    print(json.dumps(_as_json(found, team), indent=2) if as_json else _as_text(found))
    raise typer.Exit(0 if found.ready else 1)


def _as_json(found: "Check", team: str) -> dict[str, object]:
    return {
        "team": team,
        "size": found.size,
        "qualified": found.qualified,
        "trainees": found.trainees,
        "unnamed": found.unnamed,
        "minimum": found.team.minimum,
        "maximum": found.team.maximum,
        "ready": found.ready,
        "needs_approval": found.needs_approval,
        "errors": found.errors,
        "warnings": found.warnings,
        "notes": found.notes,
        "sections": found.sections,
        "not_counted": [
            {"name": entry.name, "position": entry.position, "reason": why}
            for entry, why in found.not_counted
        ],
        "source": found.team.source,
    }


def _as_text(found: "Check") -> str:
    lists = {
        "By section": [f"{name:<15}{size:>3}" for name, size in found.sections.items()],
        "Not counted": [f"{entry}: {why}" for entry, why in found.not_counted],
        "Warnings": list(found.warnings),
        "Notes": list(found.notes),
    }
    parts = [
        f"{found.verdict}\n{found.team.title}: {found.tally}",
        *("\n  ".join([title, *lines]) for title, lines in lists.items() if lines),
        f"Source: {found.team.source}",
    ]
    return "\n\n".join(parts)
