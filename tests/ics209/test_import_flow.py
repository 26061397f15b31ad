import os
from datetime import UTC, datetime

import pytest

from bot.sandbox.scenario.ics209 import sample_export
from storage.engine.drafts import save_upload
from storage.engine.incident import Incident, open_incidents
from storage.ics209 import Ics209Import, Ics209Track
from tests.ics209.steps import (
    DATA,
    ask,
    export,
    listing,
    preview,
    real_data,
    reminders,
    update,
    upload,
)
from tests.rig.center import MOUNTAIN, at
from tests.rig.command import run_command
from workflows.ics209 import importing
from workflows.ics209.applying import blank
from workflows.ics209.changes import first_track, rejudge, take_record
from workflows.ics209.check import qualified_by
from workflows.ics209.export import read_export
from workflows.ics209.preview import Preview
from workflows.incident.closing import INCIDENT_CLOSED, reopen

# Filed at 1900 MDT on Tue Jun 30.
CEDAR = "MT-FNF-567,Cedar,500,10,U,2026-07-01T01:00Z,2026-07-01T01:00Z"


def many(number):
    return export(*(f"MT-FNF-{n},Ridge {n},500,0,U,2026-07-01T01:00Z," for n in range(number)))


@pytest.fixture
def coordinator(center):
    return center.coordinator


def test_the_sample_export_from_preview_to_reminders(center, coordinator):
    center.now = at("2026-06-20 09:00")
    text = preview(coordinator, sample_export())
    for part in ("9 new", "5, 1 of them overdue", "Line 11: IncidentSize “a few” is not a number"):
        assert part in text
    assert "No incident owes" in listing(center.admin)
    coordinator.submit(times=2)
    assert "9 added" in coordinator.message("Import finished").text
    assert "Playa" in coordinator.message("Not confirmed: ").text
    text = listing(coordinator)
    assert text.index("Gravel Pit") < text.index("Playa") < text.index("High Lake")
    center.advance_to("2026-06-20 18:00")
    evening = coordinator.last_message.text
    assert all(name in evening for name in ("Marten Ridge", "Shale Wash: final", "Forks Complex"))
    center.advance(days=2)
    told = " ".join(message.text for message in coordinator.messages)
    assert not any(name in told for name in ("Old Corral", "Left Fork", "Aspen", "High Lake"))


@pytest.mark.slow
@real_data
def test_the_real_export_of_20_june(center, coordinator, ic, filer):
    center.now = at("2026-06-20 09:00")
    data = (DATA / "wfigs_perimeter_attrs_2026-06-20.csv").read_bytes()
    assert "89 new" in upload(coordinator, data)
    assert "JUNIPER DUNES" in coordinator.message("Not confirmed: ").text
    assert "Daily 209 due Sun Jun 21, 0400 EDT" in ask(coordinator, "Shell")
    coordinator.tap("Name the IC")
    coordinator.submit({"Incident commander": ic, "209 filers": [filer]})
    if coordinator.modal.submit_label:
        coordinator.submit()
    center.advance_to("2026-06-20 16:00")
    assert "Shell: 209 for Sat Jun 20" in filer.last_message.text
    center.advance_to("2026-06-20 17:30")
    assert "Assigned to Situation Unit Leader" in ic.last_message.text
    assert "0 new, 0 changed, 89 same" in preview(coordinator, data)


@pytest.mark.slow
@real_data
def test_last_years_export_causes_no_reminders(center, coordinator):
    upload(coordinator, (DATA / "wfigs_incidents_2025.csv").read_bytes())
    center.advance(days=10)
    (message,) = coordinator.messages
    assert "1,338 added" in message.text


def test_a_newer_export_updates_and_settles_and_an_older_undoes_nothing(center, coordinator):
    upload(coordinator, export(CEDAR))
    center.advance_to("2026-07-01 19:00")
    card = coordinator.message("Cedar: 209 for Wed Jul 1")
    newer = "2026-MTFNF-000567,Cedar,2900,20,U,2026-07-02T00:30Z,2026-07-02T00:30Z"
    assert "Cedar: acres, contained percent and new 209" in upload(coordinator, export(newer))
    assert "Filed, as fires.csv shows" in card.text
    assert "0 new, 0 changed, 1 same" in upload(coordinator, export(CEDAR))
    text = ask(coordinator)
    assert "2,900 acres" in text
    assert "due Fri Jul 3, 0200 MDT" in text


