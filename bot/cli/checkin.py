"""`mobdesk check checkin`."""

import json
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.options import Area, AsJson, PolicyFile


def check_checkin(
    file: Annotated[Path, typer.Argument(help="CSV or xlsx with Name and First Work Day columns.")],
    at: Annotated[
        str, typer.Option(metavar="DATE", help="The day to read it on; today if left out.")
    ] = "today",
    area: Area = "national",
    policy_file: PolicyFile = None,
    as_json: AsJson = False,
) -> None:
    """How a check-in sheet reads: who would load, and who is left out. It saves nothing."""
    from dataclasses import asdict

    from forms.engine.wording import count
    from forms.tables import read_file
    from workflows.assignment.checkin import read_checkin, read_day
    from workflows.assignment.policy import AssignmentPolicy
    from workflows.engine.policy import load

    today = read_day(at, datetime.now(UTC).astimezone().date())
    sheet = read_checkin(read_file(file), today, load(area, policy_file)[AssignmentPolicy])
    if as_json:
        resources = [
            {
                "name": each.name,
                "kind": each.kind,
                "request_number": each.request_number,
                "first_day": each.terms.first_day,
                "last_work_day": each.terms.day(each.terms.days),
                "released": each.released,
            }
            for each in sheet.resources
        ]
        answer = {
            "resources": resources,
            "left_out": [asdict(each) for each in sheet.left_out],
            "notes": sheet.notes,
            "columns": asdict(sheet.columns),
        }
        print(json.dumps(answer, indent=2, default=date.isoformat))
        return
    print(f"{count(len(sheet.resources), 'resource')} to load, {len(sheet.left_out):,} left out.")
    lists = {
        "To load": [each.summary() for each in sheet.resources],
        "Left out": sheet.problems,
        "Check": sheet.notes,
        "Columns": sheet.columns.lines(),
    }
    for heading, lines in lists.items():
        if lines:
            print(f"\n{heading}", *lines, sep="\n  ")
