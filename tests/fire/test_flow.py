"""Smoke reports, size-ups and border fires, and putting each right."""

import csv
import io
import zipfile

import pytest
from sqlmodel import select

from storage.engine.deadlines import owed
from storage.engine.incident import Incident
from tests.fire.steps import SIZE_UP, open_entry, open_fire, report
from tests.requests.steps import declare
from tests.rig.papers import pdf_text
from workflows.ics209.actions import add_incident
from workflows.ics209.status import FilingStatus
from workflows.incident import adding, closing, merging

SMOKE = "Smoke: Rattlesnake Mountain"
PRIVATE = {"Whose land": ["Private"]}


def calls(center):
    with center.reading() as act:
        return sorted(d.title for d in act.session.exec(owed()) if d.title.startswith("Call"))


def incidents(center):
    with center.reading() as act:
        return {each.name: not each.closed_at for each in act.session.exec(select(Incident))}


def change(center, action, *ids, **more):
    with center.acting(center.coordinator) as act:
        action(act, *(act.get(Incident, each) for each in ids), **more)
    center.settle()


def size_up(person, name=SMOKE, **changes):
    open_fire(person, name)
    person.tap("Add size-up")
    person.submit(SIZE_UP | changes)


@pytest.fixture
def desk(center):
    return center.coordinator


@pytest.mark.wire
def test_private_land_3_nm_from_billings_owes_the_duty_officer_county_and_billings(center, desk):
    officer, boss = center.user("Duty Officer"), center.user("Engine Boss")
    first = {"Coordinates": "N44 31.2 W109 16.2", "Nautical": "3", "Resources sent": "E-612"}
    first |= {"Duty officer": officer, "Incident commander": boss}
    report(desk, PRIVATE | first, {"Neighboring": "Billings", "Is it in": "No"})
    assert "44° 31.200' N, 109° 16.200' W\n44.52000, -109.27000" in desk.modal.text
    assert calls(center) == [
        f"Call {who} about {SMOKE}" for who in ("Billings", "county dispatch", "the duty officer")
    ]
    assert "E-612" in officer.last_message.text
    officer.tap("Got it")
    desk.modal.tap("Log call", near="county")
    center.advance(minutes=10)
    assert "Call Billings" in desk.last_message.text
    desk.last_message.tap("Log call")
    assert calls(center) == []

    boss.message("entered a smoke report").tap("Add size-up")
    boss.submit(SIZE_UP)
    assert incidents(center) == {"Trout Creek": True}
    assert "2.5 acres, natural cause" in officer.last_message.text
    assert calls(center) == []


def test_federal_land_6_nm_off_owes_only_the_duty_officer(center, desk):
    report(desk, {"Whose land": ["Federal"], "Nautical": "6"})
    assert calls(center) == [f"Call the duty officer about {SMOKE}"]


def test_a_bare_report_is_one_answer_and_nothing_nags_once_its_call_is_logged(center, desk):
    report(desk)
    desk.tap("Log call")
    center.advance(days=3)
    assert desk.messages == []


def test_a_fire_over_the_line_has_responders_call_that_center(center, desk):
    report(desk, {"Nautical": "0"}, {"Neighboring": "Billings", "Is it in": "Yes"})
    assert "call them before engaging" in desk.modal.text


def test_unprotected_land_gets_an_incident_only_once_it_threatens_protected_land(center, desk):
    report(desk, {"Whose land": ["Unprotected"]}, {"Has it been found": "No"})
    assert incidents(center) == {}
    assert calls(center) == [f"Call the duty officer about {SMOKE}"]
    desk.tap("Edit")
    desk.submit({"Has it been found": "Yes"})
    assert incidents(center) == {SMOKE: True}
    assert "responding unit's ID" in desk.modal.text


