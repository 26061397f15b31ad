"""Combining two 209 records when their incidents are merged, and parting them again."""

from datetime import datetime

from pydantic import BaseModel, JsonValue

from storage.engine.incident import Incident
from storage.ics209 import Ics209Track, Listing, Watch, filings_of
from workflows.engine.act import Act
from workflows.ics209.changes import complex_key, recount_filings
from workflows.ics209.export import UNDATED
from workflows.ics209.planning import replan, replan_complexes
from workflows.ics209.rules import OWING
from workflows.ics209.status import FilingStatus

# What ties a record to one WFIGS row.
_LINK = ("irwin_id", "agency", "listing", "imported", "imported_as_of", "confirmed_at")


class _Undo(BaseModel, defer_build=True):
    """Kept on the record that went."""

    watch: Watch
    kept_facts: dict[str, JsonValue]
    kept_stated_at: dict[str, str]
    filing_ids: list[int]
    own_filing_ids: list[int]
    links_swapped: bool


def follow_merge(act: Act, kept_incident: Incident, gone_incident: Incident) -> None:
    """The newer of each fact wins, and the kept incident has the filings of both."""
    status = FilingStatus.of(act, kept_incident.id)
    kept, gone = act.add(status.track), act.add(FilingStatus.of(act, gone_incident.id).track)
    filings = act.session.exec(filings_of(gone_incident.id)).all()
    only_gone_is_listed = gone.listing == Listing.LISTED != kept.listing
    undo = _Undo(
        watch=gone.watch,
        kept_facts=kept.facts,
        kept_stated_at=kept.stated_at,
        filing_ids=[each.id for each in filings],
        own_filing_ids=[each.id for each in act.session.exec(filings_of(kept_incident.id))],
        links_swapped=only_gone_is_listed or bool(gone.imported_as_of and not kept.irwin_id),
    )
    kept.facts = kept.facts | {
        key: value
        for key, value in gone.facts.items()
        if key not in kept.facts or _known_at(gone, key) > _known_at(kept, key)
    }
    if undo.links_swapped:
        _swap_links(act, kept, gone)
    if gone.report in OWING and kept.report not in OWING:
        kept.report, kept.since = gone.report, gone.since
    if gone.watch == Watch.ON and kept.watch in (Watch.DORMANT, Watch.INVALID):
        kept.watch = Watch.ON
    kept.active_at = max(filter(None, (kept.active_at, gone.active_at)), default=None)
    kept.baseline_acres = status.facts.acres
    for filing in filings:
        filing.incident_id = kept_incident.id
    gone.watch, gone.before = Watch.MERGED, undo.model_dump(mode="json")
    kept.import_id = gone.import_id = None
    _settle(status, f"Filed, as {gone_incident.name}'s record shows")


def follow_undo(act: Act, kept_incident: Incident, gone_incident: Incident) -> None:
    """What people have stated or recorded since stays with the kept incident."""
    both = [FilingStatus.of(act, each.id) for each in (kept_incident, gone_incident)]
    kept, gone = (each.track for each in both)
    undo = _Undo.model_validate(gone.before)
    for filing in act.session.exec(filings_of(kept_incident.id)).all():
        from_wfigs_since = filing.person_id is None and filing.id not in undo.own_filing_ids
        if filing.id in undo.filing_ids or (undo.links_swapped and from_wfigs_since):
            filing.incident_id = gone_incident.id
    since = {key for key, at in kept.stated_at.items() if undo.kept_stated_at.get(key) != at}
    facts = undo.kept_facts | {key: kept.facts.get(key) for key in since}
    kept.facts = {key: value for key, value in facts.items() if value is not None}
    if undo.links_swapped:
        _swap_links(act, kept, gone)
    gone.watch, gone.before, kept.row_digest = undo.watch, None, None
    for status in both:
        _settle(status, "")


def _known_at(track: Ics209Track, key: str) -> datetime:
    stated = track.stated_at.get(key)
    times = (datetime.fromisoformat(stated) if stated else None, track.imported_as_of)
    return max(filter(None, times), default=UNDATED)


def _swap_links(act: Act, one: Ics209Track, other: Ics209Track) -> None:
    links = [{key: getattr(track, key) for key in _LINK} for track in (other, one)]
    # The id is unique, so neither can take it while the other has it.
    one.irwin_id = other.irwin_id = one.row_digest = other.row_digest = None
    act.session.flush()
    for track, link in zip((one, other), links, strict=True):
        for key, value in link.items():
            setattr(track, key, value)


def _settle(status: FilingStatus, filed: str) -> None:
    track = status.track
    old_complex, covered = track.complex_key, track.last_covers
    track.complex_key = complex_key(status.facts, status.incident.name)
    recount_filings(status)
    replan(status, filed=filed if track.last_covers != covered else "", withdrawn=True)
    replan_complexes(status.act, old_complex, track.complex_key)
