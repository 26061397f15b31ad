"""Turning deadlines whose time has come into messages, one for each person."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache, partial

from forms.engine.wording import show_moment
from storage.engine.deadlines import Deadline, index_owners, owed_by
from storage.engine.outbox import Urgency
from workflows.engine import audience, messages
from workflows.engine.act import Act
from workflows.engine.deadlines.acknowledging import holder_of, lapse
from workflows.engine.deadlines.actions import answerable, move_on, planned_times, timing_of
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.engine.refs import parts_of, ref_of
from workflows.engine.routes import DeadlineRoute

# Slack allows 50 blocks in a message.
MOST_IN_A_MESSAGE = 40


def remind(act: Act, came_up: Sequence[Deadline]) -> None:
    """Queue the reminders of deadlines whose time has come.

    However many of a deadline's reminders were missed, it gets one, marked late.
    """
    late_after = timedelta(minutes=act.policy[ReminderPolicy].late_after_minutes)
    by_recipient: dict[str, list[Deadline]] = defaultdict(list)
    missed: dict[int, datetime] = {}
    act.read_people(owner for deadline in came_up for owner in deadline.owners)
    # A morning's reminders name the same few groups again and again.
    reachable = cache(partial(_reachable, act))
    with act.session.no_autoflush:
        for deadline in came_up:
            if morning := timing_of(act, deadline).held_until(act.now):
                deadline.next_at = morning
                continue
            lapse(act, deadline)
            if deadline.next_at and act.now - deadline.next_at > late_after:
                missed[deadline.id] = deadline.next_at
            for recipient in _recipients(act, deadline, reachable):
                by_recipient[recipient].append(deadline)
            move_on(act, deadline)
    escalated = {d.id: to for d in came_up if (to := answerable(act, d)) != d.owners}
    index_owners(act.session, escalated)
    cards = [
        _card(recipient, bundle, more, missed)
        for recipient, deadlines in by_recipient.items()
        for bundle, more in _bundles(deadlines)
    ]
    messages.send_many(act, DeadlineRoute.REMINDER, cards)


def deadlines_in(ref: str) -> list[int]:
    """The ids that a queued reminder names."""
    return [int(each) for each in parts_of(ref)[0].split(",")]


def recipients(act: Act, deadline: Deadline) -> list[str]:
    """Whom a reminder would reach now."""
    return _recipients(act, deadline, lambda group: _reachable(act, group))


def catch_up(act: Act, person_id: str, group: str) -> None:
    """Give someone who has just joined a group the reminders that it has already had."""
    owed = act.session.exec(owed_by([group]))
    begun = [deadline for deadline in owed if min(planned_times(deadline)) <= act.now]
    cards = [_card(person_id, bundle, more, {}) for bundle, more in _bundles(begun)]
    messages.send_many(act, DeadlineRoute.REMINDER, cards)


def _recipients(act: Act, deadline: Deadline, reachable: Callable[[str], list[str]]) -> list[str]:
    """The owners and whoever it has escalated to. With no owner to reach, the next in line."""
    if holder := holder_of(act, deadline):
        return [holder]
    ladder = deadline.escalations
    in_line = [deadline.owners, *([group] for _, group in ladder), [audience.COORDINATORS]]
    people = ([each for group in groups for each in reachable(group)] for groups in in_line)
    reached = [each for at, group in ladder if at <= act.now for each in reachable(group)]
    told = [*next(filter(None, people), []), *reached]
    # Whoever is named as on duty may have gone home without handing over.
    patience = timedelta(hours=act.policy[ReminderPolicy].all_coordinators_after_hours)
    if (
        act.setup.on_duty_id in told
        and act.now >= deadline.due_at + patience
        and not deadline.notice
    ):
        told += reachable(audience.ALL_COORDINATORS)
    if deadline.is_damaged:
        told += reachable(audience.COORDINATORS)
    return list(dict.fromkeys(told)) or [audience.NOBODY_YET]


def _reachable(act: Act, group: str) -> list[str]:
    return [each for each in audience.members(act, [group]) if act.person(each).active]


def _bundles(deadlines: list[Deadline]) -> Iterator[tuple[list[Deadline], int]]:
    """Each bundle, with the number of obligations left for the person's list to show.

    Life-safety reminders go alone. A notice is on no list, so none is ever left out.
    """
    yield from (([each], 0) for each in deadlines if each.urgency == Urgency.LIFE_SAFETY)
    rest = [each for each in deadlines if each.urgency != Urgency.LIFE_SAFETY]
    rest.sort(key=lambda each: (each.notice, each.urgency, each.due_at, each.id))
    left_out = [each for each in rest[MOST_IN_A_MESSAGE:] if not each.notice]
    shown = rest[:MOST_IN_A_MESSAGE] + [each for each in rest[MOST_IN_A_MESSAGE:] if each.notice]
    for start in range(0, len(shown), MOST_IN_A_MESSAGE):
        yield shown[start : start + MOST_IN_A_MESSAGE], 0 if start else len(left_out)


def _card(
    recipient: str, bundle: list[Deadline], more: int, missed: dict[int, datetime]
) -> messages.Addressed:
    late = min(((missed[d.id], d.zone) for d in bundle if d.id in missed), default=None)
    return messages.Addressed(
        recipient=recipient,
        ref=ref_of(",".join(str(deadline.id) for deadline in bundle), more),
        note=f"Late reminder: it should have reached you {show_moment(*late)}." if late else "",
        urgency=min(deadline.urgency for deadline in bundle),
        about=bundle,
    )
