"""Starting, moving and stopping a clock."""

from datetime import datetime, timedelta
from itertools import takewhile

from forms.engine.times import local_day
from forms.engine.wording import show_day, show_moment
from storage.clock import Clock, clocks_on
from storage.engine.deadlines import latest_about
from storage.engine.incident import Incident
from workflows.clock.policy import Rule
from workflows.clock.routes import ClockRoute
from workflows.clock.rules import confirmations, daily_times
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import Due, plan, settle
from workflows.engine.refs import link
from workflows.incident.closing import CLOSED_OUT

_LAST = "due"


def rule_of(clock: Clock) -> Rule:
    return Rule.model_validate(clock.rule)


def title_of(clock: Clock) -> str:
    return f"{clock.rule['title']}: {clock.what}" if clock.what else str(clock.rule["title"])


def open_clock(act: Act, clock_id: int) -> Clock:
    clock = act.get(Clock, clock_id)
    named = act.actor_id in (clock.starter_id, clock.owner_id, clock.duty_officer_id)
    who = "its owner, whoever started it, the IC or a coordinator"
    access.require(named or access.runs(act, clock.incident_id), who)
    return clock


def start(act: Act, clock: Clock) -> None:
    access.require_member(act, clock.incident_id)
    act.add(clock)
    act.audit(clock, f"Started: {title_of(clock)}")
    if clock.owner_id and clock.owner_id != act.actor_id:
        note = f"{act.actor.name} has given you this."
        messages.send(act, clock.owner_id, ClockRoute.SHOW, clock.id, about=[clock], note=note)
    replan(act, clock)


def move(act: Act, clock: Clock, due: datetime) -> None:
    _require_running(clock)
    clock.due_at = due
    act.audit(clock, f"Moved the deadline to {show_moment(due, clock.zone)}")
    replan(act, clock)


def mark_done(act: Act, clock: Clock, name: str) -> None:
    _require_running(clock)
    if not settle(act, clock, name, f"Done by {act.actor.name}"):
        raise Refused("Nothing is left to do here.")
    act.audit(clock, "Marked it done" if name == _LAST else f"Marked {name} done")
    if name == _LAST:
        _end(act, clock, "Done")


def stop(act: Act, clock: Clock) -> None:
    _require_running(clock)
    act.audit(clock, "Stopped it")
    _end(act, clock, f"Stopped by {act.actor.name}")


def stop_with_incident(act: Act, incident: Incident) -> None:
    for clock in act.session.exec(clocks_on(incident.id)).all():
        if not clock.stopped_at:
            act.audit(clock, "Stopped it by closing out the incident")
            _end(act, clock, CLOSED_OUT)


def follow_incident(act: Act, incident: Incident) -> None:
    for clock in act.session.exec(clocks_on(incident.id)).all():
        if not incident.closed_at and _stopped_by_closing(act, clock):
            clock.stopped_at = None
            act.audit(clock, "Started it again by reopening the incident")
        clock.zone = incident.zone
        act.refresh(clock)
        replan(act, clock)


def _stopped_by_closing(act: Act, clock: Clock) -> bool:
    deadlines = latest_about(act.session, clock.subject).values()
    return any((d.outcome, d.closed_at) == (CLOSED_OUT, clock.stopped_at) for d in deadlines)


def replan(act: Act, clock: Clock) -> None:
    rule, title = rule_of(clock), title_of(clock)
    if clock.stopped_at:
        return
    if clock.due_at:
        checks = enumerate(confirmations(rule, clock.due_at), 1)
        still = f"Confirm it is still needed: {clock.what or rule.title}"
        wanted = [(f"confirmation {n}", still, at) for n, at in checks]
        wanted.append((_LAST, title, clock.due_at))
    else:
        times = _daily(act, clock, rule)
        days = [local_day(at, rule.zone or clock.zone) for at in times]
        wanted = [
            (str(d), f"{title}, {show_day(d)}", at) for d, at in zip(days, times, strict=True)
        ]
        if times and times[-1] > act.now:
            jobs.schedule(act, ClockRoute.TURN, clock.id, at=times[-1])
    dues = [_due(clock, rule, *each) for each in wanted]
    plan(act, clock, dues, "Not marked done before the next came due")


def _daily(act: Act, clock: Clock, rule: Rule) -> list[datetime]:
    """The one that last came due, which nags until the next does, and that next one."""
    since = max(clock.started_at, act.now - timedelta(days=2))
    past = list(takewhile(lambda at: at <= act.now, daily_times(rule, since, clock.zone)))
    following = next(daily_times(rule, act.now, clock.zone), None)
    return [*past[-1:], *([following] if following else [])]


def _due(clock: Clock, rule: Rule, name: str, title: str, at: datetime) -> Due:
    told_after = timedelta(minutes=rule.duty_officer_minutes or 0)
    return Due(
        name=name,
        title=title,
        detail=rule.caveat,
        at=at,
        zone=clock.zone,
        owners=[clock.owner_id or audience.COORDINATORS],
        incident_id=clock.incident_id,
        schedule=rule.schedule,
        escalate_to=[(at + told_after, clock.duty_officer_id)] if clock.duty_officer_id else [],
        buttons=[
            link("Done", ClockRoute.DONE, clock.id, name),
            link("Open", ClockRoute.SHOW, clock.id),
        ],
        source=rule.source,
    )


def _end(act: Act, clock: Clock, why: str) -> None:
    clock.stopped_at = act.now
    jobs.cancel(act, ClockRoute.TURN, clock.id)
    plan(act, clock, [], why)


def _require_running(clock: Clock) -> None:
    if clock.stopped_at:
        raise Refused(f"That clock stopped {show_moment(clock.stopped_at, clock.zone)}.")
