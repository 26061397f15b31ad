from datetime import date, timedelta

import pytest

from forms.engine.wording import show_moment
from storage.engine.incident import Incident
from storage.team import unavailable_on
from tests.rig.center import MOUNTAIN
from tests.team.steps import GB, add_team, hub, order, release
from workflows.incident import closing

AWKWARD = "<!channel> & Ωμέγα 火 *_"


def try_to_order(center, needed, team="Team 1", incident="Cedar"):
    hub(center.coordinator, "Order a team")
    center.coordinator.submit(
        {"Team": team, "Incident": incident, "Area it goes to": GB, "Date and time needed": needed}
    )
    return center.coordinator.modal


def told(recipient):
    """When each message was posted to them, and how it began."""
    return [(show_moment(m.surface.at, MOUNTAIN)[4:-4], m.fallback) for m in recipient.messages]


def test_a_team_is_added_and_ordered(center, ic, cedar):
    coordinator = center.coordinator
    hub(coordinator, "Add a team")
    coordinator.submit({"Team name": "Team 1", "Home area": GB, "Incident commander": ic})
    assert "named you to lead" in ic.last_message.text
    assert "Jul 16-22" in try_to_order(center, "6/30 1800").text
    coordinator.submit(times=2)
    for fact in ("Day 1 of 14", "Wed Jul 15, 1200 MDT", "Jul 16-22", "Thu Jul 23"):
        assert fact in ic.message("is ordered to Cedar").text
    ic.message("is ordered to Cedar").tap("Details")
    assert "chapter 10" in ic.modal.text
    assert len(center.channel.messages) == 1
    center.advance_to("2026-07-02 00:00")
    assert "Day 2 of 14" in center.channel.last_message.text
    assert "Cedar, day 2 of 14" in ic.home().text


@pytest.mark.slow
def test_a_whole_assignment_and_its_unavailability(center, ic, out):
    center.advance_to("2026-07-15 09:00")
    assert [each for each in told(ic) if not each[0].startswith("Jul 1,")] == [
        ("Jul 10, 0800", "Extend or release Team 1 on Cedar?"),
        ("Jul 12, 0800", "Closeout: Team 1 on Cedar"),
        ("Jul 14, 0800", "2 reminders"),
        ("Jul 15, 0800", "2 reminders"),
    ]
    for reminder in ("Overdue", "Closeout: Team 1", "Transfer command: Team 1"):
        assert reminder in ic.last_message.text
    heard = len(ic.messages)
    release(ic)
    center.advance_to("2026-08-01 09:00")
    assert told(ic)[heard:] == [
        ("Jul 16, 0800", "Team 1 is unavailable Jul 16-22"),
        ("Jul 22, 0800", "Team 1 is unavailable until the end of Wed Jul 22"),
        ("Jul 23, 0800", "Team 1 is free to roster"),
    ]
    assert told(center.channel)[-3:] == told(ic)[-3:]


@pytest.mark.slow
def test_a_missed_transfer_reaches_the_coordinators_and_the_team_stays_out(center, out):
    center.advance_to("2026-07-15 12:00")
    assert "Overdue: Transfer command" in center.coordinator.last_message.text
    center.advance_to("2026-07-16 09:00")
    assert "day 16 of 14, not yet released" in try_to_order(center, "7/30 0800").errors["Team"]


@pytest.mark.slow
def test_an_unavailable_team_is_stopped_with_the_date_it_is_free(center, ic, out):
    center.now += timedelta(days=14)
    release(ic)
    assert "free on Thu Jul 23" in try_to_order(center, "7/22 2359").errors["Team"]
    with center.reading() as act:
        listed = [
            day
            for day in range(14, 25)
            if act.session.exec(unavailable_on(date(2026, 7, day))).all()
        ]
    assert listed == [16, 17, 18, 19, 20, 21, 22]
    center.coordinator.submit({"Date and time needed": "7/23 0800", "Day the IC arrives": "7/22"})
    assert "free on Thu Jul 23" in center.coordinator.modal.errors["Team"]
    center.coordinator.submit({"Day the IC arrives": None})
    center.coordinator.submit()
    assert "Order recorded" in center.coordinator.modal.text
    center.advance(days=9)
    assert "unavailable Jul 16-22" in center.channel.text
    assert "is free" not in " ".join(text for _, text in told(center.channel))


