"""The two imports, each as its form runs it: read, preview, store, and then apply in jobs."""

from datetime import timedelta

from sqlmodel import func, select

from benchmarks.harness.sample import COORDINATORS
from benchmarks.harness.season import Season
from bot.server.service import Service
from forms.documents.sheets import write_csv
from storage.assignment import Assignment
from storage.engine.base import Record
from storage.engine.drafts import save_upload
from storage.engine.incident import Incident
from workflows.assignment import loading
from workflows.assignment.routes import AssignmentRoute
from workflows.engine import jobs
from workflows.ics209 import importing
from workflows.ics209.export import read_export
from workflows.ics209.preview import preview

_EXPORT = ["UniqueFireIdentifier", "IncidentName", "IncidentSize", "ICS209ReportDateTime"]
_CHECK_IN = ["Name", "First Work Day", "Length", "Position", "Agency"]


def import_fires(service: Service, season: Season, numbers: range) -> None:
    """The worst case: every row is a new fire that owes a daily report."""
    office, before = service.office, _newest(service, Incident)
    now = office.clock()
    filed = (now - timedelta(minutes=5)).isoformat()
    data = write_csv(_EXPORT, [(f"MT-FNF-{n + 1}", f"Gulch {n}", 500, filed) for n in numbers])
    with office.reading(COORDINATORS[0]) as act:
        export = read_export(data, now.year)
        records = importing.choose(act, export, "")
        seen, needed = preview(act, export, records)
    upload_id = save_upload(office.database, importing.rows_of(needed), now)
    with office.acting(COORDINATORS[0]) as act:
        importing.begin(act, upload_id, "fires.csv", seen)
    _finish(service, Incident, before + len(numbers))


def load_check_in(service: Service, season: Season, numbers: range) -> None:
    office, before = service.office, _newest(service, Assignment)
    with office.reading(COORDINATORS[0]) as act:
        today = act.today(season.zone).isoformat()
        data = write_csv(_CHECK_IN, [(f"Faller {n}", today, 14, "FAL2", "FS") for n in numbers])
        vetted = loading.vet(act, act.get(Incident, season.incident_id(1)), data)
    upload_id = save_upload(office.database, loading.dump(vetted.resources), office.clock())
    with office.acting() as act:
        jobs.schedule(
            act,
            AssignmentRoute.SAVE_ROWS,
            upload_id,
            season.incident_id(1),
            COORDINATORS[0],
            0,
            0,
            0,
        )
    _finish(service, Assignment, before + len(numbers))


def _finish(service: Service, table: type[Record], expected: int) -> None:
    service.ticker.tick()
    if _newest(service, table) != expected:
        raise RuntimeError(f"Not every {table.__name__} was imported.")


def _newest(service: Service, table: type[Record]) -> int:
    with service.office.reading() as act:
        return act.session.exec(select(func.max(table.id))).one()
