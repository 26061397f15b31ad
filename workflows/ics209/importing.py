"""Importing an export in batches that each commit, and undoing an import."""

import re
from datetime import datetime
from typing import Any

from pydantic import TypeAdapter

from forms.engine.errors import BadInput
from forms.engine.wording import count, listed
from forms.tables import fold
from storage.engine.drafts import ROWS_IN_A_PART, upload_part
from storage.ics209 import (
    Ics209Import,
    Watch,
    changed_by,
    count_changed_by,
    filings_of,
    last_change_on,
    last_import,
)
from workflows.engine import access, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.ics209.applying import MOST_IN_AN_ACT, Source, apply_some
from workflows.ics209.changes import restore
from workflows.ics209.export import Export, ExportRow, latest
from workflows.ics209.identity import renumber
from workflows.ics209.planning import BATCH, replan, replan_complexes
from workflows.ics209.preview import Preview
from workflows.ics209.routes import Ics209Route
from workflows.ics209.scope import of_centers
from workflows.ics209.status import FilingStatus
from workflows.incident.changes import note_changes

_RECORDS = TypeAdapter(list[ExportRow])
_GONE = "That file is no longer stored. Upload it again."


def choose(act: Act, export: Export, only: str, center: str = "") -> list[ExportRow]:
    """One row for each incident. `only` lists states or units, such as `MT, ID-BOF`."""
    starts = tuple(fold(each).upper() for each in re.split(r"[,;\s]+", only) if fold(each))
    records = of_centers(latest(export.records, act.now), center)
    chosen = [record for record in records if not starts or record.number[5:].startswith(starts)]
    if not chosen:
        where = f" whose number starts with {listed(starts, 'or')}" if records else ""
        raise BadInput(f"The file has no incidents{where}.")
    return chosen


def rows_of(records: list[ExportRow]) -> list[Any]:
    return list(_RECORDS.dump_python(records, mode="json", exclude_defaults=True))


def begin(act: Act, upload_id: int, file_name: str, seen: Preview) -> Ics209Import:
    """From the command line there is no actor: whoever can reach the database may import."""
    if act.actor_id:
        access.require_coordinator(act)
    if seen.rows and not upload_part(act.session, upload_id, 0):
        raise Refused(_GONE)
    job = Ics209Import(
        upload_id=upload_id,
        file_name=file_name,
        person_id=act.actor_id,
        rows=seen.rows,
        skipped=seen.skipped,
        as_of=datetime.fromisoformat(seen.as_of) if seen.as_of else None,
    )
    act.audit(act.add(job), f"Began importing {count(job.rows, 'incident')} from {file_name}")
    if job.rows:
        jobs.schedule(act, Ics209Route.APPLY, job.id)
    return job


def apply_batch(act: Act, job: Ics209Import) -> None:
    """The next few rows. The count commits with them, so a restart neither skips nor repeats."""
    if job.done >= job.rows:
        return
    part, first = divmod(job.done, ROWS_IN_A_PART)
    rows = upload_part(act.session, job.upload_id, part)[first : first + MOST_IN_AN_ACT]
    if not rows:
        raise Refused(_GONE)
    importer = act.on_behalf_of(job.person_id or "")
    applied = apply_some(importer, _RECORDS.validate_python(rows), _source(job))
    job.done += applied.rows
    job.added += applied.added
    job.updated += applied.updated
    if job.done < job.rows:
        jobs.schedule(act, Ics209Route.APPLY, job.id)
    else:
        messages.send(act, [job.person_id], Ics209Route.IMPORTED, job.id, about=[job])


def can_undo(act: Act, job: Ics209Import) -> bool:
    """Only the latest, since each import builds on the one before."""
    latest = job.done >= job.rows and job.undone_at is None and job is last_import(act.session)
    # Release 0.1.0 kept no note of what an import changed, so there is nothing to put back.
    return latest and count_changed_by(act.session, job.id) > 0


def undo(act: Act, job: Ics209Import) -> None:
    access.require_coordinator(act)
    if not can_undo(act, job):
        raise Refused("Only the latest import can be undone, once. Import a corrected file.")
    job.undone_at = act.now
    jobs.schedule(act, Ics209Route.REVERT, job.id, act.actor_id)


def revert_batch(act: Act, import_id: int, person_id: str, after_id: int = 0) -> None:
    """An incident that anyone or anything has touched since the import is left as it is."""
    act, job = act.on_behalf_of(person_id), act.get(Ics209Import, import_id)
    tracks = changed_by(act.session, job.id, after_id, BATCH)
    for track in tracks:
        if last_change_on(act.session, track) == _source(job).history_line(not track.before):
            _revert(FilingStatus.of_track(act, track), job)
    if len(tracks) == BATCH:
        jobs.schedule(act, Ics209Route.REVERT, job.id, person_id, tracks[-1].id)
    else:
        act.audit(job, f"Undid the import of {job.file_name}")
        messages.send(act, [person_id], Ics209Route.IMPORTED, job.id)


def _revert(status: FilingStatus, job: Ics209Import) -> None:
    act, incident, track = status.act, status.incident, status.track
    old_complex = track.complex_key
    if track.before:
        for filing in act.session.exec(filings_of(incident.id)).all():
            if filing.import_id == job.id:
                filing.withdrawn_at = act.now
        own = track.before["incident"]
        restore(track, track.before)
        if own["number"] and own["number"] != incident.number:
            renumber(act, incident, own["number"])
        changed = [key for key in ("name", "zone") if own[key] != getattr(incident, key)]
        incident.name, incident.zone = own["name"], own["zone"]
        note_changes(act, incident, changed)
    else:
        # Closed, not deleted: its history stays, and posted buttons must not reach another fire.
        incident.closed_at, track.watch, track.row_digest = act.now, Watch.UNDONE, None
    track.import_id = track.before = None
    replan(status, withdrawn=True)
    replan_complexes(act, old_complex, track.complex_key)
    act.audit(incident, f"Undid the import of {job.file_name}")


def _source(job: Ics209Import) -> Source:
    return Source(job.file_name, job.as_of, job.id)
