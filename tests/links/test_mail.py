"""What is mailed to a home supervisor who is not on Slack. Day 14 is Sat Jul 4."""

import threading
from datetime import date

import pytest

from tests.links.steps import ADDRESS, answer_links, ask_the_ranger, assign, mail_to, stop_link
from tests.ops.process import until
from workflows.assignment import actions
from workflows.engine import messages
from workflows.engine.routes import MessageRoute


@pytest.mark.slow
def test_without_a_public_address_they_get_the_mail_and_their_answer_is_recorded(center, fire):
    center.restart(public_url="")
    assert ask_the_ranger(fire) == []
    (mail,) = mail_to(center)
    assert "reply to this email, or call Operations Chief, who will record it" in mail.text
    assert mail.message["Reply-To"] == "operations.chief@fire.example"
    assert "http" not in mail.text
    center.advance(hours=6)
    assert "Needs an answer" in mail_to(center)[-1].subject
    fire.chief.message("For a decision").tap("Record their answer")
    fire.chief.submit({"Their answer": "Yes", "How": "By email"})
    fire.ic.tap("Approve")
    assert fire.read(fire.assignment).last_work_day == date(2026, 7, 7)
    assert mail_to(center)[-1].attachments


def test_without_a_mail_server_it_is_as_if_only_a_name_was_given(center, fire):
    center.restart(smtp_host="")
    fire.ask(assign(fire), "7/7")
    fire.boss.tap("I agree")
    assert "District Ranger is not on Slack" in fire.chief.last_message.text
    assert not center.rig.mail
    assert not [each for each in center.coordinator.messages if "Not delivered" in each.text]


def test_they_hear_of_days_off_and_of_the_return_once_each(center, fire):
    fire.change(assign(fire), actions.release, date(2026, 7, 4), 1)
    center.advance_to("2026-07-05 05:59")
    before = len(mail_to(center))
    center.advance_to("2026-07-12 12:00")
    off, available = (mail.subject for mail in mail_to(center)[before:])
    assert "Engine Boss has days off (R&R) Jul 6-8" in off
    assert "Engine Boss is available again Thu Jul 9" in available


@pytest.mark.slow
def test_the_address_is_typed_with_the_name_and_can_be_corrected(center, fire):
    chief = fire.chief
    chief.send_action("assignment.edit", str(assign(fire)))
    chief.submit()
    assert chief.modal.values["Supervisor, if not in Slack"] == f"District Ranger, {ADDRESS}"
    chief.submit({"Supervisor, if not": "District Ranger, engine.boss@fire.example"})
    assert "address of Engine Boss" in chief.modal.errors["Supervisor, if not in Slack"]
    chief.submit({"Supervisor, if not": "District Ranger, office@home.example"})
    center.advance(days=5)
    assert "took you off the assignment" in mail_to(center)[-1].text
    assert any("has days off" in mail.text for mail in mail_to(center, "office@home.example"))


@pytest.mark.slow
def test_they_can_stop_the_mail_and_then_someone_is_asked_to_call(center, fire, visitor):
    ask_the_ranger(fire)
    link = stop_link(mail_to(center)[0])
    assert "Stop these emails?" in visitor.open(link).text
    assert "Emails stopped" in visitor.press(link, "Stop them").text
    assert "District Ranger has stopped our email" in fire.chief.last_message.text
    center.advance(days=1)
    assert len(mail_to(center)) == 1
    visitor.press(link, "Start them again")
    assert answer_links(mail_to(center)[1])


def test_a_mail_programs_own_unsubscribe_button_works(center, fire, visitor):
    ask_the_ranger(fire)
    (mail,) = mail_to(center)
    link = stop_link(mail)
    assert dict(mail.message.raw_items())["List-Unsubscribe"] == f"<{link}>"
    assert visitor.open(link, "POST", mail.message["List-Unsubscribe-Post"]).status == 200
    assert "Emails stopped" in visitor.open(link).text


def test_mail_waits_out_an_outage_and_goes_once(center, fire, visitor):
    fire.ask(assign(fire), "7/7")
    center.rig.inbox.down = True
    fire.boss.tap("I agree")
    center.rig.inbox.down = False
    center.restart()
    center.advance(minutes=1)
    (mail,) = mail_to(center)
    assert "You approved" in visitor.press(*answer_links(mail), "Approve").text


def test_a_refused_address_is_reported_with_the_servers_reply(center, fire):
    center.rig.inbox.unknown.add(ADDRESS)
    fire.ask(assign(fire), "7/7")
    fire.boss.tap("I agree")
    told = center.coordinator.message("Not delivered")
    assert f"An email did not reach {ADDRESS}" in told.text
    assert "550 5.1.1 No such mailbox" in told.text
    assert "Reroute" in told.buttons


def test_a_mail_server_that_hangs_delays_no_post(center, fire, monkeypatch):
    answered = threading.Event()
    monkeypatch.setattr("bot.delivery.sender.send_mail", lambda *_: answered.wait())
    with center.acting() as act:
        everyone = [*(f"ranger{number}@home.example" for number in range(20)), fire.boss.id]
        messages.send(act, everyone, MessageRoute.NOTE, note="Good morning")
    try:
        until(lambda: center.service.courier.step() and fire.boss.messages)
        assert "Good morning" in fire.boss.last_message.text
    finally:
        answered.set()


def test_they_are_told_when_their_answer_is_no_longer_wanted(center, fire):
    ask_the_ranger(fire)
    fire.chief.tap("Withdraw")
    assert [mail.subject for mail in mail_to(center)[1:]] == [
        "Withdrawn: Extend Engine Boss to Tue Jul 7"
    ]


@pytest.mark.slow
def test_a_wrong_address_is_told_so_once_and_gets_no_pdf(center, fire):
    ask_the_ranger(fire)
    fire.chief.tap("Reroute")
    fire.chief.submit({"Send it to": fire.home})
    fire.home.tap("Approve")
    fire.ic.tap("Approve")
    (told,) = mail_to(center)[1:]
    assert "you need not answer" in told.subject


def test_a_check_in_sheet_gives_addresses_and_one_in_slack_is_that_account(center, fire):
    sheet = (
        "Name,First Work Day,Supervisor\n"
        f"Faller 1,6/21/2026,District Ranger <{ADDRESS}>\n"
        "Faller 2,6/21/2026,Duty.Officer@fire.example\n"
    )
    fire.chief.send_action("assignment.load", str(fire.id))
    fire.chief.submit({"Check-in spreadsheet": ("in.csv", sheet.encode())})
    fire.chief.submit()
    assert [fire.read(number).supervisor_id for number in (1, 2)] == [ADDRESS, fire.home.id]
