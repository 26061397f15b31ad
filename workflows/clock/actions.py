"""Starting, changing and stopping a timer, and taking any of that back."""

from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from itertools import takewhile

from forms.engine.times import local_day
from forms.engine.wording import show_day, show_moment
from storage.clock import Clock, clocks_on
from storage.engine.deadlines import Deadline, DeadlineState, latest_about
from storage.engine.incident import Incident, Role
from workflows.clock.policy import Rule
from workflows.clock.routes import ClockRoute
from workflows.clock.rules import confirmations, daily_times
from workflows.engine import access, audience, jobs, messages
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.actions import Due, plan, reopen, settle
from workflows.engine.refs import link
from workflows.engine.routes import MessageRoute
from workflows.incident.closing import CLOSED_OUT

_LAST = "due"


@dataclass(frozen=True)
class Settings:
    """What a timer's form decides. These are columns of `Clock`."""

    what: str
    incident_id: int | None
    zone: str
    due_at: datetime | None
    owner_id: str | None
    duty_officer_id: str | None


def rule_of(clock: Clock) -> Rule:
    return Rule.model_validate(clock.rule)


def title_of(clock: Clock) -> str:
    rule = rule_of(clock)
    if rule.card_title:
        return rule.card_title.replace("{what}", clock.what)
    return f"{rule.title}: {clock.what}" if clock.what else rule.title


def may_open(act: Act, clock: Clock) -> bool:
    named = act.actor_id in (clock.starter_id, clock.owner_id, clock.duty_officer_id)
    return named or access.runs(act, clock.incident_id)


def open_clock(act: Act, clock_id: int) -> Clock:
    clock = act.get(Clock, clock_id)
    access.require(may_open(act, clock), "its owner, whoever started it, the IC or a coordinator")
    return clock


def start(act: Act, clock: Clock) -> None:
    access.require_member(act, clock.incident_id)
    act.add(clock)
    act.audit(clock, f"Started: {title_of(clock)}")
    _tell(act, clock, clock.owner_id, "assigned this to you")
    replan(act, clock)


def change(act: Act, clock: Clock, wanted: Settings) -> None:
    require_running(clock)
    changed = {key: value for key, value in asdict(wanted).items() if getattr(clock, key) != value}
    if not changed:
        return
    moved, reassigned = wanted.incident_id != clock.incident_id, wanted.owner_id != clock.owner_id
    if moved:
        access.require_member(act, wanted.incident_id)
        _tell_shut_out(act, clock, _ic_of(clock), "moved it off your incident")
    if reassigned:
        _tell_shut_out(act, clock, clock.owner_id, "assigned it to someone else")
    if moved or reassigned or wanted.duty_officer_id != clock.duty_officer_id:
        # Fresh deadlines, so that nobody who is off the timer keeps one or is waited on.
        plan(act, clock, [], f"Changed by {act.actor.name}")
    for key, value in changed.items():
        setattr(clock, key, value)
    due = f", due {show_moment(clock.due_at, clock.zone)}" if clock.due_at else ""
    act.audit(clock, f"Changed to: {title_of(clock)}{due}")
    if moved:
        _tell(act, clock, _ic_of(clock), "moved this to your incident")
    _tell(act, clock, clock.owner_id, "assigned this to you" if reassigned else "changed this")
    replan(act, clock)


def mark_done(act: Act, clock: Clock, name: str) -> None:
    require_running(clock)
    if not settle(act, clock, name, f"Done by {act.actor.name}"):
        raise Refused("Nothing is left to do here.")
    act.audit(clock, "Marked it done" if name == _LAST else f"Marked {name} done")
    if name == _LAST:
        _end(act, clock, "Done")


def last_done(act: Act, clock: Clock) -> Deadline | None:
    """A running timer's latest Done, while undoing it would still bring something back."""
    known = latest_about(act.session, clock.subject)
    current = (known.get(due.name) for due in reversed(_dues(act, clock)))
    return next((each for each in current if each and each.state == DeadlineState.DONE), None)


