"""What people do: add an incident, state its facts, and record or withdraw a filing."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from forms.engine.times import DAY
from forms.engine.wording import listed, show_day
from storage.engine.incident import Incident, IncidentRole, Role
from storage.ics209 import (
    Ics209Filing,
    Ics209SkippedAgency,
    Ics209Track,
    Watch,
    rewatch_agency,
)
from workflows.engine import access, jobs
from workflows.engine.act import Act, Refused
from workflows.ics209.changes import recount_filings, take_filing, take_stated
from workflows.ics209.due import next_to_come
from workflows.ics209.facts import Filing, Stage
from workflows.ics209.identity import offer_imported_twins
from workflows.ics209.planning import replan, replan_complexes
from workflows.ics209.routes import Ics209Route
from workflows.ics209.status import KEEPERS, FilingStatus
from workflows.incident import adding
from workflows.incident.closing import require_not_closed


def add_incident(act: Act, stated: Mapping[str, Any]) -> FilingStatus:
    """Anyone but a coordinator becomes its 209 filer, so that its reminders reach them."""
    access.require_member(act)
    incident = Incident(name=stated["name"], number=stated.get("number"), zone=stated["zone"])
    adding.add_incident(act, incident)
    if not access.is_coordinator(act):
        act.add(IncidentRole(incident_id=incident.id, role=Role.FILER, person_id=act.actor_id))
    status = FilingStatus(act, incident, Ics209Track(incident_id=incident.id))
    _follow(status, stated)
    offer_imported_twins(act, incident)
    return status


def state_facts(status: FilingStatus, changes: Mapping[str, Any]) -> None:
    require_keeper(status)
    if own := {key: changes[key] for key in ("name", "number", "zone") if key in changes}:
        adding.correct(status.act, status.incident, own)
        status = FilingStatus.of(status.act, status.incident.id)
    if facts := {key: value for key, value in changes.items() if key not in own}:
        _state(status, facts, f"Updated {describe(facts)}")


def follow_correction(act: Act, incident: Incident, corrections: adding.Corrections) -> None:
    """It counts as stated by a person, so that an older WFIGS row does not undo it."""
    _follow(FilingStatus.of(act, incident.id), corrections)


def take_size(status: FilingStatus, acres: float | None) -> None:
    """From a size-up, whose author need not be one who keeps the 209 record."""
    if acres != status.facts.acres:
        _state(status, {"acres": acres}, "Updated acres from a size-up")


def note_significant_change(status: FilingStatus, significant: bool = True) -> None:
    require_keeper(status)
    if significant != status.change_unreported:
        what = "Noted a significant change" if significant else "Took back the significant change"
        _state(status, {"changed_at": status.act.now.isoformat() if significant else None}, what)


def resume_reports(status: FilingStatus, resume: bool) -> None:
    """Say whether a fire reports again after its final. The other answer takes this one back."""
    require_keeper(status)
    if status.track.last_stage != "final":
        return
    now = status.act.now.isoformat()
    what = "Resumed 209s after the final" if resume else "Said that the final 209 stands"
    _state(status, {"flared_at": None, "resumed_at": now if resume else None}, what)


def chase_agency(act: Act, agency: str, chase: bool) -> None:
    """Chapter 60 leaves the 209 optional for states and other cooperators."""
    access.require_coordinator(act)
    skipped = act.session.get(Ics209SkippedAgency, agency)
    if chase == (skipped is None):
        return
    if skipped:
        act.session.delete(skipped)
        rewatch_agency(act.session, agency, Watch.AGENCY, Watch.ON, act.now)
    else:
        act.session.add(Ics209SkippedAgency(code=agency))
        rewatch_agency(act.session, agency, Watch.ON, Watch.AGENCY, act.now)
    jobs.schedule(act, Ics209Route.ALL)
    what = f"Turned 209 reminders {'on' if chase else 'off'} for {agency} fires"
    act.audit_subject(act.setup.subject, what, None)


def grant_weekly(status: FilingStatus, granted: bool) -> None:
    access.require_coordinator(status.act)
    if granted == bool(status.facts.weekly_granted):
        return
    if granted and not status.verdict().grantable:
        raise Refused("It no longer meets the conditions for weekly reports.")
    what = "Granted weekly 209s" if granted else "Withdrew the grant of weekly 209s"
    _state(status, {"weekly_granted": granted}, what)


def set_reminders(status: FilingStatus, on: bool) -> None:
    act, track = status.act, status.track
    access.require(access.runs(act, status.incident.id), "a coordinator or the IC")
    if on == (track.watch == Watch.ON):
        return
    track.watch, track.active_at = Watch.ON if on else Watch.STOPPED, act.now
    if on:
        track.since = act.now
    replan(status)
    act.audit(status.incident, f"Turned 209 reminders {'on' if on else 'off'}")


def record_tap(status: FilingStatus, day: date, stage: str, chosen: bool) -> None:
    """Record exactly what a button said, or nothing. `chosen` is for one of several days shown."""
    require_keeper(status)
    verdict, covered = status.verdict(), status.track.last_covers
    offered = status.day_to_file(verdict)
    if covered and day <= covered and (day, stage) != (offered, verdict.stage):
        raise Refused(f"A 209 for {show_day(covered)} is already recorded.")
    if verdict.due is None or stage != verdict.stage:
        raise Refused("Nothing was recorded, because what it owes has changed. Here it is now.")
    if day > status.usual_day() and day != offered:
        raise Refused(f"It's too early for {show_day(day)}. If it is filed, use Record a 209.")
    if day != offered and not chosen:
        raise Refused(f"That button was for {show_day(day)}. Which day did your report cover?")
    record_filing(status, stage, status.act.now, day)


def record_caught_up(status: FilingStatus) -> bool:
    """Record the report that is due, or the latest whose deadline has passed, if there is one."""
    verdict = status.verdict()
    offered = status.day_to_file(verdict)
    if not (verdict.due and verdict.stage and offered) or verdict.due.covers > offered:
        return False
    coming = next_to_come(status.act.now, status.incident.zone, status.policy.deadline)
    day = max(verdict.due.covers, coming.covers - DAY)
    record_filing(status, verdict.stage, status.act.now, day)
    return True


def record_filing(status: FilingStatus, stage: Stage, filed_at: datetime, covers: date) -> None:
    require_keeper(status)
    act = status.act
    status.track.active_at = act.now
    take_filing(status, Filing(stage, filed_at, covers))
    act.add(
        Ics209Filing(
            incident_id=status.incident.id,
            stage=stage,
            filed_at=filed_at,
            covers=covers,
            person_id=act.actor_id,
        )
    )
    replan(status, filed=f"Filed for {show_day(covers)}, recorded by {act.actor.name}")
    act.audit(status.incident, f"Recorded the {stage} 209 for {show_day(covers, year=True)}")


def withdraw_filing(act: Act, filing: Ics209Filing) -> None:
    """For one recorded by mistake. What it settled is owed again."""
    status = FilingStatus.of(act, filing.incident_id)
    require_keeper(status)
    if filing.withdrawn_at or filing.covers is None or filing.person_id is None:
        raise Refused("Only a filing that someone recorded here can be undone, and only once.")
    filing.withdrawn_at = act.now
    recount_filings(status)
    replan(status, withdrawn=True)
    day = show_day(filing.covers, year=True)
    act.audit(status.incident, f"Undid the {filing.stage} 209 for {day}")


def require_keeper(status: FilingStatus) -> None:
    access.require(status.may_keep(), KEEPERS)
    require_not_closed(status.incident)


def fuel_facts(fuel: str | None) -> dict[str, Any]:
    """`timber` or `grass` as a fuel group. Any fuel model goes, since it would outrank that."""
    return {"fuel_model": None, "fuel_group": fuel and fuel.capitalize()}


def describe(changes: Mapping[str, Any] | list[str]) -> str:
    return listed(sorted(key.replace("_", " ") for key in changes))


def _state(status: FilingStatus, changes: Mapping[str, Any], what: str) -> None:
    _follow(status, changes)
    status.act.audit(status.incident, what)


def _follow(status: FilingStatus, changes: Mapping[str, Any]) -> None:
    former = status.track.complex_key
    take_stated(status, changes)
    replan(status)
    replan_complexes(status.act, former, status.track.complex_key)
