"""Setting, settling and snoozing deadlines.

A workflow states everything a record owes with `plan`, again after every change. What is
unchanged keeps its place, what was done stays done, and what is no longer listed is cancelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from forms.engine.wording import show_moment
from storage.engine.base import Record, subject_of
from storage.engine.deadlines import (
    Deadline,
    DeadlineState,
    Escalation,
    cancel_all_on,
    index_owners,
    latest_about,
)
from storage.engine.incident import Incident, Role
from storage.engine.outbox import Urgency, refresh_cards
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.policy import ReminderPolicy, Schedule, urgency_named
from workflows.engine.deadlines.rules import Timing
from workflows.engine.refs import Link


@dataclass(frozen=True, kw_only=True)
class _Timed:
    # Tells this one from the record's others.
    name: str
    # Names the person or incident too: it is read in lists among many others.
    title: str
    at: datetime
    zone: str
    # People's ids or audiences. If none can be reached, it goes to the next in line.
    owners: Sequence[str | None]
    detail: str = ""
    source: str = ""
    incident_id: int | None = None
    buttons: Sequence[Link] = ()


@dataclass(frozen=True, kw_only=True)
class Due(_Timed):
    """An obligation. With no buttons it gets a plain Done; else the first must settle it."""

    schedule: Schedule
    # Reminders and escalations at set times, beside those the schedule gives.
    remind_at: Sequence[datetime] = ()
    escalate_to: Sequence[tuple[datetime, str]] = ()


@dataclass(frozen=True, kw_only=True)
class Notice(_Timed):
    """Told once. One planned after its time is left out, unless `worth_telling_until` is ahead."""

    urgency: Urgency = Urgency.ROUTINE
    worth_telling_until: datetime | None = None


def plan(act: Act, record: Record, wanted: Sequence[Due | Notice], why: str = "") -> None:
    """Make these the record's open deadlines. `why` is shown on the cards of those cancelled."""
    known = latest_about(act.session, record.subject)
    opened: list[Deadline] = []
    dropped: list[tuple[Deadline, str]] = []
    for item in wanted:
        old = known.pop(item.name, None)
        if old and _stands_for(old, item):
            if old.state == DeadlineState.OPEN:
                _restate(act, old, item)
            continue
        if old:
            dropped.append((old, f"Moved to {show_moment(item.at, item.zone)}"))
        if _worth_opening(act, item):
            opened.append(_new(act, record, item))
    dropped += [(old, why or "No longer needed") for old in known.values()]
    _close_all(act, dropped, DeadlineState.CANCELLED)
    if opened:
        act.session.add_all(opened)
        act.session.flush()
        index_owners(act.session, {d.id: answerable(act, d) for d in opened if not d.notice})


def settle(act: Act, record: Record, name: str, outcome: str) -> bool:
    """Mark one of the record's deadlines done, and say whether it was open."""
    deadline = latest_about(act.session, record.subject).get(name)
    if deadline is None or deadline.state != DeadlineState.OPEN:
        return False
    close(act, deadline, DeadlineState.DONE, outcome)
    return True


def close(act: Act, deadline: Deadline, state: DeadlineState, outcome: str) -> None:
    _close_all(act, [(deadline, outcome)], state)


def cancel_on(act: Act, incident: Incident, why: str) -> None:
    """Everything that is open on an incident."""
    ids = cancel_all_on(act.session, incident.id, act.now, why)
    refresh_cards(act.session, [subject_of(Deadline, each) for each in ids], act.now)


def may_see(act: Act, deadline: Deadline) -> bool:
    """Its owners, anyone it escalates to, its incident's IC and the coordinators."""
    told = {*deadline.owners, *(each.to for each in deadline.escalations)}
    if act.actor_id in told:
        return True
    if not act.actor_id:
        return audience.CHANNEL in told
    return access.runs(act, deadline.incident_id) or not told.isdisjoint(audience.of_actor(act))


def mark_done(act: Act, deadline: Deadline) -> None:
    require_open(act, deadline)
    if deadline.buttons:
        raise Refused(f"This one is settled with “{deadline.buttons[0].label}”.")
    close(act, deadline, DeadlineState.DONE, f"Done by {act.actor.name}")
    act.audit_subject(deadline.about, f"Marked done: {deadline.title}", deadline.incident_id)


def snooze(act: Act, deadline: Deadline) -> None:
    require_open(act, deadline)
    waits = act.policy[ReminderPolicy].snooze_minutes
    minutes = next(m for name, m in waits.items() if urgency_named(name) == deadline.urgency)
    escalations = [each.at for each in deadline.escalations]
    wait = timedelta(minutes=minutes)
    deadline.next_at = timing_of(act, deadline).snoozed(act.now, wait, escalations)
    deadline.snoozed = True
    until = show_moment(deadline.next_at, deadline.zone)
    act.audit_subject(
        deadline.about, f"Snoozed until {until}: {deadline.title}", deadline.incident_id
    )
    act.refresh(deadline)


def answerable(act: Act, deadline: Deadline) -> list[str]:
    """Its owners and whoever it has escalated to. Coordinators have the board for that."""
    reached = [to for at, to in deadline.escalations if at <= act.now]
    on_the_board = (audience.COORDINATORS, audience.ALL_COORDINATORS)
    holder = [deadline.taken_by] if deadline.taken_by else []
    return [*deadline.owners, *holder, *(to for to in reached if to not in on_the_board)]


def timing_of(act: Act, deadline: Deadline) -> Timing:
    return Timing(deadline.due_at, deadline.zone, deadline.urgency, act.policy[ReminderPolicy])


def planned_times(deadline: Deadline) -> list[datetime]:
    return [*deadline.reminders, *(each.at for each in deadline.escalations)] or [deadline.due_at]


