from datetime import timedelta
from email import message_from_bytes, policy

import pytest

from tests.entrapment.steps import record, send
from tests.rig.papers import pdf_text


def reminders(person):
    return [m for m in person.messages if "Entrapment report for" in m.text]


def test_the_first_screen_says_to_get_help_and_then_whom_to_phone(center, boss):
    boss.command("/mobdesk entrapment")
    assert boss.modal.text.startswith("Anyone hurt or in danger? Use the radio or call 911")
    assert "shelter deployment" in boss.modal.options("What happened")[0]
    assert "It's 0900 MDT now" in boss.modal.text
    assert "(208) 387-5400" in boss.modal.text
    assert "option 7" in boss.modal.text


def test_the_great_basin_phones_its_own_center(new_center):
    new_center.set_up("great-basin")
    new_center.admin.command("/mobdesk entrapment")
    text = new_center.admin.modal.text
    in_order = ["911", "(801) 531-5320", "(801) 556-0647", "(801) 556-1698"]
    assert sorted(in_order, key=text.index) == in_order


def test_mayday_is_answered_with_the_radio_first(center, boss):
    boss.say("mayday")
    assert boss.last_message.text.startswith("Anyone hurt or in danger? Use the radio or call 911")
    assert "(208) 387-5400" in boss.last_message.text


def test_a_fast_watch_is_today(center, boss):
    record(boss, "0902")
    send(boss)
    assert "the event of Wed Jul 1, 2026, 0900 MDT" in center.rig.mail[0].text


def test_a_phone_on_another_zone_is_asked_which_day(center):
    boss = center.user("Engine Boss", tz="America/Los_Angeles")
    record(boss, "0845", fire="Unlisted")
    assert "“Jun 30 0845” or “0845 MDT”" in boss.modal.errors["When"]
    boss.submit({"When": "0845 MDT"})
    assert "It happened Wed Jul 1, 0745 PDT" in center.coordinator.last_message.text


def test_the_alert_goes_again_until_someone_has_it(center, boss, ic):
    record(boss)
    center.advance(minutes=15)
    for person in (ic, center.coordinator):
        assert "Sent again, because nobody had taken it" in person.last_message.text
    center.coordinator.last_message.tap("I have it")
    assert "Coordinator has" in ic.messages[0].text
    told = len(boss.messages + ic.messages)
    center.advance_to("2026-07-02 08:29")
    assert len(boss.messages + ic.messages) == told
    assert "Due Thu Jul 2, 0830 MDT" in center.coordinator.last_message.text
    center.advance(minutes=1)
    assert "Overdue" in ic.last_message.text


def test_sending_asks_first_and_points_out_a_missing_number(center, boss):
    record(boss)
    boss.tap("Review and send")
    question = boss.modal.element("Send to NICC now")["confirm"]["text"]["text"]
    assert "nicc.cod@firenet.gov" in question
    assert "no call-back number" in question
    boss.tap("Add a number")
    boss.submit({"Phone": "555-0100"})
    assert "call-back" not in boss.modal.text
    boss.tap("Send to NICC now")
    assert "Call back on 555-0100" in center.rig.mail[0].text


def test_recording_starts_the_clock_and_alerts_at_once(center, boss, ic):
    record(boss, fire="the cedar FIRE")
    boss.close()
    for person in (boss, ic, center.coordinator):
        assert "due at NICC by Thu Jul 2, 0830 MDT" in person.last_message.text
    assert center.channel.messages == []
    assert center.admin.messages == []


def test_before_set_up_it_goes_to_the_admins(new_center):
    record(new_center.rig.user("Engine Boss"))
    assert "Entrapment on Cedar" in new_center.admin.last_message.text
    assert "No IC has been told" in new_center.admin.last_message.text


def test_the_time_is_read_in_the_zone_of_the_fire(center, boss):
    center.incident("Alkali", zone="America/Los_Angeles")
    record(boss, "yesterday 1600", fire="Alkali")
    assert "due at NICC by Wed Jul 1, 1600 PDT" in boss.modal.text


@pytest.mark.slow
def test_twenty_four_hours_are_elapsed_hours_across_a_clock_change(center, boss):
    center.advance_to("2026-10-31 15:00")
    record(boss, "1400")
    assert "Sun Nov 1, 1300 MST" in boss.modal.text


