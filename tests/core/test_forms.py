"""The form engine, by way of the set-up form and the entrapment report."""

import pytest

from forms.questions.entrapment import DRILL
from tests.entrapment.steps import record


@pytest.fixture
def boss(center):
    boss = center.user("Engine Boss")
    record(boss)
    boss.tap("Fill in details")
    return boss


def test_an_admin_is_led_through_set_up(new_center):
    admin, rig = new_center.admin, new_center.rig
    coordinator, channel = rig.user("Coordinator"), rig.channel("dispatch")
    assert "An admin still needs to" in coordinator.home().text
    admin.home().tap("Set up", near="not set up yet")
    admin.submit({"Whose rules": "Great Basin"})
    admin.submit({"Coordinators": [coordinator]})
    admin.submit({"Channel": channel})
    assert "Coordinators: Coordinator" in admin.modal.text
    admin.submit()
    assert "not set up" not in admin.home_as_is.text
    assert coordinator.message("made you a coordinator")
    assert "mobdesk is here" in channel.last_message.text
    coordinator.command("/mobdesk entrapment")
    assert "GBCC" in coordinator.modal.text


def test_a_channel_without_the_bot_is_reported_and_can_be_tried_again(center):
    admin, channel = center.admin, center.rig.channel("fire", bot=False)
    admin.command("/mobdesk setup")
    admin.tap("Skip to review")
    admin.tap("Change", near="Channel")
    admin.submit({"Channel": channel})
    admin.submit()
    assert "/invite @mobdesk" in center.coordinator.last_message.text
    channel.invite_bot()
    center.coordinator.last_message.tap("Try again")
    assert "mobdesk is here" in channel.last_message.text


def test_only_an_admin_sets_up(center):
    center.coordinator.command("/mobdesk setup")
    assert "Only an admin" in center.coordinator.modal.text


def test_back_keeps_both_pages(boss):
    boss.submit({"Location": "Division B"})
    boss.fill({"Description": "Wind shift"})
    boss.tap("Back")
    assert boss.modal.values["Location"] == "Division B"
    boss.submit()
    assert boss.modal.values["Description"] == "Wind shift"


def test_an_answer_decides_which_steps_are_asked(boss):
    assert "Step 1 of 4" in boss.modal.text
    boss.submit({"Killed": "1"})
    assert "Step 2 of 5: Fatalities" in boss.modal.text


def test_an_answer_that_no_longer_applies_is_not_submitted(boss):
    boss.submit({"Killed": "1"})
    boss.fill({"Employing agency": "BLM"})
    boss.tap("Back")
    boss.fill({"Killed": "0"})
    boss.tap("Skip to review")
    boss.submit()
    assert "Killed: 0" in boss.modal.text
    assert "BLM" not in boss.modal.text


def test_an_error_stands_beside_its_field(boss):
    boss.submit({"Injured": "two", "Killed": "1.5"})
    assert boss.modal.errors == {
        "Injured": "Enter a number in digits, such as 12 or 1,200.",
        "Killed": "Enter a whole number.",
    }
    boss.submit({"People involved": "2", "Injured": "2", "Killed": "1"})
    assert "fewer than the 3" in boss.modal.errors["People involved"]


def test_closing_keeps_even_what_could_not_be_read(center, boss):
    boss.fill({"Location": "Division B", "Injured": "two"})
    boss.close()
    center.restart()
    boss.home().tap("Continue")
    assert boss.modal.values["Location"] == "Division B"
    assert boss.modal.values["Injured"] == "two"
    boss.tap("Skip to review")
    assert "“two” could not be read" in boss.modal.text


def test_a_restart_in_the_middle_of_a_form_loses_nothing(center, boss):
    boss.submit({"Location": "Division B"})
    center.restart()
    boss.fill({"Description": "Wind shift"})
    boss.tap("Skip to review")
    boss.submit()
    assert "Location: Division B" in boss.modal.text
    assert "Description: Wind shift" in boss.modal.text


