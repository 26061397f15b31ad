"""Whatever is done by mistake on a report can be taken back."""

import pytest

from tests.entrapment.steps import record, send
from tests.rig.papers import pdf_text

DRILL = {"Practice": ["This is a drill"]}


def fix(person, button):
    person.send_action("entrapment.fix#0", "1")
    person.tap(button)


def withdraw(person):
    fix(person, "Withdraw")
    person.submit({"Reason": "Meant as a drill"})


def count_messages(*people):
    return sum(len(person.messages) for person in people)


@pytest.fixture
def right_ic(center, boss):
    person = center.user("Alkali IC")
    center.incident("Alkali", zone="America/Los_Angeles", ic=person)
    return person


@pytest.mark.slow
def test_correcting_the_fire_moves_the_report(center, boss, ic, right_ic):
    record(boss)
    ic.last_message.tap("I have it")
    fix(boss, "Correct it")
    boss.submit({"Fire name": "Alkali"})
    assert "it happened Wed Jul 1, 0730 PDT" in boss.modal.text
    boss.submit()
    assert "Entrapment on Alkali" in right_ic.message("moved this report to your incident").text
    assert "was not on Cedar" in ic.last_message.text
    assert "No longer shown" in ic.messages[0].text
    told = count_messages(ic)
    center.advance(hours=13)
    assert "Due Thu Jul 2, 0730 PDT" in right_ic.last_message.text
    boss.tap("Send to NICC now")
    assert "0730 PDT on Alkali" in center.rig.mail[0].text
    assert (len(right_ic.files), ic.files, count_messages(ic)) == (1, [], told)


def test_a_time_typed_with_the_new_fire_is_read_in_its_zone(center, boss, right_ic):
    record(boss)
    fix(boss, "Correct it")
    boss.submit({"Fire name": "Alkali", "When": "0745"})
    boss.submit()
    assert "It happened Wed Jul 1, 0745 PDT" in right_ic.last_message.text


def test_an_unlisted_name_is_warned_of_and_choosing_the_incident_corrects_it(
    center, boss, ic, right_ic
):
    record(boss)
    fix(ic, "Correct it")
    ic.submit({"Fire name": "Alkly"})
    assert "The report leaves Cedar" in ic.modal.text
    ic.submit()
    assert "no longer on your incident" in ic.modal.text
    center.coordinator.last_message.tap("Choose incident")
    center.coordinator.submit({"Incident": "Alkali"})
    assert "Entrapment on Alkali" in right_ic.last_message.text


@pytest.mark.slow
def test_a_withdrawn_report_goes_quiet_and_can_be_reinstated(center, boss, ic):
    record(boss)
    withdraw(boss)
    for person in (ic, center.coordinator):
        assert "Engine Boss withdrew it: Meant as a drill" in person.last_message.text
    assert "Reinstate" not in ic.last_message.buttons
    told = count_messages(boss, ic, center.coordinator)
    center.advance(days=14)
    assert count_messages(boss, ic, center.coordinator) == told
    center.coordinator.last_message.tap("Reinstate")
    assert "Late: the report was due Thu Jul 2, 0830 MDT" in ic.message("reinstated").text
    assert center.rig.mail == []
    boss.send_action("history#0", "entrapment.show:1")
    assert "Marked it recorded in error" in boss.modal.text


def test_an_ic_cannot_withdraw_someone_elses_report(center, boss, ic):
    record(boss)
    ic.last_message.tap("Fix a mistake")
    assert "Withdraw" not in ic.modal.buttons
    ic.send_action("entrapment.withdraw#0", "1")
    assert "Only the reporter or a coordinator" in ic.modal.text


@pytest.mark.slow
def test_a_sent_report_is_retracted_and_reinstated_by_amendments(center, boss):
    record(boss)
    send(boss)
    withdraw(center.coordinator)
    retraction = center.rig.mail[1]
    assert "Amendment 1 (retraction)" in retraction.subject
    assert "recorded in error: Meant as a drill" in retraction.text
    assert "RETRACTED" in pdf_text(boss.files[-1].data)
    assert "Reinstate" not in boss.message("withdrew this").buttons
    center.coordinator.send_action("entrapment.show#0", "1")
    center.coordinator.tap("Reinstate")
    assert "Amendment 2" in center.rig.mail[2].subject
    assert "reinstated" in center.rig.mail[2].text
    assert "Entrapment report" not in boss.home().text


def test_a_retraction_that_was_not_mailed_is_chased(center, boss):
    record(boss)
    send(boss)
    center.rig.inbox.down = True
    withdraw(boss)
    assert "Amendment 1 to the entrapment report" in boss.home().text
    boss.message("NOT mailed").tap("It went")
    boss.submit()
    assert "Amendment 1 (retraction) emailed by hand" in boss.modal.text
    assert "Amendment 1" not in boss.home().text


