"""A unit's policy file gives a usable policy or a clear error, whatever it holds."""

import json
from datetime import date, time

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bot.wiring import PRODUCT
from forms.engine.errors import BadInput
from workflows.engine import policy
from workflows.engine.deadlines.policy import ReminderPolicy
from workflows.entrapment.policy import EntrapmentPolicy

UNIT = """# Cañon Dispatch
[entrapment]
calls = [{ who = "Cañon Dispatch", number = "(555) 555-0100" }]

[reminders]
night_starts = 22:00:00
"""
fuzz = settings(max_examples=80, suppress_health_check=list(HealthCheck))


def paths(table, above=()):
    for key, value in table.items():
        yield (*above, key)
        if isinstance(value, dict):
            yield from paths(value, (*above, key))


KEYS = [".".join(map(json.dumps, path)) for path in paths(policy.load("great-basin")._data)]
VALUES = st.recursive(
    st.sampled_from(["nan", "-inf", "1e308", "true", "0", "-1", '""', "2026-07-01T09:00:00Z"])
    | st.one_of(st.integers(), st.dates(), st.times()).map(str)
    | st.text(max_size=20).map(json.dumps),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | inner.map(lambda value: f"{{ a = {value} }}")
    ),
    max_leaves=4,
)


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "unit.toml").write_bytes(data.encode() if isinstance(data, str) else data)
        loaded = policy.load("great-basin", tmp_path / "unit.toml")
        loaded.check(PRODUCT.policies)
        return loaded

    return read


def value_or_clear_error(read, data):
    try:
        told = read(data).digest
    except BadInput as error:
        told = str(error)
        assert told.startswith(("unit.toml", "Policy setting"))
    assert len(told.splitlines()) == 1
    assert len(told) < 500


@fuzz
@given(key=st.sampled_from(KEYS), value=VALUES)
def test_any_value_for_any_key(read, key, value):
    value_or_clear_error(read, f"{key} = {value}")


@fuzz
@given(at=st.integers(0, len(UNIT)), drop=st.integers(0, 5), junk=st.binary(max_size=8))
def test_any_damage_to_the_file(read, at, drop, junk):
    value_or_clear_error(read, UNIT.encode()[:at] + junk + UNIT.encode()[at + drop :])


@pytest.mark.parametrize(
    "data",
    [
        "a = " + "[" * 5000,
        "[entrapment" + ".a" * 3000 + "]",
        "[entrapment]\nhours = " + "9" * 5000,
        '[entrapment]\n"two\\nlines" = 1',
        '["two\\nlines"]',
        "#" * 1_000_001,
    ],
    ids=range(6),
)
def test_extremes(read, data):
    value_or_clear_error(read, data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(read, encoding):
    loaded = read(UNIT.replace("\n", "\r\n").encode(encoding))
    assert loaded[EntrapmentPolicy].calls[0].who == "Cañon Dispatch"
    assert loaded[ReminderPolicy].night_starts == time(22)


@pytest.mark.parametrize("value", ["2200", '"22:00Z"', date(2026, 7, 1)])
def test_what_is_no_time_of_day_is_not_taken_for_one(read, value):
    with pytest.raises(BadInput, match="night_starts"):
        read(f"[reminders]\nnight_starts = {value}")


def test_true_is_not_taken_for_a_number(read):
    with pytest.raises(BadInput, match="hours"):
        read("[entrapment]\nhours = true")
