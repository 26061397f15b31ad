import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.documents.sheets import unguard, write_csv


def read(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " =1", "\r=1", "＝1"])
def test_a_formula_is_written_as_text(text):
    assert read(write_csv([text], [[text]])) == [[f"'{text}"], [f"'{text}"]]


def test_numbers_blanks_and_accents():
    data = write_csv(["a", "b", "c"], [[-5, None, "Peña;=1"]])
    assert data == '\ufeff"a","b","c"\r\n-5,"","Peña;=1"\r\n'.encode()


@given(st.text("=+-@' \t\r\n\",;aé", max_size=8))
def test_any_text_reads_back(text):
    assert unguard(read(write_csv(["a"], [[text]]))[1][0]) == text