def test_a_second_caller_is_offered_the_same_fire_and_owes_only_what_is_new(center, desk):
    report(desk, {"Coordinates": "44.52, -109.27"})
    desk.tap("Log call")
    report(desk, PRIVATE | {"Where is the smoke": "West of town", "Coordinates": "44.53, -109.27"})
    assert f"{SMOKE} is 0.6 nm away" in desk.modal.text
    desk.tap("Back")
    desk.submit({"Same fire as": SMOKE})
    assert incidents(center) == {SMOKE: True}
    assert calls(center) == [f"Call county dispatch about {SMOKE}"]


def test_the_size_up_settles_whose_land_it_is(center, desk):
    report(desk, PRIVATE)
    size_up(center.user("Engine Boss"), **{"Whose land": ["State"]})
    assert calls(center) == [
        "Call the duty officer about Trout Creek",
        "Call the state forestry duty officer about Trout Creek",
    ]


def test_a_size_up_far_from_the_report_is_queried(center, desk):
    report(desk, {"Coordinates": "45.52, -109.27"})
    size_up(desk)
    assert "is 60 nm from" in desk.modal.text


def test_a_size_up_that_gives_another_fires_name_is_queried(center, desk):
    center.incident("Trout Creek")
    report(desk)
    size_up(desk)
    assert "Trout Creek is already on record" in desk.modal.text


def test_a_passer_by_cannot_rename_a_fire_that_has_a_name(center, desk):
    center.incident("Cedar")
    boss = center.user("Engine Boss")
    boss.command("/mobdesk fire")
    boss.tap("Size up a fire")
    boss.submit({"Fire": "Cedar"} | SIZE_UP)
    boss.submit()
    assert "on record as Cedar" in boss.modal.text
    assert incidents(center) == {"Cedar": True}


def test_wrong_coordinates_are_corrected_and_those_told_are_called_back(center, desk):
    officer = center.user("Duty Officer")
    report(desk, PRIVATE | {"Coordinates": "44.52, -119.27", "Duty officer": officer})
    desk.modal.tap("Log call", near="county")
    desk.tap("Edit")
    desk.submit({"Coordinates": "44.52, -109.27"})
    assert (
        "corrected the smoke report: Coordinates: 44° 31.200' N, 109" in officer.last_message.text
    )
    assert f"Call county dispatch back about {SMOKE}" in calls(center)
    with center.reading() as act:
        assert act.get(Incident, 1).zone == "America/Denver"


def test_a_call_that_gave_the_old_place_is_not_logged(center, desk):
    report(desk)
    stale = desk.modal.element("Log call")
    desk.tap("Edit")
    desk.submit({"Where is the smoke": "Heart Mountain"})
    desk.send_action(stale["action_id"], stale["value"])
    assert calls(center) == ["Call the duty officer about Smoke: Heart Mountain"]


def test_a_wrong_time_is_corrected_with_no_call_back(center, desk):
    report(desk)
    desk.tap("Log call")
    desk.tap("Edit")
    desk.submit({"Time of the report": "0840"})
    assert "Reported Wed Jul 1, 0840 MDT" in desk.modal.text
    assert calls(center) == []


def test_a_call_logged_by_mistake_is_owed_again(center, desk):
    report(desk)
    desk.tap("Log call")
    desk.tap("Details")
    desk.tap("Undo")
    assert calls(center) == [f"Call the duty officer about {SMOKE}"]


def test_a_false_alarm_closes_its_incident_calls_back_and_can_be_restored(center, desk):
    report(desk, PRIVATE)
    desk.modal.tap("Log call", near="county")
    open_entry(desk, SMOKE, "Smoke report")
    desk.tap("False alarm")
    assert incidents(center) == {SMOKE: False}
    assert calls(center) == [f"Call county dispatch back about {SMOKE}"]
    desk.tap("Log call")
    assert calls(center) == []
    desk.tap("Restore")
    assert incidents(center) == {SMOKE: True}
    assert "The report stands after all" in desk.modal.text
    assert len(calls(center)) == 2


