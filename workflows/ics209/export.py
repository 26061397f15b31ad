"""Reads an incident export from NIFC's Wildland Fire Interagency Geospatial Services (WFIGS)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from forms.engine.errors import BadInput
from forms.tables import ColumnReport, Header, file_reader, find_header, fold, geojson, sheets_in
from forms.tables.sheet import Sheet
from workflows.ics209.cells import Style, style_of
from workflows.ics209.columns import ASSUMED, COLUMNS, NEEDED, SITUATION_REPORT_COLUMNS
from workflows.ics209.export_row import UNDATED, ExportRow, RowReader, read_code

__all__ = ["UNDATED", "Export", "ExportRow", "latest", "read_code", "read_export", "read_features"]


@dataclass(frozen=True)
class Export:
    records: list[ExportRow]
    # A sentence for each row that was left out, by its line.
    problems: list[str]
    # Warnings about the file as a whole: missing rows, or a missing column that the answers need.
    notes: list[str]
    columns: ColumnReport = field(default_factory=ColumnReport)


@file_reader
def read_export(data: bytes, year: int) -> Export:
    """`year` serves for a number such as MT-FNF-000567 in a row with no dates."""
    return read_sheets(sheets_in(data), year)


def read_sheets(sheets: Sequence[Sheet], year: int) -> Export:
    export = _export(find_header(sheets, COLUMNS, ["number"]), year)
    if export.problems and not export.records:
        raise BadInput(f"No row of the export could be read. {export.problems[0]}")
    return export


def read_features(features: Sequence[object], year: int) -> Export:
    """The `features` of a feature service's reply, as `f=json` or `f=geojson` gives them."""
    if not features:
        return Export([], [], [])
    return _export(find_header([geojson.sheet_of(features)], COLUMNS, ["number"]), year)


def latest(records: Iterable[ExportRow], at: datetime) -> list[ExportRow]:
    """For each incident, the row with the latest 209 not after `at`.

    An incident whose every 209 is later keeps its earliest row, as one that has not yet reported.
    """
    fires = _best_of_each(records, lambda record: record.irwin_id or record.number, at)
    # IRWIN sometimes holds one fire twice, under one number.
    return [
        replace(record, filing=None) if _filed(record) > at else record
        for record in _best_of_each(fires, lambda record: record.number, at)
    ]


def _best_of_each(
    records: Iterable[ExportRow], key_of: Callable[[ExportRow], str], at: datetime
) -> Iterable[ExportRow]:
    chosen: dict[str, ExportRow] = {}
    for record in records:
        held = chosen.get(key := key_of(record))
        if held is None or _rank(record, at) >= _rank(held, at):
            chosen[key] = record
    return chosen.values()


def _filed(record: ExportRow) -> datetime:
    return (record.filing and record.filing.filed_at) or UNDATED


def _rank(record: ExportRow, at: datetime) -> tuple[bool, bool, timedelta, datetime]:
    sound = record.valid and not record.quarantined
    return sound, _filed(record) <= at, -abs(at - _filed(record)), record.as_of


def _export(header: Header, year: int) -> Export:
    if "filed_at" not in header.places and SITUATION_REPORT_COLUMNS & {
        fold(name) for name in header.line.cells
    }:
        raise BadInput(
            "This is the situation report (IMSR) layer, which does not say when 209s were filed. "
            "Export the WFIGS Incident Locations layer instead."
        )
    reader = RowReader(year, Style())
    records, problems = _read_rows(header, reader)
    # Any other style shows itself in one of these ways, so most files are read only once.
    if (problems or reader.saw_comma) and (style := style_of(header.rows([]))) != Style():
        records.clear()
        records, problems = _read_rows(header, RowReader(year, style))
    notes = [*header.sheet.warnings, *header.gaps(NEEDED)]
    return Export(records, problems, notes, header.report(ASSUMED))


def _read_rows(header: Header, reader: RowReader) -> tuple[list[ExportRow], list[str]]:
    records: list[ExportRow] = []
    problems: list[str] = []
    for row in header.rows(problems):
        try:
            records.append(reader.read(row))
        except BadInput as error:
            problems.append(f"{header.sheet.unit} {row.line}: {error}")
    return records, problems
