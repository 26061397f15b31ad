"""Following WFIGS, against the sandbox's stand-in for the feature service."""

import json
import os
from contextlib import closing
from datetime import timedelta

import pytest
import sqlalchemy as sa

from bot.feed.layer import FeedError, Layer
from bot.feed.poller import YEAR_TO_DATE, layer_url
from bot.http_client import HttpClient
from bot.sandbox.cast import START
from bot.sandbox.fires import CENTER, fires_at
from bot.sandbox.loopback import Response, WebServer, json_response
from bot.sandbox.wfigs import FeatureService, FeedFault, epoch_ms
from bot.server.doctor import examine
from storage.engine.incident import open_incidents
from storage.wfigs import current_feed
from tests.ics209.steps import add, ask, details, listing, reminders
from tests.ics209.wfigs import Wfigs
from tests.rig.center import at
from tests.rig.command import run_command
from workflows.ics209 import feed
from workflows.incident.merging import merge


@pytest.fixture
def wfigs(center):
    with closing(Wfigs(lambda: center.now)) as wfigs:
        center.restart(wfigs_url=wfigs.service.url)
        wfigs.put("Cedar", 500)
        yield wfigs


def choose(admin, which="MT-KIC", by="Dispatch center"):
    admin.command("/mobdesk 209")
    admin.tap("WFIGS feed")
    admin.tap("Choose fires")
    admin.submit({"Follow by": by, "Which": which})


def follow(center, *choice):
    choose(center.admin, *choice)
    center.admin.message("Follow ").tap("Turn on")


def names(center):
    with center.reading() as act:
        return [each.name for each in act.session.exec(open_incidents())]


def said(person):
    return "\n".join(message.text for message in person.messages)


@pytest.mark.wire
def test_from_choosing_a_center_to_a_filing_that_settles_its_own_reminder(center, wfigs):
    wfigs.put("Spot", 2)
    wfigs.put("Elsewhere", 900, DispatchCenterID="IDBDC")
    center.advance(hours=1)
    assert wfigs.service.requests == 0
    choose(center.admin)
    card = center.admin.message("Follow MTKIC?")
    assert "2 fires there. 1 would owe a 209" in card.text
    assert names(center) == []
    card.tap("Turn on")
    assert names(center) == ["Cedar"]
    center.advance_to("2026-07-01 20:29")
    assert center.coordinator.messages == []
    center.advance_to("2026-07-01 20:30")
    (reminder,) = reminders(center.coordinator)
    assert "Not in WFIGS yet" in reminder.text
    wfigs.file("Cedar", "I")
    wfigs.put("Spot", 400)
    center.advance(minutes=5)
    assert "Filed, as WFIGS shows" in reminder.text
    assert names(center) == ["Cedar", "Spot"]
    assert "Checked against WFIGS every 5 minutes" in ask(center.coordinator)


@pytest.mark.parametrize(
    ("by", "which"),
    [("Geographic area", "nrcc"), ("State", "mt, WY"), ("Protecting unit", "MT-FNF")],
)
def test_the_other_ways_to_choose(center, wfigs, by, which):
    wfigs.put("Elsewhere", 900, GACC="GBCC", POOState="US-ID", POOProtectingUnit="IDBOF")
    follow(center, which, by)
    assert names(center) == ["Cedar"]


def test_a_slip_in_the_choice_or_a_failed_preview_is_explained(center, wfigs):
    choose(center.admin, "Montana", "State")
    assert "is no state identifier" in center.admin.modal.errors["Which"]
    center.admin.submit({"Which": "VT"})
    assert "no fire there this year" in center.admin.last_message.text
    wfigs.faults.add(FeedFault.DOWN)
    choose(center.admin)
    assert "503" in center.admin.last_message.text
    assert "Turn on" not in center.admin.last_message.buttons