def test_a_draft_is_resumed_and_can_be_started_over_or_discarded(boss):
    boss.submit({"Location": "Division B"})
    boss.last_message.tap("Fill in details")
    assert "Step 2 of 4" in boss.modal.text
    boss.tap("Start over")
    assert not boss.modal.values["Location"]
    boss.submit({"Location": "Division C"})
    boss.home().tap("Discard")
    assert "Drafts" not in boss.home_as_is.text


def test_yesterday_in_a_draft_stays_the_day_it_meant(center):
    boss = center.user("Engine Boss")
    boss.command("/mobdesk entrapment")
    boss.fill({"When": "yesterday 1600"})
    boss.close()
    center.advance(days=2)
    boss.command("/mobdesk entrapment")
    boss.tap("Continue")
    assert boss.modal.values["When"] == "Tue Jun 30, 2026, 1600 MDT"


@pytest.mark.parametrize("days", [0, 7])
def test_an_abandoned_drill_does_not_become_the_next_real_report(center, days):
    boss = center.user("Engine Boss")
    boss.command("/mobdesk entrapment")
    boss.fill({"When": "0830", DRILL.label: list(DRILL.options.values())})
    boss.close()
    center.advance(days=days)
    boss.command("/mobdesk entrapment")
    assert "Saved Wed Jul 1, 0900 MDT" in boss.modal.text
    assert boss.modal.text.startswith("Anyone hurt or in danger?")
    assert not boss.modal.values["When"]
    boss.submit({"What happened": "Entrapment, burn", "Fire name": "Cedar", "When": "0845"})
    assert f"Thu Jul {2 + days}, 0845 MDT" in boss.modal.text
    assert "DRILL" not in center.coordinator.last_message.text


def test_a_fault_while_submitting_is_told_and_keeps_the_draft(boss, failures, monkeypatch):
    boss.fill({"Location": "Division B"})
    boss.tap("Skip to review")
    with monkeypatch.context() as patch:
        patch.setattr("workflows.entrapment.actions.replan", None)
        boss.submit()
    assert "nothing was changed" in boss.modal.text
    failures.clear()
    boss.submit()
    assert "Location: Division B" in boss.modal.text


def test_a_modal_that_slack_will_not_open_is_told_with_a_way_on(center):
    boss = center.user("Engine Boss")
    center.rig.faults.server_error("views.open")
    boss.command("/mobdesk entrapment")
    assert "could not open" in boss.last_message.text
    assert boss.last_message.fallback.startswith("Anyone hurt or in danger? Use the radio")
    assert "(208) 387-5400" in boss.last_message.text
    boss.last_message.tap("Open it")
    assert "radio or call 911" in boss.modal.text


def test_a_slack_that_answers_after_the_ack_limit_costs_no_ack(center):
    stranger = center.rig.user("Engine Boss")
    center.rig.client.ack_deadline = 3
    center.rig.faults.delay("users.info", 3.2)
    stranger.command("/mobdesk entrapment")
    assert "radio or call 911" in stranger.modal.text


@pytest.mark.parametrize("text", ["", "asdfgh", "<!channel>"])
def test_anything_unknown_after_the_command_opens_the_menu(center, text):
    center.admin.command(f"/mobdesk {text}")
    assert "Entrapment or fatality" in center.admin.modal.buttons


def test_the_ic_sets_roles_and_those_named_are_told(center):
    ic, chief = center.user("Incident Commander"), center.rig.user("Planning Section Chief")
    incident = str(center.incident(ic=ic))
    chief.send_action("incident.roles#0", incident)
    assert "Only a coordinator or this incident's IC" in chief.modal.text
    ic.send_action("incident.roles#0", incident)
    ic.submit({"Section chiefs": [chief]})
    assert "Section chiefs: Planning Section Chief" in chief.last_message.text
    assert "IC: Incident Commander" in chief.last_message.text
