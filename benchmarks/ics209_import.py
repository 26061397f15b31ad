"""How reading and importing an export grow with its rows, and how long one batch holds the lock.

python -m benchmarks.ics209_import [ROWS ...]
"""

import sys
import tempfile
from datetime import UTC, datetime
from statistics import median
from time import perf_counter

from bot.settings import Settings
from bot.wiring import open_office
from forms.sheets import write_csv
from storage.drafts import save_upload
from storage.ics209 import Ics209Import
from workflows.ics209 import importing
from workflows.ics209.export import read_export

NOW = datetime(2026, 7, 1, 15, tzinfo=UTC)
COLUMNS = ["UniqueFireIdentifier", "IncidentName", "IncidentSize", "ICS209ReportDateTime"]


def measure(rows: int, folder: str) -> tuple[float, float, list[float]]:
    """The worst case: every row is a new fire that owes a daily report."""
    fires = [(f"MT-FNF-{n}", f"Ridge {n}", 500, "2026-07-01T01:00Z") for n in range(rows)]
    data = write_csv(COLUMNS, fires)
    office = open_office(Settings.only(database_url=f"sqlite:///{folder}/{rows}.db"), lambda: NOW)
    started = perf_counter()
    with office.reading() as act:
        export = read_export(data, NOW.year)
        records = importing.choose(act, export, "")
        importing.preview(act, export, records)
    upload_id = save_upload(office.database, importing.rows_of(records), NOW)
    previewing = perf_counter() - started
    with office.acting() as act:
        job = importing.begin(act, upload_id, "fires.csv", rows)
    batches = []
    while job.done < job.rows:
        started = perf_counter()
        with office.acting() as act:
            job = act.get(Ics209Import, job.id)
            importing.apply_batch(act, job)
        batches.append(perf_counter() - started)
    office.database.close()
    return previewing, sum(batches), batches


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for rows in map(int, sys.argv[1:] or (500, 5000)):
            previewing, applying, batches = measure(rows, folder)
            print(
                f"{rows:,} rows: preview {previewing / rows * 1000:.2f} ms a row, "
                f"apply {applying / rows * 1000:.1f} ms a row; "
                f"a batch takes {median(batches):.2f} s, at most {max(batches):.2f} s"
            )
