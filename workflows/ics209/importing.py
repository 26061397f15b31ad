"""Importing an export: a preview that changes nothing, then batches that each commit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter

from forms.engine.errors import BadInput
from forms.engine.wording import count, listed, listed_briefly, show_moment
from forms.tables import fold
from storage.engine.drafts import ROWS_IN_A_PART, upload_part
from storage.engine.incident import Incident
from storage.ics209 import Ics209Filing, Ics209Import, Ics209Track, Watch, by_number, unnumbered
from workflows.engine import access, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.ics209.actions import describe
from workflows.ics209.changes import rejudge, take_record
from workflows.ics209.export import Export, ExportRow, latest
from workflows.ics209.planning import BATCH, replan, replan_complexes
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import FilingStatus
from workflows.incident.changes import note_changes

_RECORDS = TypeAdapter(list[ExportRow])
_MOST_SHOWN, _MOST_NAMED = 10, 4
_GONE = "That file is no longer stored. Upload it again."


@dataclass
class Preview:
    """What an import would do. It is kept in a draft, so it holds only JSON."""

    added: int = 0
    updated: int = 0
    unchanged: int = 0
    owing: int = 0
    overdue: int = 0
    undetermined: int = 0
    dormant: int = 0
    bad_rows: int = 0
    soonest: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return self.added + self.updated + self.unchanged

    def totals(self) -> list[tuple[str, str]]:
        overdue = f", {self.overdue:,} of them overdue" if self.overdue else ""
        optional = {
            "Need their fuel": self.undetermined,
            "Long inactive, so no reminders": self.dormant,
            "Rows left out": self.bad_rows,
        }
        return [
            ("Incidents", f"{self.added:,} new, {self.updated:,} changed, {self.unchanged:,} same"),
            ("Will owe a 209", f"{self.owing:,}{overdue}"),
            *((label, f"{number:,}") for label, number in optional.items() if number),
        ]


def choose(act: Act, export: Export, only: str) -> list[ExportRow]:
    """One row for each incident. `only` lists states or units, such as `MT, ID-BOF`."""
    starts = tuple(fold(each).upper() for each in re.split(r"[,;\s]+", only) if fold(each))
    records = latest(export.records, act.now)
    chosen = [record for record in records if not starts or record.number[5:].startswith(starts)]
    if not chosen:
        where = f" whose number starts with {listed(starts, 'or')}" if records else ""
        raise BadInput(f"The file has no incidents{where}.")
    return chosen


def rows_of(records: list[ExportRow]) -> list[Any]:
    return list(_RECORDS.dump_python(records, mode="json", exclude_defaults=True))


def preview(act: Act, export: Export, records: Sequence[ExportRow]) -> Preview:
    seen = Preview(bad_rows=len(export.problems), problems=export.problems[:_MOST_SHOWN])
    dues, guessed, closed, orphans, complexes = [], [], [], {}, set()
    for record, held in _with_statuses(act, records):
        trial = held.copy() if held else _blank(act, record)
        changed, filing = take_record(trial, record)
        verdict, name = rejudge(trial, by_filing=bool(filing)), trial.incident.name
        if held is None:
            seen.added += 1
        elif changed or filing:
            seen.updated += 1
            seen.changes.append(f"{name}: {describe(changed + ['new 209'] * bool(filing))}")
        else:
            seen.unchanged += 1
        if trial.incident.closed_at and verdict.due and (changed or filing):
            closed.append(name)
        if not trial.watched:
            seen.dormant += trial.track.watch == Watch.DORMANT
            continue
        seen.undetermined += verdict.report == "undetermined"
        seen.overdue += verdict.overdue
        if verdict.due:
            dues.append((verdict.due.at, name, verdict.report, trial.incident.zone))
            guessed += [name] * trial.zone_in_doubt
        if trial.facts.kind == "complex":
            complexes.add(trial.track.complex_key)
        elif verdict.report == "complex" and trial.track.complex_key not in orphans:
            orphans[trial.track.complex_key] = not trial.relatives() and trial.facts.complex_name
    seen.owing, seen.changes = len(dues), seen.changes[:_MOST_SHOWN]
    seen.soonest = [
        f"{name}: {report}, {'overdue since' if at < act.now else 'due'} {show_moment(at, zone)}"
        for at, name, report, zone in sorted(dues)[:_MOST_SHOWN]
    ]
    missing = [name for key, name in orphans.items() if name and key not in complexes]
    seen.cautions = [*export.notes, *_cautions(act, export, records, guessed, missing)]
    if closed:
        seen.cautions.append(
            f"Closed out here, but active in the file: {listed_briefly(closed, _MOST_NAMED)}."
        )
    return seen


def begin(act: Act, upload_id: int, file_name: str, rows: int) -> Ics209Import:
    """From the command line there is no actor: whoever can reach the database may import."""
    if act.actor_id:
        access.require_coordinator(act)
    if not upload_part(act.session, upload_id, 0):
        raise Refused(_GONE)
    job = act.add(
        Ics209Import(upload_id=upload_id, file_name=file_name, person_id=act.actor_id, rows=rows)
    )
    act.audit(job, f"Began importing {count(rows, 'incident')} from {file_name}")
    jobs.schedule(act, Ics209Route.APPLY, job.id)
    return job


def apply_batch(act: Act, job: Ics209Import) -> None:
    """The next few rows. The count commits with them, so a restart neither skips nor repeats."""
    if job.done >= job.rows:
        return
    part, first = divmod(job.done, ROWS_IN_A_PART)
    rows = upload_part(act.session, job.upload_id, part)[first : first + BATCH]
    if not rows:
        raise Refused(_GONE)
    importer = act.on_behalf_of(job.person_id or "")
    complexes = set()
    for record, held in list(_with_statuses(importer, _RECORDS.validate_python(rows))):
        complexes |= _apply(importer, job, record, held)
    replan_complexes(importer, *complexes)
    job.done += len(rows)
    if job.done < job.rows:
        jobs.schedule(act, Ics209Route.APPLY, job.id)
    else:
        messages.send(act, [job.person_id], Ics209Route.IMPORTED, job.id)


def _apply(
    act: Act, job: Ics209Import, record: ExportRow, held: FilingStatus | None
) -> set[str | None]:
    """Returns the complexes that the change may bear on."""
    status = held or _blank(act, record)
    track, before = status.track, (status.track.complex_key, status.track.watch)
    changed, filing = take_record(status, record)
    if held is None:
        track.incident_id = act.add(status.incident).id
    elif not (changed or filing or track.watch != before[1]):
        return set()
    if filing:
        stage, at = filing.stage, filing.filed_at
        act.add(Ics209Filing(incident_id=track.incident_id, stage=stage, filed_at=at, covers=None))
    replan(status, filed=f"Filed, as {job.file_name} shows" if filing else "")
    if held:
        note_changes(act, status.incident, changed)
    job.added += held is None
    job.updated += held is not None and bool(changed or filing)
    act.audit(status.incident, f"{'Updated' if held else 'Added'} from {job.file_name}")
    return {before[0], track.complex_key}


def _blank(act: Act, record: ExportRow) -> FilingStatus:
    incident = Incident(number=record.number, name=record.name, zone=record.zone)
    return FilingStatus(act, incident, Ics209Track(incident_id=0, zone_certain=record.zone_certain))


def _with_statuses(
    act: Act, records: Sequence[ExportRow]
) -> Iterator[tuple[ExportRow, FilingStatus | None]]:
    for start in range(0, len(records), 500):
        batch = records[start : start + 500]
        known = by_number(act.session, [record.number for record in batch])
        for record in batch:
            if record.number in known:
                incident, track = known[record.number]
                yield (
                    record,
                    FilingStatus(act, incident, track or Ics209Track(incident_id=incident.id)),
                )
            else:
                yield record, None


def _cautions(
    act: Act, export: Export, records: Sequence[ExportRow], guessed: list[str], missing: list[str]
) -> Iterator[str]:
    # Fires share names, so one is never merged into another by its name alone.
    names = {fold(incident.name) for incident in unnumbered(act.session)}
    if twins := [f"{r.name} ({r.number})" for r in records if fold(r.name) in names]:
        same = listed_briefly(twins, _MOST_NAMED)
        yield (
            f"An incident on record with no number has the same name as {same}. "
            "If they are one fire, give it that number before importing."
        )
    if missing:
        complexes = listed_briefly(missing, _MOST_NAMED)
        yield (
            f"Some fires report through {complexes}, which is not in the file or on record. "
            "Add it, or nobody is reminded of its 209."
        )
    if guessed:
        unplaced = listed_briefly(guessed, _MOST_NAMED)
        yield f"With no coordinates, the time zone of {unplaced} is a guess. Confirm it."
    filed = (record.filing.filed_at for record in export.records if record.filing)
    if ahead := sum(at is not None and at > act.now for at in filed):
        yield f"{count(ahead, 'filing')} dated later than now will not be recorded."
