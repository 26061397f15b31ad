"""No one mistake, of Slack's or of ours, loses an alert or stops the outbox."""

import pytest

from bot.delivery import marking
from bot.delivery.sender import Fate, Outcome
from storage.engine import outbox
from storage.engine.outbox import Message, MessageState, Urgency
from tests.entrapment.steps import record, send
from tests.ops.notes import queue, received, tally
from workflows.engine import messages
from workflows.engine.routes import MessageRoute


@pytest.mark.parametrize("code", ["accesslimited", "a_code_that_is_new", "restricted_action"])
def test_an_alert_outlasts_any_error(center, crew, code):
    center.rig.faults.error("chat.postMessage", code, times=None)
    queue(center.service.office, crew, [0], Urgency.LIFE_SAFETY)
    for _ in range(4):
        center.advance(hours=1)
    center.rig.faults.clear()
    center.advance(minutes=5)
    assert received(crew[0]) == [0]


def test_an_alert_to_a_coordinator_who_has_just_left_goes_to_the_next_person(center):
    # Slack has yet to tell us.
    center.coordinator.user.deleted = True
    queue(center.service.office, [center.coordinator], [0], Urgency.LIFE_SAFETY)
    center.settle()
    assert received(center.admin) == [0]
    assert "their Slack account is deactivated" in center.admin.last_message.text


def test_it_goes_on_again_if_the_next_person_has_left_too(center, crew):
    center.coordinator.user.deleted = crew[0].user.deleted = True
    queue(center.service.office, crew, [0], Urgency.LIFE_SAFETY)
    center.settle()
    assert received(center.admin) == [0]


@pytest.mark.parametrize(("minutes", "passed_on"), [(1, [0]), (60, [])])
def test_an_alert_is_passed_on_if_its_reader_leaves_right_after(center, minutes, passed_on):
    queue(center.service.office, [center.coordinator], [0], Urgency.LIFE_SAFETY)
    center.settle()
    center.advance(minutes=minutes)
    center.service.directory.read_all()
    center.coordinator.update(deleted=True)
    assert received(center.admin) == passed_on


def test_a_send_that_cannot_be_marked_stops_no_other(center, crew, monkeypatch, failures):
    center.rig.faults.error("chat.postMessage", "restricted_action", channel=crew[0].id)
    with monkeypatch.context() as patch:
        patch.setattr(messages, "report_undelivered", lambda *_: 1 / 0)
        queue(center.service.office, crew, range(3))
        center.settle()
    assert received(*crew) == [1, 2]
    center.advance(seconds=5)
    assert tally(crew, range(3)) == (0, 0)
    failures.clear()


@pytest.mark.parametrize("mail_is_down", [False, True])
def test_a_mails_result_is_recorded_later_if_it_cannot_be_now(
    center, crew, monkeypatch, failures, mail_is_down
):
    boss, center.rig.inbox.down = crew[0], mail_is_down
    record(boss)
    with monkeypatch.context() as patch:
        for told in ("sent", "failed"):
            patch.setattr(f"bot.flows.entrapment.papers.MailReport.{told}", lambda *_: 1 / 0)
        send(boss)
    assert boss.files == []
    center.advance(minutes=1)
    assert len(center.rig.mail) == (0 if mail_is_down else 1)
    assert boss.files[0].data[:4] == b"%PDF"
    failures.clear()


def test_a_card_changed_by_the_marking_of_another_send_is_updated_again(center, crew):
    with center.acting() as act:
        messages.send(act, crew[0].id, MessageRoute.MISSED, about=[act.setup])
        message = act.session.exec(outbox.pending_for(crew[0].id)).one()
        leased = Message(**message.model_dump())
        act.refresh(act.setup)
        marking.mark_all(act, [(leased, Outcome(Fate.SENT, channel="D1", ts="1.1"))])
        assert message.state == MessageState.OUTDATED
