"""In the server, a file that could cost anything is read in a child process."""

import os
import time

import pytest

from forms.engine.errors import BadInput
from forms.tables import isolation, read_table
from forms.tables.isolation import SMALL_BYTES, file_reader, isolating

LARGE = b"x" * (SMALL_BYTES + 1)


@file_reader
def pretend_to_read(data, doing=""):
    match doing:
        case "hog":
            bytearray(2 * isolation.MAX_MEMORY)
        case "hang":
            time.sleep(60)
        case "crash":
            os.abort()
        case "fail":
            raise KeyError(data)
    return os.getpid()


def test_a_large_file_or_a_workbook_goes_to_a_child_and_a_small_one_does_not():
    released = []
    with isolating(lambda: released.append(True)):
        here = [pretend_to_read(data) == os.getpid() for data in (b"Name", LARGE, b"PK\x03\x04")]
    assert here == [True, False, False]
    assert len(released) == 3
    assert pretend_to_read(LARGE) == os.getpid()


def test_a_child_gives_the_same_table_and_the_same_refusal():
    data, columns = b"Name\n" + b"Engine Boss\n" * 6000, {"name": ["Name"], "day": ["Day"]}
    expected = read_table(data, columns, ["name"])
    with isolating(lambda: None):
        assert read_table(data, columns, ["name"]) == expected
        with pytest.raises(BadInput, match="no Day column"):
            read_table(data, columns, ["day"])


@pytest.mark.parametrize("doing", ["hog", "hang", "crash"])
def test_a_child_that_passes_a_limit_or_dies_costs_only_its_file(doing, monkeypatch):
    monkeypatch.setattr(isolation, "MAX_SECONDS", 1 if doing == "hang" else 120)
    with isolating(lambda: None), pytest.raises(BadInput, match="too many cells"):
        pretend_to_read(LARGE, doing)


def test_a_bug_in_the_child_is_not_blamed_on_the_file_and_does_not_quote_it():
    with isolating(lambda: None), pytest.raises(RuntimeError, match="KeyError") as raised:
        pretend_to_read(LARGE, "fail")
    assert "xxx" not in str(raised.value)


def test_an_upload_is_parsed_with_no_connection_held_and_its_preview_names_its_columns(
    center, monkeypatch
):
    center.set_up()
    pool, in_child, held = center.service.office.database.engine.pool, isolation.in_child, []
    monkeypatch.setattr(
        isolation, "in_child", lambda work: held.append(pool.checkedout()) or in_child(work)
    )
    data = b"UniqueFireIdentifier,IncidentSize,Remarks\nMT-FNF-000567,500," + LARGE
    center.coordinator.command("/mobdesk import")
    center.coordinator.submit({"WFIGS export": ("fires.csv", data)})
    assert held == [0]
    for shown in (
        "1 new",
        "Columns used: UniqueFireIdentifier, IncidentSize.",
        "Columns ignored: Remarks.",
        "There is no IrwinID column",
    ):
        assert shown in center.coordinator.modal.text
