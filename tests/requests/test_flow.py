import re
import zipfile
from io import BytesIO

import pytest

from tests.requests.steps import correct, declare, make, open_card, state_of
from tests.rig.command import ROOT
from tests.rig.papers import pdf_text
from workflows.engine.act import Refused
from workflows.requests import actions
from workflows.requests.status import RequestStatus

RADIOS = """
[requests.kinds.radio-loan]
title = "Borrow radios"
word = "radios"
source = "Our operating plan"
fields = [{ key = "count", label = "How many", type = "whole" }]
"""
MAILED = RADIOS + 'mail_to = "cache@center.example"\n'
BURN = {"name": "Unit 7", "ignition": "7/3 1000", "acres": 40, "risk": "Low", "effect": "None"}
TOWER = {"where": "Helibase", "needed": "7/9 0800", "why": "Nine ships", "contact": "ASGS"}
SUPPLIES = {"for": "local", "unit": "E-612", "nfes": True, "items": "Hose"}


@pytest.fixture
def boss(center):
    return center.user("Engine Boss")


@pytest.fixture
def fire(center, ic):
    return center.incident("Cedar", ic=ic)


def test_the_smallest_declaration_is_a_whole_workflow(center, boss, tmp_path):
    declare(center, tmp_path, RADIOS)
    boss.command("/mobdesk radios")
    assert (boss.modal.title, boss.modal.labels) == ("Borrow radios", ["How many"])
    boss.submit({"How many": "a few"})
    assert "digits" in boss.modal.errors["How many"]
    boss.submit({"How many": "6"})
    boss.submit(times=2)
    [card] = center.coordinator.messages
    assert "How many: 6" in card.text
    assert "Borrow radios (#1)" in boss.home().text

    assert "Borrow radios (#1)" in center.coordinator.home().text
    center.coordinator.send_action("desk.sheet", "requests:0")
    assert '"Open","Engine Boss"' in center.coordinator.files[-1].data.decode()

    open_card(boss, 1).tap("Correct")
    assert boss.modal.values["How many"] == "6"
    boss.submit({"How many": "8"})
    boss.submit()
    assert "Corrected: How many" in center.coordinator.last_message.text
    assert "How many: 8" in card.text

    center.coordinator.tap("Close request")
    assert "Coordinator closed this" in boss.last_message.text
    assert "Borrow radios" not in boss.home().text
    center.coordinator.tap("Reopen")
    open_card(boss, 1).tap("Withdraw")
    assert "Withdrawn by Engine Boss" in center.coordinator.last_message.text
    boss.tap("Reopen")
    assert state_of(center, 1) == "open"
    boss.tap("History")
    assert all(word in boss.modal.text for word in ("Corrected", "Closed", "Withdrawn", "Reopened"))


@pytest.mark.wire
def test_food_and_showers_from_search_to_close_out(center, ic, fire):
    ic.command("/mobdesk request")
    assert ic.modal.options("What do you need?", typed="caterer") == ["Food or shower unit"]
    ic.submit({"What do you need?": "Food or shower unit"})
    ic.submit(
        {
            "What is needed": ["Food service"],
            "Is it a federal": "Yes",
            "Where to report": "Fairgrounds",
            "Contact": "LSC, (555) 555-0100",
            "Fiscal code": "P4AB12",
        }
    )
    ic.submit({"People per meal": "150", "Hours at": "72", "First dinner": "1800"})
    assert "The national caterer is required" in ic.modal.text
    assert "no sooner than Thu Jul 2, 1800 MDT" in ic.modal.text
    ic.submit()
    card = center.coordinator.message("New request")
    assert "Next: Send NICC the IROC request" in card.text
    assert "Due Wed Jul 1, 1000 MDT" in card.text
    card.tap("Send me the PDF")
    assert "Fairgrounds" in pdf_text(center.coordinator.files[-1].data)
    card.tap("Mark done")
    assert "Coordinator has finished this" in ic.last_message.text
    ic.send_action("incident.close", str(fire))
    with zipfile.ZipFile(BytesIO(ic.files[-1].data)) as package:
        [name] = [each for each in package.namelist() if "food-shower" in each]
        assert "Done by Coordinator" in pdf_text(package.read(name))


