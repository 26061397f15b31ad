import contextlib
import io
import json
import random
import zipfile
from datetime import date, time

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from forms.tables import MAX_BYTES, MAX_ROWS, read_file, read_table

COLUMNS = {"name": ["Name", "Full name"], "position": ["Position"], "day": ["First day"]}
CLEAN = 'Name,Position\n"Peña, crew boss",CRWB\nEngine Boss 3,ENGB\n'
EXPECTED = [
    {"name": "Peña, crew boss", "position": "CRWB", "day": ""},
    {"name": "Engine Boss 3", "position": "ENGB", "day": ""},
]


def read(data):
    return read_table(data, COLUMNS, ["name", "position"])


def cells(data):
    return [row.cells for row in read(data).rows]


def workbook(*sheets, far_cell=None):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if far_cell:
        sheet[far_cell] = "stray"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def archive(name, chunks):
    with (
        zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as made,
        made.open(name, "w") as member,
    ):
        member.writelines(chunks)
    return saved.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_usual_encoding_and_line_ending(encoding, ending):
    assert cells(CLEAN.replace("\n", ending).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        f"```{CLEAN}```",
        "sep=;\nName;Position\nPeña, crew boss;CRWB\nEngine Boss 3;ENGB",
        "Roster, 2026\n\nFULL_NAME:\t position \nPeña, crew boss\tCRWB\t\n\t\nEngine Boss 3\tENGB",
        "| Name | Position |\n|---|---|\n| Peña, crew boss | CRWB |\n| Engine Boss 3 | ENGB |",
        'Name,Position\n"Pen\u0303a, crew boss", "CRWB"\nName,Position\nEngine\xa0Boss 3,ENGB\x1a',
    ],
)
def test_the_same_table_laid_out_another_way(text):
    assert cells(text) == EXPECTED


def test_a_section_heading_is_kept_whichever_column_it_is_in():
    table = read("No,Name,Position\nTrainees\n1,Engine Boss 3,ENGB")
    assert [(row.line, row.heading) for row in table.rows] == [(2, "Trainees"), (3, "")]
    assert table.found == {"name", "position"}


def test_a_bad_line_is_reported_and_the_rest_are_read():
    table = read('Name,Position\n"Open,DIVS\nA,B,C\n"Two\nlines",ENGB\nLast,CRWB')
    assert [problem[:7] for problem in table.problems] == ["Line 2:", "Line 3:"]
    assert [(row.line, row.cells["name"]) for row in table.rows] == [(4, "Two\nlines"), (6, "Last")]


def test_two_columns_of_one_name_must_agree():
    table = read("Name,Position,Position\nA,DIVS,\nB,DIVS,ENGB")
    assert [row.cells["position"] for row in table.rows] == ["DIVS"]
    assert "two columns are named Position" in table.problems[0]


def test_a_workbook_with_a_cover_sheet_and_title_rows():
    rows = [
        [],
        [None, "Roster"],
        [None, "Name", "Position", "First day"],
        [None, 3, time(14, 30), date(2026, 7, 1)],
    ]
    (row,) = read(workbook([["Read me first"]], rows)).rows
    assert (row.line, row.cells) == (4, {"name": "3", "position": "14:30", "day": "2026-07-01"})


def test_geojson():
    features = [{"properties": {"Name": "A", "Position": 1.5, "First day": None}}, 7]
    table = read(json.dumps({"features": features}).encode())
    assert table.rows[0].cells == {"name": "A", "position": "1.5", "day": ""}
    assert table.problems == ["Feature 2: it has no properties."]