@pytest.mark.slow
def test_a_repeated_hour_is_asked_about_and_a_future_time_refused(center, boss):
    center.advance_to("2026-11-01 09:00")
    record(boss, "0130")
    assert "MDT" in boss.modal.errors["When"]
    assert "MST" in boss.modal.errors["When"]
    boss.submit({"When": "11/2 0900"})
    assert "has not come yet" in boss.modal.errors["When"]


@pytest.mark.slow
def test_reminders_escalate_from_reporter_to_ic_to_coordinators_and_repeat(center, boss, ic):
    record(boss)
    counts = {}
    for moment in ("07-01 14:29", "07-01 14:30", "07-01 20:30", "07-02 02:30", "07-02 10:30"):
        center.advance_to(f"2026-{moment}")
        counts[moment] = [len(reminders(p)) for p in (boss, ic, center.coordinator)]
    assert counts == {
        "07-01 14:29": [0, 0, 0],
        "07-01 14:30": [1, 0, 0],
        "07-01 20:30": [2, 1, 0],
        "07-02 02:30": [3, 2, 1],
        # 3 h and 1 h before, the deadline itself, and hourly after it.
        "07-02 10:30": [8, 7, 6],
    }
    assert "Overdue" in boss.last_message.text


@pytest.mark.wire
def test_sending_with_gaps_mails_the_pdf_and_stops_the_clock(center, boss):
    record(boss)
    boss.tap("I called NICC")
    center.advance(hours=6)
    boss.tap("Review and send")
    assert center.rig.mail == []
    boss.tap("Send to NICC now")
    [mail] = center.rig.mail
    assert mail.recipients == ["nicc.cod@firenet.gov"]
    printed = pdf_text(boss.files[-1].data)
    for expected in ("Not yet known", "not the official form", "NICC Wed Jul 1, 2026, 0900 MDT"):
        assert expected in printed
    assert "Initial report mailed" in reminders(boss)[0].text
    center.advance(days=3)
    assert len(reminders(boss)) == 1


def test_the_plain_done_button_cannot_stop_the_clock(center, boss):
    record(boss)
    boss.send_action("deadline.done#0", "1")
    assert "Review and send" in boss.modal.text
    center.advance(hours=6)
    assert len(reminders(boss)) == 1


@pytest.mark.parametrize("trouble", ["no server", "server down"])
def test_without_mail_the_clock_runs_until_someone_confirms(center, boss, trouble):
    if trouble == "no server":
        center.restart(smtp_host="")
    center.rig.inbox.down = True
    record(boss)
    send(boss)
    pdf, eml = boss.files
    ready = message_from_bytes(eml.data, policy=policy.default)
    assert ready["To"] == "nicc.cod@firenet.gov"
    assert [part.get_filename() for part in ready.iter_attachments()] == [pdf.name]
    center.advance(hours=6)
    reminders(boss)[0].tap("Done: it went")
    boss.submit({"When the email went": "1000"})
    assert "emailed by hand, as Engine Boss confirmed, Wed Jul 1, 1000 MDT" in boss.modal.text
    center.advance(days=2)
    assert len(reminders(boss)) == 1


def test_an_old_event_is_accepted_and_shown_as_late(center, boss):
    record(boss, "6/29 1600")
    assert "Late: the report was due Tue Jun 30, 1600 MDT" in boss.modal.text
    send(boss)
    assert "17 h late" in boss.message("Entrapment on Cedar").text


@pytest.mark.slow
def test_two_people_fill_it_in_and_later_facts_go_as_amendments(center, boss, ic):
    record(boss)
    boss.tap("Fill in details")
    ic.last_message.tap("Fill in details")
    boss.fill({"People involved": "4"})
    ic.fill({"Location": "Division B"})
    for person in (boss, ic):
        person.tap("Skip to review")
        person.submit()
    ic.tap("Send to NICC now")
    assert "Division B" in pdf_text(ic.files[-1].data)
    assert "People involved 4" in pdf_text(ic.files[-1].data)

    ic.tap("Fill in details")
    ic.fill({"Injured": "1"})
    ic.tap("Skip to review")
    ic.submit()
    ic.tap("Send to NICC now")
    assert "(Amendment 1)" in center.rig.mail[-1].subject
    assert "Injured 1 (was: not yet known)" in pdf_text(ic.files[-1].data)


def test_a_clash_between_two_people_is_shown_before_it_overwrites(center, boss, ic):
    record(boss)
    boss.tap("Fill in details")
    ic.last_message.tap("Fill in details")
    for person, number in ((boss, "4"), (ic, "5")):
        person.fill({"People involved": number})
        person.tap("Skip to review")
    boss.submit()
    ic.submit()
    assert "someone has since entered “4”" in ic.modal.text