def test_a_false_alarm_leaves_an_incident_that_it_did_not_make(center, desk):
    center.incident("Cedar")
    report(desk, {"Same fire as": "Cedar"})
    open_entry(desk, "Cedar", "Smoke report")
    desk.tap("False alarm")
    assert (incidents(center), calls(center)) == ({"Cedar": True}, [])


def test_a_report_is_moved_to_the_right_fire_and_back_out(center, desk):
    center.incident("Cedar")
    report(desk)
    desk.tap("Edit")
    desk.submit({"Same fire as": "Cedar"})
    assert incidents(center) == {"Cedar": True, SMOKE: False}
    assert calls(center) == ["Call the duty officer about Cedar"]
    desk.tap("Edit")
    desk.submit({"Same fire as": None, "Where is the smoke": "Heart Mountain"})
    assert calls(center) == ["Call the duty officer about Smoke: Heart Mountain"]


def test_a_size_up_on_the_wrong_fire_takes_its_name_with_it(center, desk):
    boss = center.user("Engine Boss")
    report(desk)
    report(desk, {"Where is the smoke": "Heart Mountain"})
    size_up(boss)
    boss.tap("Edit")
    boss.submit({"Fire": "Smoke: Heart"})
    with center.reading() as act:
        assert [act.get(Incident, n).name for n in (1, 2)] == [SMOKE, "Trout Creek"]
    boss.tap("Edit")
    boss.submit({"Name": "Trout Peak"})
    boss.submit()
    open_entry(boss, "Trout Peak", "Size-up")
    boss.tap("Withdraw")
    assert incidents(center) == {SMOKE: True, "Smoke: Heart Mountain": True}


def test_calls_follow_a_rename_a_merge_its_undoing_and_a_close_out(center, desk):
    report(desk, PRIVATE)
    desk.modal.tap("Log call", near="county")
    report(desk, PRIVATE | {"Where is the smoke": "Heart Mountain"})
    change(center, adding.correct, 2, corrections={"name": "Heart"})
    apart = calls(center)
    assert "Call county dispatch about Heart" in apart
    change(center, merging.merge, 1, 2)
    assert calls(center) == ["Call the duty officer about Heart"]
    change(center, merging.undo, 1)
    assert calls(center) == apart
    change(center, closing.close_out, 2)
    assert calls(center) == [f"Call the duty officer about {SMOKE}"]
    change(center, closing.reopen, 2)
    assert calls(center) == apart


def test_a_great_basin_fire_in_the_northern_rockies_orders_from_nicc_only_by_gbcc(center, desk):
    center.set_up("great-basin")
    center.incident("Cedar")
    desk.command("/mobdesk fire")
    desk.tap("Border fire")
    desk.fill({"Fire": "Cedar", "Which line": "Into another geo", "Center or": "Northern Rockies"})
    desk.submit({"Single ordering": "Dillon Dispatch", "Who agreed": "Both center managers"})
    desk.fill({"Who agreed for that": "GBCC manager", "Who agreed for the other": "NRCC manager"})
    desk.submit({"Who agreed for NICC": "NICC coordinator"})
    assert "single ordering point is Dillon Dispatch" in desk.modal.text
    assert "GBCC manager, NRCC manager and NICC coordinator" in desk.modal.text
    assert "only GBCC orders from NICC. The originating unit keeps reporting" in desk.modal.text
    assert calls(center) == []


def test_only_those_handling_it_read_who_called(center, desk):
    report(desk, {"Caller": "A rancher, 555-0100"})
    desk.tap("Edit")
    desk.submit({"Caller": "A rancher, 555-0101"})
    member = center.user("Member")
    open_entry(member, SMOKE, "Smoke report")
    shown = member.modal.text
    member.tap("History")
    assert "555-" not in shown + member.modal.text
    open_entry(desk, SMOKE, "Smoke report")
    assert "555-0101" in desk.modal.text


