"""Nobody gets around an approval, and only those who can act are chased."""

from datetime import date

import pytest

from storage.engine.approval import Approval, State
from workflows.engine.act import Refused
from workflows.engine.approval import decisions

PHONED = {"Their answer": "Yes", "How": "By phone"}


@pytest.fixture(params=["GMAC", "NMAC"])
def body(request, fire):
    """A request that has come to this body's line."""
    chief = fire.begin(fire.assign(), Also=[request.param])
    assert chief.modal.labels == []
    chief.submit()
    chief.close()
    fire.boss.tap("I agree")
    fire.home.tap("Approve")
    return request.param


@pytest.mark.slow
def test_only_a_coordinator_names_or_speaks_for_a_coordinating_body(center, fire, body):
    for person in (fire.chief, fire.ic):
        person.send_action("approval.record", "3")
        assert "a coordinator or admin" in person.modal.text
        person.send_action("approval.reroute", "1")
        assert not any(body in option for option in person.modal.options("Which approver?"))
        person.close()
    liaison = center.user("Liaison", guest=True)
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": liaison})
    assert "Delegate" not in liaison.last_message.buttons
    liaison.tap("Approve")
    assert "Approve" in fire.ic.last_message.buttons


@pytest.mark.slow
def test_a_coordinator_names_one_holder_for_a_whole_list(center, fire):
    people = [center.user(f"Faller {number}") for number in range(5)]
    chief = fire.begin(",".join(str(fire.assign(each)) for each in people), Also=["NMAC"])
    chief.submit()
    for person in people:
        person.tap("I agree")
    fire.home.tap("Approve all 5")
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": (liaison := center.user("NMAC Liaison"))})
    assert "Approve all 5" in liaison.last_message.buttons


@pytest.mark.parametrize(
    ("policy", "why"),
    [
        ("[extension]\nmax_added_work_days = 3", "One extension adds at most 3"),
        ('[extension]\ndirected = ["nmac"]', "NMAC must now approve it too"),
    ],
)
def test_the_limits_are_checked_again_at_the_last_approval(center, fire, policy, why):
    fire.ask(assignment := fire.assign())
    fire.boss.tap("I agree")
    fire.home.tap("Approve")
    fire.set_policy(policy)
    with pytest.raises(Refused, match=why), center.acting(fire.ic) as act:
        decisions.decide(act, act.get(Approval, 1), State.APPROVED)
    assert fire.read(assignment).last_work_day == date(2026, 7, 4)


@pytest.mark.slow
def test_with_the_ic_out_of_signal_the_chief_is_reminded_and_not_the_firefighter(center, fire):
    fire.ask(fire.assign(), by=fire.boss)
    fire.home.tap("Approve")
    center.advance_to("2026-07-04 18:00")
    assert "Needs an answer" not in fire.boss.text
    assert fire.boss.text.count("Your extension is waiting on Cedar IC") == 1
    fire.chief.message("Needs an answer").tap("Open")
    fire.chief.tap("Record their answer")
    fire.chief.submit(PHONED)
    assert fire.read(1).last_work_day == date(2026, 7, 11)


@pytest.mark.slow
def test_a_list_longer_than_a_card_goes_through_whole(center, fire):
    ids = [fire.assign(f"Faller {number}") for number in range(23)]
    fire.chief.command("/mobdesk extend")
    fire.chief.tap("Extend all 23")
    fire.chief.submit({"Reason": ["Suppression"]})
    fire.chief.submit()
    assert "Follow all 23" in fire.chief.modal.text
    assert all(fire.read(each).extension_asked for each in ids)
    cards = [each.text for each in fire.chief.messages if "Extend Faller" in each.text]
    assert [text.count("Extend Faller") for text in cards] == [20, 3]
