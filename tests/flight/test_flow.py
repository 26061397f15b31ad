"""Filing a flight, its times and calls, an overdue aircraft, and putting each right."""

import csv
import io
import zipfile
from datetime import timedelta

import pytest

from storage.engine.deadlines import owed
from storage.engine.incident import Incident
from tests.flight.steps import AIRCRAFT, LEG, LOAD, begin, file, log, open_flight
from tests.rig.center import at
from tests.rig.papers import pdf_text
from workflows.engine.act import Refused
from workflows.incident import closing, merging

LANDING = "N123Z landing at Boise"
RECEIVING = {"This center": "The receiving"}
CHANGE = "Relay the change to the GACC for N123Z"


def due(center):
    with center.reading() as act:
        return {each.title: each.due_at for each in act.session.exec(owed())}


def today(clock):
    return at(f"2026-07-01 {clock}")


def change(center, action, *ids):
    with center.acting(center.coordinator) as act:
        action(act, *(act.get(Incident, each) for each in ids))
    center.settle()


def depart(center, clock="12:30"):
    center.advance_to(today(clock))
    log(center.coordinator, "Log departure")


@pytest.fixture
def desk(center):
    return center.coordinator


@pytest.mark.parametrize(
    ("kind", "verdict"),
    [
        ("Point-to-point", "A flight schedule is needed."),
        ("Mission, nonstop", "No flight schedule is needed: it's a mission with no planned stop."),
        ("Mission, with a stop", "A flight schedule is needed."),
    ],
)
def test_an_agency_aircraft_leaving_the_zone(desk, kind, verdict):
    begin(desk, {"Kind": kind})
    assert verdict in desk.modal.text


@pytest.mark.wire
def test_eta_1400_and_no_word_at_1431_owes_the_search_and_both_notices(center, desk):
    officer = center.user("Duty Officer")
    file(desk, aircraft=RECEIVING | {"Duty officer": officer, "Make": "Kodiak, white"})
    depart(center)
    center.advance_to(today("13:59"))
    assert not any("Overdue" in each.text for each in desk.messages)
    center.advance_to(today("14:00"))
    assert "start search and rescue" in desk.last_message.text
    assert "backs up flight following and doesn't replace it" in desk.last_message.text
    center.advance_to(today("14:15"))
    officer.last_message.tap("I have it")
    center.advance_to(today("14:30"))
    assert list(due(center)) == [LANDING]
    center.advance_to(today("14:31"))
    assert "Tell the receiving GACC that N123Z is overdue" in desk.last_message.text
    assert "The GACC tells NICC" in desk.last_message.text
    desk.last_message.tap("Log call")
    open_flight(desk)
    assert "Duty Officer has it" in desk.modal.text
    assert "Kodiak, white" in desk.modal.text
    log(desk, "Log landing")
    assert "logged the landing" in officer.last_message.text
    assert list(due(center)) == ["Tell the GACC that N123Z is accounted for"]
    desk.tap("Log call")
    assert due(center) == {}


def test_it_pages_at_the_eta_though_no_departure_was_logged_and_across_a_restart(center, desk):
    file(desk, aircraft=RECEIVING)
    center.advance_to(today("12:45"))
    assert "Log the departure of N123Z" in desk.last_message.text
    center.restart(down_for=timedelta(hours=2))
    assert "I have it" in desk.message(LANDING).buttons
    assert set(due(center)) == {LANDING, "Tell the receiving GACC that N123Z is overdue"}


def test_the_sending_unit_relays_the_schedule_and_then_the_atd(center, desk):
    file(desk)
    assert "Send the GACC the schedule" in desk.modal.text
    desk.tap("Log call")
    depart(center, "12:40")
    assert (
        "ATD Wed Jul 1, 1240 MDT. ETA Boise Wed Jul 1, 1410 MDT. Following: FAA" in desk.modal.text
    )
    desk.tap("Log call")
    assert due(center) == {LANDING: today("14:10")}
    center.advance_to(today("14:05"))
    log(desk, "Log landing")
    assert due(center) == {}


def test_a_change_is_relayed_only_over_30_minutes_and_small_ones_add_up(center, desk):
    file(desk)
    depart(center)
    desk.tap("Log call")
    log(desk, "New ETA", {"ETA": "1430"})
    assert due(center) == {LANDING: today("14:30")}
    log(desk, "New ETA", {"ETA": "1431"})
    assert "31 min later than they were told" in desk.modal.text
    desk.tap("Log call")
    assert due(center) == {LANDING: today("14:31")}
    desk.tap("Details")
    desk.tap("Undo")
    assert CHANGE in due(center)


def test_a_late_first_leg_moves_the_second(center, desk):
    second = {"Leg 2 to": "Ontario", "Leg 2 ETD": "1430", "Leg 2 time": "45 min"}
    file(desk, {"How far": "To another geo"}, {"How many legs": "2"}, second)
    assert "994-6312" in desk.modal.text
    depart(center, "12:50")
    assert "Boise to Ontario: ETD 1450 MDT, ETA 1535 MDT" in desk.modal.text
    center.advance_to(today("14:10"))
    log(desk, "Log landing")
    assert due(center)["N123Z landing at Ontario"] == today("15:25")
    assert LANDING not in due(center)


