"""What each incident in an export owes at one moment, with nothing stored."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from workflows.ics209.cadence import OURS
from workflows.ics209.due import day_of_period
from workflows.ics209.export import Export, ExportRow, latest
from workflows.ics209.facts import Filing
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import Verdict, judge
from workflows.ics209.scope import of_centers


def check_export(
    export: Export, at: datetime, policy: Ics209Policy, center: str = ""
) -> Iterator[tuple[ExportRow, Verdict]]:
    records = of_centers(latest(export.records, at), center)
    return ((record, judge_row(record, at, policy)) for record in records)


def judge_row(record: ExportRow, at: datetime, policy: Ics209Policy) -> Verdict:
    if record.quarantined or not record.valid:
        return Verdict("none", "IRWIN marks this record invalid or quarantined.", OURS)
    if record.discovered_at and record.discovered_at > at and record.filing is None:
        return Verdict("none", "It had not been discovered yet.", OURS)
    since = None if record.filing else qualified_by(record, at)
    return judge(record.facts, filing_in(record, policy), record.zone, at, policy, since)


def qualified_by(record: ExportRow, now: datetime) -> datetime:
    """The earliest time at which the row's facts are known to have held."""
    return min(filter(None, (record.modified_at, record.facts.ended_at, now)))


def filing_in(record: ExportRow, policy: Ics209Policy) -> Filing | None:
    """The row's 209, with the day that it covers if the row gives its period."""
    filing, start, end = record.filing, record.period_from, record.period_to
    if not (filing and filing.filed_at and end):
        return filing
    covers = day_of_period(start, end, filing.filed_at, record.zone, policy.deadline)
    return replace(filing, covers=covers)
