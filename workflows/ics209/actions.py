"""What people do: add an incident, state its facts, and record or withdraw a filing."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, cast

from forms.engine.wording import listed, show_day
from storage.engine.incident import Incident, IncidentRole, Role
from storage.ics209 import Ics209Filing, Ics209Track, Watch, by_number, filings_of
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.ics209.changes import take_filing, take_stated
from workflows.ics209.facts import Filing, Stage
from workflows.ics209.planning import replan, replan_complexes
from workflows.ics209.standing import KEEPERS, Standing
from workflows.incident.changes import note_changes
from workflows.incident.closing import require_not_closed


def add_incident(act: Act, stated: Mapping[str, Any]) -> Standing:
    """Anyone but a coordinator becomes its 209 filer, so that its reminders reach them."""
    access.require_member(act)
    require_number_free(act, stated.get("number"), None)
    incident = act.add(Incident(name=stated["name"], zone=stated["zone"]))
    if not access.is_coordinator(act):
        act.add(IncidentRole(incident_id=incident.id, role=Role.FILER, person_id=act.actor_id))
    standing = Standing(act, incident, Ics209Track(incident_id=incident.id))
    _state(standing, stated, f"Added {incident.name}")
    return standing


def state_facts(standing: Standing, changes: Mapping[str, Any]) -> None:
    require_keeper(standing)
    require_number_free(standing.act, changes.get("number"), standing.incident.id)
    if changes:
        _state(standing, changes, f"Updated {describe(changes)}")


def note_significant_change(standing: Standing) -> None:
    require_keeper(standing)
    if standing.change_unreported:
        raise Refused("A significant change is already noted, and awaits its 209.")
    _state(standing, {"changed_at": standing.act.now.isoformat()}, "Noted a significant change")


def grant_weekly(standing: Standing, granted: bool) -> None:
    access.require_coordinator(standing.act)
    if granted == bool(standing.facts.weekly_granted):
        return
    if granted and not standing.verdict().grantable:
        raise Refused("It no longer meets the conditions for weekly reports.")
    what = "Granted weekly 209s" if granted else "Withdrew the grant of weekly 209s"
    _state(standing, {"weekly_granted": granted}, what)


def set_reminders(standing: Standing, on: bool) -> None:
    act, track = standing.act, standing.track
    access.require(access.runs(act, standing.incident.id), "a coordinator or the IC")
    if on == (track.watch == Watch.ON):
        return
    track.watch, track.active_at = Watch.ON if on else Watch.STOPPED, act.now
    if on:
        track.since = act.now
    replan(standing)
    act.audit(standing.incident, f"Turned 209 reminders {'on' if on else 'off'}")


def record_tap(standing: Standing, day: date, stage: str, chosen: bool) -> None:
    """Record exactly what a button said, or nothing. `chosen` is for one of several days shown."""
    require_keeper(standing)
    verdict, covered = standing.verdict(), standing.track.last_covers
    offered = standing.day_to_file(verdict)
    if covered and day <= covered and (day, stage) != (offered, verdict.stage):
        raise Refused(f"A 209 for {show_day(covered)} is already recorded.")
    if verdict.due is None or stage != verdict.stage:
        raise Refused("What it owes has changed since that button was made. Nothing was recorded.")
    if day > standing.usual_day() and day != offered:
        raise Refused(f"It is too early to record {show_day(day)} with one tap.")
    if day != offered and not chosen:
        raise Refused(f"That button was for {show_day(day)}. Which day did your report cover?")
    record_filing(standing, stage, standing.act.now, day)


def record_filing(standing: Standing, stage: Stage, filed_at: datetime, covers: date) -> None:
    require_keeper(standing)
    act = standing.act
    standing.track.active_at = act.now
    take_filing(standing, Filing(stage, filed_at, covers))
    act.add(
        Ics209Filing(
            incident_id=standing.incident.id,
            stage=stage,
            filed_at=filed_at,
            covers=covers,
            person_id=act.actor_id,
        )
    )
    replan(standing, filed=f"Filed for {show_day(covers)}, recorded by {act.actor.name}")
    act.audit(standing.incident, f"Recorded the {stage} 209 for {show_day(covers, year=True)}")


def withdraw_filing(act: Act, filing: Ics209Filing) -> None:
    """For one recorded by mistake. What it settled is owed again."""
    standing = Standing.of(act, filing.incident_id)
    require_keeper(standing)
    if filing.withdrawn_at or filing.covers is None or filing.person_id is None:
        raise Refused("Only a filing that someone recorded here can be undone, and only once.")
    filing.withdrawn_at, track = act.now, standing.track
    kept = (track.watch, track.baseline_acres)
    track.last_stage = track.last_filed_at = track.last_covers = None
    for each in reversed(act.session.exec(filings_of(filing.incident_id)).all()):
        take_filing(standing, Filing(cast(Stage, each.stage), each.filed_at, each.covers))
    track.watch, track.baseline_acres = kept
    replan(standing, withdrawn=True)
    day = show_day(filing.covers, year=True)
    act.audit(standing.incident, f"Undid the {filing.stage} 209 for {day}")


def require_keeper(standing: Standing) -> None:
    access.require(standing.may_keep(), KEEPERS)
    require_not_closed(standing.incident)


def require_number_free(act: Act, number: str | None, incident_id: int | None) -> None:
    holder = by_number(act.session, [number]).get(number) if number else None
    if holder and holder[0].id != incident_id:
        closed = ", which is closed" if holder[0].closed_at else ""
        raise Refused(f"{number} is already on record as {holder[0].name}{closed}.")


def fuel_facts(fuel: str | None) -> dict[str, Any]:
    """`timber` or `grass` as a fuel group. Any fuel model goes, since it would outrank that."""
    return {"fuel_model": None, "fuel_group": fuel and fuel.capitalize()}


def describe(changes: Mapping[str, Any] | list[str]) -> str:
    return listed(sorted(key.replace("_", " ") for key in changes))


def _state(standing: Standing, changes: Mapping[str, Any], what: str) -> None:
    former = standing.track.complex_key
    take_stated(standing, changes)
    replan(standing)
    replan_complexes(standing.act, former, standing.track.complex_key)
    note_changes(standing.act, standing.incident, changes)
    standing.act.audit(standing.incident, what)
