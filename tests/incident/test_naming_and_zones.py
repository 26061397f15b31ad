import pytest

from forms.engine.errors import BadInput
from workflows.incident.naming import name_warnings, read_name, read_number
from workflows.incident.zones import locate


@pytest.mark.parametrize(
    "text", ["MT-FNF-000567", "2026-MTFNF-000567", "2026-MT-FNF-000567", " mt fnf 567", "MTFNF–567"]
)
def test_every_spelling_names_one_incident(text):
    assert read_number(text, 2026) == "2026-MTFNF-000567"


@pytest.mark.parametrize(
    "number", ["2025-MEMES-25000048", "2025-TXTXF-TXTXF-2", "2023-OR781S-000037"]
)
def test_unusual_real_numbers_are_kept(number):
    assert read_number(number, 2026) == number


@pytest.mark.parametrize(
    "text", ["", "Ridge", "Big Creek", "000567", "MT-FNF", "MT-FNF-" + "1" * 99]
)
def test_what_is_no_number(text):
    with pytest.raises(BadInput, match="MT-FNF-000567"):
        read_number(text, 2026)


def test_a_name_has_2_to_55_characters():
    assert read_name("  Hwy   82 ") == "Hwy 82"
    for text in ("A", "--", "A" * 56):
        with pytest.raises(BadInput, match="2 to 55"):
            read_name(text)


@pytest.mark.parametrize(
    ("name", "kind", "warnings"),
    [
        ("Firehole", "wildfire", 0),
        ("Dead Man Fire", "wildfire", 2),
        ("Ridge", "complex", 1),
        ("FOSSIL COMPLEX", "complex", 0),
        ("Piles", "prescribed", 1),
        ("Piles Rx", "prescribed", 0),
    ],
)
def test_advice_on_names(name, kind, warnings):
    assert len(name_warnings(name, kind)) == warnings


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        (("US-ID", 47.7, -116.8), ("America/Los_Angeles", True)),
        (("US-ID", 43.6, -116.2), ("America/Boise", True)),
        (("US-ID",), ("America/Denver", False)),
        (("NV",), ("America/Los_Angeles", True)),
        (("AZ", 0, 0), ("America/Phoenix", True)),
        (("MT", 46.9, 114.0), ("America/Denver", True)),
        (("MT", 5e6, -1e7), ("America/Denver", True)),
        (("ZZ",), ("America/Denver", False)),
    ],
)
def test_the_zone_comes_from_the_coordinates_or_else_the_state(place, expected):
    assert locate(*place) == expected
