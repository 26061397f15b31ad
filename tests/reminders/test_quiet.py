"""Backing off, one live card, quiet hours, stand-ins, and taking back Done and Snooze."""

from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest

from storage.engine.deadlines import Wording
from storage.engine.incident import Incident
from tests.rig.center import MOUNTAIN
from workflows.engine import audience
from workflows.engine.deadlines.actions import Due, Notice, plan
from workflows.engine.deadlines.policy import Schedule
from workflows.engine.refs import link
from workflows.engine.routes import HomeRoute


def times(person):
    zone = ZoneInfo(MOUNTAIN)
    return [f"{each.surface.at.astimezone(zone):%d %H%M}" for each in person.messages]


def settings(person, button, answers=None):
    person.command("/mobdesk status")
    person.tap("Quiet hours and away")
    person.tap(button)
    if answers:
        person.submit(answers)


def test_overdue_items_back_off_into_one_message_a_day(center, owe, owner, ic):
    owe("2026-07-01 14:00", "2026-07-01 19:00")
    center.advance_to("2026-07-04 07:00")
    daily = ["02 0800", "03 0800"]
    # Four hours before, two before, at the deadline, and one repeat if that is by day.
    first_day = ["01 1000", "01 1200", "01 1400", "01 1500", "01 1700", "01 1800", "01 1900"]
    assert times(owner) == [*first_day, *daily]
    assert times(ic) == ["01 1200", "01 1700", *daily]
    assert times(center.coordinator) == ["01 1400", "01 1900", *daily]
    assert ic.last_message.text.count("Overdue") == 2


def test_fires_in_two_zones_share_the_daily_message(center, owe, owner):
    owe("2026-07-01 10:00")
    with center.acting() as act:
        zone = "America/Anchorage"
        due = Due(
            name="n", title="North", at=act.now, zone=zone, owners=[owner.id], schedule=Schedule()
        )
        plan(act, act.add(Incident(name="Tok", zone=zone)), [due])
    center.advance_to("2026-07-02 23:00")
    assert [each for each in times(owner) if each.startswith("02")] == ["02 0800"]


def test_a_minute_clock_runs_at_night_and_then_backs_off(center, owe, owner):
    owe("2026-07-01 23:00", schedule=Schedule(urgency="prompt", repeat_hours=0.25))
    center.advance_to("2026-07-02 12:00")
    assert times(owner) == ["01 2300", "01 2315", "01 2330", "01 2345", "02 0800"]
    assert times(center.coordinator) == ["02 0800"]


def test_at_night_only_a_first_warning_that_cannot_wait_goes(center, owe, owner, ic):
    center.advance_to("2026-07-01 23:00")
    owe("2026-07-02 02:00")
    center.advance_to("2026-07-02 12:00")
    assert times(owner) == ["01 2300", "02 0800"]
    assert times(ic) == ["02 0600", "02 0800"]


def test_older_cards_are_retired_once_and_snooze_updates_one(center, owe, owner, ic):
    owe("2026-07-01 14:00", "2026-07-01 19:00")
    center.advance_to("2026-07-03 09:00")
    *older, newest = owner.messages
    assert all(each.buttons == ["See the latest"] for each in older)
    before = len(center.rig.calls("chat.update"))
    newest.tap("Snooze all")
    assert len(center.rig.calls("chat.update")) == before + 1
    newest.tap("Done", near="Report 0")
    assert len(center.rig.calls("chat.update")) == before + 1 + 3
    older[0].tap("See the latest")
    assert "Done by Planning Section Chief" in owner.modal


def test_snooze_is_ones_own_and_can_be_undone(center, owe, owner, ic):
    owe("2026-07-01 12:00")
    center.advance_to("2026-07-01 11:30")
    ic.tap("Snooze")
    assert "Snoozed until Wed Jul 1, 1200 MDT" in ic.last_message.text
    assert "Snoozed" not in owner.home().text
    ic.tap("Undo snooze")
    center.advance_to("2026-07-01 13:00")
    assert times(ic) == ["01 1000"]
    assert times(owner)[-1] == "01 1200"


def test_done_is_undone_later_from_the_list(center, owe, owner, ic):
    owe("2026-07-01 12:00")
    owner.home().tap("Done")
    center.advance(days=2)
    owner.command("/mobdesk status")
    owner.tap("Undo a Done")
    owner.tap("Undo")
    assert "Overdue: Report 0" in owner.last_message.text
    assert "Overdue: Report 0" in ic.last_message.text


def test_a_done_that_its_record_no_longer_calls_for_stays_done(center, owe, owner):
    owe("2026-07-01 12:00")
    owner.tap("Done")
    owe()
    owner.send_action("deadline.undo-done#0", "1")
    assert "can't be reopened" in owner.modal
    assert owner.last_message.buttons == []


