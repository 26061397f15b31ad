from datetime import date

import pytest

from tests.rig.papers import pdf_pages
from tests.roster.samples import as_csv, team
from tests.roster.steps import Desk, last_file
from workflows.assignment import actions as assignments
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.roster.entries import RosterEntry
from workflows.roster.sheet import read_roster


@pytest.fixture
def desk(center):
    return Desk(center)


def start(desk, person, button):
    desk.master(person)
    person.tap(button)


def entries_shown(desk):
    desk.master(desk.ic)
    desk.ic.tap("Positions")
    return desk.ic.modal.text


@pytest.mark.wire
def test_a_file_is_previewed_then_saved_and_comes_back_the_same(center):
    desk = Desk(center, size=0)
    ic, short = desk.ic, [entry for entry in team(23) if entry.position != "LSCC"]
    start(desk, ic, "Upload or paste")
    ic.submit({"File": ("team.csv", as_csv(short).encode("utf-16"))})
    assert "no qualified LSCC; 2 more qualified needed" in ic.modal.text
    ic.submit(times=2)
    assert "Saved as version 1." in ic.modal.text
    ic.tap("Upload or paste")
    ic.submit({"Or paste rows": "LSCC, Chief, Logistics\nDIVS Second Name", "These": "Are added"})
    assert "+ LSCC Logistics Chief" in ic.modal.text
    ic.submit()
    assert "Meets the minimum and is within" in ic.modal.text
    ic.tap("PDF and spreadsheet")
    added = [RosterEntry("LSCC", "Logistics Chief"), RosterEntry("DIVS", "Second Name")]
    assert set(read_roster(last_file(ic, ".csv").data).entries) == {*short, *added}
    assert "Positions (24)" in pdf_pages(last_file(ic, ".pdf").data)[0]


def test_what_cannot_be_read_is_named_and_changes_nothing(desk):
    ic = desk.ic
    start(desk, ic, "Upload or paste")
    ic.submit({"File": ("team.csv", b"Name,Phone\nA,1")})
    assert "no Position column" in ic.modal.text
    ic.submit({"Or paste rows": "Name,Position,Status\nA,DIVS,maybe"})
    assert "Line 2: the status 'maybe'" in ic.modal.errors["Or paste rows"]
    assert "version 1" in entries_shown(desk)


def test_single_positions_are_added_swapped_removed_and_restored(desk):
    ic = desk.ic
    start(desk, ic, "Add a position")
    ic.submit({"Position": "dvis", "Name": "Trainee, New"})
    assert "Did you mean DIVS?" in ic.modal.text
    ic.tap("Back")
    ic.submit({"Position": "divs-t"})
    assert "25 positions" in ic.modal.text
    ic.tap("Swap a position")
    ic.submit(
        {"Who to swap out": "ICCI Member 1", "Name": "Retired Chief", "Employment": "AD hire"}
    )
    assert "Retired Chief is an AD hire" in ic.modal.text
    ic.tap("Remove positions")
    ic.submit({"Positions to remove": ["DIVS (T) New Trainee", "LSCC Member 6"]})
    assert "23 positions" in ic.modal.text
    ic.tap("Versions")
    ic.modal.tap("Changes", near="Version 3")
    assert "~ ICCI Member 1 → ICCI Retired Chief (AD)" in ic.modal.text
    ic.tap("Back")
    ic.modal.tap("Changes", near="Version 2")
    ic.tap("Go back to this version")
    assert "Saved as version 5" in ic.modal.text
    assert "Meets the minimum and is within" in ic.modal.text


def test_an_upload_keeps_a_position_added_while_it_was_under_review(desk):
    start(desk, desk.ic, "Upload or paste")
    desk.ic.submit({"File": ("team.csv", as_csv(team(30)).encode())})
    start(desk, desk.deputy, "Add a position")
    desk.deputy.submit({"Position": "DIVS", "Name": "Added Meanwhile"})
    desk.ic.submit()
    shown = entries_shown(desk)
    assert "31 positions" in shown
    assert "Added Meanwhile" in shown


def test_two_swaps_of_one_position_keep_both_and_tell_both(desk):
    for person in (desk.ic, desk.deputy):
        start(desk, person, "Swap a position")
        person.fill({"Who to swap out": "TFLD Member 8", "Name": f"Choice of {person is desk.ic}"})
    desk.ic.submit()
    desk.deputy.submit()
    assert "are both on the roster" in desk.deputy.modal.text
    desk.deputy.submit()
    assert "changed a position at the same time" in desk.ic.last_message.text
    shown = entries_shown(desk)
    assert [name in shown for name in ("of True", "of False", "Member 8")] == [True, True, False]


def test_a_position_past_the_hundredth_is_found_by_typing(center):
    desk = Desk(center, size=120)
    start(desk, desk.ic, "Remove positions")
    assert desk.ic.modal.options("Positions to remove", typed="member 120") == ["SITL Member 120"]


def test_members_on_another_assignment_or_on_days_off_are_flagged(center, desk):
    other = center.incident("Alkali")
    with center.acting(center.coordinator) as act:
        for name, first in (("Member 8", 25), ("MEMBER 9", 15), ("Member 10", 12)):
            assignments.record(act, other, Details(name, Terms(date(2026, 6, first), 14)))
    desk.master(desk.ic)
    shown = desk.ic.modal.text
    assert "TFLD Member 8 is on Alkali through Wed Jul 8, available Mon Jul 13" in shown
    assert "RESL Member 9 is on days off, available Fri Jul 3" in shown
    assert "Member 10" not in shown
    desk.master(bystander := center.user("Engine Boss"))
    assert "Alkali" not in bystander.modal.text


def test_a_member_out_with_another_team_is_flagged(center, desk):
    Desk(center, name="Team 2").order()
    desk.master(desk.ic)
    assert "ICCI Member 1 is also on the Team 2 roster for Cedar" in desk.ic.modal.text


def test_others_read_a_roster_and_guests_do_not(center, desk):
    desk.master(desk.ic)
    desk.master(other := center.user("Engine Boss"))
    assert "Add a position" not in other.modal.buttons
    other.send_action("roster.add", "1")
    assert "Only the team's IC, its deputy or a coordinator" in other.modal.text
    for route, ref in (("roster.show", "1"), ("roster.seats", "1:1"), ("roster.files", "1:1")):
        desk.area.send_action(route, ref)
        assert "Guests can do only" in desk.area.modal.text


def test_a_file_is_checked_with_no_team_on_record(center):
    person = center.user("Engine Boss")
    person.command("/mobdesk roster")
    person.tap("Check a file")
    person.submit({"Kind of team": "Type 3", "Or paste rows": as_csv(team(9, "type3"))})
    assert "no qualified finance unit leader (COMP, COST, PROC or TIME)" in person.modal.text
