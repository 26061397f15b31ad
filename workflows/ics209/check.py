"""What each incident in an export owes at one moment, with nothing stored."""

from datetime import datetime

from workflows.ics209.export import Export, ExportRow, latest
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import Verdict, judge


def check_export(
    export: Export, at: datetime, policy: Ics209Policy
) -> list[tuple[ExportRow, Verdict]]:
    return [(record, _verdict(record, at, policy)) for record in latest(export.records, at)]


def _verdict(record: ExportRow, at: datetime, policy: Ics209Policy) -> Verdict:
    if record.discovered_at and record.discovered_at > at and record.filing is None:
        return Verdict("none", "It had not been discovered yet.", policy.sources.standard)
    return judge(record.facts, record.filing, record.zone, at, policy)