def test_a_burn_at_level_3_needs_nobody_and_at_level_4_the_regional_office(center, boss):
    boss.command("/mobdesk burn")
    boss.submit({"Burn": "Unit 7", "National": "3", "Next ignition": "7/3 1000", "Acres": "40"})
    assert "No regional or state approval is needed at level 3" in boss.modal.text
    boss.submit()
    assert state_of(center, 1) == "done"
    boss.tap("Correct")
    boss.submit({"National": "4"})
    boss.submit({"Assessment of risk": "Low", "Effect on": "One engine"})
    assert "It needs approval from: Regional or state office" in boss.modal.text
    boss.submit()
    assert state_of(center, 1) == "waiting"
    assert center.coordinator.message("On hold until it is approved")

    office = center.user("Regional Fire Director")
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": office})
    assert "One engine" in office.last_message.text
    office.tap("Approve")
    assert state_of(center, 1) == "done"
    paper = pdf_text(boss.files[-1].data)
    assert all(words in paper for words in ("Unit 7", "Regional Fire Director", "Approved"))


@pytest.fixture
def supplies(center, boss):
    """Waiting on the administrator, whom nobody had to name."""
    administrator = center.user("Agency Administrator")
    fire = center.incident("Pine", agency_administrator=administrator)
    return make(center, boss, "supply-replacement", fire, **SUPPLIES), administrator


@pytest.mark.slow
def test_dispatch_hears_only_once_it_is_approved_and_again_if_that_changes(center, boss, supplies):
    request, administrator = supplies
    assert center.coordinator.messages == []
    first = administrator.last_message
    first.tap("Approve")
    assert "Send the OF-315" in center.coordinator.last_message.text
    correct(center, boss, request, items="Hose and a pump")
    assert "On hold" in center.coordinator.last_message.text
    assert "a pump" not in first.text
    administrator.tap("Approve")
    before = len(center.coordinator.messages)
    open_card(boss, request).tap("Withdraw")
    [told] = center.coordinator.messages[before:]
    assert "Cancel any order" in told.text
    boss.tap("Reopen")
    assert state_of(center, request) == "open"


def test_a_request_that_is_sent_back_or_denied_can_be_sent_again(center, boss, supplies):
    request, administrator = supplies
    administrator.tap("Ask for a change")
    administrator.submit({"What should change?": "Give the lengths"})
    boss.tap("Make the change")
    boss.submit({"Items": "200 ft of hose"})
    boss.submit()
    administrator.tap("Deny")
    administrator.submit({"Reason": "Not lost here"})
    assert state_of(center, request) == "denied"
    correct(center, boss, request)
    assert state_of(center, request) == "waiting"


def test_nobody_approves_their_own_request(center, boss, fire):
    with pytest.raises(Refused, match="Nobody approves their own"):
        make(center, boss, "supply-replacement", fire, {1: boss}, **SUPPLIES)


def test_a_correction_must_be_passed_on_again(center, ic, fire):
    request = make(center, ic, "temporary-tower", fire, **TOWER)
    center.coordinator.tap("Mark done")
    with pytest.raises(Refused, match="Nothing has changed"):
        correct(center, ic, request)
    correct(center, ic, request, where="Airport")
    assert state_of(center, request) == "open"
    with pytest.raises(Refused, match="has been corrected"), center.acting(ic) as act:
        actions.mark_done(RequestStatus.opened(act, request), 1, "0")


def test_of_two_corrections_at_once_the_second_is_told(center, ic, fire):
    request = make(center, ic, "temporary-tower", fire, **TOWER)
    open_card(ic, request).tap("Correct")
    correct(center, center.coordinator, request, where="Airport")
    ic.submit({"Contact": "AOBD"})
    ic.submit()
    assert "Someone else corrected it first" in ic.modal.text


