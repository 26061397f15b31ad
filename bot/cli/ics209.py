"""`mobdesk check 209`: what each incident in a WFIGS export owes."""

import io
import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from bot.cli import check
from forms.wording import count, show_moment

if TYPE_CHECKING:
    from workflows.ics209.export import Export, Record
    from workflows.ics209.policy import Ics209Policy
    from workflows.ics209.rules import Verdict

    Answers = list[tuple[Record, Verdict]]

File = Annotated[Path, typer.Argument(help="A WFIGS export: CSV, xlsx or GeoJSON.")]


@check.command("209")
def check_209(
    file: File,
    at: Annotated[
        str,
        typer.Option(
            metavar="TIME", help="Such as 2026-06-20T18:00Z. With no zone it is Mountain time."
        ),
    ] = "now",
    area: Annotated[
        str, typer.Option(envvar="MOBDESK_AREA", help="national or great-basin.")
    ] = "national",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Say which incidents in an export owe an ICS-209, when, and why."""
    from forms.times import read_moment
    from workflows.ics209.check import check_export
    from workflows.ics209.policy import Ics209Policy
    from workflows.incident.zones import MOUNTAIN
    from workflows.policy import load

    policy = load(area)[Ics209Policy]
    moment = read_moment(at, datetime.now(UTC), MOUNTAIN)
    answers = check_export(read_and_report(file, moment.year), moment, policy)
    for record, verdict in answers:
        if verdict.due and policy.deadline.local and not record.zone_certain:
            warning = f"has no coordinates, so its deadline assumes {record.zone}. Check that."
            print(f"{record.number} {warning}", file=sys.stderr)
    if as_json:
        # An entry a line, so that 200,000 of them are never all in memory as one string.
        print("[", end="")
        for index, answer in enumerate(answers):
            print(
                "," if index else "", json.dumps(_entry(*answer, moment, policy)), sep="\n", end=""
            )
        print("\n]")
    else:
        print(f"As of {show_moment(moment, MOUNTAIN, year=True)}, by the {area} rules\n")
        _print_table(answers)


def read_and_report(file: Path, year: int) -> "Export":
    from forms.tables import read_file
    from workflows.ics209.export import read_export

    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows pipe cannot spell every incident's name.
        sys.stdout.reconfigure(errors="replace")
    export = read_export(read_file(file), year)
    for line in (*export.notes, *export.problems):
        print(" ".join(line.split()), file=sys.stderr)
    return export


def _entry(
    record: "Record", verdict: "Verdict", at: datetime, policy: "Ics209Policy"
) -> dict[str, object]:
    due = verdict.due
    zone = ZoneInfo(policy.deadline.zone_for(record.zone))
    return {
        "id": record.number,
        "name": record.name,
        "report": verdict.report,
        "due": due.at.astimezone(zone).isoformat() if due else None,
        "overdue": verdict.overdue,
        "reason": verdict.reason,
        "source": verdict.source,
        "stage": verdict.stage,
        "covers": due.covers.isoformat() if due else None,
        "missed_days": verdict.missed_days,
        "zone": record.zone,
        "dormant": record.dormant(at, policy),
    }


def _print_table(answers: "Answers") -> None:

    sources: dict[str, int] = {}
    rows = [("Incident", "Name", "Report", "Due, local time", "Why")]
    for record, verdict in sorted(answers, key=lambda answer: _urgency(answer[1])):
        due = show_moment(verdict.due.at, record.zone, year=True) if verdict.due else "-"
        marks = (sources.setdefault(each, len(sources) + 1) for each in verdict.source.split("; "))
        why = f"{verdict.reason} [{','.join(map(str, marks))}]"
        late = " OVERDUE" if verdict.overdue else ""
        rows.append((record.number, record.name, verdict.report, due + late, why))
    widths = [max(len(row[column]) for row in rows) for column in range(4)]
    for *cells, why in rows:
        print(*map(str.ljust, cells, widths), " ".join(why.split()), sep="  ")
    print()
    for source, mark in sources.items():
        print(f"[{mark}] {source}")
    verdicts = [verdict for _, verdict in answers]
    print(
        f"\n{count(len(verdicts), 'incident')}: {sum(bool(v.due) for v in verdicts):,} owing, "
        f"{sum(v.overdue for v in verdicts):,} overdue, "
        f"{sum(v.report == 'undetermined' for v in verdicts):,} undetermined."
    )


def _urgency(verdict: "Verdict") -> tuple[int, float]:
    if verdict.due:
        return 0, verdict.due.at.timestamp()
    return (1 if verdict.report == "undetermined" else 2), 0
