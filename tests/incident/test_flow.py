"""Adding, finding and correcting incidents, and naming their IC."""

from dataclasses import replace
from datetime import date

import pytest

from storage.engine.incident import Incident
from tests.incident.steps import add, open_card
from workflows.assignment import actions as assignments
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms
from workflows.engine.approval.rights import account_named
from workflows.incident import adding, closing


@pytest.fixture(autouse=True)
def set_up(center):
    center.set_up()


@pytest.mark.wire
def test_a_member_adds_a_fire_and_fixes_its_name_and_the_coordinator_hears_both(center):
    boss, coordinator = center.user("Engine Boss"), center.coordinator
    shown = add(boss, "Ceder", **{"Incident number": "mt-fnf-567"})
    for expected in ("No IC is named yet", "2026-MTFNF-000567", "Mountain", "Engine Boss"):
        assert expected in shown
    assert not {"Merge", "Name the IC", "Close out"} & set(boss.modal.buttons)
    added = coordinator.message("Engine Boss added this incident")
    assert "Name the IC" in added.buttons
    boss.tap("Edit")
    boss.submit({"Incident name": "Cedar"})
    assert boss.modal.title == "Cedar"
    assert "changed the name from Ceder to Cedar" in coordinator.last_message.text
    assert "Ceder" not in added.text


def test_whoever_added_a_fire_may_correct_it_without_a_role_and_nobody_else(center):
    boss, other = center.user("Engine Boss"), center.user("Faller")
    with center.acting(boss) as act:
        fire = adding.add_incident(act, Incident(name="Ceder", zone="America/Denver")).id
    open_card(other, "Ceder")
    assert "Edit" not in other.modal.buttons
    other.send_action("incident.edit", str(fire))
    assert "whoever added the incident" in other.modal.text
    open_card(boss, "Ceder")
    boss.tap("Edit")
    boss.submit({"Incident name": "Cedar", "Time zone": "Pacific"})
    assert (boss.modal.title, "Pacific" in boss.modal.text) == ("Cedar", True)


def test_a_name_or_number_already_on_record_is_pointed_out(center):
    center.incident("Cedar", number="2026-MTFNF-000567")
    person = center.coordinator
    add(person, "Pine", **{"Incident number": "MT-FNF-567"})
    assert "already on record as Cedar" in person.modal.errors["Incident number"]
    person.submit({"Incident name": "cedar", "Incident number": "MT-FNF-568"})
    assert "Go on only if this is another incident" in person.modal.text


def test_a_closed_incident_can_be_found_and_a_guest_sees_only_their_own(center):
    guest = center.user("Contractor", guest=True)
    center.incident("Cedar", staff=guest)
    center.incident("Aspen")
    pine = center.incident("Pine")
    with center.acting(center.coordinator) as act:
        closing.close_out(act, act.get(Incident, pine))
    guest.command("/mobdesk incident")
    assert ("Cedar" in guest.modal.text, "Aspen" in guest.modal.text) == (True, False)
    center.coordinator.command("/mobdesk incident")
    center.coordinator.tap("Find")
    center.coordinator.submit({"Incident": "Pine"})
    assert "Reopen" in center.coordinator.modal.buttons


@pytest.mark.parametrize(
    ("typed", "found"),
    [("commander, CEDAR", True), ("Cedar", True), ("Commander", False), ("Ranger", False)],
)
def test_a_typed_name_finds_an_account_only_when_one_fits(center, typed, found):
    ic = center.user("Cedar Commander")
    center.user("Pine Commander")
    with center.reading() as act:
        account = account_named(act, typed)
        assert (account and account.id) == (ic.id if found else None)


def test_an_ic_typed_on_a_request_gets_it_once_a_coordinator_confirms(center):
    fire, ic = center.incident("Cedar"), center.user("Cedar Commander")
    boss, coordinator = center.user("Engine Boss"), center.coordinator
    home = center.user("Duty Officer")
    with center.acting(boss) as act:
        details = Details(boss.name, Terms(date(2026, 6, 21), 14), person_id=boss.id)
        details = replace(details, supervisor_id=home.id)
        assignment = assignments.record(act, fire, details)
    boss.send_action("extension", str(assignment.id))
    boss.submit({"Reason": ["Replacements"]})
    boss.submit({"Incident commander": "cedar commander"})
    boss.submit()
    home.tap("Approve")
    assert ic.messages == []
    open_card(coordinator, "Cedar")
    coordinator.tap("Name Cedar Commander as IC")
    coordinator.submit()
    assert "IC: Cedar Commander" in coordinator.modal.text
    assert any("Approve" in message.buttons for message in ic.messages)