def test_what_changed_after_the_review_is_not_sent_unseen(center, boss, ic):
    record(boss)
    boss.tap("Review and send")
    ic.last_message.tap("Fill in details")
    ic.fill({"Injured": "1"})
    ic.tap("Skip to review")
    ic.submit()
    boss.tap("Send to NICC now")
    assert "Review it again" in boss.modal.text
    assert center.rig.mail == []


def test_a_corrected_time_moves_the_deadline(center, boss, ic):
    record(boss)
    boss.tap("Fill in details")
    boss.fill({"When": "0700"})
    boss.tap("Skip to review")
    boss.submit()
    assert "Due Thu Jul 2, 0700 MDT" in boss.home().text
    assert "Engine Boss corrected the time" in ic.last_message.text


def test_a_second_report_offers_to_join_and_the_first_reporter_decides(center, boss):
    record(boss)
    second = center.user("Division Supervisor")
    record(second, "0815")
    second.tap("Join it")
    assert "Waiting to join" in second.modal.text
    boss.last_message.tap("Join them")
    assert "On the report: " in second.last_message.text
    assert "Engine Boss" in second.last_message.text
    assert "0830" not in boss.home().text
    assert "Due Thu Jul 2, 0815 MDT" in boss.home().text
    assert "0830" not in second.home().text


def test_details_reach_only_those_on_the_report(center, boss):
    record(boss)
    other = center.user("Division Supervisor")
    for route in ("entrapment.show", "entrapment.review", "entrapment.details"):
        other.send_action(f"{route}#0", "1")
        assert "Only the reporter" in other.modal.text
        assert "Cedar" not in other.modal.text
    boss.tap("Add people")
    boss.submit({"People to add": [other]})
    assert "Entrapment on Cedar" in other.last_message.text


def test_a_drill_is_marked_everywhere_and_never_mailed(center, boss, ic):
    record(boss, Practice=["This is a drill"])
    center.advance(hours=20)
    boss.tap("Review and send")
    boss.tap("End the drill")
    assert center.rig.mail == []
    for person in (boss, ic, center.coordinator):
        assert all("DRILL" in message.text for message in person.messages)
    assert "DRILL" in boss.files[-1].name
    assert "DRILL" in pdf_text(boss.files[-1].data)


def test_a_double_submit_makes_one_record(center, boss):
    boss.command("/mobdesk entrapment")
    boss.fill({"What happened": "Fatality", "Fire name": "Cedar", "When": "now"})
    boss.submit(times=2, together=True)
    assert len(center.coordinator.messages) == 1


def test_a_restart_across_the_deadline_gives_one_reminder_marked_late(center, boss):
    record(boss)
    center.restart(down_for=timedelta(hours=30))
    [reminder] = reminders(boss)
    assert "Late reminder" in reminder.text
    assert "Overdue" in reminder.text


def test_a_guest_with_no_role_still_gets_the_phone_number(center):
    guest = center.user("Guest", guest=True)
    guest.command("/mobdesk entrapment")
    assert "(208) 387-5400" in guest.modal.text
    assert guest.modal.labels == []


@pytest.mark.slow
def test_every_field_at_its_limit_stays_text(center, boss):
    def nasty(length):
        return ("<!channel> & <https://x.example|火事> Пожар *_" * 100)[:length]

    record(boss, fire=nasty(80), kind="Entrapment with")
    boss.tap("Fill in details")
    boss.submit({"Location": nasty(150), "Agency with": nasty(150)})
    boss.submit({"Employing agency": nasty(150), "Unit": nasty(150), "Contact": nasty(150)})
    boss.submit({"Description": "&" * 1500 + nasty(1500)})
    boss.submit(dict.fromkeys(("Fuel", "Wind", "Topography", "Management", "Cause"), nasty(150)))
    boss.submit({"Sender's name": nasty(150), "Email": "a@b.example\nBcc: c@d.example"})
    boss.submit()
    center.advance(hours=23)
    boss.tap("Send to NICC now")
    [mail] = center.rig.mail
    assert mail.recipients == ["nicc.cod@firenet.gov"]
    assert mail.message["Reply-To"] is None
    assert "<!channel> & <https://x.example|火事>" in mail.subject
    assert "<!channel> & <https://x.example|火事>" in center.coordinator.messages[0].text