@pytest.mark.slow
@pytest.mark.parametrize(("day", "free"), [(6, "Wed Jul 8"), (7, "Thu Jul 16")])
def test_an_early_release_earns_rest_from_seven_days(center, ic, out, day, free):
    center.now += timedelta(days=day - 1)
    release(ic)
    assert f"Released, free {free}" in ic.modal.text
    center.advance(days=12)
    assert ("is unavailable" in center.channel.text) == (day == 7)
    assert told(center.channel)[-1] == (f"{free[4:]}, 0800", "Team 1 is free to roster")


def test_a_type_3_team_is_warned_and_not_stopped(center, ic, cedar):
    order(center, add_team(center, kind="type3", ic=ic), cedar)
    center.now += timedelta(days=14)
    release(ic)
    assert "encouraged to rest, and is free on Thu Jul 23" in try_to_order(center, "7/17 0800").text


@pytest.mark.slow
def test_lengthening_and_late_travel_move_the_announcements(center, ic, out):
    center.now += timedelta(days=14)
    release(ic)
    hub(center.coordinator, "Open")
    center.coordinator.tap("Details")
    center.coordinator.tap("Lengthen rest")
    center.coordinator.submit({"Day the team is free": "7/23", "Reason": "A hard assignment"})
    assert "later day" in center.coordinator.modal.errors["Day the team is free"]
    center.coordinator.submit({"Day the team is free": "7/26"})
    assert "Great Basin lengthened its rest" in ic.last_message.text
    ic.tap("Correct the release")
    ic.submit({"Day the IC gets home": "7/16"})
    ic.submit()
    center.advance(days=14)
    assert told(center.channel)[-3:] == [
        ("Jul 17, 0800", "Team 1 is unavailable Jul 17-26"),
        ("Jul 26, 0800", "Team 1 is unavailable until the end of Sun Jul 26"),
        ("Jul 27, 0800", "Team 1 is free to roster"),
    ]


def test_nmacs_recall_is_recorded_with_its_reason(center, ic, out):
    center.now += timedelta(days=14)
    release(ic)
    center.advance(days=1)
    coordinator = center.coordinator
    hub(coordinator, "Open")
    coordinator.tap("Details")
    coordinator.tap("Record NMAC recall")
    coordinator.submit({"Day the team is free": "7/18", "Reason": "No team left nationally"})
    assert "only exceptionally" in coordinator.modal.text
    assert "own days off on Jul 18" in coordinator.modal.text
    coordinator.submit()
    assert "Thu Jul 23 to Sat Jul 18: No team left nationally" in ic.last_message.text
    assert not try_to_order(center, "7/18 0800").errors


def test_a_preposition_is_raised_on_day_7_and_a_reassignment_keeps_the_count(center, team, cedar):
    coordinator = center.coordinator
    hub(coordinator, "Order a team")
    coordinator.submit(
        {
            "Team": "Team 1",
            "Ordered for": "Area preposition",
            "Area it goes to": GB,
            "Date and time needed": "6/30 1800",
        }
    )
    coordinator.submit()
    center.now += timedelta(days=5, hours=22)
    center.settle()
    assert not [message for message in coordinator.messages if "with NMAC" in message.text]
    center.advance_to("2026-07-07 09:00")
    assert coordinator.message("with NMAC")
    hub(coordinator, "Open")
    coordinator.tap("Reassign")
    coordinator.submit({"Incident": "Cedar", "Date and time needed": "1800"})
    coordinator.submit()
    assert "Day 7 of 14" in coordinator.modal.text
    assert "Reassigned Tue Jul 7" in center.channel.messages[0].text
    hub(coordinator, "Year so far")
    assert "Team 1: 1 assignment, 7 days" in coordinator.modal.text


