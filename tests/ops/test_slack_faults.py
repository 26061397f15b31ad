"""Slack misbehaves. Nothing is lost, and nothing repeats but a send whose answer never came."""

import pytest

from bot.ui.filling import SharedFile
from forms.engine.errors import BadInput
from storage.engine import outbox
from storage.engine.outbox import Urgency
from tests.entrapment.steps import record, send
from tests.ops.notes import owe, queue, received, tally
from tests.ops.process import until
from workflows.engine import messages


def undelivered(center):
    with center.reading() as act:
        return [message.error for message in act.session.exec(outbox.undelivered())]


def wait_out(center, *spans):
    for seconds in spans:
        center.advance(seconds=seconds)


@pytest.mark.parametrize(
    ("fault", "arguments", "repeated"),
    [
        ("rate_limit", [2], 0),
        ("server_error", [], 0),
        ("error", ["internal_error"], 0),
        ("error", ["accesslimited"], 0),
        ("error", ["a_code_that_is_new"], 0),
        ("drop", [], 2),
    ],
)
def test_a_failed_post_is_tried_again_in_its_turn(center, crew, fault, arguments, repeated):
    getattr(center.rig.faults, fault)("chat.postMessage", *arguments, times=2)
    queue(center.service.office, crew, range(12))
    wait_out(center, 0, 5, 10)
    assert tally(crew, range(12)) == (0, repeated)
    assert all(received(person) == sorted(received(person)) for person in crew)


@pytest.mark.faults
def test_a_time_out_repeats_only_that_post(center, crew, monkeypatch):
    center.rig.faults.delay("chat.postMessage", 1)
    with monkeypatch.context() as patch:
        patch.setattr("bot.slack.api.TIMEOUT_SECONDS", 0.3)
        queue(center.service.office, crew, [0])
        center.settle()
    until(lambda: received(*crew))
    queue(center.service.office, crew, range(1, 12))
    center.advance(seconds=5)
    assert tally(crew, range(12)) == (0, 1)


def test_retry_after_holds_the_whole_conversation_even_across_a_restart(center, crew):
    first, second, _ = crew
    center.rig.faults.rate_limit("chat.postMessage", 30, channel=first.id)
    queue(center.service.office, [first, second], range(4))
    center.settle()
    queue(center.service.office, [first], [4], Urgency.PROMPT)
    center.restart()
    center.advance(seconds=29)
    assert (received(first), received(second)) == ([], [1, 3])
    center.advance(seconds=1)
    assert received(first) == [4, 0, 2]


def test_retry_after_from_two_conversations_holds_all_but_life_safety(center, crew):
    center.rig.faults.rate_limit("chat.postMessage", 30, times=2)
    queue(center.service.office, crew, [0, 1])
    center.settle()
    queue(center.service.office, crew, [2])
    queue(center.service.office, crew, [5], Urgency.LIFE_SAFETY)
    center.advance(seconds=29)
    assert received(*crew) == [5]
    center.advance(seconds=1)
    assert tally(crew, [0, 1, 2, 5]) == (0, 0)


def test_retry_after_on_updates_holds_them_all_and_no_post(center, crew):
    owe(center.service.office, crew, range(2), center.now)
    center.settle()
    center.rig.faults.rate_limit("chat.update", 30)
    crew[0].tap("Done")
    crew[1].tap("Done")
    queue(center.service.office, crew, [2])
    center.advance(seconds=29)
    assert len(center.rig.calls("chat.update")) == 1
    assert received(crew[2]) == [2]
    center.advance(seconds=1)
    assert all("Done by" in person.last_message.text for person in crew[:2])


def test_a_message_that_keeps_failing_is_passed_and_then_shown_as_stuck(center, crew):
    boss = crew[0]
    center.rig.faults.server_error("chat.postMessage", times=3)
    queue(center.service.office, [boss], range(3))
    wait_out(center, 0, 5, 10)
    assert received(boss) == [1, 2]
    center.rig.faults.server_error("chat.postMessage", times=None)
    wait_out(center, 500)
    assert undelivered(center) == []
    wait_out(center, 100)
    assert undelivered(center) == ["http_502"]
    center.rig.faults.clear()
    wait_out(center, 300)
    assert (received(boss), undelivered(center)) == ([1, 2, 0], [])


