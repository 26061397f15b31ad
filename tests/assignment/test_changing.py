import pytest

from tests.assignment.steps import july
from workflows.assignment.rules import Terms
from workflows.desk.board import Board
from workflows.desk.sheets import assignment_sheet, audit_sheet


@pytest.mark.slow
def test_an_early_release_drops_the_days_off_and_the_reminders(fire):
    fire.seed()
    fire.center.advance_to("2026-07-08 12:00")
    fire.open_own("Release")
    fire.boss.submit({"Last work day": "6/30"})
    assert "before day 1" in fire.boss.modal.errors["Last work day"]
    fire.boss.submit({"Last work day": "7/15"})
    assert "after Tue Jul 14 needs an approved extension" in fire.boss.modal.errors["Last work day"]
    fire.boss.submit({"Last work day": "7/10"})
    assert "Days off (R&R): none" in fire.boss.modal.text
    fire.boss.submit()
    fire.center.advance(days=20)
    assert fire.heard(fire.boss, 1) == [
        ("07-10 0800", "Fri Jul 10 is your last work day on Cedar"),
        ("07-12 0800", "You are available again Sun Jul 12"),
    ]


@pytest.mark.slow
def test_days_off_follow_the_actual_return(fire):
    fire.seed()
    fire.center.advance_to("2026-07-14 18:00")
    fire.open_own("Release")
    fire.boss.submit()
    fire.boss.submit()
    fire.center.advance_to("2026-07-15 20:00")
    fire.boss.tap("Home on another day")
    fire.boss.submit({"Return travel ends": "7/13"})
    assert "before the last work day" in fire.boss.modal.errors["Return travel ends"]
    fire.boss.submit({"Return travel ends": "tomorrow"})
    fire.boss.submit()
    fire.center.advance(days=10)
    assert fire.heard(fire.supervisor) == [
        ("07-15 0800", "Engine Boss has days off (R&R) Jul 16-18, after Cedar"),
        ("07-16 0800", "Engine Boss has days off (R&R) Jul 17-19, after Cedar"),
        ("07-20 0800", "Engine Boss is available again Mon Jul 20"),
    ]


@pytest.mark.slow
def test_a_corrected_day_1_keeps_the_length_and_moves_the_reminders(fire):
    fire.seed()
    fire.center.advance_to("2026-07-03 09:00")
    fire.open_own("Correct dates")
    fire.boss.submit({"Length": "21"})
    assert "is an extension" in fire.boss.modal.errors["Length in days"]
    fire.boss.submit({"Day 1": "7/3", "Length": "14"})
    assert "someone else must enter it" in fire.boss.modal.errors["Day 1"]
    fire.boss.tap("Ask for a change")
    fire.boss.submit({"What should change": "Day 1 is 7/3. The flight was late."})
    fire.chief.message("asks you to change this: Day 1 is 7/3").tap("Correct dates")
    fire.chief.submit({"Day 1": "7/3"})
    assert "give a reason" in fire.chief.modal.errors["Reason"]
    fire.chief.submit({"Reason": "Late flight"})
    fire.chief.submit()
    told = "Fri Jul 3 to Thu Jul 16, in place of Wed Jul 1 to Tue Jul 14. Reason: Late flight."
    assert all(told in each.last_message.text for each in (fire.ic, fire.supervisor))
    fire.center.advance_to("2026-07-13 12:00")
    assert fire.heard(fire.boss, 2) == [
        ("07-12 0800", "Your day 14 is Thu Jul 16. Extend or demob?")
    ]


@pytest.mark.slow
def test_a_reassignment_keeps_the_count_and_changes_who_is_asked(fire):
    other_ic = fire.center.user("Second IC")
    fire.center.incident("Alkali", zone="America/Los_Angeles", ic=other_ic)
    fire.seed(staging=True)
    fire.center.advance_to("2026-07-05 12:00")
    fire.open_own("Reassign")
    fire.boss.submit({"Incident": "Alkali"})
    assert "Day 5 of 14\n" in fire.boss.modal.text
    fire.boss.tap("Details")
    assert "on Cedar until Jul 5" in fire.boss.modal.text
    fire.center.advance_to("2026-07-11 12:00")
    assert fire.heard(other_ic, 1) == [("07-10 0900", "Extend or release Engine Boss on Alkali")]
    for person in (fire.ic, fire.chief, fire.supervisor):
        assert "reassignment from Cedar to Alkali" in person.text
    assert len(fire.ic.messages) == 1
    with fire.center.reading(fire.ic) as act:
        board = Board.of(act, fire.id)
        assert b'"Alkali","Engine Boss"' in assignment_sheet(board)
        assert b"reassignment from Cedar to Alkali" in audit_sheet(board)
    fire.ic.send_action("assignment.past#0", str(fire.id))
    fire.ic.tap("Open")
    assert "Release" not in fire.ic.modal.buttons
    fire.ic.tap("Undo reassignment")
    assert "from Alkali to Cedar" in other_ic.message("took back the reassignment").text


