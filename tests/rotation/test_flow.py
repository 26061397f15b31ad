from datetime import timedelta

import pytest

from tests.rig.center import at
from tests.team.steps import GB, add_team, hub, order, release
from workflows.roster import actions as rosters
from workflows.roster.entries import RosterEntry

NR, SW = "Northern Rockies", "Southwest"


def enter(center, rotation, answers):
    hub(center.coordinator, "Rotations")
    center.coordinator.tap("Enter a rotation")
    center.coordinator.submit({"Rotation": rotation, **answers})


def up(center):
    hub(center.coordinator, "Who is up?")
    return center.coordinator.modal.text


@pytest.fixture
def teams(center):
    """Today is Wednesday 1 July, the last day of a rotation week."""
    homes = {f"{GB} Team 1": GB, f"{GB} Team 2": GB, "NR Team 1": NR}
    made = [add_team(center, name, area=area) for name, area in homes.items()]
    for rotation, typed in (("National", "GB, NR, SW"), (GB, "Team 1\nGB2")):
        enter(center, rotation, {"Type the order": typed})
        center.coordinator.submit()
    return made


@pytest.fixture
def cedar(center):
    return center.incident("Cedar")


@pytest.mark.wire
def test_thursdays_turn_is_announced_and_changes_the_answer(center, teams):
    center.advance_to("2026-07-02 00:00")
    assert f"{GB} Team 1 is up" in up(center)
    assert not center.channel.messages
    center.advance(minutes=1)
    assert "NR Team 1 is up" in up(center)
    assert not center.channel.messages
    center.advance_to("2026-07-02 08:00")
    assert f"1. {GB} Team 2" in center.channel.last_message.text
    center.restart(down_for=timedelta(days=15))
    center.advance(days=7)
    assert "Week of Thu Jul 23" in center.channel.last_message.text


def test_the_answer_leads_to_the_order_and_then_passes_the_area(center, teams, cedar):
    up(center)
    center.coordinator.tap("Order")
    center.coordinator.submit(
        {"Incident": "Cedar", "Area it goes to": "Alaska", "Date and time needed": "7/2 1800"}
    )
    assert "is up" not in center.coordinator.modal.text
    center.coordinator.submit()
    assert f"{GB}: has already filled an order this week" in up(center)
    center.coordinator.tap("Another area")
    center.coordinator.submit({"Area that needs a team": GB})
    assert f"{GB} Team 2 is up" in center.coordinator.modal.text
    assert "Team 1: assigned to Cedar; free Sat Jul 25" in center.coordinator.modal.text


def test_ordering_out_of_turn_is_a_warning(center, teams, cedar):
    hub(center.coordinator, "Order a team")
    center.coordinator.submit(
        {
            "Team": f"{GB} Team 2",
            "Incident": "Cedar",
            "Area it goes to": GB,
            "Date and time needed": "7/2 1800",
        }
    )
    assert f"{GB} Team 1 is up" in center.coordinator.modal.text


@pytest.mark.parametrize(("late", "back"), [(0, True), (1, False)])
def test_the_72_hour_return(center, teams, cedar, late, back):
    center.advance_to("2026-07-02 09:00")
    order(center, teams[2], cedar, "2026-07-02 18:00", area="Alaska")
    center.now += timedelta(hours=72, minutes=late)
    release(center.coordinator, "NR Team 1", home="7/5")
    assert ("has its place in the national rotation back" in center.channel.text) == back
    center.advance(days=1)
    assert ("NR Team 1 is up" in up(center)) == back


def test_unable_to_fill_lasts_until_lifted_or_thursday(center, teams):
    up(center)
    center.coordinator.tap("Unable to fill")
    center.coordinator.submit({"Reason": "No IC <!channel> & 火"})
    assert "NR Team 1 is up" in center.coordinator.modal.text
    assert "listed unavailable" in center.channel.last_message.text
    center.coordinator.tap("Rotations")
    center.coordinator.tap("Lift")
    assert "Lifted" in center.channel.last_message.text
    assert f"{GB} Team 1 is up" in up(center)
    center.coordinator.tap("Unable to fill")
    center.coordinator.submit({"Area": NR, "Reason": "No IC"})
    center.advance(days=1)
    assert "NR Team 1 is up" in up(center)


def test_a_complexity_pass_binds_one_incident(center, teams, cedar):
    up(center)
    center.coordinator.tap("Complexity pass")
    center.coordinator.submit({"Incident": "Cedar", "Reason": "Urban interface"})
    assert "NR Team 1 is up" in center.coordinator.modal.text
    assert "keeps its place" in center.coordinator.modal.text
    assert f"{GB} Team 1 is up" in up(center)
    assert "For Cedar it differs" in center.coordinator.modal.text


@pytest.mark.parametrize(
    ("direction", "details", "says"),
    [
        ("Put a team", {"Team or area": SW}, "Southwest is up"),
        ("Hold a team", {"Team or area": f"{GB} Team 1"}, f"{GB} Team 2 is up"),
        ("Change the number", {"Areas up": 1}, f"Then: {GB} Team 2"),
    ],
)
def test_nmac_overrides(center, teams, direction, details, says):
    hub(center.coordinator, "Rotations")
    center.coordinator.tap("NMAC override")
    center.coordinator.submit({"NMAC directs": direction})
    center.coordinator.submit({**details, "Reason": "Experience"})
    assert says in center.coordinator.modal.text
    assert "Experience" in center.channel.last_message.text