def test_the_coordinators_hear_of_an_alert_stuck_for_a_minute(center, crew):
    center.rig.faults.error("chat.postMessage", "fatal_error", times=None, channel=crew[0].id)
    queue(center.service.office, crew, [0], Urgency.LIFE_SAFETY)
    wait_out(center, 0, 60, 15)
    (notice,) = center.coordinator.messages
    assert "did not reach Engine Boss 1" in notice.text
    assert "still trying" in notice.text
    center.rig.faults.clear()
    notice.tap("Try again")
    assert received(crew[0]) == [0]
    assert "Sent again" in notice.text


def test_a_message_that_cannot_be_built_blocks_no_other(center, crew, failures):
    with center.acting() as act:
        messages.send(act, crew[0].id, "no.such-route")
    queue(center.service.office, crew, range(6))
    wait_out(center, 0, 5, 10)
    assert tally(crew, range(6)) == (0, 0)
    assert "a fault in mobdesk" in center.coordinator.last_message.text
    failures.clear()


def test_a_revoked_token_fails_the_health_check_and_loses_nothing(center, crew):
    center.rig.faults.revoke_token()
    queue(center.service.office, crew, range(12))
    wait_out(center, 0, 3600)
    center.service.health.try_calling()
    report = center.service.health.report()
    assert (report.checks["slack"], report.oldest_unsent_seconds) == ("token_revoked", 3600)
    center.rig.faults.clear()
    wait_out(center, 300)
    center.service.health.try_calling()
    assert tally(crew, range(12)) == (0, 0)
    assert center.service.health.report().ok


def test_an_archived_channel_goes_to_the_coordinators(center, crew):
    center.channel.archive()
    queue(center.service.office, [center.channel, *crew], range(4))
    center.settle()
    assert tally([center.coordinator, *crew], range(4)) == (0, 0)
    assert "the channel is archived" in center.coordinator.last_message.text
    assert undelivered(center) == ["is_archived"]


def test_a_deleted_card_is_left_deleted_and_its_reminders_go_on(center, crew):
    boss = crew[0]
    owe(center.service.office, [boss], [0], center.now)
    center.settle()
    boss.last_message.delete()
    center.advance(hours=4)
    boss.tap("Snooze")
    boss.tap("Done")
    assert ["Done by" in message.text for message in boss.messages] == [True]
    assert [call.error for call in center.rig.calls("chat.update")].count("message_not_found") == 1
    assert undelivered(center) == []


def test_a_card_whose_update_was_refused_gets_the_next_one(center, crew):
    owe(center.service.office, crew, [0], center.now)
    center.settle()
    center.rig.faults.error("chat.update", "restricted_action")
    crew[0].tap("Snooze")
    crew[0].tap("Done")
    assert "Done by" in crew[0].last_message.text


def test_a_refused_upload_is_told_to_whoever_awaits_it(center, crew):
    boss = crew[0]
    center.rig.faults.error("files.getUploadURLExternal", "file_uploads_disabled", times=None)
    record(boss)
    send(boss)
    assert "the workspace forbids file uploads" in boss.message("could not be sent to you").text
    center.rig.faults.clear()
    center.coordinator.message("did not reach Engine Boss 1").tap("Try again")
    assert [file.data[:4] for file in boss.files] == [b"%PDF"]


def test_redelivered_events_change_nothing(center, crew):
    owe(center.service.office, crew, [0], center.now)
    center.settle()
    crew[0].update(deleted=True)
    for retry in (1, 2, 3):
        center.rig.redeliver(retry)
    assert tally([center.coordinator], [0]) == (0, 0)


def test_a_sign_in_page_is_not_taken_for_the_file(center):
    file = center.rig.workspace.add_file("fires.csv", center.admin.id, b"Name\nCedar\n")
    shared = SharedFile(file.name, file.payload(center.rig.server.url)["url_private"], 11)
    center.rig.faults.sign_in_page()
    with pytest.raises(BadInput, match="sent a web page in place of fires"):
        center.service.slack.download(shared)
    assert center.service.slack.download(shared) == file.data


@pytest.mark.faults
def test_the_directory_waits_out_a_retry_after(center):
    newcomer = center.rig.user("Newcomer")
    center.rig.faults.rate_limit("users.list", 1)
    assert center.service.directory.read_all()
    with center.reading() as act:
        assert act.name_of(newcomer.id) == "Newcomer"
    center.rig.faults.rate_limit("users.info", 600)
    before = len(center.rig.calls("users.info"))
    for _ in range(3):
        center.service.directory.look_up(newcomer.id)
    assert len(center.rig.calls("users.info")) == before + 1