def move_on(act: Act, deadline: Deadline) -> None:
    deadline.snoozed = False
    if deadline.repeat_minutes is None:
        deadline.state, deadline.closed_at, deadline.next_at = DeadlineState.DONE, act.now, None
        return
    repeat = timedelta(minutes=deadline.repeat_minutes)
    planned = planned_times(deadline)
    if deadline.taken_by:
        repeat *= act.policy[ReminderPolicy].acknowledged_repeats_slower_by
        planned = deadline.reminders
    deadline.next_at = timing_of(act, deadline).next_after(act.now, planned, repeat)


def require_open(act: Act, deadline: Deadline) -> None:
    access.require(may_see(act, deadline), "its owner or a coordinator")
    if deadline.state != DeadlineState.OPEN or deadline.notice:
        raise Refused(f"Nothing is left to do here. {deadline.outcome}".strip())


def _stands_for(old: Deadline, item: Due | Notice) -> bool:
    """In a new zone, what is open needs new reminders, and what was done for 0800 stays done."""
    if old.state == DeadlineState.OPEN:
        return (old.due_at, old.zone) == (item.at, item.zone)
    then, now = old.due_at.astimezone(ZoneInfo(old.zone)), item.at.astimezone(ZoneInfo(item.zone))
    same_on_the_clock = old.zone != item.zone and then.timetuple()[:6] == now.timetuple()[:6]
    return old.state == DeadlineState.DONE and (old.due_at == item.at or same_on_the_clock)


def _close_all(act: Act, outcomes: Sequence[tuple[Deadline, str]], state: DeadlineState) -> None:
    closing = [pair for pair in outcomes if pair[0].state == DeadlineState.OPEN]
    for deadline, outcome in closing:
        deadline.state, deadline.outcome = state, outcome
        deadline.closed_at, deadline.next_at = act.now, None
    if closing:
        index_owners(act.session, {d.id: [] for d, _ in closing if not d.notice})
        act.refresh(*(deadline for deadline, _ in closing))


def _worth_opening(act: Act, item: Due | Notice) -> bool:
    if isinstance(item, Notice) and act.now > (item.worth_telling_until or item.at):
        return False
    closed = item.incident_id and act.get(Incident, item.incident_id).closed_at
    return not closed or _urgency(item) == Urgency.LIFE_SAFETY


def _urgency(item: Due | Notice) -> Urgency:
    return urgency_named(item.schedule.urgency) if isinstance(item, Due) else item.urgency


def _new(act: Act, record: Record, item: Due | Notice) -> Deadline:
    deadline = Deadline(
        about=record.subject,
        name=item.name,
        title=item.title,
        due_at=item.at,
        zone=item.zone,
        urgency=_urgency(item),
        notice=isinstance(item, Notice),
    )
    _describe(deadline, item)
    timing = timing_of(act, deadline)
    if isinstance(item, Due):
        before = [item.at - timedelta(hours=h) for h in item.schedule.remind_hours_before]
        times = {timing.waking(at) for at in (*before, *item.remind_at, item.at)}
        deadline.reminders = sorted(times)
        deadline.escalations = [Escalation(timing.waking(at), to) for at, to in _ladder(item)]
        deadline.repeat_minutes = round(item.schedule.repeat_hours * 60)
        deadline.next_at = max(act.meant_for, min(planned_times(deadline)))
    else:
        deadline.next_at = max(act.meant_for, timing.waking(item.at))
    return deadline


def _ladder(item: Due) -> list[tuple[datetime, str]]:
    schedule, ladder = item.schedule, list(item.escalate_to)
    if schedule.ic_hours_before is not None and item.incident_id:
        at = item.at - timedelta(hours=schedule.ic_hours_before)
        ladder.append((at, audience.role(item.incident_id, Role.IC)))
    if schedule.coordinators_hours_before is not None:
        at = item.at - timedelta(hours=schedule.coordinators_hours_before)
        everyone = schedule.urgency == "life-safety"
        ladder.append((at, audience.ALL_COORDINATORS if everyone else audience.COORDINATORS))
    return sorted(ladder, key=lambda rung: rung[0])


def _describe(deadline: Deadline, item: Due | Notice) -> bool:
    """Say whether anything changed. Mostly nothing has, and then nothing is written."""
    described = {
        "title": item.title,
        "detail": item.detail,
        "source": item.source,
        "zone": item.zone,
        "incident_id": item.incident_id,
        "owners": [owner for owner in item.owners if owner],
        "buttons": list(item.buttons),
    }
    changes = {key: value for key, value in described.items() if getattr(deadline, key) != value}
    for key, value in changes.items():
        setattr(deadline, key, value)
    return bool(changes)


def _restate(act: Act, deadline: Deadline, item: Due | Notice) -> None:
    owners, escalations = deadline.owners, deadline.escalations
    changed = _describe(deadline, item)
    if isinstance(item, Due):
        ladder, timing = _ladder(item), timing_of(act, deadline)
        if [to for _, to in ladder] != [to for _, to in deadline.escalations]:
            deadline.escalations = [Escalation(timing.waking(at), to) for at, to in ladder]
            ahead = [at for at in planned_times(deadline) if at > act.now]
            deadline.next_at = min([deadline.next_at or act.now, *ahead])
    if deadline.owners != owners and not deadline.notice:
        index_owners(act.session, {deadline.id: answerable(act, deadline)})
        # A new owner has had none of the reminders that have already gone.
        if set(deadline.owners) - set(owners) and min(planned_times(deadline)) <= act.now:
            deadline.next_at = act.now
    if changed or deadline.escalations != escalations:
        act.refresh(deadline)