def test_a_national_preposition_is_first_and_is_reassigned_from_the_answer(center, teams, cedar):
    order(center, teams[2], center.incident("Staging"), purpose="national-preposition", area=SW)
    assert "NR Team 1 is up" in up(center)
    center.coordinator.tap("Reassign")
    assert center.coordinator.modal.title == "Reassign a team"


@pytest.mark.parametrize(("released", "count"), [("7/4 1759", 0), ("7/4 1800", 1)])
def test_a_preposition_counts_from_96_hours(center, cedar, released, count):
    order(center, add_team(center), cedar, purpose="area-preposition")
    center.now = at("2026-07-04 19:00")
    release(center.coordinator, at=released)
    hub(center.coordinator, "Year so far")
    assert f"Team 1: {count} assignment" in center.coordinator.modal.text


def test_new_year(center, cedar):
    center.now = at("2026-12-31 20:00")
    order(center, add_team(center), cedar, "2026-12-31 23:00")
    center.advance(days=3)
    hub(center.coordinator, "Year so far")
    assert "Team 1: 0 assignments, 0 days" in center.coordinator.modal.text
    center.coordinator.tap("2026")
    assert "Team 1: 1 assignment, 3 days" in center.coordinator.modal.text


def test_an_upload_is_previewed_and_its_end_is_flagged(center):
    bad = b"Week;1st;2nd\n6/25;SW;NR\n7/3;NR;GB\n"
    enter(center, "National", {"Or upload a schedule": ("r.csv", bad)})
    assert "Line 3: Fri Jul 3, 2026 is not a Thursday" in center.coordinator.modal.text
    center.coordinator.submit({"Or upload a schedule": ("r.csv", bad.replace(b"7/3", b"7/2"))})
    assert "Thu Jul 2: Northern Rockies, Great Basin" in center.coordinator.modal.text
    assert "fewer than the 6 areas" in center.coordinator.modal.text
    center.coordinator.submit()
    assert "Southwest is up" in up(center)
    center.advance(days=1)
    assert "last week on record for: National" in center.coordinator.last_message.text
    center.advance(days=7)
    assert "No national rotation is on record" in up(center)


def test_a_misspelt_team_is_named_and_a_renamed_one_keeps_its_place(center, teams):
    enter(center, GB, {"Type the order": "Great Basen Team 2"})
    assert f"Did you mean {GB} Team 2" in center.coordinator.modal.errors["Type the order"]
    center.coordinator.send_action("team.edit", str(teams[0].id))
    center.coordinator.submit({"Team name": "Sagebrush"})
    assert "Sagebrush is up" in up(center)
    center.coordinator.send_action("team.edit", str(teams[0].id))
    center.coordinator.submit({"Stood down because": "Out of season"})
    assert "Sagebrush: stood down: Out of season" in up(center)


def test_members_look_and_coordinators_change(center, teams):
    member, guest = center.user("Engine Boss"), center.user("Guest", guest=True)
    hub(member, "Who is up?")
    assert "Order" not in member.modal.buttons
    for route in ("enter", "unable", "decline", "override"):
        member.send_action(f"rotation.{route}", "")
        assert "Only a coordinator" in member.modal.text
    for route in ("up", "week", "year", "ask"):
        guest.send_action(f"rotation.{route}", "")
        assert "Guests can do only" in guest.modal.text


def test_a_team_whose_master_roster_is_short_is_passed_over(center, teams):
    with center.acting(center.coordinator) as act:
        master = rosters.open_master(act, teams[0])
        rosters.edit(act, master, 0, [RosterEntry("ICCI", "Incident Commander")], "Only the IC")
    assert f"{GB} Team 2 is up" in up(center)
    assert "its master roster is short: no qualified" in center.coordinator.modal.text


def test_an_empty_national_rotation_does_not_hide_a_team_that_can_go(center, cedar):
    first, _ = add_team(center, "Team 1"), add_team(center, "Team 2")
    order(center, first, cedar)
    answer = up(center)
    assert answer.startswith("Team 2 can go")
    assert "No national rotation is on record" in answer
    assert "Order" in center.coordinator.modal.buttons


def test_a_rotation_entered_by_mistake_is_removed(center, teams):
    hub(center.coordinator, "Rotations")
    center.coordinator.modal.tap("Remove", near="National")
    assert "removed the National rotation" in center.channel.last_message.text
    assert "No national rotation is on record" in up(center)


def test_a_schedule_says_which_columns_it_used_and_which_week_it_skips(center):
    schedule = b"Week,1st,Notes\n7/2,GB,\n7/16,NR,Holiday"
    enter(center, "National", {"Or upload a schedule": ("weeks.csv", schedule)})
    for told in ("It skips the week of Thu Jul 9", "used: Week, 1st.", "ignored: Notes."):
        assert told in center.coordinator.modal.text