def test_what_a_person_said_stands_until_the_export_says_something_new(center, coordinator):
    upload(coordinator, export(CEDAR))
    update(coordinator, {"Acres": "650"})
    coordinator.tap("Filed for Wed Jul 1")
    center.advance(hours=5)
    for acres, modified, expected in (
        ("600", "14", "650"),
        ("600", "18", "650"),
        ("700", "19", "700"),
    ):
        row = f"MT-FNF-567,Cedar,{acres},10,U,2026-07-01T01:00Z,2026-07-01T{modified}:00Z"
        upload(coordinator, export(row))
        assert f"At {expected} acres" in ask(coordinator)
        assert "due Fri Jul 3, 0200 MDT" in coordinator.modal.text


def test_a_long_dead_fire_is_quiet_until_it_reports_again(center, coordinator):
    upload(coordinator, export("MT-FNF-567,Cedar,500,10,U,2026-05-01T01:00Z,"))
    assert "long been inactive" in ask(coordinator)
    assert "No incident owes" in listing(coordinator)
    upload(coordinator, export(CEDAR))
    assert "1 incident owes" in listing(coordinator)


def test_the_preview_warns_of_a_namesake_and_can_keep_to_some_units(center, coordinator):
    center.incident("CEDAR")
    text = preview(
        coordinator, export(CEDAR, "ID-BOF-1,Pine,1,,,,", "ID-PAF-1,Fir,1,,,,"), "mt, ID-BOF"
    )
    assert "2 new" in text
    assert "offered a merge" in text


def test_a_guessed_zone_is_asked_about_where_it_matters(new_center):
    new_center.set_up("great-basin")
    coordinator = new_center.coordinator
    assert "is a guess" in upload(coordinator, export(CEDAR.replace("MT-FNF", "ID-BOF")))
    ask(coordinator)
    coordinator.tap("Set the zone")
    coordinator.submit({"Time zone": "Pacific"})
    coordinator.tap("Skip to review")
    coordinator.submit()
    assert "due Wed Jul 1, 1800 PDT" in coordinator.modal.text
    assert "Set the zone" not in coordinator.modal.buttons


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"Name,Position\nA,B", "no UniqueFireIdentifier"),
        (export(), "no incidents"),
    ],
)
def test_a_wrong_file_is_named_and_can_be_replaced(coordinator, data, cause):
    assert cause in preview(coordinator, data)
    coordinator.submit({"WFIGS export": ("fires.csv", export(CEDAR))})
    assert "1 new" in coordinator.modal.text


def irwin(*rows):
    return export(*rows).replace(b"Unique", b"IrwinID,DispatchCenterID,Unique", 1)


def names(center):
    with center.reading() as act:
        return [each.label for each in act.session.exec(open_incidents())]


def test_a_renumbered_fire_is_one_incident_that_its_old_number_finds(center, coordinator):
    upload(coordinator, irwin("{AB12},MTKIC," + CEDAR))
    moved = "ab12,MTKIC,MT-NWS-9,Cedar Creek,600,10,U,2026-07-01T01:00Z,2026-07-01T14:00Z"
    assert "Cedar Creek: acres, name and number" in upload(coordinator, irwin(moved))
    assert "0 new" in upload(coordinator, export(CEDAR))
    assert names(center) == ["Cedar Creek (2026-MTNWS-000009)"]
    assert "At 600 acres" in ask(coordinator, "Cedar Creek")
    with center.reading() as act:
        assert act.session.exec(open_incidents("MTFNF-000567")).one().name == "Cedar Creek"


def test_two_fires_can_trade_numbers(center, coordinator):
    row = "{},X,MT-FNF-{},{},1,,,,2026-07-01T{}:00Z".format
    upload(coordinator, irwin(row("a", 1, "Ash", "01"), row("b", 2, "Birch", "01")))
    upload(coordinator, irwin(row("a", 2, "Ash", "02"), row("b", 1, "Birch", "02")))
    assert names(center) == ["Ash (2026-MTFNF-000002)", "Birch (2026-MTFNF-000001)"]


