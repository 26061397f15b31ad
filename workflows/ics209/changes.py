"""How new facts and filings alter a standing. A preview runs these on a copy."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from forms.engine.times import local_day
from forms.tables import fold
from storage.ics209 import Watch
from workflows.ics209.cadence import grew_significantly
from workflows.ics209.due import day_covered
from workflows.ics209.export import UNDATED, ExportRow
from workflows.ics209.facts import Filing
from workflows.ics209.rules import OWING, Verdict
from workflows.ics209.status import FilingStatus, stored

# The incident's own columns. Every other key of a change is a field of `Facts`.
_OWN = ("name", "number", "zone")
_CLOCK_SLACK = timedelta(days=1)


def take_stated(status: FilingStatus, changes: Mapping[str, Any]) -> None:
    """What a person says, as JSON, with None for a fact that they cleared."""
    track, now = status.track, status.act.now
    _set(status, changes, now)
    track.stated_at = track.stated_at | dict.fromkeys(changes, now.isoformat())
    track.active_at = now
    if track.watch == Watch.DORMANT:
        track.watch, track.since = Watch.ON, now


def take_record(status: FilingStatus, record: ExportRow) -> tuple[list[str], Filing | None]:
    """Take what is news in an export's row. Returns the facts changed and any new filing."""
    track, now = status.track, status.act.now
    # A row from the future has a mistyped date, which must not outrank every later export.
    as_of = record.as_of if record.as_of <= now + _CLOCK_SLACK else UNDATED
    filing = record.filing if record.filing and _is_new(status, record.filing) else None
    news: dict[str, Any] = {}
    if as_of >= (track.imported_as_of or UNDATED):
        said = stored(record.facts)
        said |= {"name": record.name} if record.name != record.number else {}
        said |= {"zone": record.zone} if record.zone_certain else {}
        news = {key: value for key, value in said.items() if _is_news(status, key, value, as_of)}
        # Growth that comes with a new 209 has been reported.
        _set(status, news, now if as_of == UNDATED else min(as_of, now), reported=bool(filing))
        track.imported, track.imported_as_of = track.imported | said, as_of
        track.zone_certain = track.zone_certain or record.zone_certain
    if filing:
        take_filing(status, filing)
    track.active_at = max(filter(None, (track.active_at, record.active_at)), default=None)
    if track.watch != Watch.STOPPED:
        dormant = status.policy.is_dormant(track.active_at, now)
        track.watch = Watch.DORMANT if dormant else Watch.ON
    return list(news), filing


def take_filing(status: FilingStatus, filing: Filing) -> None:
    """One filed earlier than the latest on record can still cover a later day."""
    track = status.track
    if (filing.filed_at or UNDATED) >= (track.last_filed_at or UNDATED):
        track.last_stage, track.last_filed_at = filing.stage, filing.filed_at
        track.baseline_acres = status.facts.acres
        track.watch = Watch.ON
    if filing.filed_at:
        zone, deadline = status.incident.zone, status.policy.deadline
        covers = filing.covers or day_covered(filing.filed_at, zone, deadline)
        track.last_covers = max(covers, track.last_covers or covers)


def rejudge(status: FilingStatus, *, by_filing: bool = False) -> Verdict:
    """The verdict after a change. One that asks for more reports asks only from now on."""
    track, now = status.track, status.act.now
    before, report = track.report, status.verdict().report
    on_time = track.due_at is not None and now <= track.due_at
    begins = before not in OWING and report != before and report in (*OWING, "undetermined")
    quickens = before == "weekly" and report in ("daily", "final") and on_time
    # A filing, or the withdrawal of one, itself says when the next is due.
    if track.last_filed_at is None and track.since is None and begins:
        track.since = now
    if (begins or quickens) and not by_filing:
        track.since = now
    track.report = report
    return status.verdict()


def _is_new(status: FilingStatus, filing: Filing) -> bool:
    last = status.last
    if last is None:
        return True
    theirs, ours = ((each.filed_at or UNDATED, each.stage == "final") for each in (filing, last))
    return theirs > ours


def _is_news(status: FilingStatus, key: str, value: object, as_of: datetime) -> bool:
    """An edit to any field dates the whole row anew, so a value merely repeated is not news."""
    track = status.track
    held = getattr(status.incident, key) if key in _OWN else track.facts.get(key)
    stated = track.stated_at.get(key)
    if stated and (datetime.fromisoformat(stated) >= as_of or value == track.imported.get(key)):
        return False
    return bool(value != held)


def _set(
    status: FilingStatus, changes: Mapping[str, Any], at: datetime, reported: bool = False
) -> None:
    incident, track = status.incident, status.track
    for key in _OWN:
        if key in changes:
            setattr(incident, key, changes[key])
    track.zone_certain = track.zone_certain or "zone" in changes
    facts = track.facts | _growth(status, changes.get("acres"), at, reported) | dict(changes)
    track.facts = {k: v for k, v in facts.items() if v is not None and k not in _OWN}
    now = status.facts
    whole = now.complex_name if now.in_complex else incident.name if now.kind == "complex" else None
    track.complex_key = fold(whole).replace("complex", "") if whole else None


def _growth(
    status: FilingStatus, acres: float | None, at: datetime, reported: bool
) -> dict[str, Any]:
    """What a new size implies: the day of the last growth, and perhaps a significant change."""
    track, before = status.track, status.facts.acres
    if acres is None:
        return {}
    implied = {}
    if before is not None and acres > before:
        implied["last_growth"] = local_day(at, status.incident.zone).isoformat()
    if track.baseline_acres is None or acres < track.baseline_acres:
        track.baseline_acres = acres
    elif not reported and grew_significantly(track.baseline_acres, acres, status.policy):
        track.baseline_acres = acres
        # The first unreported change sets the deadline, and a second does not put it off.
        if not status.change_unreported:
            implied["changed_at"] = at.isoformat()
    return implied
