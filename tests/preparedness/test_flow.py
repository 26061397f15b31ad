"""The worksheet and the level over the wire."""

from pathlib import Path

import pytest

from workflows.preparedness import actions
from workflows.preparedness.level import current_level

CONDITIONS = ["Two or more", "Competition"]


@pytest.fixture
def basin(new_center):
    new_center.set_up("great-basin")
    return new_center


def first_worksheet(person, teams):
    """6 points for the fuels, and 10 for each team."""
    person.command("/mobdesk preparedness")
    person.tap("Today's worksheet")
    for _ in range(4):
        counts = {label: teams if "CIMTs" in label else 0 for label in person.modal.labels}
        person.submit(counts)
    person.submit(
        {"Are enough crews": "No", "Are enough air": "Yes", "Is a": "Yes", "Is the": "No"}
    )


def same_again(center):
    center.advance(days=1)
    center.coordinator.last_message.tap("Fill in the worksheet")
    center.coordinator.tap("Skip to review")
    center.coordinator.submit()


def choose(person, level):
    person.command("/mobdesk preparedness")
    person.tap("Set the level")
    person.submit({"Preparedness level": f"Level {level}"})


def set_level(person, level, reason=None):
    choose(person, level)
    person.submit({"Reason": reason})
    person.submit()


def level_of(center):
    with center.reading() as act:
        return current_level(act)


def test_the_worksheet_scores_advises_and_leaves_the_level_alone(basin):
    manager = basin.coordinator
    first_worksheet(manager, teams=5)
    assert "56 points indicate level 3" in manager.modal.text
    assert "Crews are short" in manager.modal.text
    manager.submit()
    assert level_of(basin) is None
    basin.advance(days=1)
    assert "Due Thu Jul 2, 1000 MDT" in manager.last_message.text
    manager.last_message.tap("Fill in the worksheet")
    assert "Filled in from Wed Jul 1" in manager.modal.text
    for _ in range(3):
        manager.submit()
    assert manager.modal.values["Type 3 teams and CIMTs committed in the area"] == "5"
    manager.submit({"Of those": 6})
    assert "That is more than" in str(manager.modal.errors)
    manager.submit({"Of those": 4})
    manager.submit()
    manager.submit()
    assert "96 points indicate level 4" in manager.modal.text
    assert "Filed by Coordinator" in manager.last_message.text


def test_the_announcement_carries_actions_drawdown_and_the_release_notice(basin):
    set_level(basin.coordinator, 2)
    first = basin.channel.last_message
    assert "release" not in first.text
    set_level(basin.coordinator, 3, "The chair concurs.")
    text = basin.channel.last_message.text
    for words in ("level 3, up from 2", "chair concurs", "fire restrictions", "24 hours' notice"):
        assert words in text
    basin.coordinator.tap("Details")
    assert "Type 2 IA crews: 4-7" in basin.coordinator.modal.text
    new, _, old = basin.coordinator.modal.text.partition("Still applies")
    assert "fire restrictions" in new
    assert "Stay ready for initial attack" in old
    assert "since been changed" in first.text


def test_stepping_down_waits_for_the_third_day(basin):
    manager = basin.coordinator
    set_level(manager, 4)
    first_worksheet(manager, teams=5)
    manager.submit()
    same_again(basin)
    assert "day 2 of the 3" in manager.modal.text
    choose(manager, 3)
    manager.submit({"Which of these": CONDITIONS})
    assert "2 days in a row, of the 3 needed" in manager.modal.errors["Reason"]
    manager.close()
    same_again(basin)
    assert "may step down to 3" in manager.modal.text
    choose(manager, 3)
    manager.submit({"Which of these": CONDITIONS[:1]})
    assert "Not confirmed: Competition" in manager.modal.errors["Reason"]
    manager.submit({"Which of these": CONDITIONS})
    manager.submit()
    assert level_of(basin) == 3
    assert "outside the plan" not in basin.channel.last_message.text


def test_a_coordinator_may_overrule_the_plan_on_the_record(basin):
    set_level(basin.coordinator, 3)
    odd = ("<!channel> & Ñ火*" * 40)[:500]
    set_level(basin.coordinator, 1, odd)
    text = basin.channel.last_message.text
    for words in (odd, "one level at a time", "No longer asks for notice"):
        assert words in text


@pytest.mark.slow
def test_a_center_is_asked_only_once_it_has_begun_and_only_in_season(basin):
    manager = basin.coordinator
    basin.advance_to("2026-10-30 11:00")
    assert not manager.messages
    set_level(manager, 1)
    basin.advance_to("2026-11-03 12:00")
    assert "Sat Oct 31" in manager.last_message.text
    assert "Not filed that day" in manager.last_message.text
    first_worksheet(manager, teams=1)
    manager.submit()
    basin.advance(days=1)
    assert "Wed Nov 4" in manager.last_message.text


def test_a_level_set_meanwhile_is_shown_before_it_is_replaced(basin):
    manager = basin.coordinator
    choose(manager, 3)
    manager.submit()
    with basin.acting(manager) as act:
        actions.set_level(act, 2, [], "")
    manager.submit()
    assert "set to 2 meanwhile" in manager.modal.text
    assert level_of(basin) == 2


def test_members_read_and_only_coordinators_act(basin):
    member = basin.user("Engine Boss")
    member.command("/mobdesk preparedness")
    assert member.modal.buttons == []
    for route, ref in [("preparedness.set", None), ("preparedness.worksheet", "2026-07-01")]:
        member.send_action(route, ref)
        assert "Only a coordinator" in member.modal.text
    basin.coordinator.send_action("preparedness.worksheet", "2026-07-02")
    assert "today's or yesterday's" in basin.coordinator.modal.text


@pytest.mark.parametrize(
    ("level", "words"),
    [
        (1, "(IMSR): Fridays"),
        (2, "(IMSR): weekdays"),
        (3, "crew assignments: Type 1 and Type 2 IA"),
        (4, "Prescribed fire needs regional or state office approval"),
        (5, "surge packages"),
    ],
)
def test_under_national_rules_a_level_says_what_it_calls_for(center, level, words):
    set_level(center.coordinator, level)
    assert words in center.channel.last_message.text
    center.coordinator.say(f"what does level {level} call for")
    assert words in center.coordinator.last_message.text


def test_cody_sets_its_level_by_its_own_table_with_no_worksheet(center):
    center.restart(policy_file=Path(__file__).parents[2] / "docs/examples/cody.toml")
    manager = center.coordinator
    manager.command("/mobdesk preparedness")
    assert manager.modal.buttons == ["Set the level"]
    manager.tap("Set the level")
    assert "Decided by: the coordinating group" in manager.modal.text
    set_level(manager, 4)
    assert "Review fire weather: 0800, 1200 and 1700" in center.channel.last_message.text
    center.advance(days=2)
    assert not manager.messages
