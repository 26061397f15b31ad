"""In a rush a submit is stored, acked, applied once, and its result told."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from sqlmodel import select

from storage.assignment import Assignment
from storage.engine.drafts import QueuedSubmission
from storage.engine.people import Person


@pytest.fixture
def boss(center, monkeypatch):
    """At the last page of Record an assignment, while acts queue up."""
    center.incident("Cedar")
    boss = center.user("Engine Boss")
    boss.send_action("assignment.record")
    boss.fill({"Incident": "Cedar", "Day 1": "today"})
    monkeypatch.setattr("storage.engine.database._BUSY_QUEUE_LENGTH", 0)
    return boss


def rows(center, table):
    with center.reading() as act:
        found = act.session.exec(select(table)).all()
        act.session.expunge_all()
        return found


@pytest.mark.wire
def test_a_double_submit_makes_one_record_and_one_message(center, boss):
    boss.submit(times=2, together=True)
    assert "will message you the result" in boss.modal.text
    assert len(rows(center, Assignment)) == 1
    assert rows(center, QueuedSubmission) == []
    (told,) = [each for each in boss.messages if "Recorded." in each.text]
    told.tap("Open it")
    assert "day 1 of 14" in boss.modal.text.lower()


def test_it_outlives_a_restart_and_keeps_the_day_it_was_pressed(center, boss, monkeypatch):
    monkeypatch.setattr(center.service.rush, "apply_stored", lambda: False)
    boss.submit()
    assert rows(center, Assignment) == []
    center.restart(down_for=timedelta(days=1))
    assert [each.first_day for each in rows(center, Assignment)] == [date(2026, 7, 1)]


def test_a_mistake_is_told_and_the_draft_is_kept(center, boss):
    boss.submit({"Day 1": "the other day"})
    assert rows(center, Assignment) == []
    assert "Your form was not submitted" in boss.last_message.text
    boss.last_message.tap("Open it")
    assert boss.modal.values["Day 1"] == "the other day"


def test_an_entrapment_report_never_waits(center, boss):
    boss.command("/mobdesk entrapment")
    boss.submit({"What happened": "Fatality", "Fire name": "Cedar", "When": "now"})
    assert "Fill in details" in boss.modal.buttons


def test_threads_that_store_together_lose_none(center):
    together = threading.Barrier(20)

    def store(number):
        together.wait()
        center.service.rush.store(f"U{number}", {})

    with ThreadPoolExecutor(20) as pool:
        list(pool.map(store, range(20)))
    stored = sorted(each.person_id for each in rows(center, QueuedSubmission))
    assert stored == sorted(f"U{number}" for number in range(20))


def test_a_stranger_in_a_crowd_gets_the_report_form_and_is_looked_up_later(center):
    center.service.directory._meeting = threading.Semaphore(0)
    stranger = center.rig.user("Firefighter")
    stranger.command("/mobdesk entrapment")
    assert "911" in stranger.modal.text
    assert "Firefighter" not in [each.name for each in rows(center, Person)]
    center.service.directory._next_reading = float("inf")
    center.service.directory.keep_fresh()
    assert "Firefighter" in [each.name for each in rows(center, Person)]


@pytest.mark.wire
def test_opening_a_form_is_acked_before_its_turn_comes(center, boss, monkeypatch):
    acked, acting = threading.Event(), center.service.office.acting
    finish = center.service.background.finish

    def after_the_ack(*actor):
        assert acked.wait(10)
        return acting(*actor)

    monkeypatch.setattr(center.service.office, "acting", after_the_ack)
    # The rig waits for background work only once it has the ack.
    monkeypatch.setattr(center.service.background, "finish", lambda: (acked.set(), finish()))
    boss.command("/mobdesk entrapment")
    assert "radio or call 911" in boss.modal.text


def test_a_report_form_that_opens_too_late_gives_the_phone_number(center, boss):
    center.rig.faults.error("views.open", "expired_trigger_id")
    boss.command("/mobdesk entrapment")
    assert "(208) 387-5400" in boss.last_message.text