def test_own_quiet_hours_hold_all_but_life_safety(center, owe, owner):
    settings(owner, "Change", {"Quiet from": "0800", "Quiet until": "1600"})
    assert "Your quiet hours are 0800 to 1600" in owner.modal
    owe("2026-07-01 18:00")
    center.advance_to("2026-07-01 16:30")
    assert times(owner) == ["01 1600"]
    owe("2026-07-02 09:00", schedule=Schedule(urgency="life-safety"))
    center.advance_to("2026-07-02 09:00")
    assert times(owner) == ["01 1600", "02 0900"]


def test_quiet_hours_cannot_fill_the_day(center, owner):
    settings(owner, "Change", {"Quiet from": "0800", "Quiet until": "0700"})
    assert "Pick 1 to 14 hours" in owner.modal


def test_a_notice_withdrawn_while_it_waits_is_never_sent(center, owe, owner):
    settings(owner, "Change", {"Quiet from": "0800", "Quiet until": "1600"})
    owe("2026-07-01 10:00", kind=Notice)
    center.advance_to("2026-07-01 11:00")
    owe()
    center.advance(days=1)
    assert owner.messages == []


@pytest.fixture
def cover(center, owner):
    cover = center.user("Situation Unit Leader")
    settings(owner, "Hand over", {"Who gets": cover, "Day you are back": "7/3"})
    return cover


def test_a_stand_in_gets_the_reminders_until_the_day_back(center, owe, owner, ic, cover):
    assert "You get their reminders until Fri Jul 3" in cover.last_message.text
    owe("2026-07-01 17:00", "2026-07-03 17:00")
    center.advance_to("2026-07-01 15:00")
    assert owner.messages == []
    assert "(away, Situation Unit Leader covering)" in ic.last_message.text
    assert "Report 0" in cover.home()
    cover.last_message.tap("Done")
    center.advance_to("2026-07-03 13:00")
    assert "Report 1" in owner.last_message.text
    assert "Report 1" not in cover.home()


def test_a_stand_in_can_hand_back_and_the_owner_catches_up(center, owe, owner, cover):
    owe("2026-07-01 12:00")
    cover.tap("Hand back")
    assert owner.message("handed back to you")
    assert owner.message("Report 0")


def test_a_deactivated_stand_in_loses_no_reminder(center, owe, owner, cover):
    cover.update(deleted=True)
    owe("2026-07-01 12:00")
    assert "Report 0" in owner.last_message.text


def test_a_coordinator_hands_over_only_to_a_coordinator(center, owner):
    settings(center.coordinator, "Hand over", {"Who gets": owner, "Day you are back": "7/3"})
    assert "is not a coordinator" in center.coordinator.modal.errors["Who gets your reminders"]


def test_a_changed_schedule_reaches_an_open_deadline(center, owe, owner, ic):
    owe("2026-07-01 18:00")
    owe("2026-07-01 18:00", schedule=Schedule(remind_hours_before=[7], ic_hours_before=1))
    center.advance_to("2026-07-01 17:30")
    assert times(owner) == ["01 1100", "01 1700"]
    assert times(ic) == ["01 1700"]


def test_each_reader_gets_their_own_wording(center, owe, owner, ic):
    wordings = [
        Wording(owner.id, "Your report is due"),
        Wording(audience.ONLY_TOLD, "Planning has a report due", "Nothing for you to do yet."),
    ]
    owe("2026-07-01 10:00", detail="Write it.", wordings=wordings)
    assert owner.last_message.fallback == "Your report is due"
    assert "Write it." in owner.last_message.text
    assert ic.last_message.fallback == "Planning has a report due"
    assert "Write it." not in ic.last_message.text


def test_a_button_is_not_shown_before_it_works(center, owe, owner):
    buttons = [link("Filed", HomeRoute.MENU), link("Look", HomeRoute.HELP)]
    owe("2026-07-01 20:00", buttons=buttons, settle_from=center.now + timedelta(hours=3))
    assert "Filed" not in owner.home().buttons
    center.advance(hours=3)
    assert "Filed" in owner.home().buttons


def test_details_give_the_source_and_who_hears_next(center, owe, owner):
    owe("2026-07-01 12:00", source="Dispatch operating plan")
    owner.tap("Details")
    assert "Goes to Incident Commander: Wed Jul 1, 1000 MDT" in owner.modal
    assert "Dispatch operating plan" in owner.modal


def test_the_daily_message_waits_for_one_that_is_coming_within_the_hour(center, owe, owner):
    owe("2026-07-01 10:00", "2026-07-02 12:45")
    center.advance_to("2026-07-02 09:00")
    assert [each for each in times(owner) if each.startswith("02")] == ["02 0845"]
    assert owner.last_message.fallback == "2 reminders"


def test_coordinators_hear_before_their_own_night_of_a_fire_to_the_west(center, owe):
    # 2030 Pacific is 2130 at the center.
    schedule = Schedule(coordinators_hours_before=4.5)
    owe("2026-07-02 02:00", zone="America/Los_Angeles", schedule=schedule)
    center.advance_to("2026-07-02 05:00")
    assert times(center.coordinator) == ["01 2000"]
