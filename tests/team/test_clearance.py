"""The rationale, NMAC's approval and the members' concurrence (chapters 10 and 20)."""

from itertools import combinations

import pytest

from storage.roster import roster_for
from storage.team import TeamOrder, latest_order
from tests.rig.papers import pdf_text
from tests.team.steps import GB, add_team, details, hub, order
from workflows.roster import actions as rosters
from workflows.roster.entries import RosterEntry
from workflows.roster.status import entries_at
from workflows.team import teams
from workflows.team.rules import Threat, Whereabouts, is_internal, may_go_at_once

ALL_THREE = ["The incident is new", "A delay likely", "I told the NMAC liaison"]
HOMES = "200 homes lie in the fire's path"


@pytest.fixture
def activated(center):
    with center.acting(center.coordinator) as act:
        teams.set_nmac_support(act, True)
    center.settle()


def start_order(center, area=GB, team="Team 1", incident="Cedar"):
    hub(center.coordinator, "Order a team")
    center.coordinator.submit(
        {
            "Team": team,
            "Incident": incident,
            "Area it goes to": area,
            "Date and time needed": "1800",
        }
    )
    return center.coordinator


def start_reassignment(center, incident="Cedar"):
    hub(center.coordinator, "Open")
    center.coordinator.tap("Reassign")
    center.coordinator.submit({"Incident": incident, "Date and time needed": "1800"})
    return center.coordinator


def name_nmac(center):
    liaison = center.user("NMAC Liaison")
    center.coordinator.close(everything=True)
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": liaison})
    return liaison


def incident_of(center, team):
    with center.reading() as act:
        latest = latest_order(act.session, team.id)
        return latest and latest.incident_id


def test_the_exception_needs_all_three_and_the_areas_own_team():
    assert may_go_at_once(True, list(Threat))
    assert not may_go_at_once(False, list(Threat))
    assert not any(may_go_at_once(True, two) for two in combinations(Threat, 2))
    internal = [each for each in Whereabouts if is_internal(each, GB, GB)]
    assert internal == [Whereabouts.HOME, Whereabouts.AREA_PREPOSITION]
    assert not is_internal(Whereabouts.HOME, "Southwest", GB)


@pytest.mark.wire
def test_a_routine_relief_waits_for_nmac(center, ic, team, cedar, activated):
    coordinator = start_order(center)
    coordinator.submit({"Rationale": "Relief for a team on day 14"})
    assert "Don't send the team yet. It waits on NMAC." in coordinator.modal.text
    coordinator.submit()
    assert incident_of(center, team) is None
    assert "waiting for approval" in ic.home().text
    liaison = name_nmac(center)
    assert "Relief for a team on day 14" in liaison.last_message.text
    liaison.tap("Approve")
    assert "Day 1: Thu Jul 2" in ic.message("is ordered to Cedar").text
    paper = pdf_text(coordinator.files[-1].data)
    for text in ("Relief for a team on day 14", "NMAC Liaison", "not NMAC's official"):
        assert text in paper


def test_a_new_fire_with_homes_at_risk_gets_its_own_team_at_once(
    center, ic, team, cedar, activated
):
    coordinator = start_order(center)
    coordinator.submit({"Imminent threat": ALL_THREE})
    assert "what a delay would put at risk" in coordinator.modal.errors["Rationale"]
    coordinator.submit({"Rationale": HOMES})
    coordinator.submit()
    card = ic.message("is ordered to Cedar")
    assert "NMAC has yet to decide" in card.text
    name_nmac(center).tap("Approve")
    assert "NMAC has" not in card.text
    assert incident_of(center, team) == cedar


def test_coordinators_hear_when_nmac_denies_a_team_that_has_gone(center, team, cedar, activated):
    coordinator = start_order(center)
    coordinator.submit({"Imminent threat": ALL_THREE, "Rationale": HOMES})
    coordinator.submit()
    liaison = name_nmac(center)
    liaison.tap("Deny")
    liaison.submit({"Reason": "It is needed elsewhere"})
    center.advance(hours=1)
    assert coordinator.message("NMAC has not approved Team 1 on Cedar")
    assert incident_of(center, team) == cedar


def test_without_telling_the_liaison_the_team_waits(center, team, cedar, activated):
    coordinator = start_order(center)
    coordinator.submit({"Imminent threat": ALL_THREE[:2], "Rationale": HOMES})
    assert "Not all three hold" in coordinator.modal.text
    coordinator.submit()
    assert incident_of(center, team) is None


