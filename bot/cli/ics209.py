"""`mobdesk check 209` and `mobdesk import 209`, on a WFIGS export or a feature layer."""

import json
import re
import sys
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from zoneinfo import ZoneInfo

import typer

from bot.cli.memory import made_to_stay
from bot.cli.options import Area, AsJson, PolicyFile
from forms.engine.wording import count, show_moment

if TYPE_CHECKING:
    from workflows.ics209.export import Export, ExportRow
    from workflows.ics209.policy import Ics209Policy
    from workflows.ics209.rules import Verdict

    Answer = tuple[ExportRow, Verdict]

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE|URL",
        help="A WFIGS export (CSV, xlsx or GeoJSON), or a layer's address (.../FeatureServer/0).",
    ),
]
Center = Annotated[
    str, typer.Option(metavar="ID", help="Only this dispatch center's fires: WACWC or WA-CWC.")
]
# A running server polls for SQLite's lock, so an import leaves it gaps to find.
_WORK_SECONDS, _GAP_SECONDS = 0.2, 0.05


def check_209(
    file: File,
    at: Annotated[
        str,
        typer.Option(
            metavar="TIME", help="Such as 2026-06-20T18:00Z. With no zone it is Mountain time."
        ),
    ] = "now",
    area: Area = "national",
    policy_file: PolicyFile = None,
    as_json: AsJson = False,
    center: Center = "",
) -> None:
    """Say which incidents in an export owe an ICS-209, when, and why."""
    with made_to_stay():
        from workflows.engine.policy import load
        from workflows.ics209.check import check_export
        from workflows.ics209.policy import Ics209Policy
        from workflows.incident.zones import MOUNTAIN

        policy = load(area, policy_file)[Ics209Policy]
        moment = _moment(at, MOUNTAIN)
        answers = check_export(_read(file, moment.year, center), moment, policy, center)
    answers = _warn_of_guessed_zones(answers, policy)
    if as_json:
        # An entry at a time, so that 200,000 of them are never all in memory.
        sys.stdout.write("[")
        for index, answer in enumerate(answers):
            entry = json.dumps(_entry(*answer, moment, policy))
            sys.stdout.write(f",\n{entry}" if index else f"\n{entry}")
        print("\n]")
    else:
        print(f"As of {show_moment(moment, MOUNTAIN, year=True)}, by the {area} rules\n")
        _print_table(list(answers))


def _warn_of_guessed_zones(
    answers: Iterator["Answer"], policy: "Ics209Policy"
) -> Iterator["Answer"]:
    for record, verdict in answers:
        if verdict.due and policy.deadline.local and not record.zone_certain:
            warning = f"has no sure coordinates, so its deadline assumes {record.zone}. Check that."
            print(f"{record.number} {warning}", file=sys.stderr)
        yield record, verdict


def import_209(
    file: File,
    only: Annotated[str, typer.Option(help="States or units, such as MT,ID-BOF.")] = "",
    yes: Annotated[bool, typer.Option("--yes", help="Apply it, and not just preview.")] = False,
    center: Center = "",
) -> None:
    """Add or update the incidents in an export, after a preview."""
    with made_to_stay():
        from bot.server.office import open_office
        from bot.server.settings import Settings
        from forms.engine.fields import printable
        from storage.engine.drafts import save_upload
        from storage.ics209 import Ics209Import
        from workflows.ics209 import importing
        from workflows.ics209.preview import preview

        started = datetime.now(UTC)
        export = _read(file, started.year, center)
        office = open_office(Settings.from_environment())
    with office.reading() as act:
        records = importing.choose(act, export, only, center)
        seen, needed = preview(act, export, records)
    if _is_address(file):
        seen.as_of = started.isoformat()
    for label, value in seen.totals():
        print(f"{label}: {value}")
    for heading, lines in (
        ("Due first", seen.soonest),
        ("Changes", seen.changes),
        ("Take care", seen.cautions),
    ):
        if lines:
            print(f"\n{heading}", *lines, sep="\n  ")
    if not yes:
        print("\nNothing has changed. Add --yes to import it.")
        return
    upload_id = save_upload(office.database, importing.rows_of(needed), office.clock())
    with office.acting() as act:
        name = "WFIGS" if _is_address(file) else printable(Path(file).name)
        job = importing.begin(act, upload_id, name, seen)
        job.center, job.only = printable(center) or None, printable(only) or None
    rested = time.monotonic()
    while job.done < job.rows:
        with office.acting() as act:
            job = act.get(Ics209Import, job.id)
            importing.apply_batch(act, job)
        if time.monotonic() - rested > _WORK_SECONDS:
            time.sleep(_GAP_SECONDS)
            rested = time.monotonic()
    print(f"\nImported: {job.added:,} added, {job.updated:,} updated.")


def _moment(text: str, zone: str) -> datetime:
    """As a person types it, or as a script does: a bare ISO day, or epoch time."""
    from forms.engine.times import read_moment
    from workflows.ics209.cells import read_instant

    if re.fullmatch(r"[0-9]{10}|[0-9]{13}", text):
        return read_instant(text)
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        print(f"--at has no time of day, so it is 0000 in {zone}.", file=sys.stderr)
        text += " 0000"
    text = re.sub(r"(?<=\dT\d\d)(?=$|[-+Z])", ":00", text)
    return read_moment(text, datetime.now(UTC), zone)


def _is_address(file: str) -> bool:
    return file.lower().startswith(("http://", "https://"))


def _fetch(url: str, year: int, center: str) -> "Export":
    from bot.feed.layer import EVERY_ROW, FeedError, Layer
    from bot.http_client import HttpClient
    from workflows.ics209.export import read_features
    from workflows.ics209.scope import codes_in

    layer, centers = Layer(HttpClient(), url, retries=2), codes_in(center)
    where = layer.among("center", centers) if centers and layer.field("center") else EVERY_ROW
    export = read_features(layer.features(where), year)
    if not export.records:
        there = f" with {', '.join(centers)} as its DispatchCenterID" if centers else ""
        raise FeedError(export.problems[0] if export.problems else f"The layer has no fire{there}.")
    return export


def _read(file: str, year: int, center: str) -> "Export":
    from forms.tables import read_file, sheets_in
    from workflows.ics209.export import read_sheets

    fetched = _fetch(file, year, center) if _is_address(file) else None
    # In two steps, so that the bytes are let go before the rows are made.
    export = fetched or read_sheets(sheets_in(read_file(Path(file))), year)
    for line in (*export.notes, *export.problems, *export.columns.lines()):
        print(" ".join(line.split()), file=sys.stderr)
    return export


def _entry(
    record: "ExportRow", verdict: "Verdict", at: datetime, policy: "Ics209Policy"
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
        "dormant": policy.is_dormant(record.active_at, at),
    }


def _print_table(answers: list["Answer"]) -> None:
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
