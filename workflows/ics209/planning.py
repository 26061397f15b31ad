"""Turning a verdict into deadlines and reminders, again after every change."""

from datetime import date, datetime, timedelta

from forms.engine.times import DAY, midnight
from forms.engine.wording import count, show_day, show_moment
from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident, Role
from storage.ics209 import Listing, Watch, in_complex, watched_after
from workflows.engine import audience, jobs
from workflows.engine.act import Act
from workflows.engine.deadlines import actions as deadlines
from workflows.engine.refs import link
from workflows.ics209.changes import rejudge
from workflows.ics209.due import NextDue, due_for, first_reminder, initial_due
from workflows.ics209.routes import Ics209Route
from workflows.ics209.rules import Verdict, may_be_dropped
from workflows.ics209.status import FilingStatus
from workflows.incident.closing import CLOSED_OUT

# Few enough that an act holding the write lock keeps no ack waiting.
BATCH = 5


def replan(
    status: FilingStatus,
    *,
    filed: str = "",
    withdrawn: bool = False,
    known_at: datetime | None = None,
) -> Verdict:
    """`filed` is what to write on the reminder that a filing has settled."""
    act, track = status.act, status.track
    if track.id is None:
        act.add(track)
    verdict = rejudge(status, by_filing=bool(filed) or withdrawn, known_at=known_at)
    due = verdict.due if status.watched else None
    due_at = due.at if due else None
    if filed and track.due_at and due_at != track.due_at:
        deadlines.settle(act, track, f"report-{track.met}", filed)
        track.met += 1
    track.due_at = due_at
    wanted: list[deadlines.Due | deadlines.Notice] = []
    if due:
        wanted.append(_report(status, verdict, due))
        if verdict.report == "daily" and status.last and may_be_dropped(status.facts):
            wanted.append(_dropped(status, due))
    elif track.report == "undetermined" and status.watched:
        wanted.append(_question(status, verdict))
    deadlines.plan(act, track, wanted, _why_not(status, verdict))
    _review_at_step_down(status)
    return verdict


def replan_complexes(act: Act, *keys: str | None) -> None:
    """A complex's size follows its fires'."""
    for key in set(filter(None, keys)):
        for track in in_complex(act.session, key):
            if not track.facts.get("in_complex"):
                replan(FilingStatus.of_track(act, track))


def review_all(act: Act, after_id: int = 0, owing_only: int = 0) -> None:
    """Plan every incident again, a batch at a time, after a change of policy or of the feed."""
    tracks = watched_after(act.session, after_id, BATCH, bool(owing_only))
    for track in tracks:
        replan(FilingStatus.of_track(act, track))
    if len(tracks) == BATCH:
        jobs.schedule(act, Ics209Route.ALL, tracks[-1].id, owing_only)


def follow_incident(act: Act, incident: Incident) -> None:
    status = FilingStatus.of(act, incident.id)
    # No report is owed for the days on which it was closed.
    status.track.since = act.now
    if status.track.watch == Watch.UNDONE and not incident.closed_at:
        status.track.watch = Watch.ON
    replan(status)
    replan_complexes(act, status.track.complex_key)


def follow_policy(act: Act) -> None:
    jobs.schedule(act, Ics209Route.ALL)


def is_report(status: FilingStatus, deadline: Deadline) -> bool:
    """Whether this deadline is for one of the incident's 209s."""
    return deadline.about == status.track.subject and deadline.name.startswith("report-")


def filed_label(stage: str | None, day: date) -> str:
    return f"{'Final filed' if stage == 'final' else 'Filed'} for {show_day(day)}"


def freshness(status: FilingStatus) -> str:
    """How far the record can be trusted. It names no time while polls go on, so no card churns."""
    seen, listing = status.confirmed_at, status.track.listing
    if status.followed:
        return f"Checked against WFIGS every {status.policy.feed.poll_minutes} minutes."
    if seen is None:
        return "mobdesk knows only the filings recorded here."
    when = show_moment(seen, status.incident.zone)
    if listing == Listing.LISTED:
        return f"WFIGS hasn't answered since {when}."
    gone = " It has since left the feed." if listing == Listing.GONE else ""
    return f"WFIGS data is from {when}.{gone}"


