from pathlib import Path

import pytest
from sqlmodel import select

from storage.assignment import Assignment
from tests.assignment.steps import july
from workflows.assignment.rules import Terms

SAMPLE = Path(__file__).with_name("checkin.csv").read_bytes()


def attach(person, data):
    person.command("/mobdesk assignment")
    person.tap("Load a check-in sheet")
    person.submit({"Check-in spreadsheet": ("checkin.csv", data)})


def on_record(fire):
    with fire.center.reading() as act:
        return {row.name: row.model_dump() for row in act.session.exec(select(Assignment))}


def test_nothing_is_saved_before_the_preview_is_accepted(fire):
    division = fire.center.user("Division Supervisor")
    fire.seed(
        "Engine 431",
        Terms(july(1), 14),
        fire.center.incident("Alkali", ic=fire.chief),
        kind="equipment",
    )
    fire.chief.send_action("assignment.load#0", str(fire.id))
    fire.chief.submit({"Check-in spreadsheet": ("in.csv", SAMPLE + b"O-9,Faller,,,,,soon,,,,,\n")})
    assert "Engine 431: This overlaps" in fire.chief.modal.text
    fire.chief.submit({"Reason": "Alkali is about to release it"})
    for words in (
        "5 assignments to load",
        "Division Supervisor: Wed Jul 1 to Tue Jul 14, in Slack",
        "Line 7 (Faller): Cannot read “soon”",
        "Engine 431: This overlaps Engine 431's assignment to Alkali",
        "Type 1: Past day 14, Thu Jul 16, is an extension. You are recording",
        "Columns ignored: none",
    ):
        assert words in fire.chief.modal.text
    assert len(on_record(fire)) == 1
    fire.chief.submit()
    fire.chief.message("Loaded 5 assignments.")
    saved = on_record(fire)
    assert saved["Division Supervisor"]["supervisor_id"] == fire.supervisor.id
    assert saved["Hotshot Crew 1, Type 1"]["available_on"] == july(29)
    assert "Day 1 of 14" in division.last_message.text


@pytest.mark.slow
def test_loading_the_next_days_sheet_adds_only_the_new(fire):
    rows = "Name,FWD\n" + "".join(f"Firefighter {number},7/1\n" for number in range(105))
    attach(fire.chief, rows.encode())
    assert "And 65 more" in fire.chief.modal.text
    fire.chief.submit()
    attach(
        fire.chief, rows.replace("Firefighter 7,7/1", "Firefighter 7,7/2").encode() + b"Sawyer,7/2"
    )
    for words in (
        "1 assignment to load",
        "104 rows already on record",
        "Firefighter 7: Already here with other dates",
    ):
        assert words in fire.chief.modal.text
    fire.chief.submit()
    assert len(on_record(fire)) == 106


def test_rows_already_over_are_asked_about(fire):
    attach(fire.chief, b"Name,FWD\nFaller,6/1\nSawyer,7/1")
    fire.chief.submit({"Already released?": "Yes"})
    fire.chief.submit()
    assert {name: row["state"] for name, row in on_record(fire).items()} == {
        "Faller": "released",
        "Sawyer": "assigned",
    }
    assert fire.ic.messages == []


def test_namesakes_in_slack_are_not_guessed_between(fire):
    fire.center.user("Boss, Engine")
    attach(fire.chief, b"Name,FWD\nEngine Boss,7/1")
    assert "Several people in Slack are named Engine Boss" in fire.chief.modal.text
    fire.chief.submit()
    assert on_record(fire)["Engine Boss"]["person_id"] is None


def test_a_sheet_with_nothing_usable_names_the_cause(fire):
    attach(fire.chief, b"Name,FWD,Days\nFaller,7/1,45")
    assert "nothing to load. Line 2 (Faller): 45 days is too long" in fire.chief.modal.text


def test_a_load_can_be_undone(fire):
    attach(fire.chief, b"Name,FWD,Status,Actual Release Date\nFaller,6/25,D,6/30\nSawyer,7/1,C,")
    fire.chief.submit()
    assert [row["state"] for row in on_record(fire).values()] == ["released", "assigned"]
    fire.chief.message("Loaded 2").tap("Undo load")
    assert {row["state"] for row in on_record(fire).values()} == {"cancelled"}


def test_a_sheet_restarts_nobodys_count_without_a_reason_and_never_the_loaders(fire):
    for name in ("Faller", fire.chief.name):
        fire.seed(name, Terms(july(-13), 14))
    attach(fire.chief, b"Name,FWD\nFaller,7/1\nOperations Chief,7/1")
    fire.chief.submit({"Reason": "No relief"})
    assert "Operations Chief: This runs on from another assignment" in fire.chief.modal.text
    fire.chief.submit()
    firsts = {name: row["first_day"] for name, row in on_record(fire).items()}
    assert firsts == {"Faller": july(1), "Operations Chief": july(-13)}
