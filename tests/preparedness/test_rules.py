"""The Great Basin worksheet, stepping down, and Cody's table as a unit's own file."""

from datetime import date, timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from workflows.engine.policy import load
from workflows.preparedness import rules
from workflows.preparedness.policy import PreparednessPolicy

POLICY = load("great-basin")[PreparednessPolicy]
LINES = {line.key: line for line in POLICY.worksheet}
QUIET = dict.fromkeys(LINES, 0) | {"crews": 1, "aviation": 1, "cimt": 1, "national": 0}
TODAY = date(2026, 8, 20)
ALL = [condition.text for condition in POLICY.step_down]
CODY = Path(__file__).parents[2] / "docs/examples/cody.toml"

# The published cells: count -> points, at both ends of each band.
FUEL = {0: 2, 1: 2, 2: 4, 4: 4, 5: 6, 7: 6, 8: 8, 10: 8, 11: 10}
CELLS = {
    "erc_90": {5: 0, 6: 3, 10: 3, 11: 6, 15: 6, 16: 9, 20: 9, 21: 12},
    "erc_80": {0: 0, 10: 0, 11: 3, 15: 3, 16: 6, 20: 6, 21: 9, 35: 9},
    "dry_fuels": {0: 2, 5: 2, 6: 4, 10: 4, 11: 6, 15: 6, 16: 8, 20: 8, 21: 10},
    "fine_fuels": FUEL,
    "drought": FUEL,
    "trigger_days": {0: 0, 1: 2, 2: 4, 3: 6, 4: 8, 7: 8},
    "trigger_areas": {2: 0, 3: 2, 6: 2, 7: 4, 14: 4, 15: 6, 20: 6, 21: 8},
    "prescribed": {0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 9: 4},
    "events": {0: 0, 1: 2, 2: 3, 3: 4},
    "type_3": {0: 0, 1: 2, 2: 4, 3: 6, 4: 8},
    "teams": {0: 0, 1: 10, 4: 40, 6: 60},
    "complexes": {0: 0, 2: 20},
    "fires": {10: 0, 11: 3, 20: 3, 21: 6, 30: 6, 31: 9, 40: 9, 41: 12},
}


@pytest.mark.parametrize("key", LINES)
def test_each_line_scores_as_published(key):
    assert {n: rules.points(LINES[key], n) for n in CELLS[key]} == CELLS[key]


def test_totals_indicate_levels_as_published():
    totals = [0, 35, 36, 55, 56, 90, 91, 120, 121, 400]
    assert [rules.indicated(t, POLICY) for t in totals] == [1, 1, 2, 2, 3, 3, 4, 4, 5, 5]


def test_a_complex_doubles_its_team_and_shortages_advise_without_scoring():
    score = rules.score(QUIET | {"teams": 2, "complexes": 1, "crews": 0, "national": 1}, POLICY)
    assert (list(score.parts.values()), score.points, score.level) == ([6, 0, 0, 30], 36, 2)
    assert [text.split(":")[0] for text in score.advice] == [
        "Crews are short",
        "The national level is 4 or 5",
    ]


@given(st.fixed_dictionaries(dict.fromkeys(LINES, st.integers(0, 45))), st.sampled_from([*LINES]))
def test_more_of_anything_never_lowers_the_score(counts, key):
    before = rules.score(QUIET | counts, POLICY)
    after = rules.score(QUIET | counts | {key: counts[key] + 1}, POLICY)
    assert before.points <= after.points
    assert 1 <= before.level <= after.level <= 5


def history(*levels):
    """Ends today; None is a day with no worksheet."""
    return {TODAY - timedelta(days=n): level for n, level in enumerate(levels[::-1]) if level}


@pytest.mark.parametrize(
    ("levels", "allowed"),
    [
        ((3, 3, 3), True),
        ((3, 2, 3), True),
        ((3, 3, 3, None), True),
        ((4, 3, 3), False),
        ((3, 3, None, 3), False),
        ((3, 3, 3, 4), False),
        ((3, 3, 3, None, None), False),
    ],
)
def test_stepping_down_takes_three_lower_days_in_a_row(levels, allowed):
    assert (not rules.objections(4, 3, history(*levels), TODAY, ALL, POLICY)) == allowed


def test_stepping_down_needs_its_conditions_and_goes_one_level_at_a_time():
    lower = history(2, 2, 2)
    assert rules.objections(
        4, 3, lower, TODAY, ["Competition for national resources is easing"], POLICY
    ) == ["Not confirmed: Two or more Great Basin CIMTs can take an assignment."]
    assert rules.objections(4, 2, lower, TODAY, ALL, POLICY) == [
        "The plan comes down one level at a time, from 4 to 3."
    ]
    assert [len(rules.conditions(n, n - 1, POLICY)) for n in (5, 4, 3, 2)] == [2, 2, 4, 0]


def test_going_up_never_waits():
    assert rules.objections(1, 5, {}, TODAY, [], POLICY) == []


def test_actions_carry_upward_and_drawdown_goes_by_level():
    two, five = rules.at_level(POLICY.actions, 2), rules.at_level(POLICY.actions, 5)
    assert set(two) < set(five)
    assert any(line.startswith("Great Basin MAC support: activate") for line in five)
    assert "Type 2 IA crews: 4-7" in rules.at_level(POLICY.drawdown, 3)


def test_the_national_layer_has_no_worksheet_and_no_wait():
    national = load()[PreparednessPolicy]
    assert not national.worksheet
    assert rules.objections(5, 1, {}, TODAY, [], national) == []


def test_codys_file_loads_and_gives_its_table():
    cody = load("national", CODY)[PreparednessPolicy]
    assert [len(rules.at_level(cody.actions, n)) for n in range(1, 6)] == [0, 7, 11, 11, 11]
    assert "SEAT bases: open two" in rules.at_level(cody.actions, 5)
    assert "Decided by: the coordinating group" in rules.at_level(cody.signs, 4)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ('actions = [{what = "x", levels = ["a"]}]', "actions.0.levels"),
        ("level_points = [0, 50, 40, 60, 70]", "start at 0 and rise"),
        ('worksheet = [{key = "a", part = "p", label = "l"}]', "either `each`"),
        ('season = {first = "June"}', "month and day"),
    ],
)
def test_a_mistake_in_a_units_table_is_named(tmp_path, setting, cause):
    file = tmp_path / "unit.toml"
    file.write_text(f"[preparedness]\n{setting}")
    with pytest.raises(BadInput, match=cause):
        load("great-basin", file)[PreparednessPolicy]
