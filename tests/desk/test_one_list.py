"""Every screen that says what is due says the same."""

import re

import pytest

from storage.engine.incident import Incident
from tests.clock.test_flow import start
from tests.desk.test_exports import calendar_of, sheet
from tests.rig.center import MOUNTAIN, at
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.policy import Schedule
from workflows.preparedness.actions import set_level

# As of Thu Jul 2, 0700. None is the coordinator's own.
LATE = {"Cedar chore 0", "Cedar chore 1", "Alkali chore 0"}
SOON = {"Cedar chore 2", "Alkali chore 1"}
LATER = {"Alkali chore 2"}


@pytest.fixture
def morning(center, ic):
    chief = center.user("Logistics Section Chief")
    fires = {
        center.incident("Cedar", ic=ic): ("07-01 12:00", "07-02 07:00", "07-03 07:00"),
        center.incident("Alkali"): ("07-01 15:00", "07-02 07:01", "07-03 07:01"),
    }
    with center.acting() as act:
        for incident_id, times in fires.items():
            fire = act.get(Incident, incident_id)
            alike = {"zone": MOUNTAIN, "owners": [chief.id], "incident_id": incident_id}
            wanted = [
                Due(
                    name=f"chore-{n}",
                    title=f"{fire.name} chore {n}",
                    at=at(f"2026-{when}"),
                    schedule=Schedule(),
                    **alike,
                )
                for n, when in enumerate(times)
            ]
            plan(act, fire, wanted)
    center.advance_to("2026-07-02 07:00")


def chores(text):
    return set(re.findall(r"\w+ chore \d", text))


def status(person):
    person.command("/mobdesk status")
    return person.modal.text


@pytest.mark.wire
def test_the_coordinators_lists_agree(center, morning):
    me, totals = center.coordinator, "3 overdue · 2 due in 24 h"
    board = me.home().text
    assert totals in board
    assert chores(board) == LATE | SOON
    assert totals in status(me)
    assert chores(status(me)) == LATE | SOON | LATER
    me.say("what is overdue")
    assert "3 overdue" in me.last_message.text
    assert chores(" ".join(calendar_of(me))) == LATE | SOON | LATER
    assert {row["What"] for row in sheet(me, "Open deadlines") if row["Overdue"] == "yes"} == LATE
    me.home().tap("Handover")
    late, soon = me.modal.text.split("Next 24 hours: 2")
    assert (chores(late), chores(soon)) == (LATE, SOON)
    for summary in (me.modal.text, center.channel.message("Morning digest").text):
        assert "Overdue: 3" in summary
        assert "Next 24 hours: 2" in summary


def test_an_ics_lists_agree_and_hold_only_their_incident(center, morning, ic):
    theirs = {each for each in LATE | SOON | LATER if each.startswith("Cedar")}
    for shown in (ic.home().text, status(ic)):
        assert "2 overdue · 1 due in 24 h" in shown
        assert chores(shown) == theirs
    assert chores(" ".join(calendar_of(ic))) == theirs


def test_the_digest_leads_with_an_overdue_engine_however_late_the_rest(center, season):
    center.advance_to("2026-07-02 09:00")
    answers = {"Resource": "E-612", "Expected": "in 1 hour", "Duty": center.user("Duty Officer")}
    start(center.user("Dispatcher"), "Hear from a", answers)
    center.now = at("2026-07-03 07:00")
    center.settle()
    lines = center.channel.last_message.text.splitlines()
    assert lines[:2] == ["Morning digest, Fri Jul 3", "🚨 Life safety overdue"]
    assert "E-612" in lines[2]
    assert "21 h ago" in lines[2]


def test_the_handover_note_stays_on_the_board_until_it_is_cleared(center):
    me = center.coordinator
    me.home().tap("Handover")
    assert "Hand over" not in me.modal.buttons
    me.tap("Leave a note")
    me.submit({"Anything they should know": "Repeater 3 is down"})
    assert "Repeater 3 is down" in me.home().text
    me.home().tap("Edit", near="Handover note")
    me.submit({"Anything they should know": None})
    assert "Handover note" not in me.home().text


def test_the_preparedness_level_is_on_the_board_and_the_handover(new_center):
    new_center.set_up("great-basin")
    me = new_center.coordinator
    assert "Preparedness level 4" not in me.home().text
    with new_center.acting(me) as act:
        set_level(act, 4, [], "")
    assert "Preparedness level 4" in me.home().text
    me.home().tap("Handover")
    assert "Preparedness level 4" in me.modal.text
