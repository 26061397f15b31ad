from datetime import timedelta

import pytest

from tests.ics209.steps import LARGE, add, ask, details, listing, reminders, update
from workflows.engine.setup import POLICY_CHANGED

pytestmark = pytest.mark.usefixtures("cedar")
MONITORED = {"Strategy": "Monitor"}


def file_today(person):
    ask(person)
    person.tap(person.modal.buttons[0])
    return person.modal.text


def filings(person):
    details(person)
    person.tap("All filings")
    return person.modal.text.count("209 for")


def move_to_the_great_basin(center):
    with center.acting() as act:
        act.setup.area = "great-basin"
        POLICY_CHANGED.fire(act)
    center.settle()


def test_the_answer_has_the_cadence_deadline_reason_and_source(filer):
    text = ask(filer)
    for part in ("Initial 209 due Thu Jul 2, 0200 MDT", "500 acres", "only the filings recorded"):
        assert part in text
    assert "chapter 60" not in text
    assert all(part in details(filer) for part in ("How often: Daily", "chapter 60"))


@pytest.mark.wire
def test_recording_a_filing_is_one_tap_and_opens_nothing(center, filer):
    center.advance_to("2026-07-01 18:00")
    card = filer.last_message
    card.tap("Filed for Wed Jul 1")
    assert not filer.in_modal
    assert "recorded by Situation Unit Leader" in card.text


def test_with_no_fresh_data_a_209_is_not_confirmed_and_never_missed(center, filer):
    center.advance_to("2026-07-02 09:00")
    assert "Initial 209 not confirmed" in ask(filer)
    assert "Not confirmed: Cedar: initial 209" in reminders(filer)[-1].text
    assert not [each for each in filer.messages if "Overdue" in each.text]


@pytest.mark.parametrize(
    "flare", [{"Acres": "2,000"}, {"Percent contained": "60"}, {"Team": "NIMO"}]
)
def test_a_fire_that_takes_off_after_its_final_is_asked_about(center, filer, flare):
    update(filer, {"Percent contained": "100"})
    file_today(filer)
    center.advance_to("2026-07-05 12:00")
    assert "Do its 209s resume?" in update(filer, flare)
    center.advance_to("2026-07-05 18:00")
    filer.message("do reports resume").tap("Answer")
    filer.tap("Resume 209s")
    assert "209 due Mon Jul 6, 0200 MDT" in filer.modal.text
    filer.tap("Details")
    filer.tap("Keep the final")
    assert "No 209 is owed" in filer.modal.text


def test_a_final_is_not_due_before_the_day_of_containment_is_over(center, filer):
    file_today(filer)
    center.advance_to("2026-07-03 11:00")
    assert "Final 209 due Sat Jul 4, 0200 MDT" in update(filer, {"Percent contained": "100"})


def test_reminders_start_in_the_evening_and_escalate(center, filer, ic):
    told = []
    for time in ("17:59", "18:00", "19:30", "20:30"):
        center.advance_to(f"2026-07-01 {time}")
        told.append([bool(reminders(each)) for each in (filer, ic, center.coordinator)])
    assert [sum(each) for each in told] == [0, 1, 2, 3]
    assert told[2] == [True, True, False]
    evening = len(filer.messages)
    center.advance_to("2026-07-02 05:00")
    assert len(filer.messages) == evening
    center.advance_to("2026-07-02 08:00")
    assert "Not confirmed: Cedar" in filer.last_message.text


def test_one_tap_settles_every_card_and_a_second_records_nothing(center, filer, ic):
    center.advance_to("2026-07-01 19:30")
    button = filer.last_message.element("Filed for Wed Jul 1")
    for person in (filer, filer, ic):
        person.send_action(button["action_id"], button["value"])
    assert "already recorded" in ic.modal.text
    assert "Daily 209 due Fri Jul 3, 0200 MDT" in ic.modal.text
    assert "recorded by Situation Unit Leader" in ic.last_message.text
    assert filings(filer) == 1
    center.advance_to("2026-07-02 17:59")
    assert reminders(center.coordinator) == []