@pytest.mark.slow
def test_days_worked_without_approval_are_recorded_and_the_ic_is_told(fire):
    fire.seed()
    fire.center.advance_to("2026-07-16 19:00")
    fire.boss.tap("Release")
    fire.boss.submit({"Last work day": "today"})
    assert "give a reason" in fire.boss.modal.errors["Reason"]
    fire.boss.submit({"Reason": "No relief came"})
    assert "2 days past what was approved" in fire.boss.modal.text
    fire.boss.submit()
    assert "Days off (R&R): Jul 18-20" in fire.ic.message("Reason: No relief came.").text
    assert "Confirm release" not in fire.boss.modal.buttons
    assert "Confirm that Engine Boss has left Cedar" in fire.ic.home().text
    fire.ic.tap("Confirm release")
    alarms = len(fire.ic.messages)
    fire.center.advance(days=5)
    assert len(fire.ic.messages) == alarms


def test_undoing_a_release_brings_back_the_approved_dates(fire):
    fire.seed(terms=Terms(july(1), 30))
    fire.open_own("Release")
    fire.boss.submit({"Last work day": "7/5"})
    fire.boss.submit()
    fire.boss.tap("Undo release")
    assert "Day 1 of 30" in fire.boss.modal.text
    assert "Days off during: Jul 15-16" in fire.boss.modal.text


def test_a_form_overtaken_by_another_change_says_so(fire):
    assignment = fire.seed()
    fire.open_own("Correct dates")
    fire.boss.submit({"Length": "10"})
    fire.chief.send_action("assignment.correct#0", str(assignment))
    fire.chief.submit({"Length": "12"})
    fire.chief.submit()
    fire.boss.submit()
    assert (
        "changed since you began. It is now assigned, Wed Jul 1 to Sun Jul 12"
        in fire.boss.modal.text
    )
    fire.chief.send_action("assignment.cancel#0", f"{assignment}:1")
    assert "has changed since you saw it" in fire.chief.modal.text


@pytest.mark.slow
def test_a_cancelled_assignment_is_silent_and_clashes_with_nothing(fire):
    assignment = fire.seed()
    fire.chief.send_action("assignment.cancel#0", f"{assignment}:1")
    assert "canceled the assignment" in fire.boss.last_message.text
    fire.record_own()
    assert "overlaps" not in fire.boss.modal.text
    fire.boss.tap("Cancel assignment")
    fire.center.advance(days=25)
    assert fire.supervisor.messages == fire.ic.messages == []


def test_a_new_home_supervisor_gets_the_days_off(fire):
    fire.seed(staging=True)
    acting = fire.center.user("Acting Supervisor")
    fire.open_own("Edit details")
    fire.boss.submit()
    fire.boss.submit({"Home supervisor": fire.boss})
    assert "their own" in fire.boss.modal.errors["Home supervisor in Slack"]
    fire.boss.submit({"Home supervisor": acting, "Regular workdays": ["Sat", "Sun"]})
    assert "staging" in fire.boss.modal.text
    fire.center.advance_to("2026-07-15 09:00")
    assert "Jul 18 paid for federal staff. Jul 16-17 are regular days off" in acting.text
    (told,) = fire.supervisor.messages
    assert "took you off the assignment" in told.text


def test_releasing_several(fire):
    for number in (1, 2, 3):
        fire.seed(f"Faller {number}")
    fire.chief.command("/mobdesk assignment")
    fire.chief.tap("Who is assigned")
    fire.chief.tap("Release several")
    fire.chief.submit({"Who is released": ["Faller 1", "Faller 3"]})
    fire.chief.submit()
    assert "Released 2 resources" in fire.chief.modal.text
    fire.center.advance_to("2026-07-10 09:00")
    assert fire.heard(fire.ic) == [("07-10 0800", "Extend or release Faller 2 on Cedar")]


def test_correcting_day_1_after_a_release_cannot_lengthen_what_was_approved(fire):
    fire.seed()
    fire.open_own("Release")
    fire.boss.submit({"Last work day": "7/3"})
    fire.boss.submit()
    fire.boss.tap("Correct dates")
    fire.boss.submit({"Day 1": "6/25", "Last work day": "7/3"})
    fire.boss.submit()
    fire.boss.tap("Undo release")
    assert "Last work day: Wed Jul 8 (day 14)" in fire.boss.modal.text


def test_a_mistyped_release_is_questioned_and_can_be_found_and_undone(fire):
    fire.seed(terms=Terms(july(-9), 14))
    fire.open_own("Release")
    fire.boss.submit({"Last work day": "6/22"})
    assert "Mon Jun 22 was 9 days ago, on day 2. Is that right?" in fire.boss.modal.text
    fire.boss.submit()
    fire.boss.command("/mobdesk assignment")
    fire.boss.tap("Past assignments")
    fire.boss.tap("Open")
    fire.boss.tap("Undo release")
    assert "Day 11 of 14" in fire.boss.modal.text


def test_canceling_days_worked_takes_a_reason_and_can_be_undone(fire):
    assignment = fire.seed(terms=Terms(july(-3), 14))
    fire.chief.send_action("assignment.cancel#0", f"{assignment}:1")
    fire.chief.submit({"Reason": "Entered twice"})
    for person in (fire.boss, fire.supervisor, fire.ic):
        assert "canceled the assignment. Reason: Entered twice." in person.last_message.text
    fire.boss.tap("Restore")
    assert "Day 5 of 14" in fire.ic.message("restored the assignment").text
