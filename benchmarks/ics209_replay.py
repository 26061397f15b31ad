"""Replays real ICS-209s through the rules: would we have asked for each, and did the next come
by our deadline?

    python -m benchmarks.ics209_replay [FOLDER]

FOLDER holds wfigs_ics209_history_2023-2026.csv and wfigs_snapshot_times.csv.
"""

import sys
from bisect import bisect_right
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

from forms.engine.errors import BadInput
from forms.tables import read_file, read_table
from workflows.engine.policy import load
from workflows.ics209.export import ExportRow, read_export
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import OWING, judge

FOLDER, HISTORY = Path("../shared/data"), "wfigs_ics209_history_2023-2026.csv"
DAY = timedelta(days=1)
# Snapshots are daily. A longer gap could hide a report, so nothing is concluded across one.
LONGEST_GAP = timedelta(hours=30)


def filed(record: ExportRow) -> datetime:
    assert record.filing is not None
    assert record.filing.filed_at is not None
    return record.filing.filed_at


def read_history(folder: Path) -> tuple[list[list[ExportRow]], list[datetime]]:
    export = read_export(read_file(folder / HISTORY), 2026)
    print(f"{len(export.records):,} reports read, {len(export.problems)} rows left out")
    incidents = defaultdict(list)
    for record in sorted(export.records, key=filed):
        incidents[record.number].append(record)
    data = read_file(folder / "wfigs_snapshot_times.csv")
    rows = read_table(data, {"at": ["snapshot_time"]}, ["at"]).rows
    return list(incidents.values()), sorted(datetime.fromisoformat(row.cells["at"]) for row in rows)


def asked_for(
    incidents: list[list[ExportRow]], policy: Ics209Policy, on_record: bool
) -> Counter[str]:
    """Each real report against its own facts, with or without the report before it."""
    tally: Counter[str] = Counter()
    for reports in incidents:
        for before, report in zip([None, *reports], reports, strict=False):
            last = before.filing if before and on_record else None
            verdict = judge(report.facts, last, report.zone, filed(report), policy)
            if verdict.report in OWING:
                tally["asked for"] += 1
            elif verdict.report == "none":
                tally["after a final" if last else "did not qualify"] += 1
            else:
                tally[verdict.report] += 1
    return tally


def watched(start: datetime, end: datetime, snapshots: list[datetime]) -> bool:
    first, last = bisect_right(snapshots, start), bisect_right(snapshots, end)
    times = [start, *snapshots[first : last + 1]]
    return last < len(snapshots) and all(b - a <= LONGEST_GAP for a, b in pairwise(times))


def timeliness(
    incidents: list[list[ExportRow]], snapshots: list[datetime], policy: Ics209Policy
) -> dict[str, Counter[str]]:
    """Each report's deadline for the next one, against when the next one was first seen filed."""
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for reports in incidents:
        for report, following in zip(reports, [*reports[1:], None], strict=True):
            verdict = judge(report.facts, report.filing, report.zone, filed(report), policy)
            if verdict.due is None:
                continue
            if following is None:
                tallies["left out"]["no later report seen"] += 1
            elif not watched(filed(report), verdict.due.at, snapshots):
                tallies["left out"]["a gap in the snapshots"] += 1
            else:
                late = filed(following) - verdict.due.at
                outcome = "on time" if late <= timedelta() else "under a day late"
                outcome = "later" if late > DAY else outcome
                for group in ("all", group_of(report, verdict.report)):
                    tallies[group][outcome] += 1
    return tallies


def group_of(report: ExportRow, cadence: str) -> str:
    if cadence != "daily":
        return cadence
    nearly = (report.facts.contained_percent or 0) >= 90
    return "daily, 90% contained or more" if nearly else "daily, under 90% contained"


def show(title: str, tally: Counter[str]) -> None:
    shares = (f"{name} {n:,} ({n / tally.total():.1%})" for name, n in tally.most_common())
    print(f"{title}, of {tally.total():,}: {', '.join(shares)}")


def main(folder: Path) -> None:
    policy = load()[Ics209Policy]
    incidents, snapshots = read_history(folder)
    show("By its own facts alone", asked_for(incidents, policy, on_record=False))
    show("With the report before it on record", asked_for(incidents, policy, on_record=True))
    show("First report seen", asked_for([each[:1] for each in incidents], policy, on_record=False))
    for group, tally in sorted(timeliness(incidents, snapshots, policy).items()):
        show(f"Next report, {group}", tally)


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER)
    except BadInput as error:
        sys.exit(str(error))