def test_a_second_tap_after_midnight_does_not_record_the_new_day(center, filer):
    center.advance_to("2026-07-02 01:30")
    button = filer.home().element("Filed for Wed Jul 1")
    filer.home().tap("Filed for Wed Jul 1")
    assert "Filed for Thu Jul 2" not in filer.home().buttons
    filer.send_action(button["action_id"], button["value"].replace("07-01:initial", "07-02:update"))
    assert "too early" in filer.modal.text
    assert "due Fri Jul 3, 0200 MDT" in filer.modal.text
    assert not any(label.startswith("Filed") for label in filer.modal.buttons)
    center.advance_to("2026-07-02 12:00")
    filer.home().tap("Filed for Thu Jul 2")
    assert "due Sat Jul 4, 0200 MDT" in ask(filer)


def test_an_old_card_asks_which_day(center, filer):
    center.advance_to("2026-07-02 15:00")
    reminders(filer)[-1].tap("Filed for Wed Jul 1")
    assert "Which day did your report cover?" in filer.modal.text
    assert "Filed for Thu Jul 2" in filer.modal.buttons
    filer.tap("Filed for Wed Jul 1")
    assert "due Fri Jul 3, 0200 MDT" in filer.modal.text


def test_a_card_from_before_containment_records_nothing(center, filer, ic):
    ask(filer)
    update(ic, {"Percent contained": "100"})
    filer.tap("Filed for Wed Jul 1")
    assert "Nothing was recorded" in filer.modal.text


def test_initial_update_final_and_undo(center, filer):
    assert "Initial 209 for Wed Jul 1" in file_today(filer)
    center.advance_to("2026-07-02 17:00")
    assert "Update 209 for Thu Jul 2" in file_today(filer)
    assert "Final 209 due Sat Jul 4, 0200 MDT" in update(filer, {"Percent contained": "100"})
    filer.tap("Final filed for Thu Jul 2")
    assert "No 209 is owed" in filer.modal.text
    assert "No incident owes a 209" in listing(center.coordinator)
    filer.tap("Undo")
    assert "Final 209 due Sat Jul 4, 0200 MDT" in filer.modal.text
    center.advance_to("2026-07-03 18:00")
    assert "Cedar: final 209 for Fri Jul 3" in filer.last_message.text


def test_undoing_a_filing_brings_its_reminders_back(center, filer):
    file_today(filer)
    center.advance_to("2026-07-02 09:00")
    filer.tap("Undo")
    assert "Not confirmed: Cedar: initial 209 for Wed Jul 1" in filer.last_message.text


def test_recording_one_filed_earlier(center, filer):
    center.advance_to("2026-07-02 16:00")
    ask(filer)
    filer.tap("Record a 209")
    filer.submit({"When it was filed": "7/3 0130"})
    assert "not come yet" in filer.modal.errors["When it was filed"]
    filer.submit({"When it was filed": "0130"})
    filer.submit(times=2)
    assert "due Fri Jul 3, 0200 MDT" in filer.modal.text
    assert filings(filer) == 1


def test_it_steps_down_by_itself_on_the_third_quiet_day(center, filer):
    center.advance_to("2026-07-02 17:00")
    file_today(filer)
    quiet = {"Last day it grew": "6/30", "Has suppression repair": "Yes"}
    assert "Daily 209" in update(filer, {"Percent contained": "90", "People": "40"}, quiet)
    seen = len(filer.messages)
    center.advance_to("2026-07-07 10:00")
    assert len(filer.messages) == seen
    assert "Weekly 209 due Fri Jul 10, 0200 MDT" in ask(filer)
    assert "Daily 209 due Wed Jul 8, 0200 MDT" in update(filer, {"Acres": "520"})


@pytest.mark.slow
@pytest.mark.parametrize("how", ["button", "growth"])
def test_a_significant_change_asks_for_one_extra(center, filer, how):
    update(filer, MONITORED)
    center.advance_to("2026-07-02 17:00")
    file_today(filer)
    center.advance_to("2026-07-05 14:00")
    if how == "button":
        filer.tap("Details")
        filer.tap("Note significant change")
        filer.tap("Undo significant change")
        assert "due Fri Jul 10, 0200 MDT" in filer.modal.text
        filer.tap("Note significant change")
    else:
        update(filer, {"Acres": "1,000"})
    assert "due Mon Jul 6, 0200 MDT" in filer.modal.text
    assert "due Fri Jul 10, 0200 MDT" in file_today(filer)


