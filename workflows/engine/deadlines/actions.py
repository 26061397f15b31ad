"""Setting and settling deadlines.

A workflow states everything a record owes with `plan`, again after every change. What is
unchanged keeps its place, what was done stays done, and what is no longer listed is cancelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlmodel import col

from forms.engine.times import DAY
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
from storage.engine.deadlines import Wording as Wording
from storage.engine.incident import Incident, Role
from storage.engine.outbox import Urgency, refresh_cards
from storage.engine.reminders import drop_held
from workflows.engine import access, audience
from workflows.engine.act import Act, Refused
from workflows.engine.deadlines.lists import may_see as may_see
from workflows.engine.deadlines.policy import ReminderPolicy, Schedule, urgency_named
from workflows.engine.deadlines.rules import Timing
from workflows.engine.refs import Link

_ON_THE_BOARD = (audience.COORDINATORS, audience.ALL_COORDINATORS)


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
    # For those who should read it another way: a person, a group or `audience.ONLY_TOLD`.
    wordings: Sequence[Wording] = ()


@dataclass(frozen=True, kw_only=True)
class Due(_Timed):
    """An obligation. With no buttons it gets a plain Done; else the first must settle it."""

    schedule: Schedule
    # Reminders and escalations at set times, beside those the schedule gives.
    remind_at: Sequence[datetime] = ()
    escalate_to: Sequence[tuple[datetime, str]] = ()
    # Before this its first button would refuse, and so is not shown.
    settle_from: datetime | None = None
    # In place of "Overdue", for what may have been done without anyone telling us.
    when_late: str = ""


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
    _drop(act, dropped)
    if opened:
        act.session.add_all(opened)
        act.session.flush()
        index_owners(act.session, {d.id: answerable(act, d) for d in opened if not d.notice})


def due_or_kept(act: Act, record: Record, name: str, at: datetime) -> datetime:
    """For what is due soon after it arises: `at`, unless it is open already."""
    known = latest_about(act.session, record.subject).get(name)
    return known.due_at if known and known.state == DeadlineState.OPEN else at


def settle(act: Act, record: Record, name: str, outcome: str) -> bool:
    """Mark one of the record's deadlines done, and say whether it was open."""
    deadline = latest_about(act.session, record.subject).get(name)
    if deadline is None or deadline.state != DeadlineState.OPEN:
        return False
    close(act, deadline, DeadlineState.DONE, outcome)
    return True


def reopen(act: Act, record: Record, name: str) -> bool:
    """Take back a `settle`, and say whether it was done."""
    deadline = latest_about(act.session, record.subject).get(name)
    if deadline is None or deadline.state != DeadlineState.DONE or deadline.notice:
        return False
    open_again(act, deadline)
    return True


def open_again(act: Act, deadline: Deadline) -> None:
    """Its cards come back to life, and its owners are reminded at once if its time has come."""
    deadline.state, deadline.outcome = DeadlineState.OPEN, ""
    deadline.closed_at = deadline.closed_by = deadline.taken_by = deadline.taken_at = None
    deadline.next_at = max(act.now, min(planned_times(deadline)))
    index_owners(act.session, {deadline.id: answerable(act, deadline)})
    act.refresh(deadline)


def close(act: Act, deadline: Deadline, state: DeadlineState, outcome: str) -> None:
    _close_all(act, [(deadline, outcome)], state)


def cancel_on(act: Act, incident: Incident, why: str) -> None:
    """Everything that is open on an incident."""
    drop_held(act.session, col(Deadline.incident_id) == incident.id)
    ids = cancel_all_on(act.session, incident.id, act.now, why)
    refresh_cards(act.session, [subject_of(Deadline, each) for each in ids], act.now)


def answerable(act: Act, deadline: Deadline) -> list[str]:
    """Its owners and whoever it has escalated to. Coordinators have the board for that."""
    reached = [to for at, to in deadline.escalations if at <= act.now]
    holder = [deadline.taken_by] if deadline.taken_by else []
    return [*deadline.owners, *holder, *(to for to in reached if to not in _ON_THE_BOARD)]


def timing_of(act: Act, deadline: Deadline) -> Timing:
    policy = act.policy[ReminderPolicy]
    return Timing(deadline.due_at, deadline.zone, deadline.urgency, policy, act.setup.zone)


def by_day(act: Act, moment: datetime) -> datetime:
    """For a job that only brings news: `moment`, or the center's morning if that is at night."""
    timing = Timing(moment, act.setup.zone, Urgency.ROUTINE, act.policy[ReminderPolicy])
    return timing.held_until(moment) or moment


def planned_times(deadline: Deadline) -> list[datetime]:
    return [*deadline.reminders, *(each.at for each in deadline.escalations)] or [deadline.due_at]


def escalation_times(act: Act, deadline: Deadline) -> list[datetime]:
    times = [each.at for each in deadline.escalations]
    if act.setup.on_duty_id and (widens := all_coordinators_at(act, deadline)):
        times.append(timing_of(act, deadline).at_center.waking(widens))
    return times


def all_coordinators_at(act: Act, deadline: Deadline) -> datetime | None:
    patience = timedelta(hours=act.policy[ReminderPolicy].all_coordinators_after_hours)
    return None if deadline.notice else deadline.due_at + patience


