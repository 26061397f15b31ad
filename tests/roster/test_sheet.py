import io
import json
from collections import Counter

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from tests.rig.command import run_command
from tests.roster.samples import as_csv, team
from workflows.roster import positions
from workflows.roster.entries import Employment, PositionKind, RosterEntry
from workflows.roster.sheet import read_roster, write_roster

KEPT = [
    ["Practice Team 1, 2026 roster"],
    [],
    ["#", "ICS Position", "Name (Last, First)", "Agency", "Home Unit", "Notes"],
    ["COMMAND & GENERAL STAFF"],
    ["1", "ICCI", "Commander, Señora", "USFS", "ID-BOF", ""],
    ["2", "Deputy ICCI", "Deputy, The", "BLM-AD", "", "call first"],
    ["", "Operations Section"],
    ["3", "divs(t)", "Supervisor, Division", "", "", "virtual"],
    ["4", "TFLD", "vacant", "", "", ""],
    ["", "", "Trainees"],
    ["5", "GISS", "Mapper One", "", "", ""],
    ["Local unit staff"],
    ["6", "FOBS", "Observer, Field", "", "", ""],
    ["", "Total", "6", "", "", ""],
]
KEPT_SEATS = (
    RosterEntry("ICCI", "Señora Commander", home_unit="ID-BOF"),
    RosterEntry("ICCI", "The Deputy", deputy=True, employment=Employment.AD),
    RosterEntry("DIVS", "Division Supervisor", trainee=True, virtual=True),
    RosterEntry("TFLD"),
    RosterEntry("GISS", "Mapper One", trainee=True),
    RosterEntry("FOBS", "Field Observer", kind=PositionKind.LOCAL),
)


def one(**cells):
    cells = {"Name": "Member One", "Position": "DIVS"} | cells
    (entry,) = read_roster("\t".join(cells) + "\n" + "\t".join(cells.values())).entries
    return entry


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_a_roster_as_a_team_keeps_it(encoding, separator):
    text = "\r\n".join(separator.join(f'"{cell}"' for cell in row) for row in KEPT)
    reading = read_roster(text.encode(encoding))
    assert (reading.entries, reading.warnings) == (KEPT_SEATS, ())


def test_a_workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in KEPT:
        book.active.append(row)
    book.save(data)
    assert read_roster(data.getvalue()).entries == KEPT_SEATS


@pytest.mark.parametrize(
    "text",
    ["DIVS (T)", "DIVS-T", "divs(t)", "DIVS T", "DIVS/T", "DIVS – Trainee", "T-DIVS", "DIVS [t]",
     "DIVSt", "Division/Group Supervisor (T)", "Division Supervisor (DIVS) Trainee"],
)  # fmt: skip
def test_ways_to_write_a_trainee(text):
    assert one(Position=text) == RosterEntry("DIVS", "Member One", trainee=True)


def test_every_code_and_title_reads_as_itself():
    for code, position in positions.catalog().items():
        for text in (code, code.lower(), position.title, f"{position.title} ({code})"):
            assert one(Position=text) == RosterEntry(code, "Member One")
            assert one(Position=f"{text} (T)") == RosterEntry(code, "Member One", trainee=True)


@pytest.mark.parametrize(
    "name",
    [
        "",
        "Fill on Mob",
        "FILL-ON-MOB",
        "FOM",
        "Vacant",
        "(vacant)",
        "TBD",
        "—",
        "Open 2",
        "Fill on Mob - host area",
        "Vacant, need one",
    ],
)
def test_ways_to_leave_a_position_open(name):
    assert one(Name=name) == RosterEntry("DIVS")


@pytest.mark.parametrize(
    ("cells", "field", "value"),
    [
        ({"Name": "One, Member, Jr."}, "name", "Member One Jr."),
        ({"Name": "Member One, Jr."}, "name", "Member One Jr."),
        ({"Name": "", "Last": "One", "First": "Member"}, "name", "Member One"),
        ({"Name": "Member One (T)"}, "trainee", True),
        ({"Name": "", "Last": "Na", "First": "Member"}, "name", "Member Na"),
        ({"Name": "Total Member"}, "name", "Total Member"),
        ({"Status": "Vacant"}, "name", ""),
        ({"Status": "Filled"}, "name", "Member One"),
        ({"Q/T": "t"}, "trainee", True),
        ({"Trainee?": "X"}, "trainee", True),
        ({"Trainee?": "No"}, "trainee", False),
        ({"Qualified": "N"}, "trainee", True),
        ({"Position": "DIVS (T)", "Status": "Qualified"}, "trainee", True),
        ({"Employment": "A.D."}, "employment", Employment.AD),
        ({"Employment": "Local"}, "kind", PositionKind.MEMBER),
        ({"Employment": "State"}, "employment", Employment.AGENCY),
        ({"Agency": "Contractor (crew)"}, "employment", Employment.CONTRACTOR),
        ({"Kind": "Local Unit"}, "kind", PositionKind.LOCAL),
        ({"Virtual": "TRUE"}, "virtual", True),
        ({"Position": "THSP (ARA)"}, "position", "THSP-ARA"),
        ({"Quals": "DIVS, OSC2(T), tfld"}, "holds", ("DIVS", "TFLD")),
    ],
)
def test_cells(cells, field, value):
    assert getattr(one(**cells), field) == value