def test_a_landing_logged_by_mistake_brings_the_alert_back(center, desk):
    file(desk, aircraft=RECEIVING)
    depart(center)
    center.advance_to(today("13:45"))
    log(desk, "Log landing")
    assert list(due(center)) == ["Confirm to the GACC that N123Z has arrived"]
    desk.tap("Log call")
    log(desk, "Fix times", {"Leg 1 landed": None})
    assert set(due(center)) == {LANDING, CHANGE}
    desk.tap("Log call")
    center.advance_to(today("14:00"))
    assert f"Overdue: {LANDING}" in desk.last_message.text


def test_times_that_cannot_be_are_refused_and_a_far_eta_is_queried(center, desk):
    file(desk)
    depart(center)
    log(desk, "Log landing", {"Landed": "1215"})
    assert "before" in desk.modal.errors["Landed at Boise"]
    desk.submit({"Landed": "1400"})
    assert "hasn't come yet" in desk.modal.errors["Landed at Boise"]
    log(desk, "New ETA", {"ETA": "2315"})
    assert "9 h 15 min later" in desk.modal.text
    assert due(center)[LANDING] == today("14:00")


def test_a_canceled_flight_pages_nobody_is_relayed_and_can_be_restored(center, desk):
    pilot = center.user("Pilot")
    file(pilot)
    desk.last_message.tap("Log call")
    pilot.tap("Details")
    pilot.tap("Cancel flight")
    assert "Pilot canceled this flight" in desk.last_message.text
    assert list(due(center)) == ["Tell the GACC that N123Z is canceled"]
    desk.last_message.tap("Log call")
    assert due(center) == {}
    pilot.tap("Restore")
    assert {LANDING, CHANGE} <= set(due(center))


def test_one_in_the_air_cannot_be_canceled(center, desk):
    file(desk)
    depart(center)
    desk.tap("Details")
    assert "Cancel flight" not in desk.modal.buttons
    desk.send_action("flight.cancel", "1")
    assert LANDING in due(center)


def test_a_diversion_moves_the_alert_and_is_relayed(center, desk):
    file(desk)
    depart(center)
    desk.tap("Log call")
    desk.tap("Details")
    desk.tap("Edit")
    desk.tap("Skip to review")
    desk.tap("Change", near="Legs")
    desk.submit({"Leg 1 to": "Pocatello", "Leg 1 time": "1:10"})
    desk.submit()
    desk.submit()
    assert "The route is now Cody to Pocatello" in desk.modal.text
    assert due(center) == {"N123Z landing at Pocatello": today("13:40"), CHANGE: today("12:40")}


def test_it_needs_a_fiscal_code_a_manager_and_a_crew(desk):
    begin(desk)
    desk.submit(AIRCRAFT | {"Fiscal": None})
    assert list(desk.modal.errors) == ["Fiscal code"]
    desk.submit({"Fiscal": "P4AB12"})
    desk.submit(LEG)
    desk.submit(LOAD | {"Passengers": "Division Supervisor, 180, 45"})
    assert set(desk.modal.errors) == {"Souls on board", "Flight manager and phone"}


def test_it_follows_a_merge_holds_up_close_out_and_is_in_the_records(center, desk):
    cedar, pine = center.incident("Cedar"), center.incident("Pine")
    people = "Division Supervisor, 180, 45\nSafety Officer 150"
    load = {"Souls": "3", "Passengers": people, "Flight manager": "Safety Officer", "Other": "25"}
    file(desk, aircraft=RECEIVING | {"Incident": "Cedar"}, load=load)
    assert "N123Z, Cody to Boise" in desk.home().text
    change(center, merging.merge, cedar, pine)
    with pytest.raises(Refused, match=LANDING):
        change(center, closing.close_out, pine)
    center.advance_to(today("13:55"))
    log(desk, "Log landing")
    change(center, closing.close_out, pine)
    assert list(due(center)) == ["Confirm to the GACC that N123Z has arrived"]
    with zipfile.ZipFile(io.BytesIO(desk.files[-1].data)) as package:
        (name,) = (each for each in package.namelist() if "n123z" in each)
        text = pdf_text(package.read(name))
    assert "2 passengers, 400 lb" in text
    assert "Division Supervisor 180 45" in text
    desk.command("/mobdesk export")
    desk.modal.tap("Send", near="Flights")
    (row,) = csv.DictReader(io.StringIO(desk.files[-1].data.decode("utf-8-sig")))
    assert (row["Incident"], row["Landed"]) == ("Pine", "2026-07-01 13:55-06:00")


@pytest.mark.parametrize("asked", ["N123Z is overdue", "n-123z landed", "cancel my flight"])
def test_a_message_about_a_flight_leads_to_it(center, asked):
    desk, other = center.coordinator, center.user("Member")
    file(desk)
    desk.say(asked)
    assert "N123Z, Cody to Boise: Leaves Cody" in desk.last_message.text
    assert desk.last_message.buttons == ["Open the flight"]
    other.say(asked)
    assert "Boise" not in other.last_message.text


@pytest.mark.parametrize("asked", ["N77AB is overdue", "our helicopter is overdue"])
def test_an_overdue_aircraft_that_is_not_on_record(center, asked):
    center.coordinator.say(asked)
    assert "starts search and rescue" in center.coordinator.last_message.text
    assert "call 911" in center.coordinator.last_message.text
