"""Reading names, and holding their weights against the national limits."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from forms.questions.crew_names import Member, read_members
from workflows.crew.manifest import Party, manifest, weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import Share
from workflows.engine.policy import load

POLICY = load()[CrewPolicy]


@pytest.mark.parametrize(
    "line",
    [
        "Lead One, F, 4, FFT1 ICT5 sawyer, 150, 42, 18",
        "Lead One\tfemale\t4 seasons\tfft1/ict5/FAL2\t150 lb\t41.2\t18\t\r\n\r\n",
        '"Lead\u00a0One";f;4;Squad boss, ICT5 and sawyer;150;42;18',
    ],
)
def test_a_line_reads_the_same_however_it_is_typed(line):
    assert read_members(line) == [
        Member("Lead One", "F", 4, ("FFT1", "ICT5", "Sawyer"), 150, 42, 18)
    ]


def test_a_name_may_hold_commas_and_weights_may_wait():
    assert read_members("One, M, M, 0") == [Member("One, M", "M", 0, ("FFT2",))]


@pytest.mark.parametrize(
    ("positions", "share"),
    [
        ("CRWB FFT1", Share(1, crew_bosses=1)),
        ("CRWB (T)", Share(1, trainees=1)),
        ("crew boss trainee", Share(1, trainees=1)),
        ("FFT1(T) ICT5-T FAL3", Share(1)),
        ("FFT1 sawyer", Share(1, squad_bosses=1, sawyers=1)),
    ],
)
def test_only_qualified_people_count_and_a_crew_boss_leads_no_squad(positions, share):
    assert Party("Powell", read_members(f"One, X, 3, {positions}")).share == share


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Only A Name", "Line 1 .*gender"),
        ("One, F, 2\none, F, 2", "Line 2 .*twice"),
        ("One, F, 150, 40, 20", "looks like a weight"),
        ("One, F, 2, 150, 40", "three weights"),
        ("One, F, 2, 40, 150, 20", "not a body weight"),
        ("One, F, 2, 70 kg, 20 kg, 9 kg", "in pounds"),
        ("One, F, 2, FTT1", "'ftt1' is not a position"),
        ("x" * 3001, "3,000"),
    ],
)
def test_a_bad_line_is_named(text, cause):
    with pytest.raises(BadInput, match=cause):
        read_members(text)


@given(
    st.lists(st.sampled_from(["A", "F", "3", "150", "FFT1", "", "٣", "\n"]) | st.text(max_size=4))
)
def test_any_text_is_read_whole_or_refused(cells):
    with contextlib.suppress(BadInput):
        for member in read_members(",".join(cells)):
            assert member.name
            assert (member.body is None) == (member.web_gear is None)


def crew(equipment):
    members = [Member(f"Firefighter {n}", "F", 2, ("FFT2",), 180, 45, 20) for n in range(20)]
    return [Party("Powell", members, equipment=equipment)]


def test_5300_pounds_is_allowed_and_one_more_is_not():
    assert not weigh(crew(400), POLICY.weights).over
    assert weigh(crew(401), POLICY.weights).over == ["The crew is 1 lb over the 5,300 lb limit."]


def test_heavy_bags_and_missing_weights_are_on_the_manifest_with_the_boss_first():
    party = Party("Powell", read_members("One, F, 1\nBoss, M, 9, CRWB, 180, 46, 21"))
    document = manifest("", [], [party], POLICY)
    _, people, weights, _ = document.sections
    assert people.rows[0] == ("1", "Boss", "Powell", "CRWB", "M", "9", "180", "46", "21")
    assert weights.text.splitlines() == [
        "Boss: pack is 46 lb, over the 45 lb limit.",
        "Boss: web gear is 21 lb, over the 20 lb limit.",
        "Powell: no weights for 1 person.",
        "Powell: no equipment weight.",
    ]
    assert dict(weights.facts)["Total"] == "At least 247 lb of the 5,300 lb allowed"
    assert document.banner == "OVER WEIGHT"
