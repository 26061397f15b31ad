"""Turning a verdict into deadlines and reminders, again after every change."""

from datetime import date, timedelta

from forms.engine.times import DAY, midnight
from forms.engine.wording import count, show_day
from storage.engine.incident import Incident, Role
from storage.ics209 import in_complex, watched_after
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.refs import link
from workflows.ics209.changes import rejudge
from workflows.ics209.due import NextDue, due_for, first_reminder, initial_due
from workflows.ics209.routes import Ics209Route
from workflows.ics209.rules import Verdict
from workflows.ics209.status import FilingStatus
from workflows.incident.closing import CLOSED_OUT

# Few enough that an act holding the write lock keeps no ack waiting.
BATCH = 10


def replan(status: FilingStatus, *, filed: str = "", withdrawn: bool = False) -> Verdict:
    """`filed` is what to write on the reminder that a filing has settled."""
    act, track = status.act, status.track
    if track.id is None:
        act.add(track)
    verdict = rejudge(status, by_filing=bool(filed) or withdrawn)
    due = verdict.due if status.watched else None
    due_at = due.at if due else None
    if filed and track.due_at and due_at != track.due_at:
        deadlines.settle(act, track, f"report-{track.met}", filed)
        track.met += 1
    track.due_at = due_at
    wanted: list[deadlines.Due | deadlines.Notice] = []
    if due:
        wanted.append(_report(status, verdict, due))
        if verdict.report == "daily" and status.last:
            wanted.append(_dropped(status, due))
    elif verdict.report == "undetermined" and status.watched:
        wanted.append(_fuel_question(status, verdict))
    deadlines.plan(act, track, wanted, _why_not(status, verdict))
    _review_at_step_down(status)
    return verdict


def replan_complexes(act: Act, *keys: str | None) -> None:
    """A complex's size follows its fires'."""
    for key in set(filter(None, keys)):
        for track in in_complex(act.session, key):
            if not track.facts.get("in_complex"):
                replan(FilingStatus.of_track(act, track))


def review_all(act: Act, after_id: int = 0) -> None:
    """Plan every incident again, a batch at a time, since the policy may have changed."""
    tracks = watched_after(act.session, after_id, BATCH)
    for track in tracks:
        replan(FilingStatus.of_track(act, track))
    if len(tracks) == BATCH:
        jobs.schedule(act, Ics209Route.ALL, tracks[-1].id)


def follow_incident(act: Act, incident: Incident) -> None:
    status = FilingStatus.of(act, incident.id)
    # No report is owed for the days on which it was closed.
    status.track.since = act.now
    replan(status)
    replan_complexes(act, status.track.complex_key)


def follow_policy(act: Act) -> None:
    jobs.schedule(act, Ics209Route.ALL)


def filed_label(stage: str | None, day: date) -> str:
    return f"{'Final filed' if stage == 'final' else 'Filed'} for {show_day(day)}"


def _why_not(status: FilingStatus, verdict: Verdict) -> str:
    """For the card of a reminder that no longer stands."""
    if status.incident.closed_at:
        return CLOSED_OUT
    return verdict.reason if status.watched else "Reminders are off"


def _report(status: FilingStatus, verdict: Verdict, due: NextDue) -> deadlines.Due:
    incident, reminders = status.incident, status.policy.reminders
    first = first_reminder(due.at, incident.zone, reminders)
    ladder = (
        (reminders.ic_after_hours, audience.role(incident.id, Role.IC)),
        (reminders.coordinators_after_hours, audience.COORDINATORS),
    )
    stage = verdict.stage or ""
    doubt = " Its time zone is a guess: open it to confirm." if status.zone_in_doubt else ""
    return deadlines.Due(
        name=f"report-{status.track.met}",
        title=f"{incident.name}: {'' if stage == 'update' else stage + ' '}209 for "
        f"{show_day(due.covers)}",
        at=due.at,
        zone=incident.zone,
        owners=[audience.role(incident.id, Role.FILER)],
        detail=f"File it in SIT-209, then record it here.{doubt}",
        source=verdict.source,
        incident_id=incident.id,
        buttons=[
            link(filed_label(stage, due.covers), Ics209Route.FILED, incident.id, due.covers, stage),
            link("Open", Ics209Route.INCIDENT, incident.id),
        ],
        schedule=reminders.schedule,
        remind_at=[first],
        escalate_to=[(min(first + timedelta(hours=hours), due.at), to) for hours, to in ladder],
    )


def _dropped(status: FilingStatus, due: NextDue) -> deadlines.Notice:
    incident, policy = status.incident, status.policy
    days = policy.dropped_after_days
    roles = (audience.role(incident.id, role) for role in (Role.FILER, Role.IC))
    return deadlines.Notice(
        name="dropped",
        title=f"{incident.name} has missed its 209 {count(days, 'day')} running",
        at=due_for(due.covers + (days - 1) * DAY, incident.zone, policy.deadline).at,
        zone=incident.zone,
        owners=[*roles, audience.COORDINATORS],
        detail="That drops a fire from the national situation report.",
        source=policy.sources.dropped,
        incident_id=incident.id,
        buttons=[link("Open", Ics209Route.INCIDENT, incident.id)],
    )


def _fuel_question(status: FilingStatus, verdict: Verdict) -> deadlines.Due:
    """Due when the 209 would be, were the fuel timber."""
    incident, policy = status.incident, status.policy
    due = initial_due(status.track.since or status.act.now, incident.zone, policy.deadline)
    return deadlines.Due(
        name="fuel",
        title=f"{incident.name} may owe a 209: what is the fuel?",
        at=due.at,
        zone=incident.zone,
        owners=[audience.role(incident.id, Role.FILER)],
        detail=verdict.reason,
        source=verdict.source,
        incident_id=incident.id,
        buttons=[link("Give the fuel", Ics209Route.INCIDENT, incident.id)],
        schedule=policy.reminders.fuel_schedule,
        remind_at=[first_reminder(due.at, incident.zone, policy.reminders)],
    )


def _review_at_step_down(status: FilingStatus) -> None:
    """Days without growth are the one fact that changes with nobody touching it."""
    grew, act = status.facts.last_growth, status.act
    if grew and status.facts.repair_begun and status.watched:
        day = grew + status.policy.step_down.days_without_growth * DAY
        quiet = midnight(day, status.incident.zone)
        if quiet > act.now:
            jobs.schedule(act, Ics209Route.REVIEW, status.incident.id, at=quiet)