@pytest.mark.parametrize(("by", "goes"), [("area", True), ("national", False)])
def test_only_an_areas_own_preposition_can_go_at_once(center, team, cedar, activated, by, goes):
    order(center, team, center.incident("Staging"), purpose=f"{by}-preposition")
    coordinator = start_reassignment(center)
    assert ("Imminent threat" in coordinator.modal.labels) == goes
    coordinator.submit({"Rationale": HOMES, **({"Imminent threat": ALL_THREE} if goes else {})})
    coordinator.submit()
    assert (incident_of(center, team) == cedar) == goes


def test_a_type_3_team_does_not_go_through_nmac(center, cedar, activated):
    team = add_team(center, kind="type3")
    start_order(center).submit()
    assert incident_of(center, team) == cedar


def test_a_rationale_alone_is_required_and_printed(center, team, cedar):
    coordinator = center.coordinator
    coordinator.send_action("team.nmac", "")
    coordinator.tap("Require")
    start_order(center).submit({"Rationale": HOMES})
    coordinator.submit()
    assert incident_of(center, team) == cedar
    details(coordinator, "Get the rationale")
    assert HOMES in pdf_text(coordinator.files[-1].data)


def test_nmac_cannot_approve_a_team_that_has_since_gone_elsewhere(center, team, cedar, activated):
    start_order(center).submit()
    center.coordinator.submit()
    liaison = name_nmac(center)
    order(center, team, center.incident("Alkali"))
    liaison.send_action("approval.approve", "1")
    assert "Team 1 is on Alkali" in liaison.modal.text


def test_an_approval_taken_back_cancels_the_order(center, ic, team, cedar, activated):
    start_order(center).submit()
    center.coordinator.submit()
    liaison = name_nmac(center)
    liaison.tap("Approve")
    liaison.tap("Undo")
    assert incident_of(center, team) is None
    assert ic.message("its approval was taken back")
    liaison.tap("Approve")
    assert incident_of(center, team) == cedar


@pytest.mark.parametrize("concurs", [True, False])
def test_a_team_on_an_extension_moves_only_if_its_members_concur(
    center, ic, team, cedar, out, concurs
):
    with center.acting() as act:
        act.get(TeamOrder, out).days = 21
    alkali = center.incident("Alkali")
    coordinator = start_reassignment(center, "Alkali")
    assert "waits on its members and their home units" in coordinator.modal.text
    coordinator.submit()
    assert incident_of(center, team) == cedar
    assert "home unit supervisor, has agreed" in ic.last_message.text
    ic.tap("Approve" if concurs else "Deny")
    if not concurs:
        ic.submit({"Reason": "Half are needed at home"})
    assert incident_of(center, team) == (alkali if concurs else cedar)


@pytest.mark.slow
def test_concurrence_is_kept_by_name_and_who_declines_is_left_off(center, ic, team, cedar, out):
    entries = [RosterEntry("DIVS", name) for name in ("Lead One", "Lead Two", "Lead Three")]
    with center.acting() as act:
        act.get(TeamOrder, out).days = 21
        rosters.add_version(act, roster_for(act.session, out), tuple(entries), "Entered")
    center.incident("Alkali")
    start_reassignment(center, "Alkali").submit()
    assert "Approve" not in ic.last_message.buttons
    ic.tap("Record who concurs")
    ic.submit({"Not going": ["Lead Two"], "No answer": ["Lead Three"]})
    ic.submit()
    assert "No concurrence is on record for Lead Three." in ic.modal.text
    ic.tap("Record who concurs")
    ic.submit({"No answer": None})
    ic.submit()
    ic.tap("Approve")
    with center.reading() as act:
        roster = roster_for(act.session, latest_order(act.session, team.id).id)
        assert [each.name for each in entries_at(act, roster)] == ["Lead One", "", "Lead Three"]
    text = pdf_text(center.coordinator.files[-1].data)
    assert "Concur Lead One and Lead Three Not going Lead Two" in text


@pytest.mark.parametrize(
    ("needed", "warning"),
    [("6/23 0800", "Tue Jun 23 was 8 days ago"), ("8/1 0800", "Sat Aug 1 is 31 days away")],
)
def test_an_unlikely_day_is_questioned(center, team, cedar, needed, warning):
    hub(center.coordinator, "Order a team")
    answers = {"Team": "Team 1", "Incident": "Cedar", "Area": GB, "Date and time": needed}
    center.coordinator.submit(answers)
    assert warning in center.coordinator.modal.text