def test_a_poll_with_nothing_new_writes_only_the_feeds_own_rows(center, wfigs):
    follow(center)
    written = set()

    @sa.event.listens_for(center.service.office.database.engine, "before_cursor_execute")
    def note(connection, cursor, statement, *_):
        if statement.startswith(("INSERT", "UPDATE", "DELETE")):
            written.add(statement.replace("INTO ", "").replace("FROM ", "").split()[1])

    before = wfigs.service.requests
    center.advance(minutes=5)
    assert wfigs.service.requests == before + 2
    center.advance(hours=4)
    assert written == {"ics209feed", "job"}


def test_one_replica_polls_at_a_time_and_another_takes_over(center, wfigs):
    follow(center)
    center.now += timedelta(minutes=5)
    with center.acting() as act:
        assert feed.claim_poll(act)
    wfigs.put("Pine", 500)
    center.advance(minutes=9)
    assert names(center) == ["Cedar"]
    center.advance(minutes=1)
    assert names(center) == ["Cedar", "Pine"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (FeedFault.BUSY, "too many requests"),
        (FeedFault.DOWN, "503"),
        (FeedFault.CUT, "cut short"),
        (FeedFault.LATER_PAGES, "503"),
        (FeedFault.EMPTY, "no fires in the whole country"),
        (FeedFault.RENAMED, "no ICS209ReportDateTime field"),
    ],
)
def test_a_fault_changes_nothing_and_reminders_go_on_unconfirmed(center, wfigs, fault, cause):
    center.now = at("2026-07-01 18:00")
    wfigs.service.page_size = 1
    follow(center)
    wfigs.faults.add(fault)
    wfigs.file("Cedar", "I")
    wfigs.put("Pine", 500)
    center.advance_to("2026-07-01 21:00")
    assert names(center) == ["Cedar"]
    (reminder,) = center.coordinator.messages
    assert "Not confirmed. WFIGS hasn't answered since Wed Jul 1, 1800 MDT" in reminder.text
    assert cause in listing(center.coordinator)
    wfigs.faults.clear()
    center.advance(minutes=30)
    assert names(center) == ["Cedar", "Pine"]
    assert "Filed, as WFIGS shows" in reminder.text


def test_a_stale_feed_shows_on_the_board_in_doctor_and_in_the_metrics(center, wfigs):
    def gauges():
        return {each.name: each.samples[0].value for each in center.service.health.collect()}

    follow(center)
    assert gauges()["mobdesk_wfigs_stale"] == 0
    wfigs.faults.add(FeedFault.DOWN)
    center.advance(hours=1)
    assert (gauges()["mobdesk_wfigs_stale"], gauges()["mobdesk_wfigs_age_seconds"]) == (1, 3600)
    assert center.service.health.report().checks.keys().isdisjoint({"wfigs"})
    findings = {part: (verdict, text) for part, verdict, text in examine(center.service.settings)}
    assert findings["wfigs"][0] == "warn"
    assert "503" in findings["wfigs"][1]
    center.coordinator.command("/mobdesk board")
    assert "The WFIGS feed is stale" in center.coordinator.modal.text


def test_the_wait_that_the_service_asks_for_is_kept(center, wfigs):
    follow(center)
    with center.acting() as act:
        current_feed(act.session).poll_at = act.now
        feed.fail_poll(act, feed.claim_poll(act), "Busy.", timedelta(minutes=20))
    before = wfigs.service.requests
    center.advance(minutes=19)
    assert wfigs.service.requests == before
    center.advance(minutes=1)
    assert wfigs.service.requests > before


def test_a_fire_that_leaves_is_asked_about_once_and_is_no_final(center, wfigs):
    wfigs.put("Spot", 1)
    follow(center)
    cedar = wfigs.rows.pop("Cedar")
    center.advance(hours=8)
    (question,) = center.coordinator.messages
    assert "Cedar has left the WFIGS feed" in question.text
    assert "Initial 209 due" in ask(center.coordinator)
    wfigs.rows["Cedar"] = cedar
    center.advance(hours=3)
    assert "Stop reminders" not in question.buttons