@pytest.mark.slow
def test_three_missed_days(center, filer, ic):
    file_today(filer)
    center.advance_to("2026-07-05 01:00")
    assert not any("for 3 days" in message.text for message in ic.messages)
    center.advance_to("2026-07-05 08:00")
    for person in (filer, ic, center.coordinator):
        assert "national situation report" in person.message("209 not confirmed for 3 days").text


@pytest.mark.slow
def test_the_great_basin_is_daily_at_1800_until_weekly_is_granted(center, filer):
    update(filer, MONITORED)
    move_to_the_great_basin(center)
    center.advance_to("2026-07-01 15:00")
    assert "Due Wed Jul 1, 1800 MDT" in filer.last_message.text
    file_today(filer)
    center.advance_to("2026-07-02 14:00")
    assert "Daily 209 due Fri Jul 3, 1800 MDT" in file_today(filer)
    details(center.coordinator)
    button = center.coordinator.modal.element("Grant weekly")
    filer.send_action(button["action_id"], button["value"])
    assert "Only a coordinator" in filer.modal.text
    center.coordinator.tap("Grant weekly")
    assert "Weekly 209 due Thu Jul 9, 1800 MDT" in center.coordinator.modal.text
    center.advance_to("2026-07-06 10:00")
    center.coordinator.tap("Back to daily")
    assert "Daily 209 due Mon Jul 6, 1800 MDT" in center.coordinator.modal.text


def test_a_complex_reports_for_its_fires(center, filer):
    assert "complex is not on record" in update(filer, later={"Part of a complex": "Twin Complex"})
    text = add(filer, {"Incident name": "Twin Complex", "Time zone": "Mountain", "Kind": "Complex"})
    assert "At 500 acres it is a large fire" in text
    center.advance_to("2026-07-01 18:00")
    assert [m.text.count("209 for") for m in reminders(filer)] == [1]
    assert "Twin Complex" in filer.last_message.text
    assert "due Thu Jul 2, 0200 MDT" in update(filer, later={"Part of a complex": None})
    assert "1 incident owes" in listing(filer)


def test_a_restart_across_the_deadline_loses_nothing(center, filer, ic):
    center.restart(down_for=timedelta(hours=23))
    for person in (filer, ic, center.coordinator):
        (message,) = reminders(person)
        assert "Was due Thu Jul 2, 0200 MDT" in message.text


def test_reminders_can_be_stopped_and_turned_on_again(center, filer, ic):
    details(ic)
    ic.tap("Stop reminders")
    center.advance_to("2026-07-09 12:00")
    assert reminders(filer) == []
    ic.tap("Turn on")
    assert "due Fri Jul 10, 0200 MDT" in ic.modal.text


def test_only_its_keepers_record_and_guests_see_nothing(center, filer):
    ask(filer)
    button = filer.modal.element("Filed for")
    other, guest = center.user("Engine Boss"), center.user("Guest", guest=True)
    assert "due Thu Jul 2" in ask(other)
    assert "Update" not in other.modal.buttons
    for person in (other, guest):
        person.send_action(button["action_id"], button["value"])
        assert "Only a coordinator" in person.modal.text
    assert "Cedar" not in listing(guest)


def test_an_old_draft_changes_only_what_its_author_changed(filer, ic):
    ask(filer)
    filer.tap("Update")
    update(ic, LARGE | {"Acres": "700", "People": "80"})
    filer.submit()
    filer.submit({"People": "90"})
    filer.submit()
    assert "“People assigned” was changed while you had this open" in filer.modal.text
    filer.submit()
    assert "700 acres" in filer.modal.text


def test_closing_out_shows_the_209_that_is_still_owed(ic):
    ask(ic)
    ic.tap("Incident")
    ic.tap("Assignments")
    assert "Nobody is on record" in ic.modal.text
    ic.tap("Back")
    ic.tap("Close out")
    assert "initial 209 for Wed Jul 1" in ic.modal.text


def test_the_next_deadline_shows_that_a_tap_on_filed_was_recorded(center):
    coordinator = center.coordinator
    center.advance_to("2026-07-01 19:00")
    coordinator.home().tap("Filed for Wed Jul 1")
    coordinator.command("/mobdesk status")
    assert "The last 209 on record is for Wed Jul 1." in coordinator.modal.text