@pytest.mark.slow
def test_dates_follow_the_ics_travel_and_cannot_stand_in_for_an_extension(center, ic, out):
    ic.message("is ordered to").tap("Change dates")
    ic.submit({"Day the IC arrives": "7/1", "Length in days": 15})
    assert "needs an extension" in ic.modal.errors["Length in days"]
    ic.submit({"Length in days": 14})
    assert "someone else must enter it" in ic.modal.errors["Day the IC arrives"]
    coordinator = center.coordinator
    hub(coordinator, "Open")
    coordinator.tap("Change dates")
    coordinator.submit({"Day the IC arrives": "7/1"})
    assert "moves day 1 later, so give a reason" in coordinator.modal.errors["Reason"]
    coordinator.submit({"Reason": "The flight was canceled"})
    coordinator.submit()
    assert "changed the dates: The flight was canceled" in ic.last_message.text
    center.advance_to("2026-07-11 09:00")
    assert told(ic)[-1] == ("Jul 11, 0800", "Extend or release Team 1 on Cedar?")


def test_a_form_opened_before_a_change_says_so(center, ic, out):
    ic.message("is ordered to").tap("Change dates")
    hub(center.coordinator, "Open")
    center.coordinator.tap("Change dates")
    center.coordinator.submit({"Length in days": 10})
    center.coordinator.submit()
    ic.submit()
    assert "adds work days" in ic.modal.errors["Length in days"]
    ic.submit({"Length in days": 9})
    assert "changed since you began" in ic.modal.text
    assert "last work day Fri Jul 10" in ic.modal.text


@pytest.mark.slow
def test_a_canceled_order_frees_the_team_and_stops_its_reminders(center, ic, out):
    hub(center.coordinator, "Open")
    center.coordinator.tap("Details")
    center.coordinator.tap("Cancel order")
    center.coordinator.submit({"Reason": "Rain"})
    heard = len(ic.messages)
    center.advance(days=30)
    assert len(ic.messages) == heard
    assert "Available" in ic.home().text


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"Released at": "7/9 0900"}, "Released at"),
        ({"Last work day": "7/9"}, "Last work day"),
        ({"Last work day": "6/30"}, "Last work day"),
        ({"Day the IC gets home": "7/4"}, "Day the IC gets home"),
    ],
)
def test_a_release_that_cannot_be_is_refused_beside_its_field(center, ic, out, answers, field):
    center.now += timedelta(days=7)
    ic.tap("Release the team")
    ic.submit(answers)
    assert field in ic.modal.errors


def test_only_those_entitled_can_act(center, ic, team, out):
    member, guest = center.user("Engine Boss"), center.user("Guest", guest=True)
    for route in ("release", "dates", "extend", "cancel", "reassign", "lengthen", "recall"):
        member.send_action(f"team.{route}", str(out))
        assert "Only " in member.modal.text
    for route in ("cancel", "recall", "lengthen", "edit", "place", "set-nmac"):
        ic.send_action(f"team.{route}", str(out))
        assert "Only a coordinator" in ic.modal.text
    for route in ("order", "show", "hub"):
        guest.send_action(f"team.{route}", "1")
        assert "Team 1" not in guest.modal.text


@pytest.mark.slow
def test_a_new_ic_takes_over_the_reminders(center, ic, out):
    successor = center.user("Deputy Incident Commander")
    center.coordinator.send_action("team.edit", "1")
    center.coordinator.submit({"Incident commander": successor})
    center.advance_to("2026-07-12 09:00")
    assert "Closeout" in successor.last_message.text
    assert "Closeout" not in " ".join(message.text for message in ic.messages)


def test_names_at_their_limit_stay_text_and_are_not_used_twice(center, cedar):
    name, coordinator = (AWKWARD * 3)[:60].strip(), center.coordinator
    order(center, add_team(center, name), cedar)
    hub(coordinator, "Open")
    coordinator.tap("Details")
    coordinator.tap("Lengthen rest")
    coordinator.submit({"Day the team is free": "7/30", "Reason": (AWKWARD * 20)[:300]})
    assert name in center.channel.last_message.text
    hub(coordinator, "Add a team")
    coordinator.submit({"Team name": name.upper(), "Home area": GB})
    assert "already a team" in coordinator.modal.errors["Team name"]


def test_closing_out_the_incident_leaves_one_reminder_to_release_the_team(center, ic, cedar, out):
    with center.acting(center.coordinator) as act:
        closing.close_out(act, act.get(Incident, cedar))
    center.advance(days=2)
    assert "Overdue: Release or reassign Team 1" in center.coordinator.last_message.text
    release(ic)
    assert "Nothing is due from you" in ic.home().text