@pytest.mark.slow
def test_a_final_filed_after_containment_is_seen_even_across_new_year(center, wfigs):
    center.now = at("2026-12-31 10:00")
    wfigs.file("Cedar")
    wfigs.put("Spot", 1)
    follow(center)
    center.advance_to("2027-01-01 09:00")
    wfigs.put("Cedar", ContainmentDateTime=epoch_ms(center.now))
    center.advance(hours=4)
    assert "Final 209 due Sat Jan 2, 0200 MST" in ask(center.coordinator)
    wfigs.file("Cedar", "F")
    center.advance(minutes=5)
    assert "No 209 is owed" in ask(center.coordinator)
    assert "left the WFIGS feed" not in said(center.coordinator)


def test_invalid_and_quarantined_rows_are_not_chased(center, wfigs):
    wfigs.put("Duplicate", 900, IsValid=0)
    follow(center)
    wfigs.put("Cedar", IsQuarantined=1)
    center.advance(minutes=5)
    assert names(center) == ["Cedar"]
    assert "invalid or quarantined" in ask(center.coordinator)
    assert "No incident owes" in listing(center.coordinator)
    wfigs.put("Cedar", IsQuarantined=0)
    center.advance(minutes=5)
    assert "1 incident owes" in listing(center.coordinator)


def test_a_fire_that_loses_its_containment_after_its_final_is_asked_about(center, wfigs):
    wfigs.file("Cedar", "F", ContainmentDateTime=epoch_ms(center.now))
    follow(center)
    center.advance(hours=1)
    wfigs.put("Cedar", ContainmentDateTime=None)
    center.advance(minutes=5)
    assert "Do its 209s resume?" in ask(center.coordinator)
    center.advance(hours=3)
    wfigs.file("Cedar")
    center.advance(minutes=5)
    assert "Daily 209 due Fri Jul 3, 0200 MDT" in ask(center.coordinator)


def test_an_agency_that_does_not_file_can_be_left_alone(center, wfigs):
    coordinator = center.coordinator
    wfigs.put("Pine", 500, POOProtectingAgency="C&L")
    follow(center)
    details(coordinator, "Pine")
    coordinator.tap("Stop for all C&L fires")
    wfigs.put("Pine", 600)
    wfigs.put("Oak", 500, POOProtectingAgency="C&L")
    center.advance(minutes=5)
    assert "1 incident owes" in listing(coordinator)
    coordinator.tap("WFIGS feed")
    coordinator.tap("Remind again")
    assert "3 incidents owe" in listing(coordinator)


def test_turned_off_it_fetches_nothing_and_says_how_old_its_facts_are(center, wfigs):
    follow(center)
    center.admin.tap("Turn off")
    before = wfigs.service.requests
    center.advance_to("2026-07-02 09:00")
    assert wfigs.service.requests == before
    assert "209 not confirmed" in ask(center.coordinator)
    assert "WFIGS data is from Wed Jul 1, 0900 MDT" in center.coordinator.modal.text


def test_a_typed_in_fire_with_the_same_number_is_the_same_incident(center, wfigs):
    center.incident("Our Name", number="2026-MTFNF-000001")
    follow(center)
    assert names(center) == ["Cedar"]


@pytest.mark.slow
def test_a_typed_in_fire_is_merged_with_its_twin_and_the_merge_undone(center, wfigs, filer):
    coordinator = center.coordinator
    add(filer, {"Incident name": "Cedar Fire", "Time zone": "Mountain"}, {"People": "40"})
    wfigs.file("Cedar", "I")
    follow(center)
    offer = coordinator.message("Is Cedar Fire on record twice?")
    offer.tap("Merge them")
    assert "Merge them" not in offer.buttons
    center.advance_to("2026-07-01 18:00")
    assert names(center) == ["Cedar Fire"]
    assert "Cedar Fire: 209 for Wed Jul 1" in filer.last_message.text
    assert all(part in details(filer) for part in ("500 acres", "People: 40"))
    card = filer.last_message
    wfigs.file("Cedar", IncidentSize=900)
    center.advance(hours=4)
    assert "Filed, as WFIGS shows" in card.text
    assert names(center) == ["Cedar Fire"]

    ask(coordinator)
    coordinator.tap("Incident")
    coordinator.tap("Undo merge")
    center.advance(hours=4)
    assert names(center) == ["Cedar", "Cedar Fire"]
    assert "No 209 is owed" in ask(coordinator, "Cedar Fire")
    assert "000001)\nDaily 209 due Fri Jul 3, 0200 MDT" in listing(coordinator)
    coordinator.tap("Open")
    assert "At 900 acres" in coordinator.modal.text


