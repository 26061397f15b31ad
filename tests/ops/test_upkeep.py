"""Time and the records misbehave, and the auditor, the timer and the health check answer."""

import json
import threading
from datetime import UTC, datetime, timedelta

import pytest
from sqlmodel import select

from bot.sandbox.loopback import Response, WebServer
from bot.server.timer import Timer
from storage.engine.audit import AuditEntry
from storage.engine.deadlines import Deadline
from storage.engine.drafts import Draft, DraftState, Upload, save_upload, upload_rows
from tests.entrapment.steps import record
from tests.ops.notes import owe, queue, received, tally
from workflows.engine import jobs, upkeep


def test_after_a_day_down_each_deadline_gets_one_reminder_marked_late(center, crew):
    owe(center.service.office, crew, range(30), center.now + timedelta(hours=1), repeat_hours=2)
    queue(center.service.office, crew, range(30, 36))
    center.restart(down_for=timedelta(days=1))
    assert tally(crew, range(36)) == (0, 0)
    assert all(person.message("Late reminder") for person in crew)


def test_a_clock_that_steps_back_repeats_nothing_and_strands_no_retry(center, crew):
    owe(center.service.office, crew, range(3), center.now)
    center.settle()
    center.rig.faults.server_error("chat.postMessage")
    queue(center.service.office, crew, [3])
    center.settle()
    center.now -= timedelta(hours=3)
    center.service.audit()
    center.settle()
    assert tally(crew, range(4)) == (0, 0)
    center.advance(hours=4)
    assert tally(crew, range(4)) == (0, 0)


@pytest.mark.faults
def test_the_tick_goes_on_when_the_wall_clock_steps_back(monkeypatch):
    class AnHourAhead(datetime):
        @classmethod
        def now(cls, tz=UTC):
            return datetime.now(tz) + timedelta(hours=1)

    timer, ticked = Timer(), threading.Event()
    with monkeypatch.context() as patch:
        patch.setattr("bot.server.timer.datetime", AnHourAhead)
        timer.every(1, "a tick", ticked.set)
    timer.start()
    try:
        assert ticked.wait(60)
    finally:
        timer.stop()


def test_a_failing_job_is_put_off_and_reported_once(center, crew, failures):
    with center.acting() as act:
        jobs.schedule(act, "no.such-job")
    owe(center.service.office, crew, range(3), center.now)
    center.advance(hours=2)
    assert tally(crew, range(3)) == (0, 0)
    assert ["no.such-job" in message.text for message in center.coordinator.messages] == [True]
    failures.clear()


@pytest.mark.parametrize("next_at", [None, datetime(2036, 1, 1, tzinfo=UTC)])
def test_the_auditor_repairs_and_reports_a_silent_obligation(center, crew, next_at):
    owe(center.service.office, crew, [0, 1], center.now - timedelta(hours=1), repeat_hours=24 * 7)
    owe(center.service.office, crew, [2], center.now + timedelta(days=30))
    center.settle()
    with center.acting() as act:
        act.get(Deadline, 1).next_at = next_at
    for _ in range(2):
        center.service.audit()
        center.settle()
    assert received(*crew) == [0, 0, 1]
    (told,) = center.coordinator.messages
    assert "1 open obligation had no reminder pending" in told.text
    assert "Note 0." in told.text


def test_deadlines_follow_a_policy_file_only_when_its_values_change(center, crew, tmp_path):
    def replannings():
        with center.reading() as act:
            return sum("changed policy" in e.what for e in act.session.exec(select(AuditEntry)))

    record(crew[0], "0830")
    file = tmp_path / "unit.toml"
    file.write_text("# Nothing yet\n")
    center.restart(policy_file=file)
    assert replannings() == 0
    file.write_text("[entrapment]\nhours = 12\n")
    center.restart()
    assert "Due Wed Jul 1, 2030 MDT" in crew[0].home().text
    assert "Wed Jul 1, 2030 MDT" in center.coordinator.message("Entrapment on Cedar").text
    center.restart()
    assert replannings() == 1


def test_pruning_keeps_what_a_draft_or_a_job_may_need(center):
    office = center.service.office
    loose, held, _ = (save_upload(office.database, ["row"], center.now) for _ in range(3))
    with center.acting() as act:
        for state in (DraftState.OPENED, DraftState.DISCARDED, DraftState.SAVED, DraftState.OPENED):
            answers = {"file": [held, "a.csv", None]} if state == DraftState.SAVED else {}
            about = {"person_id": "U1", "route": "r", "ref": "", "title": "", "saved_at": act.now}
            act.add(Draft(state=state, answers=answers, **about))

    def left_after(**span):
        center.now += timedelta(**span)
        upkeep.prune(office)
        with center.reading() as act:
            return [sorted(act.session.exec(select(table.id))) for table in (Draft, Upload)]

    center.settle()
    assert left_after(days=6) == [[1, 2, 3, 4], [1, 2, 3]]
    with center.acting() as act:
        jobs.schedule(act, "an.import")
    assert left_after(days=2) == [[3, 4], [1, 2, 3]]
    with center.acting() as act:
        jobs.cancel(act, "an.import")
    center.settle()
    assert left_after(days=0) == [[3, 4], [2, 3]]
    with center.reading() as act:
        assert (upload_rows(act.session, loose), upload_rows(act.session, held)) == ([], ["row"])


def test_a_silent_tick_fails_the_health_check_and_stops_the_heartbeat(center):
    beats = []
    monitor = WebServer(lambda request: beats.append(request) or Response())
    health = center.service.health
    try:
        center.settle()
        health.send_heartbeat(f"{monitor.url}/ping")
        center.service.ticker.ticks._at -= 31
        health.send_heartbeat(f"{monitor.url}/ping")
    finally:
        monitor.close()
    status, _, body = health.pages()["GET", "/healthz"]({})
    assert status == 503
    assert json.loads(body)["checks"]["tick"].startswith("silent for")
    assert [(beat.path, beat.headers["Authorization"]) for beat in beats] == [("/ping", None)]
