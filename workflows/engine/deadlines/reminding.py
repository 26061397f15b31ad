"""Deciding who hears now of the deadlines whose time has come, and who later."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from storage.engine.deadlines import Deadline, coming_up, index_owners, owed_by
from storage.engine.outbox import Urgency
from storage.engine.reminders import HeldReminder, held_on, live_cards
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import holder_of, lapse
from workflows.engine.deadlines.actions import (
    answerable,
    escalation_times,
    has_begun,
    move_on,
    timing_of,
)
from workflows.engine.deadlines.cards import Telling, send
from workflows.engine.deadlines.cards import deadlines_in as deadlines_in
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.deadlines.recipients import Recipients
from workflows.engine.deadlines.rules import TIME_TO_ACT, hours_around
from workflows.engine.routes import DeadlineRoute

_JUST_BEFORE = timedelta(microseconds=1)
# This long before or after its deadline, a reminder loses nothing by a short wait.
_FAR_OFF = timedelta(hours=6)


def remind(act: Act, came_up: Sequence[Deadline], released: Sequence[HeldReminder] = ()) -> None:
    """Queue these deadlines' reminders, with those that were held until now.

    However many of a deadline's reminders were missed, it gets one, marked late.
    """
    act.read_people(owner for deadline in came_up for owner in deadline.owners)
    act.read_ahead(Deadline, (each.deadline_id for each in released))
    waited = [(each, act.get(Deadline, each.deadline_id)) for each in released]
    cards = live_cards(act.session, DeadlineRoute.REMINDER, [*came_up, *(d for _, d in waited)])
    tellings: dict[str, dict[int, Telling]] = defaultdict(dict)
    for held, deadline in waited:
        act.session.delete(held)
        if deadline.stands and holder_of(act, deadline) in (None, held.person_id):
            tellings[held.person_id][deadline.id] = Telling(deadline, held.until)
    on_hold, recipients = held_on(act.session, came_up), Recipients(act)
    # Nobody waits twice, and a first escalation goes at the time that Details gave for it.
    at_once = {each.person_id for each in released}
    with act.session.no_autoflush:
        for deadline in came_up:
            lapse(act, deadline)
            reach = recipients.of(deadline)
            again = {*reach.everyone} if _is_for_everyone(act, deadline) else set()
            again |= set() if _is_only_escalating(act, deadline) else {*reach.responsible}
            for person_id in reach.everyone:
                key = (deadline.id, person_id)
                waits = key in on_hold or deadline.id in tellings.get(person_id, ())
                if waits or (key in cards and person_id not in again):
                    continue
                unwarned = key not in cards and person_id in reach.responsible
                until = _quiet_until(act, deadline, person_id, act.now)
                # A lost warning is worse than a noisy one.
                if until and not (unwarned and act.now < deadline.due_at < until + TIME_TO_ACT):
                    act.session.add(
                        HeldReminder(deadline_id=deadline.id, person_id=person_id, until=until)
                    )
                else:
                    tellings[person_id][deadline.id] = Telling(deadline, deadline.next_at)
                    if key not in cards and person_id not in reach.responsible:
                        at_once.add(person_id)
            move_on(act, deadline)
    escalated = {d.id: to for d in came_up if d.is_owed and (to := answerable(act, d)) != d.owners}
    index_owners(act.session, escalated)
    ready = {person_id: list(each.values()) for person_id, each in tellings.items()}
    for person_id, until in _can_share_next(act, ready, at_once, recipients).items():
        for deadline, _ in ready.pop(person_id):
            act.session.add(HeldReminder(deadline_id=deadline.id, person_id=person_id, until=until))
    send(act, ready, cards)


def catch_up(act: Act, person_id: str, *groups: str) -> None:
    """Give someone who has just joined these groups the reminders that they have already had."""
    begun = [each for each in act.session.exec(owed_by(groups)) if has_begun(act, each)]
    cards = live_cards(act.session, DeadlineRoute.REMINDER, begun)
    send(act, {person_id: [Telling(each, None) for each in begun]}, cards)


def _can_share_next(
    act: Act, ready: dict[str, list[Telling]], but: set[str], recipients: Recipients
) -> dict[str, datetime]:
    """Who has nothing pressing now and another reminder within the hour, and when that is."""
    patient = {to for to in ready.keys() - but if all(_can_wait(act, d) for d, _ in ready[to])}
    until = act.now + timedelta(minutes=act.policy[ReminderPolicy].gather_minutes)
    next_at: dict[str, datetime] = {}
    for deadline in coming_up(act.session, act.now, until) if patient else ():
        for person_id in patient.intersection(recipients.of(deadline, deadline.next_at).everyone):
            if deadline.next_at and not _quiet_until(act, deadline, person_id, deadline.next_at):
                next_at.setdefault(person_id, deadline.next_at)
    return next_at


def _can_wait(act: Act, deadline: Deadline) -> bool:
    if deadline.notice:
        return deadline.urgency == Urgency.ROUTINE
    return deadline.urgency != Urgency.LIFE_SAFETY and abs(deadline.due_at - act.now) >= _FAR_OFF


def _is_for_everyone(act: Act, deadline: Deadline) -> bool:
    """Those it has escalated to hear once, and after that only in the daily message."""
    timing = timing_of(act, deadline)
    if timing.at_any_hour:
        return True
    since = (deadline.next_at or act.now) - _JUST_BEFORE
    return act.now >= deadline.due_at and timing.daily_after(since) <= act.now


def _is_only_escalating(act: Act, deadline: Deadline) -> bool:
    """Once it is overdue, its going to someone new is no reason to tell the owner again."""
    at = deadline.next_at
    if at is None or at <= deadline.due_at or at not in escalation_times(act, deadline):
        return False
    repeat = timedelta(minutes=deadline.repeat_minutes or 1)
    own = timing_of(act, deadline).next_after(at - _JUST_BEFORE, deadline.reminders, repeat)
    return own > act.now


def _quiet_until(act: Act, deadline: Deadline, person_id: str, at: datetime) -> datetime | None:
    """The end of the person's own quiet hours or, if they have none, of their night."""
    timing, person = timing_of(act, deadline), act.person(person_id)
    if person.quiet_from is None or person.quiet_until is None or timing.at_any_hour:
        return (timing.at_center if person.coordinator else timing).held_until(at)
    zone = person.zone or act.setup.zone
    quiet = hours_around(at, time(person.quiet_from), time(person.quiet_until), zone)
    return quiet[1] if quiet else None