def _why_not(status: FilingStatus, verdict: Verdict) -> str:
    """For the card of a reminder that no longer stands."""
    if status.incident.closed_at:
        return CLOSED_OUT
    return verdict.reason if status.watched else "Reminders are off"


def _report(status: FilingStatus, verdict: Verdict, due: NextDue) -> deadlines.Due:
    incident, reminders = status.incident, status.policy.reminders
    first = first_reminder(due.at, incident.zone, reminders)
    filers, ic = (audience.role(incident.id, role) for role in (Role.FILER, Role.IC))
    ladder = [
        (min(first + timedelta(hours=hours), due.at), to)
        for hours, to in (
            (reminders.ic_after_hours, ic),
            (reminders.coordinators_after_hours, audience.COORDINATORS),
        )
    ]
    if status.track.listing and not audience.members(status.act, [filers, ic]):
        # Most reports show up in WFIGS by then, and the coordinators need not hear of those.
        first = ladder[-1][0]
        ladder = [(first, to) for _, to in ladder]
    stage = verdict.stage or ""
    missing = status.confirmed_missing(due.at)
    state = "Not in WFIGS yet" if missing else "Not confirmed"
    # After a tap on Filed, the next day's deadline takes its place and must show that it worked.
    last = None if missing else status.track.last_covers
    known = f"The last 209 on record is for {show_day(last)}" if last else state
    advice = "" if status.followed else " File it in SIT-209, then tap Filed."
    doubt = " Its time zone is a guess: open it to confirm." if status.zone_in_doubt else ""
    return deadlines.Due(
        name=f"report-{status.track.met}",
        title=f"{incident.name}: {'' if stage == 'update' else stage + ' '}209 for "
        f"{show_day(due.covers)}",
        at=due.at,
        zone=incident.zone,
        owners=[filers],
        detail=f"{known}. {freshness(status)}{advice}{doubt}",
        when_late="" if missing else state,
        source=verdict.source,
        incident_id=incident.id,
        buttons=[
            link(filed_label(stage, due.covers), Ics209Route.FILED, incident.id, due.covers, stage),
            link("Open", Ics209Route.INCIDENT, incident.id),
        ],
        schedule=reminders.schedule,
        remind_at=[first],
        settle_from=status.recordable_from(due.covers),
        escalate_to=ladder,
    )


def _dropped(status: FilingStatus, due: NextDue) -> deadlines.Notice:
    incident, policy = status.incident, status.policy
    days = policy.dropped_after_days
    roles = (audience.role(incident.id, role) for role in (Role.FILER, Role.IC))
    at = due_for(due.covers + (days - 1) * DAY, incident.zone, policy.deadline).at
    state = "no 209 in WFIGS" if status.confirmed_missing(at) else "209 not confirmed"
    return deadlines.Notice(
        name="dropped",
        title=f"{incident.name}: {state} for {count(days, 'day')}",
        at=at,
        zone=incident.zone,
        owners=[*roles, audience.COORDINATORS],
        detail=f"It may drop off the national situation report. {freshness(status)}",
        source=policy.sources.dropped,
        incident_id=incident.id,
        buttons=[link("Open", Ics209Route.INCIDENT, incident.id)],
    )


def _question(status: FilingStatus, verdict: Verdict) -> deadlines.Due:
    """Due when the 209 would be, if the answer calls for one."""
    incident, policy = status.incident, status.policy
    due = initial_due(status.track.since or status.act.now, incident.zone, policy.deadline)
    name, question, label = (
        ("resume", "do reports resume after its final?", "Answer")
        if verdict.may_resume
        else ("fuel", "what is the fuel?", "Enter fuel type")
    )
    return deadlines.Due(
        name=name,
        title=f"{incident.name} may owe a 209: {question}",
        at=due.at,
        zone=incident.zone,
        owners=[audience.role(incident.id, Role.FILER)],
        detail=f"{verdict.reason} {freshness(status)}",
        when_late="Needs an answer",
        source=verdict.source,
        incident_id=incident.id,
        buttons=[link(label, Ics209Route.INCIDENT, incident.id)],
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
