from datetime import timedelta

import pytest

from tests.rig.papers import pdf_pages
from tests.team.steps import add_team, hub, order, release
from workflows.engine.policy import load
from workflows.team.policy import TeamPolicy
from workflows.team.rules import extension_chain


@pytest.mark.parametrize(
    ("area", "all_hazard", "directed", "under_nmac", "chain"),
    [
        ("national", False, [], False, "ic agency_administrator"),
        ("great-basin", False, [], False, "ic agency_administrator gacc"),
        ("great-basin", False, ["gmac"], True, "ic agency_administrator gacc gmac nmac"),
        ("national", False, ["nmac"], True, "ic agency_administrator nmac"),
        ("national", True, [], False, "ic esf4 fema sending_area nicc"),
        ("national", True, [], True, "ic esf4 fema sending_area nicc nmac"),
    ],
)
def test_chains(area, all_hazard, directed, under_nmac, chain):
    policy = load(area)[TeamPolicy]
    found = extension_chain(policy, all_hazard=all_hazard, directed=directed, under_nmac=under_nmac)
    assert found == chain.split()


def ask(person, last_day, **more):
    hub(person, "Open")
    person.tap("Extend")
    person.submit(
        {
            "New last work day": last_day,
            "Reason": ["Life and property"],
            "Note": "Evacuations <!channel> & Ωμέγα",
            **more,
        }
    )


@pytest.fixture
def day_10(center, out):
    center.advance(days=9)


@pytest.mark.slow
def test_an_approved_extension_moves_everything(center, ic, administrator, day_10):
    ask(ic, "7/21")
    assert "Jul 23-29" in ic.modal.text
    ic.submit()
    assert "Evacuations" in administrator.last_message.text
    administrator.tap("Approve")
    card = center.channel.last_message.text
    for fact in ("Day 10 of 21", "Tue Jul 21, 2359 MDT", "Jul 23-29", "Thu Jul 30"):
        assert fact in card
    for person in (ic, administrator):
        text = pdf_pages(person.files[-1].data)[0]
        assert "Agency Administrator" in text
        assert "not the official form" in text
        assert "chapter 10, Incident Management Team Extensions" in text
    heard = len(ic.messages)
    center.advance_to("2026-07-17 07:59")
    assert len(ic.messages) == heard
    center.advance_to("2026-07-19 08:00")
    assert "Closeout" in ic.last_message.text


@pytest.mark.slow
def test_thirty_days_take_two_days_off_and_thirty_one_are_refused(
    center, ic, administrator, day_10
):
    ask(ic, "7/31")
    assert "Thu Jul 30" in ic.modal.errors["New last work day"]
    ic.submit({"New last work day": "7/30"})
    ic.submit({"Second day off": "7/22"})
    assert "by day 21" in ic.modal.errors["First day off"]
    ic.submit({"Second day off": "7/16"})
    ic.submit()
    administrator.tap("Approve")
    assert "Jul 15-16" in center.channel.last_message.text
    assert "Aug 1-7" in center.channel.last_message.text
    assert "Adds: 14 work days" in administrator.message("Evacuations").text
    center.advance_to("2026-07-14 08:00")
    assert "Days off for Team 1 on Cedar: Jul 15-16" in ic.last_message.text


@pytest.mark.slow
def test_a_day_off_that_passes_while_waiting_blocks_approval(center, ic, administrator, day_10):
    ask(ic, "7/30")
    ic.submit()
    ic.submit()
    card = administrator.last_message
    center.now += timedelta(days=6)
    administrator.tap_on(card, "Approve")
    assert "planned for Jul 15 has passed" in administrator.modal.text


@pytest.mark.slow
def test_nmac_joins_the_chain_while_its_coordinator_is_active(center, ic, administrator, day_10):
    ask(ic, "7/18")
    ic.submit()
    hub(center.coordinator, "Rotations")
    center.coordinator.tap("NMAC CIMT Coordinator")
    center.coordinator.tap("Activate")
    administrator.tap("Approve")
    assert "NMAC must now approve it too" in administrator.modal.text
    ic.close()
    ic.tap("Change the request")
    assert not any("NMAC" in label for label in ic.modal.labels)
    ic.submit()
    ic.submit()
    administrator.close()
    administrator.tap("Approve")
    assert "extended" not in center.channel.text
    center.coordinator.close()
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": center.user("NMAC Liaison")})
    center.rig.user("NMAC Liaison").tap("Approve")
    assert "extended to Sat Jul 18" in center.channel.text


def test_an_all_hazard_chain_can_be_named_outside_slack(center, ic, team, cedar):
    order(center, team, cedar, purpose="all-hazard")
    ask(center.coordinator, "7/20")
    assert (
        "Regional ESF #4 Coordinator → FEMA → Sending area → NICC" in center.coordinator.modal.text
    )
    center.coordinator.submit()
    center.coordinator.close()
    ic.tap("Approve")
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Or someone not on Slack": "Regional desk"})
    assert "Waiting on Regional desk (Regional ESF #4 Coordinator)" in ic.last_message.text


@pytest.mark.slow
def test_release_voids_an_open_request(center, ic, administrator, day_10):
    ask(ic, "7/18")
    ic.submit()
    card = administrator.last_message
    release(ic)
    assert "it was released" in card.text
    assert "Approve" not in card.buttons


@pytest.mark.slow
def test_the_prompt_is_silent_while_a_request_waits(center, ic, out):
    ask(ic, "7/18")
    ic.submit()
    center.advance(days=10)
    assert not [message for message in ic.messages if "Extend or release" in message.text]


def test_the_great_basin_asks_its_coordination_center_last(new_center):
    center = new_center
    center.set_up("great-basin")
    ic, administrator = center.user("Incident Commander"), center.user("Agency Administrator")
    cedar = center.incident("Cedar", agency_administrator=administrator)
    order(center, add_team(center, ic=ic), cedar)
    ask(ic, "7/18")
    ic.submit()
    waiting, then = ic.modal.text.splitlines()[-2:]
    assert "Agency Administrator" in waiting
    assert "Coordinator (GACC)" in then
    administrator.tap("Approve")
    center.coordinator.tap("Approve")
    assert "extended to Sat Jul 18" in center.channel.text


@pytest.mark.slow
def test_an_approved_extension_is_canceled(center, ic, administrator, day_10):
    ask(ic, "7/21")
    ic.submit()
    ic.close()
    administrator.tap("Approve")
    ic.tap("Cancel extension")
    ic.submit({"Reason": "Rain"})
    assert "no longer extended. Its last work day is Tue Jul 14" in center.channel.text
    assert "Rain" in administrator.message("Canceled.").text