@pytest.mark.parametrize(
    "line",
    ["DIVS (T), Member One", "One, Member, divs-t", "DIVS-T\tOne, Member", "Member One DIVS(T)",
     "3. DIVS (T) Member One", "DIVS; Member One; trainee", "DIVS (T) One, Member"],
)  # fmt: skip
def test_rows_pasted_without_column_names(line):
    assert read_roster(f"Operations\n{line}").entries == (
        RosterEntry("DIVS", "Member One", trainee=True),
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"Name,Position\n", "no positions"),
        (b"Name,Phone\nA,1", "no Position column"),
        (b"Position,Phone\nDIVS,1", "no Name column"),
        (b"Name,Position,Status\nA,DIVS,maybe", "Line 2: the status 'maybe'"),
        (b"Name,Position\nA,DIVS/TFLD", "Line 2: .* several positions"),
        (b"Name,Position\nOne, Member,DIVS", "Line 2: it has 3 cells"),
        (b"Name,Position\n" + b"A" * 121 + b",DIVS", "over 120 characters"),
        (b"Name,Position\n" + b"A,DIVS\n" * 501, "over 500 rows"),
        ("just some words", "each with a position code"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_cannot_be_read_names_its_cause(data, message):
    with pytest.raises(BadInput, match=message):
        read_roster(data)


def test_a_row_with_no_position_is_reported():
    reading = read_roster(b"Name,Position\nA,DIVS\nMember Two,\n")
    assert reading.warnings == ("line 3: 'Member Two' has no position code and is left out",)


ENTRIES = st.builds(
    RosterEntry,
    position=st.sampled_from([*positions.catalog(), "ZZZZ"]),
    name=st.sampled_from(["", "José Peña", '=HYPERLINK("x")', "@a; +b", "李明", "'=1"]),
    trainee=st.booleans(),
    employment=st.sampled_from(Employment),
    kind=st.sampled_from(PositionKind),
    virtual=st.booleans(),
    deputy=st.booleans(),
    home_unit=st.sampled_from(["", "ID-BOF", "-1, 2"]),
    holds=st.sampled_from([(), ("DIVS", "TFLD")]),
)


@given(st.lists(ENTRIES, min_size=1, max_size=8))
def test_the_spreadsheet_reads_back_as_the_same_positions(entries):
    data = write_roster(entries)
    assert Counter(read_roster(data).entries) == Counter(entries)
    assert not any(f',"{start}'.encode() in data for start in "=+-@")


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*'\n\t,"()- T', "DIVS", "Name", "Position", "Total", "é"])))
def test_any_paste_is_read_or_refused(pieces):
    try:
        entries = read_roster("".join(pieces)).entries
    except BadInput:
        return
    assert all(entry.position for entry in entries)


@pytest.mark.parametrize(
    ("size", "kind", "status", "over"),
    [(23, "cimt", 1, False), (76, "cimt", 0, True), (24, "type9", 2, None)],
)
def test_the_command(tmp_path, size, kind, status, over):
    (tmp_path / "r.csv").write_text(as_csv(team(size)))
    done = run_command("check", "roster", tmp_path / "r.csv", "--team", kind, "--json")
    assert done.returncode == status
    if status == 2:
        assert (done.stdout, "cimt, type3, all-hazard, nimo," in done.stderr) == ("", True)
    else:
        found = json.loads(done.stdout)
        assert (found["size"], found["qualified"]) == (size, size)
        assert (found["ready"], found["needs_approval"]) == (status == 0, over)


@pytest.mark.parametrize(
    ("row", "people"),
    [
        ("OPS3,Day Chief / Night Chief (T),", ["OPS3 Day Chief", "OPS3 (T) Night Chief"]),
        ("DIVS,A. North/B. South,", ["DIVS A. North", "DIVS B. South"]),
        ("DIVS,North/A. South,", ["DIVS North", "DIVS A. South"]),
        ('DIVS,"North, A; South, B",', ["DIVS A North", "DIVS B South"]),
        ("DIVS,A. North & B. South,Q/T", ["DIVS A. North", "DIVS (T) B. South"]),
        ("DIVS/TFLD (T),A. North/B. South,", ["DIVS A. North", "TFLD (T) B. South"]),
        ("Division/Group Supervisor,North/South,", ["DIVS North", "DIVS South"]),
        ("DIVS,A. North / TBD,", ["DIVS A. North", "DIVS Fill on Mob"]),
        ("DIVS,A. North (T/AD),", ["DIVS (T) A. North (AD)"]),
        ("DIVS,A. North / AD,", ["DIVS A. North (AD)"]),
        ("DIVS,<b>A. North</b>,", ["DIVS A. North"]),
        ("DIVS,A. North w/ truck until 7/14,", ["DIVS A. North w/ truck until 7/14"]),
        ("DIVS,A. North / N/A,", ["DIVS A. North", "DIVS Fill on Mob"]),
        ("DIVS,Division/Group Supervisor 2,", ["DIVS Division/Group Supervisor 2"]),
        ("DIVS,N/A,", ["DIVS Fill on Mob"]),
    ],
)
def test_people_who_share_a_cell(row, people):
    assert list(map(str, read_roster(f"Position,Name,Status\n{row}").entries)) == people


def test_two_lines_in_one_name_are_pointed_out():
    (warning,) = read_roster('Position,Name\nDIVS,"A. North\nB. South"').warnings
    assert "counts as one person" in warning


def test_a_check_in_export():
    reading = read_roster(
        "Request #,Name,Item Code,Trainee Status,Employment Type,Status,Jetport\n"
        'O-7.1,"CHIEF, PLANS",PSC3,No,FED,C,BOI\n'
        'O-7.2,"LEADER, TIME",TIME,Yes,OTHER,F,SLC\n'
        'O-7.3,"LEADER, FOOD",FDUL,No,AD,D,RNO\n'
    )
    assert list(map(str, reading.entries)) == ["PSC3 PLANS CHIEF", "TIME (T) TIME LEADER"]
    assert reading.warnings == (
        "line 4: FOOD LEADER has status D, released or reassigned: left out",
    )
    assert "Columns ignored: Jetport." in reading.columns