def test_the_dispatch_center_is_remembered(center, coordinator):
    data = irwin("a,MTKIC," + CEDAR, "b,IDBDC,ID-BOF-1,Pine,1,,,,")
    assert "There are fires of IDBDC, MTKIC" in preview(coordinator, data, center="MT-KID")
    coordinator.submit({"WFIGS export": ("fires.csv", data), "Only this": "mt-kic"})
    coordinator.submit()
    assert "0 new, 0 changed, 1 same" in upload(coordinator, data)
    assert names(center) == ["Cedar (2026-MTFNF-000567)"]


def test_a_large_fire_that_never_filed_is_overdue_from_its_last_change(coordinator):
    upload(coordinator, export("MT-FNF-567,Cedar,20000,0,,,2026-06-28T20:00Z"))
    assert "not confirmed: it was due Mon Jun 29, 0200 MDT" in ask(coordinator)


def test_only_data_from_after_the_deadline_makes_a_209_overdue(center, coordinator):
    upload(coordinator, export(CEDAR))
    center.advance_to("2026-07-02 09:00")
    assert "209 not confirmed" in ask(coordinator)
    assert "WFIGS data is from Tue Jun 30, 1900 MDT" in coordinator.modal.text
    upload(coordinator, export(CEDAR, "MT-FNF-9,Spot,1,,,,2026-07-02T14:00Z"))
    assert "209 overdue" in ask(coordinator)
    assert "WFIGS data is from Thu Jul 2, 0800 MDT" in coordinator.modal.text


def test_an_import_can_be_undone_and_made_again(center, coordinator):
    upload(coordinator, irwin("a,X," + CEDAR))
    center.advance_to("2026-07-01 19:00")
    rest = ",900,20,U,2026-07-02T00:30Z,2026-07-02T00:30Z"
    wrong = irwin("a,X,MT-NWS-9,Wrong" + rest, "b,X,MT-FNF-2,Fir" + rest, "c,X,MT-FNF-3,Oak" + rest)
    upload(coordinator, wrong)
    update(coordinator, {"People": "40"}, name="Oak")
    coordinator.message("2 added, 1 updated").tap("Undo import")
    assert "changed since: 1 incident" in coordinator.message("Import undone").text
    assert names(center) == ["Cedar (2026-MTFNF-000567)", "Oak (2026-MTFNF-000003)"]
    assert "Daily 209 due Thu Jul 2, 0200 MDT" in ask(coordinator)
    assert "At 500 acres" in coordinator.modal.text
    assert "1 new, 1 changed, 1 same" in upload(coordinator, wrong)
    assert "3 incidents owe" in listing(coordinator)


def test_an_import_that_release_0_1_0_made_offers_no_undo(center, coordinator):
    upload(coordinator, export(CEDAR))
    card = coordinator.message("1 added")
    assert "Undo import" in card.buttons
    with center.acting() as act:
        act.get(Ics209Track, 1).import_id = None
        act.refresh(act.get(Ics209Import, 1))
    center.settle()
    assert "Undo import" not in card.buttons


@pytest.mark.parametrize(
    "row",
    [
        "MT-FNF-1,Spot,1,,,,2026-07-01T01:00Z",
        "ID-BOF-1,,,,,,",
        "MT-FNF-1,Done,900,100,F,2026-06-30T01:00Z,2026-07-01T01:00Z",
        "MT-FNF-1,Old,900,50,U,2026-05-01T01:00Z,",
        "MT-FNF-1,Undated,900,50,U,,2026-05-01T01:00Z",
        "MT-FNF-1,Never,900,50,,,2026-05-01T01:00Z",
    ],
)
def test_a_fire_added_in_bulk_is_stored_as_any_other_would_be(center, row):
    [record] = read_export(export(row), 2026).records
    with center.reading() as act:
        status = blank(act, record)
        status.track.imported = {"number": record.number}
        _, filing = take_record(status, record, [])
        rejudge(status, by_filing=bool(filing), known_at=qualified_by(record, act.now))
        quick = Ics209Track(incident_id=0, **first_track(act, record, []))
    assert quick.model_dump() == status.track.model_dump()


