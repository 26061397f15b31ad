"""Taking things back. Day 14 is Sat Jul 4, and each request here is for day 21, Sat Jul 11."""

from datetime import date

import pytest

from tests.rig.papers import pdf_text

DAY_14, DAY_21 = date(2026, 7, 4), date(2026, 7, 11)


@pytest.fixture
def asked(fire):
    fire.ask(assignment := fire.assign())
    return assignment


def cancel(person):
    person.tap("Cancel extension")
    person.submit({"Reason": "The replacement came"})
    person.close()


@pytest.mark.wire
def test_the_last_approval_is_undone_and_given_again(center, fire, asked):
    fire.approve()
    center.advance(hours=5)
    fire.ic.tap("Undo approval")
    assert fire.read(asked).last_work_day == DAY_14
    for told in (fire.chief, fire.boss, fire.home):
        assert "Cedar IC undid their answer" in told.last_message.text
    fire.ic.tap("Approve")
    assert fire.read(asked).last_work_day == DAY_21
    assert len(fire.boss.files) == 2


@pytest.mark.slow
def test_a_denial_is_undone_and_the_earlier_answers_hold(fire, asked):
    fire.boss.tap("I agree")
    fire.home.tap("Deny")
    fire.home.submit({"Reason": "Meant for someone else"})
    fire.home.tap("Undo denial")
    assert fire.read(asked).extension_asked
    assert "Waiting on Duty Officer" in fire.chief.last_message.text
    fire.home.tap("Approve")
    fire.ic.tap("Approve")
    assert fire.read(asked).last_work_day == DAY_21
    assert "Meant for someone else" not in pdf_text(fire.ic.files[0].data)


def test_a_delegation_is_undone_and_the_delegate_can_no_longer_answer(center, fire, asked):
    wrong = center.user("Wrong Person")
    fire.boss.tap("I agree")
    fire.home.tap("Delegate")
    fire.home.submit({"Who decides": wrong})
    approve = wrong.last_message.element("Approve")
    fire.home.tap("Undo delegation")
    assert "Duty Officer took this back from Wrong Person" in wrong.last_message.text
    wrong.send_action(approve["action_id"], approve["value"])
    assert "not yours to decide" in wrong.modal.text
    fire.home.tap("Approve")
    assert "Approve" in fire.ic.last_message.buttons


@pytest.mark.slow
def test_an_earlier_answer_that_is_undone_holds_up_the_rest(fire, asked):
    fire.boss.tap("I agree")
    fire.home.tap("Approve")
    waiting = fire.ic.last_message
    fire.boss.tap("Undo answer")
    assert "Approve" not in waiting.buttons
    fire.boss.tap("I agree")
    fire.ic.tap("Approve")
    assert fire.read(asked).last_work_day == DAY_21


@pytest.mark.slow
def test_whoever_recorded_an_answer_can_undo_it(fire, asked):
    fire.chief.tap("Record their answer")
    fire.chief.submit({"Their answer": "No", "How": "By phone"})
    fire.chief.tap("Undo answer")
    assert "I agree" in fire.boss.last_message.buttons


def test_nobody_undoes_the_answer_of_another(fire, asked):
    fire.approve()
    fire.chief.send_action("approval.undo", "1:decision")
    assert "You have nothing to undo" in fire.chief.modal.text
    assert fire.read(asked).last_work_day == DAY_21


@pytest.mark.slow
def test_an_approved_extension_is_canceled_and_that_is_undone(fire, asked):
    fire.approve()
    cancel(fire.chief)
    assert fire.read(asked).last_work_day == DAY_14
    assert not fire.read(asked).extension_asked
    for told in (fire.boss, fire.home, fire.ic):
        assert "The replacement came" in told.message("Canceled.").text
    fire.chief.tap("Undo cancellation")
    assert fire.read(asked).last_work_day == DAY_21


@pytest.mark.slow
def test_canceling_takes_away_the_days_off_that_only_the_extension_needed(fire):
    fire.ask(assignment := fire.assign(), "7/20")
    fire.approve()
    assert fire.read(assignment).days_off == ["2026-07-05", "2026-07-06"]
    cancel(fire.chief)
    assert fire.read(assignment).days_off == []


@pytest.mark.slow
def test_once_the_extra_days_have_begun_it_is_a_release_and_not_an_undo(center, fire, asked):
    fire.approve()
    center.advance_to("2026-07-05 07:00")
    for person, route, ref in [
        (fire.ic, "approval.undo", "1:decision"),
        (fire.chief, "approval.cancel", "1"),
    ]:
        person.send_action(route, ref)
        assert "Record the release (demob) instead" in person.modal.text
    assert fire.read(asked).last_work_day == DAY_21


@pytest.mark.slow
def test_a_denial_cannot_be_undone_once_it_has_been_asked_again(fire, asked):
    fire.boss.tap("I decline")
    fire.boss.submit()
    fire.ask(asked, "7/8")
    fire.boss.send_action("approval.undo", "1:decision")
    assert "A newer request has replaced this one" in fire.boss.modal.text
