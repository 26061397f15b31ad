"""Whatever the schedule, quiet hours and snoozing, no obligation goes unsaid."""

import random
from collections import defaultdict
from datetime import timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest
from sqlmodel import select

from storage.engine.deadlines import Deadline
from storage.engine.incident import Incident
from storage.engine.outbox import Message, Urgency
from storage.engine.people import Person
from workflows.engine.deadlines import answering
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.cards import deadlines_in
from workflows.engine.deadlines.policy import Schedule

HOUR = timedelta(hours=1)
ZONES = ["America/Denver", "America/Anchorage", "America/New_York", "Pacific/Honolulu"]


def invent(act, rng, number):
    owner = Person(id=f"U{number}", name="Owner", outsider=False, zone=rng.choice(ZONES))
    if rng.random() < 0.5:
        owner.quiet_from = rng.randrange(24)
        owner.quiet_until = (owner.quiet_from + rng.randint(1, 14)) % 24
    act.session.add(owner)
    urgency = rng.choice(["prompt", "normal", "normal", "routine", "life-safety"])
    schedule = Schedule(
        urgency=urgency,
        remind_hours_before=rng.sample([1, 3, 8, 24], rng.randint(1, 2)),
        coordinators_hours_before=rng.choice([None, 2, 0, -4]),
        repeat_hours=rng.choice([4, 6, 24]),
    )
    at, zone = act.now + HOUR * rng.randint(1, 30), rng.choice(ZONES)
    due = Due(name="n", title="Report", at=at, zone=zone, owners=[owner.id], schedule=schedule)
    plan(act, act.add(Incident(name=f"Fire {number}", zone=zone)), [due])


def live_through(center, rng, until):
    """When each person was told of each deadline. Slack plays no part, so none is delivered."""
    told, last, ticker = defaultdict(list), 0, center.service.ticker
    while (due := ticker.next_due()) <= until:
        center.now = max(center.now, due)
        ticker.tick()
        with center.acting() as act:
            for message in act.session.exec(select(Message).where(Message.id > last)).all():
                last = max(last, message.id)
                for each in (
                    deadlines_in(message.ref) if message.route == "deadline.reminder" else ()
                ):
                    told[each, message.recipient].append(act.now)
                    deadline = act.get(Deadline, each)
                    if (
                        each % 3 == 0
                        and message.recipient in deadline.owners
                        and rng.random() < 0.5
                    ):
                        answering.snooze(act.on_behalf_of(message.recipient), deadline)
    return told


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_each_is_warned_of_escalated_and_never_dropped(center, seed):
    rng = random.Random(seed)
    center.now += HOUR * 7 * seed
    with center.acting() as act:
        for number in range(20):
            invent(act, rng, number)
    end = center.now + timedelta(days=4)
    told = live_through(center, rng, end)
    with center.reading() as act:
        for deadline in act.session.exec(select(Deadline)):
            [owner] = deadline.owners
            heard, due = told[deadline.id, owner], deadline.due_at
            assert heard[0] < due
            assert told[deadline.id, center.coordinator.id][0] <= due + 33 * HOUR
            since = [due, *(at for at in heard if at >= due), end]
            assert max(b - a for a, b in pairwise(since)) <= 39 * HOUR
            if deadline.urgency == Urgency.LIFE_SAFETY:
                assert due in heard
            elif deadline.urgency > Urgency.PROMPT:
                zone = ZoneInfo(act.setup.zone)
                by_day = told[deadline.id, center.coordinator.id]
                assert all(6 <= at.astimezone(zone).hour < 21 for at in by_day)
