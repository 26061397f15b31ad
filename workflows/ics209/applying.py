"""Putting WFIGS rows on record, from a file or from the feed."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from pydantic import TypeAdapter

from storage.engine.incident import Incident
from storage.ics209 import Ics209Filing, Ics209Track, Listing, Watch, skipped_agencies
from storage.wfigs import Known, add_in_bulk, typed_in
from workflows.engine.act import Act
from workflows.ics209.changes import first_track, is_current, snapshot, take_record
from workflows.ics209.check import judge_row, qualified_by
from workflows.ics209.export import ExportRow
from workflows.ics209.identity import Match, are_twins, match, offer_merge, renumber
from workflows.ics209.planning import BATCH, replan, replan_complexes
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.status import FilingStatus
from workflows.incident.changes import note_changes

_ROW = TypeAdapter(ExportRow)
# A new fire that owes nothing needs no query of its own, so an act can take many more.
MOST_IN_AN_ACT = 100


@dataclass(frozen=True)
class Source:
    name: str
    # When its rows are known to have been current.
    as_of: datetime | None
    # None for the feed.
    import_id: int | None = None

    @property
    def is_feed(self) -> bool:
        return self.import_id is None

    def marks(self, record: ExportRow) -> dict[str, Any]:
        """The columns that say where a new 209 record came from."""
        return {
            "irwin_id": record.irwin_id,
            "row_digest": digest(record),
            "confirmed_at": self.as_of,
            "listing": Listing.LISTED if self.is_feed else None,
            "import_id": self.import_id,
        }

    def history_line(self, added: bool) -> str:
        return f"{'Added' if added else 'Updated'} from {self.name}"


@dataclass
class Applied:
    rows: int = 0
    added: int = 0
    updated: int = 0


def digest(record: ExportRow) -> str:
    return hashlib.blake2b(_ROW.dump_json(record, exclude={"line"}), digest_size=8).hexdigest()


def is_reminded(known: Known) -> bool:
    return known.watch == Watch.ON and known.report not in ("none", "complex")


def is_ignored(found: Match) -> bool:
    """An invalid record of no fire that we have, or a fire that was merged into another."""
    if found.known:
        return found.known.watch == Watch.MERGED
    return found.record.quarantined or not found.record.valid


def is_quiet(act: Act, record: ExportRow) -> bool:
    """Whether a fire that is not yet on record would cause no reminder."""
    policy = act.policy[Ics209Policy]
    if policy.is_dormant(record.active_at, act.now):
        return True
    return record.facts.kind != "complex" and judge_row(record, act.now, policy).report == "none"


def blank(act: Act, record: ExportRow) -> FilingStatus:
    incident = Incident(name=record.name, zone=record.zone)
    return FilingStatus(act, incident, Ics209Track(incident_id=0, zone_certain=record.zone_certain))


def apply_some(act: Act, records: Sequence[ExportRow], source: Source) -> Applied:
    """As many of the first rows as one act has time for."""
    return _Batch(act, source).apply(records[:MOST_IN_AN_ACT])


class _Batch:
    def __init__(self, act: Act, source: Source) -> None:
        self._act, self._source, self._done = act, source, Applied()
        self._skipped = skipped_agencies(act.session)
        self._complexes: set[str | None] = set()

    @cached_property
    def _typed(self) -> list[Known]:
        """Finding them reads every open incident, and most batches never ask."""
        return typed_in(self._act.session)

    def apply(self, records: Sequence[ExportRow]) -> Applied:
        act, quiet, numbers, planned = self._act, [], set(), 0
        for found in list(match(act, records)):
            # The matches were made before any change, so a number met twice starts a new batch.
            if planned == BATCH or found.record.number in numbers:
                break
            numbers.add(found.record.number)
            self._done.rows += 1
            if is_ignored(found):
                continue
            if found.known or found.number_used or not is_quiet(act, found.record):
                self._apply(found.record, found.known)
                planned += 1
            else:
                quiet.append(found.record)
        self._add_quiet(quiet)
        replan_complexes(act, *self._complexes)
        return self._done

    def _apply(self, record: ExportRow, known: Known | None) -> None:
        act, source = self._act, self._source
        status = FilingStatus.of(act, known.incident_id) if known else blank(act, record)
        incident, track = status.incident, status.track
        added = known is None or track.watch == Watch.UNDONE
        before = snapshot(status) if source.import_id and not added else None
        old_complex, old_watch = track.complex_key, track.watch
        returns = track.listing == Listing.GONE and source.is_feed
        if known is None:
            track.incident_id = act.add(incident).id
        elif added:
            incident.closed_at = None
        renumbered = is_current(status, record) and self._follow_number(status, record)
        track.row_digest = digest(record)
        track.confirmed_at = max(filter(None, (track.confirmed_at, source.as_of)), default=None)
        track.listing = Listing.LISTED if source.is_feed else track.listing
        changed, filing = take_record(status, record, self._skipped, whole=source.is_feed)
        if filing:
            row = Ics209Filing(
                incident_id=incident.id, import_id=source.import_id, **asdict(filing)
            )
            act.session.add(row)
        filed = f"Filed, as {source.name} shows" if filing else ""
        replan(status, filed=filed, known_at=qualified_by(record, act.now))
        self._complexes |= {old_complex, track.complex_key}
        if not (added or returns or renumbered or changed or filing or track.watch != old_watch):
            return
        if known:
            note_changes(act, incident, changed)
        else:
            self._offer_twins(record, track.watch, incident.id)
        if source.import_id:
            track.import_id, track.before = source.import_id, before
        self._done.added += added
        self._done.updated += not added
        act.audit(incident, source.history_line(added))

    def _follow_number(self, status: FilingStatus, record: ExportRow) -> bool:
        """Only a row with an IRWIN id can say that a fire's number has changed."""
        incident, track = status.incident, status.track
        said_before, old = track.imported.get("number"), incident.number
        track.imported = track.imported | {"number": record.number}
        track.irwin_id = record.irwin_id or track.irwin_id
        if old == record.number or (old and not record.irwin_id):
            return False
        in_the_way = renumber(self._act, incident, record.number)
        if in_the_way and said_before != record.number:
            offer_merge(self._act, in_the_way.id, incident.id)
        return incident.number != old

    def _add_quiet(self, records: Sequence[ExportRow]) -> None:
        """As plain rows in four statements, since these are most of any export."""
        act, source = self._act, self._source
        tracks = [first_track(act, each, self._skipped) | source.marks(each) for each in records]
        named = [{"number": each.number, "name": each.name, "zone": each.zone} for each in records]
        line = source.history_line(added=True)
        entry = {"at": act.now, "actor_id": act.actor_id or None, "what": line}
        ids = add_in_bulk(act.session, named, tracks, entry, source.import_id)
        for record, track, incident_id in zip(records, tracks, ids, strict=True):
            self._offer_twins(record, track["watch"], incident_id)
        self._done.added += len(records)

    def _offer_twins(self, record: ExportRow, watch: Watch, incident_id: int) -> None:
        for typed in self._typed if watch != Watch.DORMANT else ():
            if are_twins(record, typed):
                offer_merge(self._act, typed.incident_id, incident_id)