def test_it_is_on_the_board_in_the_export_and_in_the_close_out(center, desk):
    report(desk, PRIVATE | {"Caller": "A rancher, 555-0100"})
    size_up(desk)
    assert "2.5 acres, natural cause. 2 calls to make." in desk.home().text
    desk.command("/mobdesk export")
    desk.modal.tap("Send", near="Fire reports")
    (row,) = csv.DictReader(io.StringIO(desk.files[-1].data.decode("utf-8-sig")))
    assert (row["Fire"], row["Longitude"], row["Acres"]) == ("Trout Creek", "-109.27", "2.5")
    change(center, closing.close_out, 1)
    with zipfile.ZipFile(io.BytesIO(desk.files[-1].data)) as package:
        (name,) = (each for each in package.namelist() if "fire-report" in each)
        text = pdf_text(package.read(name))
    assert "555-0100" in text
    assert "County dispatch Not logged" in text


def acres_on_209(center, name):
    with center.reading() as act:
        incident = act.session.exec(select(Incident).where(Incident.name == name)).one()
        return FilingStatus.of(act, incident.id).facts.acres


def test_a_size_ups_acres_reach_the_209_and_are_taken_back(center):
    desk = center.coordinator
    report(desk)
    size_up(desk, Approx="350")
    assert acres_on_209(center, "Trout Creek") == 350
    with center.reading() as act:
        assert any("209" in each.title for each in act.session.exec(owed()))
    desk.tap("Edit size-up")
    desk.submit({"Approx": "35"})
    assert acres_on_209(center, "Trout Creek") == 35
    with center.reading() as act:
        assert not any("209" in each.title for each in act.session.exec(owed()))
    open_entry(desk, "Trout Creek", "Size-up")
    desk.tap("Withdraw")
    assert acres_on_209(center, SMOKE) is None
    open_entry(desk, SMOKE, "Size-up")
    desk.tap("Restore")
    assert acres_on_209(center, "Trout Creek") == 35
    open_fire(desk, "Trout Creek")
    desk.tap("New size-up")
    desk.submit({"Approx": "20"})
    assert acres_on_209(center, "Trout Creek") == 20


@pytest.mark.parametrize(("said", "then"), [("2.5", 5000), ("9000", 9000)])
def test_a_size_up_never_shrinks_a_size_from_elsewhere(center, said, then):
    desk = center.coordinator
    with center.acting(desk) as act:
        add_incident(act, {"name": "Trout Creek", "zone": "America/Denver", "acres": 5000})
    desk.command("/mobdesk fire")
    desk.tap("Size up a fire")
    desk.submit({"Fire": "Trout Creek"} | SIZE_UP | {"Approx": said})
    assert acres_on_209(center, "Trout Creek") == then
    open_entry(desk, "Trout Creek", "Size-up")
    desk.tap("Withdraw")
    assert acres_on_209(center, "Trout Creek") == 5000


def test_a_report_that_needs_another_answer_says_that_it_has_not_gone(center):
    report(center.coordinator, {"Nautical": "3"})
    assert "Not done yet. Also answer “Neighboring center”" in center.coordinator.modal.text


def test_the_ic_is_told_of_the_calls_and_not_asked_to_make_them(center, ic):
    report(center.coordinator, PRIVATE | {"Incident commander": ic})
    center.coordinator.modal.tap("Log call", near="duty officer")
    assert "✅ Told the duty officer." in center.coordinator.modal.text
    open_fire(ic, SMOKE)
    assert "Dispatch has yet to call county dispatch." in ic.modal.text
    assert ic.modal.buttons[0] == "Add size-up"


def test_a_center_can_drop_a_call(center, tmp_path):
    declare(center, tmp_path, '[fire]\ncounty_office = ""')
    report(center.coordinator, PRIVATE)
    assert calls(center) == [f"Call the duty officer about {SMOKE}"]


def test_asking_about_a_mistake_offers_no_new_report(center):
    center.coordinator.say("wrong coordinates on my smoke report")
    assert center.coordinator.last_message.buttons == ["Open the fires"]
