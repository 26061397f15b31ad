import contextlib
import csv
import io
import json
from collections import Counter
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from tests.ics209.steps import DATA, real_data
from tests.rig.command import run_command
from workflows.engine.policy import load
from workflows.ics209.cells import read_instant
from workflows.ics209.check import check_export
from workflows.ics209.columns import COLUMNS
from workflows.ics209.export import latest, read_export
from workflows.ics209.policy import Ics209Policy

POLICY = load()[Ics209Policy]
at = datetime.fromisoformat
HEADER = "UniqueFireIdentifier,IncidentName,IncidentSize,ICS209ReportStatus,ICS209ReportDateTime\n"
EXPORT = HEADER + (
    "2026-MTFNF-000567,Ridge,1200.5,U,2026-07-02T01:00:00Z\n"
    "2026-MTFNF-000568,Broken,many,,\n"
    "nv-eld-40100,Sage,450,I,2026-06-29T00:30:00Z\n"
    "2026-IDBOF-000001,Spot,0.1,,\n"
)


def mobdesk(*arguments):
    return run_command("check", "209", *arguments)


def records(text):
    return read_export(text.encode(), 2026).records


@pytest.fixture
def export(tmp_path):
    (file := tmp_path / "export.csv").write_text(EXPORT)
    return file


def test_json_alone_goes_to_standard_output_and_bad_rows_to_standard_error(export):
    done = mobdesk(export, "--at", "2026-07-02T12:00-06:00", "--json")
    assert done.returncode == 0
    assert "Line 3: IncidentSize “many” is not a number." in done.stderr
    assert [(e["id"], e["report"], e["due"], e["overdue"]) for e in json.loads(done.stdout)] == [
        ("2026-MTFNF-000567", "daily", "2026-07-03T02:00:00-06:00", False),
        ("2026-NVELD-040100", "daily", "2026-06-30T02:00:00-06:00", True),
        ("2026-IDBOF-000001", "none", None, False),
    ]


def test_the_table_shows_the_most_urgent_first_in_local_time(export):
    lines = mobdesk(export, "--at", "7/2/2026 1200", "--area", "great-basin").stdout.splitlines()
    assert "Mon Jun 29, 2026, 1800 PDT OVERDUE" in lines[3]
    assert lines[-1] == "3 incidents: 2 owing, 1 overdue, 0 undetermined."


@pytest.mark.parametrize("options", [["--at", "soon"], ["--area", "mars"]])
def test_unusable_input_is_status_2_and_one_line(export, options):
    done = mobdesk(export, "--json", *options)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    "text",
    [
        "1782934200000",
        "1782934200",
        "1.7829342000000E12",
        "46204.8125",
        "2026-07-01T19:30:00Z",
        "2026-07-01T13:30:00.000-06:00",
        "2026/07/01 19:30:00+00",
        "7/1/2026 7:30:00 PM",
        "7/1/26 19:30",
        "Wed, 01 Jul 2026 19:30:00 GMT",
        "July 1, 2026 1:30 pm MDT",
        "01-Jul-26 19:30",
        "01.07.2026 19:30",
    ],
)
def test_one_instant_in_every_spelling(text):
    assert read_instant(text) == at("2026-07-01T19:30Z")


@pytest.mark.parametrize("text", ["1.78293E+12", "0", "2/30/2026", "7/1/2026 13:00 PM", "9" * 400])
def test_what_is_no_instant(text):
    with pytest.raises(BadInput):
        read_instant(text)


def test_the_file_as_a_whole_shows_how_it_writes_dates_and_numbers():
    rows = "MT-FNF-1;A;1,250;U;01/07/2026 19:30\nMT-FNF-2;B;2.500,5;U;30/06/2026 19:30"
    first, second = records(HEADER.replace(",", ";") + rows)
    assert (first.facts.acres, second.facts.acres) == (1.25, 2500.5)
    assert first.filing.filed_at == at("2026-07-01T19:30Z")
    assert records(HEADER + 'MT-FNF-1,A,"1,250",,')[0].facts.acres == 1250


def test_the_old_field_names():
    header = "irwin_UniqueFireIdentifier,irwin_DailyAcres,irwin_FSMonitorPercent\n"
    (record,) = records(header + "2022-NMGNF-000001,400,100")
    assert (record.facts.acres, record.facts.strategy) == (400, "limited")


def test_a_row_cut_short_is_reported_not_misread():
    export = read_export((EXPORT + "2026-MTFNF-000569,Cut,12").encode(), 2026)
    assert export.problems[-1].startswith("Line 6: it has fewer cells")


