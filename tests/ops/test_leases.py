"""Two couriers on one outbox, each send held until the test lets it go."""

import threading
from datetime import timedelta

import pytest

from bot.delivery.courier import Courier
from bot.delivery.sender import Sender
from storage.engine import outbox
from storage.engine.outbox import Lane, Passed, Urgency
from tests.ops.notes import owe, queue, received, tally
from tests.ops.process import until

LEASE = outbox.LEASE.total_seconds()


class SlowSlack:
    def __init__(self, slack):
        self._slack, self.reached, self.gate = slack, threading.Event(), threading.Event()

    def call(self, method, **arguments):
        self.reached.set()
        self.gate.wait()
        return self._slack.call(method, **arguments)


class Replica:
    def __init__(self, service):
        self._slack = SlowSlack(service.slack)
        parts = (service.office, service.routes, self._slack, service.directory, service.settings)
        self.courier = Courier(Sender(*parts))

    def begin(self):
        assert self.courier.step()
        assert self._slack.reached.wait(60)

    def finish(self):
        self._slack.gate.set()
        self.courier.close()


@pytest.fixture
def replica(center):
    replica = Replica(center.service)
    yield replica
    replica.finish()


def test_a_send_slower_than_its_lease_is_not_repeated_or_overtaken(center, crew, replica):
    queue(center.service.office, crew[:1], range(2))
    replica.begin()
    for _ in range(3):
        center.advance(seconds=LEASE - 1)
        replica.courier.renew()
    assert received(*crew) == []
    replica.finish()
    center.settle()
    assert received(*crew) == [0, 1]


def test_a_frozen_workers_late_failure_does_not_undo_the_delivery(center, crew, replica):
    queue(center.service.office, crew, [0])
    replica.begin()
    center.advance(seconds=LEASE)
    center.rig.faults.error("chat.postMessage", "channel_not_found")
    replica.finish()
    center.advance(minutes=10)
    assert tally(crew, [0]) == (0, 0)
    assert center.coordinator.messages == []


def test_a_late_success_spares_the_other_workers_retry(center, crew, replica):
    queue(center.service.office, crew, [0])
    replica.begin()
    center.rig.faults.server_error("chat.postMessage")
    center.advance(seconds=LEASE)
    replica.finish()
    center.advance(minutes=10)
    assert tally(crew, [0]) == (0, 0)


def test_a_card_that_changes_while_another_replica_posts_it_is_updated(center, crew, replica):
    owe(center.service.office, crew, [0], center.now)
    center.service.ticker.tick()
    replica.begin()
    crew[0].home().tap("Done")
    replica.finish()
    center.settle()
    assert ["Done by" in message.text for message in crew[0].messages] == [True]


def test_an_old_update_that_lands_last_is_put_right(center, crew, replica):
    owe(center.service.office, crew, [0], center.now)
    center.settle()
    center.rig.settle = lambda: None
    crew[0].tap("Snooze")
    replica.begin()
    crew[0].tap("Done")
    center.advance(seconds=LEASE)
    replica.finish()
    assert "Snoozed" in crew[0].last_message.text
    center.settle()
    assert "Done by" in crew[0].last_message.text


def test_what_a_killed_process_held_waits_a_lease_at_most(center, crew):
    queue(center.service.office, crew, [0], Urgency.LIFE_SAFETY)
    with center.acting() as act:
        assert outbox.lease(act.session, Lane.LIFE_SAFETY, "killed", act.now, 1, Passed([]))
    center.restart()
    assert received(*crew) == ([0] if center.service.office.database.is_sqlite else [])
    center.advance(seconds=10)
    assert received(*crew) == [0]


def test_alerts_and_updates_pass_a_backlog_that_fills_every_sender(center, replica):
    people = [center.user(f"Engine Boss {n}") for n in range(9)]
    owe(center.service.office, people, [0], center.now)
    center.settle()
    center.rig.settle = lambda: None
    queue(center.service.office, people, range(1, 50))
    assert replica.courier.step() == 8
    people[0].tap("Done")
    queue(center.service.office, people, [100], Urgency.LIFE_SAFETY)
    assert replica.courier.step() == 10


def test_routine_posts_are_paced_in_each_conversation_and_in_all(center, crew):
    def after(seconds):
        center.now += timedelta(seconds=seconds)
        until(lambda: not center.service.courier.step(posts_per_minute=30))
        return len(received(*crew))

    queue(center.service.office, crew, range(30))
    # One a second for each of three people, and five in any ten seconds.
    assert [after(s) for s in (0, 0.9, 0.1, 8, 1.1)] == [3, 3, 5, 5, 8]
    queue(center.service.office, crew, [100, 103], Urgency.LIFE_SAFETY)
    assert after(0) == 10
