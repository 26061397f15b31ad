"""How new facts and filings alter an incident's 209 record. A preview runs these on a copy."""

from collections.abc import Collection, Mapping
from datetime import datetime, timedelta
from typing import Any, cast

from forms.engine.times import local_day
from forms.tables import fold
from storage.ics209 import Ics209Track, Watch, filings_of
from workflows.engine.act import Act
from workflows.ics209.cadence import grew_significantly, has_team
from workflows.ics209.check import filing_in, judge_row, qualified_by
from workflows.ics209.due import day_covered
from workflows.ics209.export import UNDATED, ExportRow
from workflows.ics209.facts import Facts, Filing, Stage
from workflows.ics209.policy import Ics209Policy
from workflows.ics209.rules import OWING, Verdict
from workflows.ics209.status import FilingStatus, stored

# The incident's own columns. Every other key of a change is a field of `Facts`.
_OWN = ("name", "number", "zone")
# What undoing must leave alone: which record it is, and which deadlines it now has.
_NOT_RESTORED = {"id", "incident_id", "met", "due_at", "import_id", "before"}
_CLOCK_SLACK = timedelta(days=1)


def take_stated(status: FilingStatus, changes: Mapping[str, Any]) -> None:
    """What a person says, as JSON, with None for a fact that they cleared."""
    track, now = status.track, status.act.now
    _set(status, changes, now)
    track.stated_at = track.stated_at | dict.fromkeys(changes, now.isoformat())
    track.active_at = now
    if track.watch == Watch.DORMANT:
        track.watch, track.since = Watch.ON, now


def is_current(status: FilingStatus, record: ExportRow) -> bool:
    """Whether the row is at least as new as any taken before."""
    return _as_of(record, status.act.now) >= (status.track.imported_as_of or UNDATED)


def take_record(
    status: FilingStatus, record: ExportRow, skipped: Collection[str], whole: bool = False
) -> tuple[list[str], Filing | None]:
    """Take what is news in a WFIGS row. Returns the facts changed and any new filing.

    `skipped` lists the agencies not chased. In a `whole` row, a blank is not a missing column.
    """
    track, now, last = status.track, status.act.now, status.last
    as_of, filing = _as_of(record, now), filing_in(record, status.policy)
    filing = filing if filing and _is_new(last, filing) else None
    news: dict[str, Any] = {}
    agency = track.agency
    if current := is_current(status, record):
        resumes = filing and last and last.stage == "final" and filing.stage != "final"
        said = ({"ended": None} if whole or resumes else {}) | stored(record.facts) | _own(record)
        news = {key: value for key, value in said.items() if _is_news(status, key, value, as_of)}
        # Growth that comes with a new 209 has been reported.
        _set(status, news, now if as_of == UNDATED else min(as_of, now), reported=bool(filing))
        track.imported, track.imported_as_of = track.imported | said, as_of
        track.zone_certain = track.zone_certain or record.zone_certain
        track.agency = record.agency or agency
    if filing:
        take_filing(status, filing)
    track.active_at = max(filter(None, (track.active_at, record.active_at)), default=None)
    # Once on record, a fire of a skipped agency can be turned on by itself, and stays on.
    unchased = track.agency in skipped and (track.agency != agency or track.watch != Watch.ON)
    if (record.quarantined or not record.valid) if current else track.watch == Watch.INVALID:
        track.watch = Watch.INVALID
    elif track.watch != Watch.STOPPED:
        track.watch = _watch(status.policy.is_dormant(track.active_at, now), unchased)
    return [key for key in news if key != "ended_at"], filing


def first_track(act: Act, record: ExportRow, skipped: Collection[str]) -> dict[str, Any]:
    """The columns that `take_record` and `rejudge` give a new fire, at a fraction of the cost."""
    policy, facts = act.policy[Ics209Policy], stored(record.facts)
    filing, report = filing_in(record, policy), judge_row(record, act.now, policy).report
    filed_at, covers = (filing.filed_at, filing.covers) if filing else (None, None)
    dormant = policy.is_dormant(record.active_at, act.now)
    begins = report in (*OWING, "undetermined") and filed_at is None
    return {
        "facts": facts,
        "zone_certain": record.zone_certain,
        "imported": facts | _own(record) | {"number": record.number},
        "imported_as_of": _as_of(record, act.now),
        "baseline_acres": record.facts.acres,
        "complex_key": complex_key(record.facts, record.name),
        "active_at": record.active_at,
        "agency": record.agency,
        "watch": _watch(dormant, record.agency in skipped),
        "last_stage": filing.stage if filing else None,
        "last_filed_at": filed_at,
        "last_covers": filed_at and (covers or day_covered(filed_at, record.zone, policy.deadline)),
        "report": report,
        "since": (act.now if filing else qualified_by(record, act.now)) if begins else None,
    }