WRONG = {
    "empty": lambda: b" \n",
    "Line 2 is in an encoding": lambda: "Name,Position\nБригада,CRWB".encode("cp1251"),
    "PDF": lambda: b"%PDF-1.7 ...",
    "sign-in page": lambda: b"\n<!DOCTYPE html><html><title>Slack</title>",
    "picture": lambda: b"\x89PNG\r\n",
    "not a text file": lambda: bytes(range(256)),
    "no Position column.*line 1 has: Name, Job": lambda: b"Name,Job\nA,B",
    "cut short, after feature 1": lambda: b'{"features": [{"Name": "A"}, {"prop',
    "not GeoJSON": lambda: b'{"count": 499}',
    "service refused.*429 Slow down": lambda: b'{"error": {"code": 429, "message": "Slow down."}}',
    "too large to be a feature": lambda: b'[{"a": [' + b"[]," * 2_000_000 + b"[]]}]",
    "nested too deeply": lambda: b"[" * 100_000,
    "Word document": lambda: archive("word/document.xml", [b"<w/>"]),
    "zip archive": lambda: archive("roster.csv", [b"Name"]),
    "damaged": lambda: workbook([["Name"]])[:900],
    "over 50 MB": lambda: b"x" * (MAX_BYTES + 1),
    "over 200,000 rows": lambda: b"Name,Position\n" + b"A,B\n" * (MAX_ROWS + 1),
    "unpacks to over 400 MB": lambda: archive("xl/sharedStrings.xml", [b" " * 2**20] * 401),
    "too many cells": lambda: workbook([["Name", "Position"]], far_cell="XFD1048576"),
}


@pytest.mark.parametrize("cause", WRONG)
def test_what_cannot_be_read_is_named(cause):
    with pytest.raises(BadInput, match=cause):
        read(WRONG[cause]())


@pytest.mark.parametrize("name", ["田中", "山田 太郎", "タナカ", "表示"])
@pytest.mark.parametrize("encoding", ["shift_jis", "gbk"])
def test_a_name_in_a_double_byte_code_page_is_refused_not_garbled(name, encoding):
    with pytest.raises(BadInput, match="Line 2 is in an encoding"):
        read(f"Name,Position\n{name},CRWB".encode(encoding))


@pytest.mark.parametrize("name", ["Hämäläinen", "Élodie Ibáñez", "“Bud” O’Neil", "Müller-Peña"])
def test_western_accents_are_not_taken_for_another_script(name):
    assert cells(f"Name,Position\n{name},CRWB".encode("cp1252"))[0]["name"] == name


def test_a_table_says_which_columns_it_used_ignored_and_lacked():
    assumed = {"day": "everyone starts today", "name": "nobody is named"}
    table = read_table("Full name,Phone,Position,\nA,555,DIVS,", COLUMNS, ["name"], assumed)
    assert table.columns.lines() == [
        "Columns used: Full name, Position.",
        "Columns ignored: Phone.",
        "There is no First day column, so everyone starts today.",
    ]


@pytest.mark.parametrize("indent", [None, 2])
def test_megabytes_of_features_with_long_outlines_are_all_read(indent):
    ring = [[-114.5 + n / 1e4, 47.25] for n in range(60_000)]
    features = [{"properties": {"Name": "x" * 900, "Position": n}} for n in range(2500)]
    features[7]["geometry"] = {"coordinates": [ring], "type": "Polygon"}
    rows = cells(json.dumps({"features": features}, indent=indent))
    assert [row["position"] for row in rows] == [str(n) for n in range(2500)]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(BadInput, match=r"gone\.csv: No such file"):
        read_file(tmp_path / "gone.csv")


def check_table_or_bad_input(data):
    with contextlib.suppress(BadInput):
        for row in read(data).rows:
            assert row.cells.keys() == COLUMNS.keys()
            assert all(cell.encode() == cell.strip().encode() for cell in row.cells.values())


STARTS = [b"", b"Name,Position\n", b"\xff\xfe", b"PK\x03\x04", b'{"features":[', b'[{"Name":']
PIECES = [*(bytes([byte]) for byte in b'",;\t\n\r\x00\xff\xe9 =[]{}:1a'), b'"\\ud800"', b"null"]


@pytest.mark.slow
@settings(max_examples=400)
@given(st.sampled_from(STARTS), st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_any_bytes_give_a_table_or_bad_input(start, rest):
    check_table_or_bad_input(start + rest)


@pytest.mark.parametrize("seed", range(10))
def test_a_corrupted_workbook_gives_a_table_or_bad_input(seed):
    data, chance = bytearray(workbook([["Name", "Position"], ["A", "B"]])), random.Random(seed)
    for _ in range(3):
        data[chance.randrange(4, len(data))] = chance.randrange(256)
    check_table_or_bad_input(bytes(data))
