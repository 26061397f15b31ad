"""Life-safety alerts, and rows that are damaged or old."""

import pytest
import sqlalchemy as sa

from storage.engine.deadlines import Deadline, Escalation, Link
from storage.engine.incident import Incident
from tests.rig.center import at
from workflows.engine.deadlines.acknowledging import acknowledged_by
from workflows.engine.deadlines.policy import Schedule

ALERT = Schedule(
    urgency="life-safety",
    remind_hours_before=[0.5],
    ic_hours_before=0,
    coordinators_hours_before=-0.25,
    repeat_hours=0.25,
)


def holder(center, owe):
    with center.reading() as act:
        return acknowledged_by(act, act.get(Incident, owe.incident_id))


@pytest.fixture
def overdue(center, owe):
    owe("2026-07-01 10:00", schedule=ALERT)
    center.advance_to("2026-07-01 10:00")


@pytest.mark.wire
def test_i_have_it_stops_paging_the_others_and_slows_the_repeats(center, owe, overdue, owner, ic):
    ic.tap("I have it")
    assert holder(center, owe) == ic.id
    assert "Incident Commander has it" in owner.last_message.text
    center.advance_to("2026-07-01 12:00")
    assert [len(each.messages) for each in (owner, ic, center.coordinator)] == [2, 3, 0]
    assert "2 h ago. You have it" in ic.last_message.text

    ic.tap("Give it back")
    assert holder(center, owe) is None
    center.advance(minutes=30)
    assert [len(each.messages) for each in (owner, center.coordinator)] == [5, 3]


def test_an_alert_taken_early_goes_to_everyone_when_its_deadline_passes(center, owe, owner, ic):
    owe("2026-07-01 10:00", schedule=ALERT)
    center.advance_to("2026-07-01 09:30")
    owner.tap("I have it")
    center.advance_to("2026-07-01 10:00")
    assert "I have it" in ic.last_message.buttons


def test_a_holder_who_is_deactivated_loses_it_at_once(center, overdue, owner, ic):
    ic.tap("I have it")
    ic.update(deleted=True)
    assert len(owner.messages) == 3
    assert "I have it" in owner.last_message.buttons


def test_the_second_to_tap_is_told_and_can_take_it_over(center, owe, overdue, owner, ic):
    ic.tap("I have it")
    owner.send_action("deadline.take#0", "1")
    assert "Incident Commander already has it" in owner.modal.text
    owner.last_message.tap("Take it over")
    assert holder(center, owe) == owner.id


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("reminders", '["some day"]'),
        ("escalations", "[[1]]"),
        ("buttons", "{not json"),
        ("owners", "7"),
        ("zone", "Mars/Olympus"),
        ("due_at", "0 o'clock"),
        ("next_at", "2026-07-01 99:99"),
    ],
)
def test_a_damaged_row_stops_nothing_and_is_reported(center, owe, owner, column, value):
    owe("2026-07-01 17:00", "2026-07-01 17:00")
    with center.acting() as act:
        if act.session.bind.name != "sqlite":
            pytest.skip("PostgreSQL stores no such value")
        act.session.exec(
            sa.text(f"UPDATE deadline SET {column} = :v WHERE id = 1"), params={"v": value}
        )
    center.advance_to("2026-07-01 13:00")
    assert "Report 1" in owner.last_message.text
    assert "Report 1" in owner.home().text
    assert "Report 1" in center.coordinator.home().text
    center.advance_to("2026-07-01 17:00")
    assert center.coordinator.message("Report 0")


def test_buttons_and_escalations_stored_as_lists_still_read(center, owe):
    owe("2026-07-01 17:00")
    old = {
        "buttons": '[["Open", "clock.show", "7"]]',
        "escalations": '[["2026-07-01T21:00:00+00:00", "@coordinators"]]',
    }
    with center.acting() as act:
        for column, value in old.items():
            act.session.exec(
                sa.text(f"UPDATE deadline SET {column} = '{value}'".replace(":", r"\:"))
            )
    with center.reading() as act:
        deadline = act.get(Deadline, 1)
        assert deadline.buttons == [Link("Open", "clock.show", "7")]
        assert deadline.escalations == [Escalation(at("2026-07-01 15:00"), "@coordinators")]