@pytest.mark.parametrize("ended", [False, True])
def test_a_drill_is_made_real(center, boss, ic, ended):
    record(boss, **DRILL)
    if ended:
        boss.tap("Review and send")
        boss.tap("End the drill")
    fix(boss, "Make it real")
    assert "This is real, not a drill" in ic.last_message.text
    assert "I have it" in ic.last_message.buttons
    send(boss)
    [mail] = center.rig.mail
    assert "(Initial report)" in mail.subject
    assert "DRILL" not in pdf_text(boss.files[-1].data)


@pytest.mark.slow
def test_a_drill_is_silent_at_night_and_ends_by_itself(center, boss, ic):
    people = (boss, ic, center.coordinator)
    record(boss, **DRILL)
    center.advance_to("2026-07-01 21:00")
    told = count_messages(*people)
    center.advance_to("2026-07-02 05:59")
    assert count_messages(*people) == told
    center.advance_to("2026-07-02 09:00")
    assert "The drill is over" in ic.messages[0].text
    told = count_messages(*people)
    center.advance(days=14)
    assert count_messages(*people) == told


def test_a_drill_begun_at_night_wakes_nobody(center, boss, ic):
    center.advance_to("2026-07-02 02:00")
    record(boss, "now", **DRILL)
    assert "alerts nobody else at night" in boss.modal.text
    boss.tap("Review and send")
    boss.tap("End the drill")
    assert count_messages(ic, center.coordinator) == 0


def test_a_logged_call_is_removed(center, boss):
    record(boss)
    boss.tap("I called NICC")
    assert "(208) 387-5400" not in center.coordinator.last_message.text
    fix(boss, "Remove call")
    assert "(208) 387-5400" in center.coordinator.last_message.text


def test_a_person_added_by_mistake_is_removed_even_if_they_have_it(center, boss):
    other = center.user("Division Supervisor")
    record(boss)
    boss.tap("Add people")
    boss.submit({"People to add": [other]})
    other.last_message.tap("I have it")
    fix(boss, "Remove person")
    assert "No longer shown" in other.messages[0].text
    center.advance(hours=6)
    assert "took you off the report" in other.last_message.text
    assert "Due Thu Jul 2, 0830 MDT" in boss.last_message.text


def test_it_went_is_taken_back(center, boss, ic):
    center.rig.inbox.down = True
    record(boss)
    send(boss)
    boss.message("NOT mailed").tap("It went")
    boss.submit()
    fix(boss, "It didn't go")
    assert "NICC doesn't have this yet" in ic.last_message.text
    assert "Due Thu Jul 2, 0830 MDT" in boss.home().text


def test_joined_reports_are_separated(center, boss):
    record(boss)
    second = center.user("Division Supervisor")
    record(second, "0845")
    second.tap("Join it")
    boss.last_message.tap("Join them")
    boss.send_action("entrapment.withdraw#0", "1")
    assert "Only the reporter or a coordinator" in boss.modal.text
    fix(boss, "Separate")
    assert "a separate event" in second.last_message.text
    assert "Due Thu Jul 2, 0845 MDT" in second.home().text


def test_correcting_the_time_leaves_the_alert_with_whoever_has_it(center, boss, ic):
    record(boss)
    center.coordinator.tap("I have it")
    fix(boss, "Correct it")
    boss.submit({"When": "0730"})
    assert "Coordinator has it" in ic.message("corrected the time").text
    told = count_messages(ic, boss)
    center.advance(hours=2)
    assert count_messages(ic, boss) == told


def test_a_correction_that_makes_the_report_late_goes_back_to_everyone(center, boss, ic):
    record(boss)
    center.coordinator.tap("I have it")
    fix(boss, "Correct it")
    boss.submit({"When": "yesterday 0730"})
    assert "I have it" in ic.last_message.buttons


def test_a_corrected_fire_is_news_to_the_coordinator_and_reaches_the_new_ic_once(
    center, boss, right_ic
):
    record(boss)
    fix(boss, "Correct it")
    boss.submit({"Fire name": "Alkali"})
    boss.submit()
    assert "Entrapment on Alkali" in center.coordinator.message("corrected the fire").text
    assert len([each for each in right_ic.messages if "Entrapment" in each.text]) == 1


@pytest.mark.parametrize(("name", "is_news"), [("Juniper", True), ("Sage Flat", False)])
def test_an_unlisted_fires_new_name_is_news_unless_it_is_only_written_out(
    center, boss, name, is_news
):
    record(boss, fire="Sage")
    fix(boss, "Correct it")
    boss.submit({"Fire name": name})
    assert f"Entrapment on {name}" in center.coordinator.last_message.text
    assert ("corrected the fire" in center.coordinator.text) == is_news


def test_half_a_name_is_offered_its_incident_and_nicc_gets_the_number(center, boss):
    center.incident("Sage Flat", number="2026-UTXMP-000777")
    record(boss, fire="Sage")
    assert "No IC has been told" in boss.modal.text
    boss.tap("Choose incident")
    boss.submit()
    send(boss)
    assert "Sage Flat (2026-UTXMP-000777)" in pdf_text(boss.files[-1].data)