def test_a_task_marked_done_by_mistake_is_owed_again(center, ic, fire):
    request = make(center, ic, "temporary-tower", fire, **TOWER)
    center.coordinator.tap("Mark done")
    center.coordinator.tap("Details")
    center.coordinator.tap("Undo")
    assert state_of(center, request) == "open"
    before = len(center.coordinator.messages)
    center.advance(hours=1)
    assert "Temporary Tower Request form" in center.coordinator.messages[before].text


def test_a_daily_duty_goes_on_until_the_request_is_closed(center, ic, fire):
    typed = {"aircraft": "N123", "letter": True, "threat": "Homes", "first": "today"}
    request = make(center, ic, "cooperator-aircraft", fire, **typed)
    center.advance_to("2026-07-01 20:00")
    ic.message("Validation Worksheet, Wed Jul 1").tap("Mark done")
    assert "Worksheet, Thu Jul 2" in open_card(ic, request).text
    ic.tap("Details")
    ic.tap("Close request")
    before = len(ic.messages)
    center.advance_to("2026-07-02 20:30")
    assert len(ic.messages) == before


def test_a_request_keeps_the_declaration_it_began_under(center, boss, tmp_path):
    declare(center, tmp_path, RADIOS)
    request = make(center, boss, "radio-loan", count=6)
    declare(center, tmp_path, RADIOS.replace("How many", "Cases") + "enabled = false")
    open_card(boss, request).tap("Correct")
    assert boss.modal.labels == ["How many"]
    with pytest.raises(Refused, match="doesn't use that request"):
        make(center, boss, "radio-loan", count=6)


def test_mail_follows_a_request_through_correction_and_withdrawal(center, boss, tmp_path):
    declare(center, tmp_path, MAILED)
    request = make(center, boss, "radio-loan", count=6)
    assert "Mailed to cache@center.example" in center.coordinator.last_message.text
    correct(center, boss, request, count=8)
    open_card(boss, request).tap("Withdraw")
    assert [(each.subject, each.recipients) for each in center.rig.mail] == [
        (f"{news}Borrow radios (#1)", ["cache@center.example"])
        for news in ("", "Corrected: ", "Withdrawn: ")
    ]


def test_mail_that_fails_is_owed_by_hand(center, boss, tmp_path):
    declare(center, tmp_path, MAILED)
    center.restart(smtp_host="")
    request = make(center, boss, "radio-loan", count=6)
    boss.message("Email the PDF to cache@center.example").tap("Mark done")
    assert state_of(center, request) == "done"


def test_a_channel_and_a_named_person_can_be_told(center, boss, tmp_path):
    person = '}, { key = "for", label = "For", type = "person" }]'
    rest = 'seen_by = "members"\ntell = ["channel", { who = "for", when = { count = 9 } }]'
    declare(center, tmp_path, RADIOS.replace("}]", person) + rest)
    guest = center.user("Guest", guest=True)
    make(center, boss, "radio-loan", count=6, **{"for": guest.id})
    assert guest.messages == []
    assert center.channel.last_message.buttons == ["Send me the PDF", "Details"]
    make(center, boss, "radio-loan", count=9, **{"for": guest.id})
    assert "How many: 9" in guest.last_message.text


def test_only_those_who_may_start_a_kind_find_it(center, boss):
    for person, offered in ((boss, []), (center.coordinator, ["MAFFS airtankers"])):
        person.command("/mobdesk request")
        assert person.modal.options("What do you need?", typed="maffs") == offered
    boss.command("/mobdesk request control tower")
    assert "Airport or helibase" in boss.modal.labels


def test_a_serious_accident_alerts_command_and_is_closed_to_the_rest(new_center):
    center = new_center
    center.set_up("great-basin")
    ic, chief, boss = map(center.user, ("Incident Commander", "Section Chief", "Engine Boss"))
    fire = center.incident("Cedar", ic=ic, section_chief=chief, staff=boss)
    boss.command("/mobdesk 206")
    assert "Use the radio or call 911" in boss.modal.text
    boss.submit({"When it happened": "0840", "What happened": "Tree strike", "People hurt": "1"})
    boss.submit()
    for told in (ic, center.coordinator):
        assert "Tree strike" in told.last_message.text
        assert "(801) 531-5320" in told.last_message.text
    assert (chief.messages, center.channel.messages) == ([], [])
    assert "Tree strike" not in open_card(chief, 1).text
    ic.send_action("desk.sheet", f"requests:{fire}")
    assert b"Serious accident" in ic.files[-1].data
    assert b"Tree strike" not in ic.files[-1].data
    ic.send_action("incident.close", str(fire))
    assert "Tell GBCC" in ic.modal.text