def has_begun(act: Act, deadline: Deadline) -> bool:
    """Whether the time of its first reminder has come."""
    return min(planned_times(deadline)) <= act.now


def move_on(act: Act, deadline: Deadline) -> None:
    """Set its next reminder. A notice has none."""
    if deadline.repeat_minutes is None:
        deadline.state, deadline.closed_at, deadline.next_at = DeadlineState.DONE, act.now, None
        return
    repeat, planned = timedelta(minutes=deadline.repeat_minutes), [*deadline.reminders]
    if deadline.taken_by:
        repeat *= act.policy[ReminderPolicy].acknowledged_repeats_slower_by
    else:
        planned += escalation_times(act, deadline)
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


def _drop(act: Act, dropped: Sequence[tuple[Deadline, str]]) -> None:
    for deadline, _ in dropped:
        if deadline.closed_by:
            deadline.closed_by = None
            act.refresh(deadline)
    # A notice is done once it has come up, though it may still wait for someone's morning.
    lately = act.now - DAY
    if told := [d.id for d, _ in dropped if d.notice and d.closed_at and d.closed_at > lately]:
        drop_held(act.session, col(Deadline.id).in_(told))
    _close_all(act, dropped, DeadlineState.CANCELLED)


def _close_all(act: Act, outcomes: Sequence[tuple[Deadline, str]], state: DeadlineState) -> None:
    closing = [pair for pair in outcomes if pair[0].state == DeadlineState.OPEN]
    for deadline, outcome in closing:
        deadline.state, deadline.outcome = state, outcome
        deadline.closed_at, deadline.next_at = act.now, None
    if closing:
        index_owners(act.session, {d.id: [] for d, _ in closing if not d.notice})
        act.refresh(*(deadline for deadline, _ in closing))


def _worth_opening(act: Act, item: Due | Notice) -> bool:
    if isinstance(item, Notice):
        # By then the row that says it was told may have been pruned.
        forgotten = item.at + act.policy[ReminderPolicy].history
        if act.now > min(item.worth_telling_until or item.at, forgotten):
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
        notice=isinstance(item, Notice),
    )
    _update(deadline, _description(item))
    if isinstance(item, Due):
        _update(deadline, _schedule(act, deadline, item))
        deadline.next_at = max(act.meant_for, min(planned_times(deadline)))
    else:
        deadline.next_at = max(act.meant_for, timing_of(act, deadline).waking(item.at))
    return deadline


def _restate(act: Act, deadline: Deadline, item: Due | Notice) -> None:
    had_begun, had_reached = has_begun(act, deadline), _reached(act, deadline)
    changed = _update(deadline, _description(item))
    if isinstance(item, Due):
        pending = deadline.next_at
        rescheduled = _update(deadline, _schedule(act, deadline, item))
        if rescheduled:
            move_on(act, deadline)
        if changed or rescheduled:
            index_owners(act.session, {deadline.id: answerable(act, deadline)})
        # Whoever is new to it has had none of the reminders whose time has passed.
        is_news = not had_begun or not _reached(act, deadline) <= had_reached
        if pending and pending <= act.now:
            deadline.next_at = pending
        elif is_news and has_begun(act, deadline):
            deadline.next_at = act.now
    if changed:
        act.refresh(deadline)


def _reached(act: Act, deadline: Deadline) -> set[str]:
    return {*deadline.owners, *(each.to for each in deadline.escalations if each.at <= act.now)}


def _description(item: Due | Notice) -> dict[str, object]:
    return {
        "title": item.title,
        "detail": item.detail,
        "wordings": list(item.wordings),
        "source": item.source,
        "zone": item.zone,
        "urgency": _urgency(item),
        "incident_id": item.incident_id,
        "owners": [owner for owner in item.owners if owner],
        "buttons": list(item.buttons),
        "settle_from": item.settle_from if isinstance(item, Due) else None,
        "when_late": item.when_late if isinstance(item, Due) else "",
    }


def _schedule(act: Act, deadline: Deadline, item: Due) -> dict[str, object]:
    timing, schedule = timing_of(act, deadline), item.schedule
    before = [item.at - timedelta(hours=hours) for hours in schedule.remind_hours_before]
    ladder: list[Escalation] = []
    for at, to in _ladder(item):
        theirs = timing.at_center if to in _ON_THE_BOARD else timing
        # Moved to the evening, it still does not go before an earlier step that is by day.
        earlier = [each.at for each in ladder if not theirs.night_around(each.at)]
        ladder.append(Escalation(max([theirs.waking(at), *earlier]), to))
    if not ladder and set(_ON_THE_BOARD).isdisjoint(item.owners):
        # Nothing stays overdue with only its owner knowing.
        at = timing.daily_after(all_coordinators_at(act, deadline) or item.at)
        ladder = [Escalation(at, audience.COORDINATORS)]
    return {
        "reminders": timing.reminders([*before, *item.remind_at]),
        "escalations": ladder,
        "repeat_minutes": round(schedule.repeat_hours * 60),
    }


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


def _update(deadline: Deadline, values: dict[str, object]) -> bool:
    """Say whether anything changed. Mostly nothing has, and then nothing is written."""
    changes = {key: value for key, value in values.items() if getattr(deadline, key) != value}
    for key, value in changes.items():
        setattr(deadline, key, value)
    return bool(changes)