def undo_done(act: Act, clock: Clock, name: str) -> None:
    require_running(clock)
    done = last_done(act, clock)
    if done is None or done.name != name:
        raise Refused("There is nothing to undo here.")
    reopen(act, clock, name)
    act.audit(clock, f"Marked {name} not done")
    _tell(act, clock, clock.owner_id, "marked this not done")
    replan(act, clock)


def stop(act: Act, clock: Clock) -> None:
    require_running(clock)
    act.audit(clock, "Stopped it")
    _end(act, clock, f"Stopped by {act.actor.name}")
    _tell(act, clock, clock.owner_id, "stopped this")


def can_restart(act: Act, clock: Clock) -> bool:
    closed = clock.incident_id and act.get(Incident, clock.incident_id).closed_at
    return bool(clock.stopped_at) and not closed


def restart(act: Act, clock: Clock) -> None:
    """After Stop or the last Done. It keeps the deadline it had."""
    if not can_restart(act, clock):
        raise Refused("Reopen its incident first." if clock.stopped_at else "It's already running.")
    clock.stopped_at, clock.stopped_by_close_out = None, False
    reopen(act, clock, _LAST)
    act.audit(clock, "Restarted it")
    _tell(act, clock, clock.owner_id, "restarted this")
    replan(act, clock)


def stop_with_incident(act: Act, incident: Incident) -> None:
    for clock in act.session.exec(clocks_on(incident.id)).all():
        if not clock.stopped_at:
            clock.stopped_by_close_out = True
            act.audit(clock, "Stopped it by closing out the incident")
            _end(act, clock, CLOSED_OUT)


def follow_incident(act: Act, incident: Incident) -> None:
    for clock in act.session.exec(clocks_on(incident.id)).all():
        if clock.stopped_by_close_out and not incident.closed_at:
            clock.stopped_at, clock.stopped_by_close_out = None, False
            act.audit(clock, "Started it again by reopening the incident")
        clock.zone = incident.zone
        act.refresh(clock)
        replan(act, clock)


def replan(act: Act, clock: Clock) -> None:
    if clock.stopped_at:
        return
    dues = _dues(act, clock)
    if not clock.due_at and dues and dues[-1].at > act.now:
        jobs.schedule(act, ClockRoute.TURN, clock.id, at=dues[-1].at)
    plan(act, clock, dues, "Not marked done before the next came due")


def require_running(clock: Clock) -> None:
    if clock.stopped_at:
        stopped = show_moment(clock.stopped_at, clock.zone)
        raise Refused(f"That timer stopped {stopped}. You can restart it from Timers.")


def _dues(act: Act, clock: Clock) -> list[Due]:
    rule, title = rule_of(clock), title_of(clock)
    if not clock.due_at:
        days = {local_day(at, rule.zone or clock.zone): at for at in _daily(act, clock, rule)}
        return [_due(clock, rule, str(d), f"{title}, {show_day(d)}", at) for d, at in days.items()]
    still = f"Confirm it is still needed: {clock.what or rule.title}"
    checks = enumerate(confirmations(rule, clock.due_at), 1)
    before = (_due(clock, rule, f"confirmation {n}", still, at) for n, at in checks)
    return [*before, _due(clock, rule, _LAST, title, clock.due_at)]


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


def _ic_of(clock: Clock) -> str | None:
    return audience.role(clock.incident_id, Role.IC) if clock.incident_id else None


def _others(act: Act, to: str | None) -> list[str]:
    return [each for each in audience.members(act, [to or ""]) if each != act.actor_id]


def _tell(act: Act, clock: Clock, to: str | None, did: str) -> None:
    note = f"{act.actor.name} {did}."
    messages.send(act, _others(act, to), ClockRoute.SHOW, clock.id, about=[clock], note=note)


def _tell_shut_out(act: Act, clock: Clock, to: str | None, did: str) -> None:
    note = f"{title_of(clock)}: {act.actor.name} {did}."
    messages.send(act, _others(act, to), MessageRoute.NOTE, note=note)
