"""Reading phone lists and domains."""

from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from forms.engine.fields import Here
from forms.questions.settings import Domains
from workflows.engine import policy
from workflows.settings.table import CALLS

HERE = Here(datetime(2026, 7, 1, tzinfo=UTC), "UTC")


@pytest.mark.parametrize(
    ("line", "who", "number", "detail"),
    [
        ("Zone 2 duty officer 555 555 0100", "Zone 2 duty officer", "555 555 0100", None),
        ("Sheriff: 911", "Sheriff", "911", None),
        ("Cody, WY, +1 (555) 555-0100 option 2", "Cody, WY", "+1 (555) 555-0100", "option 2"),
        ("County 911, 5555550100", "County 911", "5555550100", None),
        ("Engine 1 555-555-0100", "Engine 1", "555-555-0100", None),
        ("Station 911 555-555-0100", "Station 911", "555-555-0100", None),
    ],
)
def test_a_line(line, who, number, detail):
    [call] = CALLS.read(line, HERE)
    assert (call["who"], call["number"], call.get("detail")) == (who, number, detail)


@pytest.mark.parametrize("line", ["555-555-0100", "Desk 555-555-01000", "Desk 555-555-0100 / 0199"])
def test_a_number_is_never_guessed(line):
    with pytest.raises(BadInput, match="10-digit number"):
        CALLS.read(line, HERE)


@pytest.mark.parametrize("area", policy.areas())
def test_each_areas_numbers_read_back_as_shown(area):
    calls = policy.load(area).get("entrapment.calls")
    assert CALLS.read(CALLS.show(calls, HERE), HERE) == calls


@given(st.text("ab,/ ", max_size=8), st.text("ab,/ ", max_size=8))
def test_what_was_read_reads_back_the_same(before, after):
    try:
        calls = CALLS.read(f"{before} 555-555-0100{after}", HERE)
    except BadInput:
        return
    assert CALLS.read(CALLS.show(calls, HERE), HERE) == calls


def test_domains():
    field = Domains("domains", "Domains")
    assert field.read("@USDA.gov, blm.gov; usda.gov", HERE) == ["usda.gov", "blm.gov"]
    with pytest.raises(BadInput, match="isn't a domain"):
        field.read("ic@usda.gov", HERE)