@pytest.mark.parametrize(("day", "acres"), [("01", 310), ("02", 310), ("03", 320), ("09", 330)])
def test_of_several_rows_the_latest_209_not_after_the_time(day, acres):
    rows = [f"MT-FNF-1,A,3{n}0,U,2026-07-0{n + 1}T00:00Z\n" for n in (2, 3, 1)]
    (record,) = latest(records(HEADER + "".join(rows)), at(f"2026-07-{day}T00:00Z"))
    assert (record.facts.acres, record.filing is None) == (acres, day == "01")


CELLS = ["", "MT-FNF-1", "0", "100", "1e9", "-1", "U", "WF", "1/1/1900", "12/31/2200", "nan", "٣"]


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.dictionaries(st.sampled_from(list(COLUMNS)), st.sampled_from(CELLS) | st.text(max_size=9))
)
def test_any_cells_give_an_answer_or_a_message(cells):
    row = {"number": "MT-FNF-1", "acres": "500"} | cells
    csv.writer(text := io.StringIO()).writerows([[COLUMNS[key][0] for key in row], row.values()])
    with contextlib.suppress(BadInput):
        export = read_export(text.getvalue().encode(), 2026)
        assert all(v.reason for _, v in check_export(export, at("2026-07-01T00:00Z"), POLICY))


def answers(data, when):
    export = read_export(data, 2026)
    assert export.problems == export.notes == []
    return {r.number: (r.name, r.zone, v) for r, v in check_export(export, at(when), POLICY)}


@real_data
def test_real_csv_and_geojson_agree():
    one, other = (
        answers((DATA / f"wfigs_incidents_2025.{kind}").read_bytes(), "2025-01-20T18:00Z")
        for kind in ("csv", "geojson")
    )
    assert one == other
    assert len(one) == 1338  # 1,340 rows, two of them repeats


@real_data
def test_the_real_perimeter_layer_as_csv_and_as_a_workbook():
    data = (DATA / "wfigs_perimeter_attrs_2026-06-20.csv").read_bytes()
    found = answers(data, "2026-06-20T18:00Z")
    by_name = {name: verdict for name, _, verdict in found.values()}
    assert len(found) == 89
    # Filed on Friday at 1651 MDT; monitored and filed on Tuesday; 105 acres with no fuel given.
    assert by_name["Shell"].due.at == at("2026-06-21T02:00-06:00")
    assert (by_name["Bonanza"].report, by_name["Bonanza"].overdue) == ("weekly", True)
    assert by_name["Titnuk"].report == "undetermined"
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(data.decode())):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(saved := io.BytesIO())
    assert answers(saved.getvalue(), "2026-06-20T18:00Z") == found


@real_data
def test_every_row_of_the_real_history_is_read():
    export = read_export((DATA / "wfigs_ics209_history_2023-2026.csv").read_bytes(), 2026)
    numbers = Counter(record.number for record in export.records)
    assert (numbers.total(), len(numbers)) == (3335, 682)


@pytest.mark.parametrize(
    "team",
    [
        "Complex Team",
        "Complex Incident Management Team (CIMT)",
        "Type 1 IMT",
        "Type 2 Incident Management Team",
        "National Incident Management Organization",
    ],
)
def test_a_team_qualifies_a_small_fire_under_its_other_names(team):
    text = f"UniqueFireIdentifier,IncidentSize,IncidentManagementOrg\nMT-FNF-567,5,{team}"
    [(_, verdict)] = check_export(read_export(text.encode(), 2026), at("2026-07-01T18:00Z"), POLICY)
    assert verdict.report == "daily"


@pytest.mark.parametrize(
    ("column", "moment"),
    [("FireDiscoveryDateTime", "2026-01-01T02:00Z"), ("ICS209ReportDateTime", "2025-12-30T23:00Z")],
)
def test_a_number_with_no_year_takes_the_local_year_of_the_fire(column, moment):
    [record] = records(f"UniqueFireIdentifier,{column}\nMT-FNF-000567,{moment}")
    assert record.number == "2025-MTFNF-000567"


@pytest.mark.parametrize(
    ("moment", "overdue"),
    [("2026-07-03", False), ("2026-07-03T09Z", True), ("1783069200000", True)],
)
def test_a_script_may_give_the_time_as_a_day_or_as_an_export_spells_it(export, moment, overdue):
    assert json.loads(mobdesk(export, "--at", moment, "--json").stdout)[0]["overdue"] is overdue