def test_of_two_feed_fires_that_were_merged_only_the_kept_one_is_followed(center, wfigs):
    wfigs.put("Cedar Spur", 700)
    follow(center)
    with center.acting(center.coordinator) as act:
        kept, gone = act.session.exec(open_incidents())
        merge(act, gone, kept)
    wfigs.put("Cedar Spur", 5000)
    center.advance(hours=4)
    assert names(center) == ["Cedar"]
    assert "1 incident owes" in listing(center.coordinator)
    assert "At 500 acres" in ask(center.coordinator)


def test_a_fire_typed_in_after_its_twin_is_offered_for_merging(center, wfigs, filer):
    follow(center)
    add(filer, {"Incident name": "cedar", "Time zone": "Mountain"})
    assert "on record twice?" in said(center.coordinator)


@pytest.mark.slow
def test_the_sandboxs_fires_grow_and_file_and_only_the_silent_ones_are_chased(center):
    center.now = START
    with closing(FeatureService(lambda: fires_at(center.now), lambda: center.now)) as service:
        center.restart(wfigs_url=service.url)
        follow(center, CENTER)
        center.advance_to("2026-06-23 09:00")
    assert names(center) == [
        "ALKALI FLAT",
        "Bitter Spring",
        "Pinyon Gap",
        "Quail Hollow",
        "Sawmill Draw",
    ]
    chased = [name for name in names(center) if name in said(center.coordinator)]
    assert chased == ["Bitter Spring", "Quail Hollow"]


@pytest.fixture
def layer():
    with closing(Wfigs(lambda: at("2026-07-01 09:00"))) as wfigs:
        wfigs.service.page_size = 2
        for index in range(5):
            wfigs.put(f"Ridge {index}", 500, DispatchCenterID="MTKIC" if index else "IDBDC")
        wfigs.url = layer_url(wfigs.service.url, YEAR_TO_DATE)
        yield wfigs


@pytest.mark.slow
def test_the_command_line_reads_every_page_or_exits_2(layer, tmp_path):
    done = run_command("check", "209", layer.url, "--center", "mt-kic", "--json")
    assert [each["name"] for each in json.loads(done.stdout)] == [f"Ridge {n}" for n in range(1, 5)]
    env = os.environ | {"MOBDESK_DATABASE_URL": f"sqlite:///{tmp_path / 'cli.db'}"}
    layer.faults.add(FeedFault.LATER_PAGES)
    done = run_command("import", "209", layer.url, "--yes", env=env)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    layer.faults.clear()
    assert "Imported: 5 added" in run_command("import", "209", layer.url, "--yes", env=env).stdout


MORE = {"features": [{"attributes": {"OBJECTID": 1}}], "exceededTransferLimit": True}


@pytest.mark.parametrize(
    ("reply", "cause", "wait"),
    [
        (Response(b"slow down", 429, headers={"Retry-After": "90"}), "429", 90),
        (json_response({"error": {"code": 429, "details": ["Retry after 7 sec."]}}), "429", 7),
        (json_response({"error": {"code": 429}}), "429", 60),
        (
            json_response({"error": {"code": 400, "message": "Invalid field"}}),
            "Invalid field",
            None,
        ),
        (Response(b"<html>Sign in</html>"), "not a feature layer", 0),
        (None, "didn't answer", 0),
        (json_response({}), "no features", None),
        (json_response({"layers": []}), "whole service", None),
        (json_response(MORE), "same page twice", None),
        (json_response({"features": [], "count": 3, "properties": MORE}), "0 of 3 rows", 0),
    ],
)
def test_a_reply_that_is_not_whole_is_named(reply, cause, wait):
    with (
        closing(WebServer(lambda _: reply)) as server,
        pytest.raises(FeedError, match=cause) as told,
    ):
        Layer(HttpClient(), server.url).features("1=1")
    assert told.value.wait == wait
