"""Numbered messages and deadlines, and a count of which of them reached Slack how often."""

import re
from typing import NamedTuple

from storage.engine.incident import Incident
from storage.engine.outbox import Urgency
from workflows.engine import messages
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.routes import MessageRoute


class Tally(NamedTuple):
    lost: int
    repeated: int


def queue(office, people, numbers, urgency=Urgency.NORMAL):
    """The people take turns at getting one."""
    with office.acting() as act:
        for n in numbers:
            messages.send(
                act,
                people[n % len(people)].id,
                MessageRoute.MISSED,
                note=f"Note {n}.",
                urgency=urgency,
            )


def owe(office, people, numbers, at, repeat_hours=4):
    schedule = Schedule(urgency="prompt", repeat_hours=repeat_hours)
    with office.acting() as act:
        for n in numbers:
            due = Due(
                name="note",
                title=f"Note {n}.",
                at=at,
                zone="UTC",
                owners=[people[n % len(people)].id],
                schedule=schedule,
            )
            plan(act, act.add(Incident(name=f"Fire {n}", zone="UTC")), [due])


def received(*people):
    """Each person's, in the order they came."""
    return [n for person in people for each in person.messages for n in _numbers_in(each)]


def tally(people, numbers):
    """Numbers that never came, and messages that brought one again."""
    seen, repeated = set(), 0
    for message in (message for person in people for message in person.messages):
        held = set(_numbers_in(message))
        repeated += bool(held & seen)
        seen |= held
    return Tally(len(set(numbers) - seen), repeated)


def _numbers_in(message):
    return [int(n) for n in dict.fromkeys(re.findall(r"Note (\d+)\.", message.text))]
