from dataclasses import replace
from datetime import timedelta

import pytest

from storage.engine.incident import Incident
from storage.preparedness import LevelChange
from tests.assignment.steps import Fire, july
from tests.rig.center import at
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.incident import closing
from workflows.preparedness.level import LEVEL_CHANGED

ALARM = "🔴 Overdue: 🚨 Engine Boss is past the last approved day on Cedar"
TELL_GBCC = "Tell GBCC of Engine Boss's release from Cedar"
ENDS_3_JULY = Terms(july(-10), 14)


def set_level(center, level):
    with center.acting() as act:
        act.add(LevelChange(level=level, previous=None, at=act.now, setter_id=""))
        LEVEL_CHANGED.fire(act)
    center.settle()


@pytest.mark.slow
def test_nobody_passes_the_last_day_quietly(fire):
    fire.seed()
    fire.center.advance_to("2026-07-16 09:00")
    assert fire.heard(fire.ic) == [
        ("07-10 0800", "Extend or release Engine Boss on Cedar"),
        ("07-14 0800", "Tue Jul 14 is Engine Boss's last work day on Cedar"),
        ("07-15 0800", ALARM),
        ("07-15 1200", ALARM),
        ("07-16 0800", ALARM),
    ]
    assert fire.heard(fire.center.coordinator) == [("07-15 1200", ALARM), ("07-16 0800", ALARM)]
    assert "No release is on record" in fire.supervisor.message("days off (R&R) Jul 16-18").text


@pytest.mark.slow
def test_a_supervisor_of_40_gets_one_message_each_time(fire):
    center = fire.center
    with center.acting(fire.chief) as act:
        for number in range(1, 41):
            details = Details(
                f"Firefighter {number}", Terms(july(1), 14), supervisor_id=fire.supervisor.id
            )
            actions.record(act, fire.id, details, released=True)
    center.advance(days=25)
    assert fire.heard(fire.supervisor) == [
        ("07-15 0800", "40 reminders"),
        ("07-19 0800", "40 reminders"),
    ]
    days_off, available = fire.supervisor.messages
    assert days_off.text.count("days off (R&R) Jul 16-18") == 40
    assert available.text.count("is available again Sun Jul 19") == 40


@pytest.mark.slow
def test_an_ic_is_asked_about_60_in_one_message(fire):
    with fire.center.acting(fire.chief) as act:
        for number in range(60):
            actions.record(act, fire.id, Details(f"Firefighter {number}", Terms(july(1), 14)))
    assert "Nothing is due" in fire.ic.home().text
    fire.center.advance_to("2026-07-13 12:00")
    assert fire.heard(fire.ic) == [("07-10 0800", "60 reminders")]


def test_what_is_recorded_at_night_waits_for_morning(fire):
    fire.center.advance_to("2026-07-12 23:00")
    fire.seed()
    fire.center.advance_to("2026-07-13 12:00")
    assert fire.heard(fire.ic) == [("07-13 0600", "Extend or release Engine Boss on Cedar")]


def test_reminders_keep_their_hour_when_the_clocks_change(fire):
    fire.center.now = at("2026-10-29 09:00")
    fire.seed(terms=Terms(july(1) + timedelta(days=112), 14))  # Oct 21 to Nov 3.
    fire.center.advance_to("2026-11-04 09:00")
    assert [when for when, _ in fire.heard(fire.ic)] == ["10-30 0800", "11-03 0800", "11-04 0800"]


def test_a_prompt_missed_in_downtime_still_goes(fire):
    fire.seed()
    fire.center.restart(down_for=timedelta(days=11))
    assert [when for when, text in fire.heard(fire.ic) if "Extend or release" in text] == [
        "07-12 0900"
    ]
    assert "should have reached you Fri Jul 10, 0800 MDT" in fire.ic.last_message.text


@pytest.mark.slow
def test_days_off_outlive_the_close_out(fire):
    fire.seed()
    with fire.center.acting(fire.center.coordinator) as act:
        closing.close_out(act, act.get(Incident, fire.id))
    fire.center.advance(days=20)
    assert fire.ic.messages == []
    assert "days off (R&R) Jul 16-18" in fire.supervisor.text


@pytest.mark.slow
def test_nobody_is_called_available_who_is_out_again(fire):
    fire.seed()
    fire.seed(terms=Terms(july(18), 14), reason="Needed at once")
    fire.center.advance(days=20)
    assert "available again" not in fire.supervisor.text


def notices(fire):
    return [
        (when, text) for when, text in fire.heard(fire.center.coordinator) if "Tell GBCC" in text
    ]


def test_the_great_basin_hears_24_hours_ahead_from_level_3(basin_fire):
    center = basin_fire.center
    basin_fire.seed(terms=ENDS_3_JULY, out_of_area=True)
    basin_fire.seed("Local Faller", ENDS_3_JULY, out_of_area=False)
    basin_fire.seed("Remote GIS", replace(ENDS_3_JULY, remote=True), out_of_area=True)
    set_level(center, 3)
    center.advance_to("2026-07-02 08:30")
    notice = center.coordinator.message(TELL_GBCC)
    for words in ("Due Thu Jul 2, 1800 MDT", "(801) 531-5320"):
        assert words in notice.text
    notice.tap("Done")
    center.advance_to("2026-07-03 20:00")
    assert notices(basin_fire) == [("07-02 0800", TELL_GBCC)]


def test_a_change_of_level_reaches_assignments_already_planned(basin_fire):
    center = basin_fire.center
    set_level(center, 2)
    basin_fire.seed(terms=ENDS_3_JULY, out_of_area=True)
    center.advance_to("2026-07-02 14:10")
    set_level(center, 4)
    assert notices(basin_fire) == [("07-02 1410", TELL_GBCC)]
    set_level(center, 2)
    assert "level or the area has changed" in center.coordinator.message(TELL_GBCC).text


@pytest.mark.parametrize(("area", "owed"), [("national", False), ("great-basin", True)])
def test_with_no_level_set_the_great_basin_is_still_reminded(new_center, area, owed):
    new_center.set_up(area)
    Fire(new_center).seed(terms=ENDS_3_JULY)
    new_center.advance_to("2026-07-02 09:00")
    assert ("No level is set in mobdesk, so check" in new_center.coordinator.text) == owed
