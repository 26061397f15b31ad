from datetime import timedelta

import pytest

from workflows.engine.deadlines.actions import Notice


def test_done_settles_it_and_every_live_card_says_so(center, owe, owner, ic):
    owe("2026-07-01 17:00")
    center.advance_to("2026-07-01 15:00")
    ic.last_message.tap("Done")
    center.advance(days=2)
    assert len(owner.messages) == 2
    for person, buttons in ((owner, []), (ic, ["Undo"])):
        assert "Done by Incident Commander" in person.last_message.text
        assert person.last_message.buttons == buttons
    assert center.coordinator.messages == []


def test_snooze_moves_the_reminder_and_never_the_deadline_or_an_escalation(center, owe, owner, ic):
    owe("2026-07-01 17:00")
    center.advance_to("2026-07-01 13:10")
    owner.tap("Snooze")
    assert "Due Wed Jul 1, 1700 MDT" in owner.last_message.text
    assert "Snoozed until Wed Jul 1, 1410 MDT" in owner.last_message.text
    center.advance_to("2026-07-01 14:30")
    assert len(owner.messages) == 2
    owner.tap("Snooze")
    center.advance_to("2026-07-01 15:00")
    assert "Assigned to Planning Section Chief." in ic.last_message.text
    assert "Report 0" in ic.home().text


def test_a_deadline_in_the_night_is_first_raised_in_the_evening(center, owe, owner):
    owe("2026-07-02 02:00")
    center.advance_to("2026-07-01 20:00")
    assert "Due Thu Jul 2, 0200 MDT" in owner.last_message.text


def test_planning_again_repeats_nothing_and_a_new_time_retires_the_old_card(center, owe, owner):
    owe("2026-07-01 12:00")
    owe("2026-07-01 12:00")
    assert len(owner.messages) == 1
    owe("2026-07-03 12:00")
    assert "Moved to Fri Jul 3, 1200 MDT" in owner.last_message.text
    owner.send_action("deadline.done#0", "1")
    assert "Nothing is left to do" in owner.modal.text
    assert "Due Fri Jul 3, 1200 MDT" in owner.home().text


def test_a_deactivated_owner_is_noticed_at_once(center, owe, owner, ic):
    owe("2026-07-05 12:00")
    owner.update(deleted=True)
    assert "Planning Section Chief (deactivated)" in ic.last_message.text


def test_a_notice_missed_at_night_waits_for_the_morning_and_is_told_once(center, owe, owner):
    owe("2026-07-01 10:00", kind=Notice)
    center.restart(down_for=timedelta(hours=14))
    assert owner.messages == []
    center.advance_to("2026-07-02 08:00")
    assert len(owner.messages) == 1
    owe("2026-07-01 10:00", kind=Notice)
    center.advance(days=2)
    assert len(owner.messages) == 1


@pytest.mark.parametrize("number", [2, 40, 101])
def test_what_comes_up_together_is_one_message(center, owe, owner, number):
    owe(*["2026-07-01 17:00"] * number)
    center.advance_to("2026-07-01 13:00")
    [message] = owner.messages
    assert f"{number} reminders" in message.text
    assert f"Report {min(number, 40) - 1}" in message.text


def test_no_notice_is_left_out_of_a_long_bundle(center, owe, owner):
    owe(*["2026-07-01 10:00"] * 101, kind=Notice)
    center.advance_to("2026-07-01 10:00")
    told = [line for message in owner.messages for line in message.text.splitlines()]
    assert {line for line in told if line.startswith("Report")} == {
        f"Report {n}" for n in range(101)
    }


@pytest.mark.parametrize("number", [0, 1, 101])
def test_my_list_pages_through_any_number(center, owe, owner, number):
    owe(*["2026-07-09 17:00"] * number)
    owner.command("/mobdesk status")
    seen = owner.modal.text.count("Report ")
    while "Next" in owner.modal.buttons:
        owner.tap("Next")
        seen += owner.modal.text.count("Report ")
    assert seen == number


def test_a_stranger_cannot_settle_it(center, owe):
    owe("2026-07-01 17:00")
    stranger = center.user("Engine Boss")
    stranger.send_action("deadline.done#0", "1")
    assert "Only its owner or a coordinator" in stranger.modal.text