def test_close_out_stops_a_request_and_reopening_brings_it_back(center, ic, fire):
    make(center, ic, "temporary-tower", fire, **TOWER)
    ic.send_action("incident.close", str(fire))
    assert "Temporary control tower" not in ic.home().text
    assert "Mark done" not in center.coordinator.message("New request").buttons
    ic.send_action("incident.reopen", str(fire))
    before = len(center.coordinator.messages)
    center.advance(hours=1)
    assert "Temporary Tower Request form" in center.coordinator.messages[before].text


def test_a_request_follows_its_incident_through_a_merge(center, ic, fire):
    twin = center.incident("Cedar Creek", ic=ic)
    request = make(center, ic, "temporary-tower", twin, **TOWER)
    center.coordinator.send_action("incident.merge", f"{twin}:{fire}")
    open_card(ic, request).tap("Correct")
    ic.submit({"Contact": "AOBD"})
    ic.submit()
    told = center.coordinator.message("Corrected: Contact and phone (")
    assert "tower for Cedar (#1)" in told.text


def test_the_manuals_fuller_example_does_what_it_says(center, boss, tmp_path):
    page = (ROOT / "docs" / "running" / "requests.md").read_text()
    declare(center, tmp_path, re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[-1])
    manager = center.user("Cache Manager")
    boss.command("/mobdesk radios")
    boss.submit({"How many": "30", "Return by": "7/3"})
    boss.submit({"Why so many?": "A new division"})
    boss.submit({"Cache manager": manager})
    assert "30 would empty the cache" in boss.modal.text
    boss.submit()
    assert center.rig.mail == []
    manager.tap("Approve")
    assert [each.recipients for each in center.rig.mail] == [["cache@center.example"]]
    assert "Return the radios. Due Fri Jul 3, 1600 MDT" in open_card(boss, 1).text


def test_a_burn_says_that_nobody_is_named_yet_and_can_be_asked_after(center):
    member = center.user("Member")
    make(center, member, "prescribed-fire", level=4, **BURN)
    for asked in ("did my burn get approved", "withdraw my prescribed fire request"):
        member.say(asked)
        assert "A coordinator must name who answers" in member.last_message.text
        assert member.last_message.buttons == ["Open the request"]
    member.command("/mobdesk requests")
    assert "Prescribed fire (#1)" in member.modal.text


@pytest.mark.parametrize(("when", "queried"), [("yesterday 1600", True), ("tomorrow 1000", False)])
def test_a_time_that_should_be_ahead_is_queried_if_it_has_passed(center, when, queried):
    desk = center.coordinator
    desk.command("/mobdesk burn")
    desk.submit({"Burn": "Unit 7", "National": "2", "Next ignition": when, "Acres": "40"})
    assert ("has already passed" in desk.modal.text) == queried


def test_a_withdrawal_names_what_had_already_gone_out(center, tmp_path):
    declare(center, tmp_path, RADIOS + 'deadlines = [{ title = "Order them", hours = 1 }]')
    desk = center.coordinator
    open_card(desk, make(center, desk, "radio-loan", count=2)).tap("Mark done")
    desk.tap("Withdraw")
    assert "Withdrawn. “Order them” was already done, so tell whoever got it." in desk.modal.text


def test_a_label_that_is_a_question_takes_no_colon(center, tmp_path):
    declare(center, tmp_path, RADIOS.replace("How many", "How many?"))
    desk = center.coordinator
    assert "How many? 2" in open_card(desk, make(center, desk, "radio-loan", count=2)).text