def test_all_filed_records_each_fire_once_and_never_a_day_still_under_way(center, coordinator):
    upload(coordinator, export(CEDAR, "MT-FNF-2,Fir,500,10,U,2026-06-29T01:00Z,"))
    center.advance_to("2026-07-02 15:00")
    button = coordinator.message("Fir").element("All filed")
    for _ in range(2):
        coordinator.send_action(button["action_id"], button["value"])
        assert not coordinator.in_modal
    assert listing(coordinator).count("Daily 209 due Fri Jul 3, 0200 MDT") == 2


def test_only_a_coordinator_imports(filer):
    filer.send_action("ics209.import", "")
    assert "Only a coordinator" in filer.modal.text


@pytest.mark.slow
def test_an_import_cut_off_by_a_restart_finishes(center, coordinator):
    rows = importing.rows_of(read_export(many(101), 2026).records)
    upload_id = save_upload(center.service.office.database, rows, center.now)
    with center.acting(coordinator) as act:
        importing.apply_batch(
            act, importing.begin(act, upload_id, "fires.csv", Preview(added=len(rows)))
        )
    center.restart()
    assert "101 added" in coordinator.last_message.text
    pages = [listing(coordinator)]
    while "Next" in coordinator.modal.buttons:
        coordinator.tap("Next")
        pages.append(coordinator.modal.text)
    assert sum(page.count("Ridge") for page in pages) == 101
    center.advance_to("2026-07-01 18:00")
    (evening,) = reminders(coordinator)
    assert "101 reminders" in evening.text


@pytest.mark.slow
def test_5000_incidents_can_be_listed_and_found(center, coordinator):
    center.settle()  # or the review at start would plan all 5,000, which a list does not need
    owing = {"facts": {"acres": 500}, "report": "daily", "due_at": at("2026-07-02 02:00")}
    with center.acting() as act:
        fires = [Incident(name=f"Ridge {n}", zone=MOUNTAIN) for n in range(5000)]
        act.session.add_all(fires)
        act.session.flush()
        act.session.add_all(Ics209Track(incident_id=fire.id, **owing) for fire in fires)
    assert "5,000 incidents owe a 209" in listing(coordinator)
    assert "5,000 incidents owe a 209" in coordinator.home().text
    assert "due Thu Jul 2, 0200 MDT" in ask(coordinator, "Ridge 4999")


@pytest.mark.slow
def test_the_command_line_previews_and_then_applies(tmp_path):
    file = tmp_path / "fires.csv"
    file.write_bytes(export(f"MT-FNF-567,Cedar,500,10,U,{datetime.now(UTC).isoformat()},"))
    env = os.environ | {"MOBDESK_DATABASE_URL": f"sqlite:///{tmp_path / 'cli.db'}"}

    def run(*options):
        done = run_command("import", "209", file, *options, env=env)
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert "Nothing has changed" in run()
    assert "Imported: 1 added" in run("--yes")
    assert "0 new, 0 changed, 1 same" in run()


def test_a_closed_incident_owes_nothing_until_it_is_reopened(center, coordinator):
    upload(coordinator, export(CEDAR))
    with center.acting(coordinator) as act:
        incident = act.get(Incident, 1)
        incident.closed_at = act.now
        INCIDENT_CLOSED.fire(act, incident)
    center.advance_to("2026-07-06 19:00")
    assert reminders(coordinator) == []
    assert "No incident owes" in listing(coordinator)
    later = export("MT-FNF-567,Cedar,900,80,U,2026-07-07T00:30Z,")
    assert "Closed out here, but active in the file: Cedar" in upload(coordinator, later)
    with center.acting(coordinator) as act:
        reopen(act, act.get(Incident, 1))
    assert "Daily 209 due Wed Jul 8, 0200 MDT" in ask(coordinator)


def test_a_file_of_several_centers_asks_whether_to_keep_to_one(center):
    rows = ("2026-MTFNF-000001,Cedar,500,MTKIC", "2026-IDBOF-000002,Pine,500,IDBDC")
    header = "UniqueFireIdentifier,IncidentName,IncidentSize,DispatchCenterID"
    data = "\n".join([header, *rows]).encode()
    assert "fires of 2 dispatch centers" in preview(center.coordinator, data)
    center.coordinator.tap("Change")
    center.coordinator.submit({"WFIGS export": ("fires.csv", data), "Only this": "MT-KIC"})
    assert "1 new" in center.coordinator.modal.text
    assert "dispatch centers" not in center.coordinator.modal.text