def take_filing(status: FilingStatus, filing: Filing) -> None:
    """One filed earlier than the latest on record can still cover a later day."""
    track = status.track
    if (filing.filed_at or UNDATED) >= (track.last_filed_at or UNDATED):
        track.last_stage, track.last_filed_at = filing.stage, filing.filed_at
        track.baseline_acres = status.facts.acres
        if track.watch in (Watch.STOPPED, Watch.DORMANT):
            track.watch = Watch.ON
    if filing.filed_at:
        zone, deadline = status.incident.zone, status.policy.deadline
        covers = filing.covers or day_covered(filing.filed_at, zone, deadline)
        track.last_covers = max(covers, track.last_covers or covers)


def recount_filings(status: FilingStatus) -> None:
    """Find the latest filing again, after some were withdrawn or moved."""
    track = status.track
    kept = (track.watch, track.baseline_acres)
    track.last_stage = track.last_filed_at = track.last_covers = None
    for each in reversed(status.act.session.exec(filings_of(track.incident_id)).all()):
        take_filing(status, Filing(cast(Stage, each.stage), each.filed_at, each.covers))
    track.watch, track.baseline_acres = kept


def rejudge(
    status: FilingStatus, *, by_filing: bool = False, known_at: datetime | None = None
) -> Verdict:
    """The verdict after a change. One that asks for more reports asks only from now on.

    But a first report is counted from `known_at`, when its facts are known to have held.
    """
    track, now, verdict = status.track, status.act.now, status.verdict()
    # Lists show every open question together.
    before, report = track.report, "undetermined" if verdict.may_resume else verdict.report
    on_time = track.due_at is not None and now <= track.due_at
    begins = before not in OWING and report != before and report in (*OWING, "undetermined")
    quickens = before == "weekly" and report in ("daily", "final") and on_time
    track.report, since = report, track.since
    # A filing, or the withdrawal of one, itself says when the next is due.
    if (begins or quickens) and not by_filing:
        track.since = known_at if known_at and track.last_stage is None else now
    elif begins and track.last_filed_at is None:
        track.since = since or now
    return verdict if track.since == since else status.verdict()


def snapshot(status: FilingStatus) -> dict[str, Any]:
    """The 209 record and the incident's name, number and zone, as JSON for `restore`."""
    own = {key: getattr(status.incident, key) for key in _OWN}
    return {"incident": own, "track": status.track.model_dump(mode="json", exclude=_NOT_RESTORED)}


def restore(track: Ics209Track, saved: Mapping[str, Any]) -> None:
    old = Ics209Track.model_validate(saved["track"] | {"id": track.id, "incident_id": 0})
    for key in saved["track"]:
        setattr(track, key, getattr(old, key))


def complex_key(facts: Facts, name: str) -> str | None:
    """What a complex and its fires share."""
    whole = facts.complex_name if facts.in_complex else name if facts.kind == "complex" else None
    return fold(whole).replace("complex", "") if whole else None


def _own(record: ExportRow) -> dict[str, Any]:
    """The row's name and zone, unless they are only stand-ins."""
    name = {"name": record.name} if record.name != record.number else {}
    return name | ({"zone": record.zone} if record.zone_certain else {})


def _as_of(record: ExportRow, now: datetime) -> datetime:
    """A row from the future has a mistyped date, which must not outrank every later export."""
    return record.as_of if record.as_of <= now + _CLOCK_SLACK else UNDATED


def _watch(dormant: bool, unchased: bool) -> Watch:
    return Watch.DORMANT if dormant else Watch.AGENCY if unchased else Watch.ON


def _is_new(last: Filing | None, filing: Filing) -> bool:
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
    before, baseline = status.facts, track.baseline_acres
    facts = track.facts | _growth(status, changes.get("acres"), at, reported) | dict(changes)
    track.facts = {k: v for k, v in facts.items() if v is not None and k not in _OWN}
    after, policy = status.facts, status.policy
    track.complex_key = complex_key(after, incident.name)
    if not after.contained:
        track.facts = {key: value for key, value in track.facts.items() if key != "ended_at"}
    elif track.report in ("daily", "weekly") and after.ended_at is None:
        track.facts = track.facts | {"ended_at": at.isoformat()}
    flares = (
        (baseline is not None and grew_significantly(baseline, after.acres or 0, policy))
        or (before.contained and not after.contained)
        or (has_team(after, policy) and not has_team(before, policy))
    )
    if flares and track.last_stage == "final" and not reported:
        track.facts = track.facts | {"flared_at": at.isoformat()}
        track.active_at = max(at, track.active_at or at)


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
