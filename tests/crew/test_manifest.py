"""Reading names, and holding their weights against the national limits."""

import contextlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from forms.questions.crew_names import Member, read_members, read_stored
from workflows.crew.manifest import Party, manifest, weigh
from workflows.crew.policy import CrewPolicy
from workflows.crew.share import Share
from workflows.engine.policy import load

POLICY = load()[CrewPolicy]


@pytest.mark.parametrize(
    "line",
    [
        "Lead One, F, 4, FFT1 ICT5 FAL2, 150, 42, 18",
        "Lead One\tfemale\t4 seasons\tfft1/ict5/FAL2\t150 lb\t41.2\t18\t\r\n\r\n",
        "\ufeffName,Gender,Seasons,Quals,Body,Pack,Web\nLead One,F,4,FAL2 FFT1 ICT5,150,42,18",
        "1. Lead One FFT1 ICT5 FAL2, 4, F, 150, 42, 18",
        '"Lead\u00a0One";f;4;Squad boss, ICT5 and fal-2;150;42;18',
    ],
)
def test_a_line_reads_the_same_however_it_is_typed(line):
    assert read_members(line) == [Member("Lead One", "F", 4, ("FFT1", "ICT5", "FAL2"), 150, 42, 18)]


@pytest.mark.parametrize(
    ("line", "member"),
    [
        ("Lead One", Member("Lead One")),
        ("- One, Lead, Jr.", Member("One, Lead, Jr.")),
        ("One, M, M, 0", Member("One, M", "M", 0)),
        ("One, F, , FFT1, , 42, ", Member("One", "F", None, ("FFT1",), pack=42)),
        ("Lead Sawyer", Member("Lead Sawyer")),
        ("One, Sawyer, M, 3", Member("One, Sawyer", "M", 3)),
        ("Lead One, sawyer", Member("Lead One", positions=("Sawyer",))),
        ("Lead One (FAL2 trainee)", Member("Lead One", positions=("FAL2(T)",))),
        ("One, F, 150, 40, 20", Member("One", "F", None, (), 150, 40, 20)),
        ("One\tF\t\t\t150\tTBD\t", Member("One", "F", body=150)),
    ],
)
def test_a_name_is_enough_and_any_detail_may_wait(line, member):
    assert read_members(line) == [member]


def test_every_error_is_shown_at_once():
    with pytest.raises(BadInput) as refusal:
        read_members("One, F, 2, FTT1, 150, 40\nTwo\nThree, F, M\ntwo")
    first, third, fourth = str(refusal.value).splitlines()
    assert re.match("Line 1 .*three weights.*'ftt1'", first)
    assert re.match("Line 3 .*one gender", third)
    assert re.match("Line 4 .*twice", fourth)


def test_lines_stored_by_an_earlier_release_always_open():
    assert read_stored("One, F, 4, FAL2\nTwo, 12, F, 3") == [
        Member("One", "F", 4, ("FAL2",)),
        Member("Two, 12, F, 3"),
    ]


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
        ("Lead One, Lead Two", "own line"),
        ("Lead One and Lead Two", "own line"),
        ("Lead One F 4 150", "put commas"),
        ("FFT1", "start with the person's name"),
        ("North crew\nName, Gender\nOne, F", "Line 2 .*title"),
        ("Name, Body, Web gear, Pack\nOne, 150, 18, 42", "in this order"),
        (", M, 4, FFT1, 150, 42, 18", "start with the person's name"),
        ("One, F, 2\none, F, 2", "Line 2 .*twice"),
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
            assert member.body is None or 70 <= member.body <= 450


def crew(equipment):
    members = [Member(f"Firefighter {n}", "F", 2, ("FFT2",), 180, 45, 20) for n in range(20)]
    return [Party("Powell", members, equipment=equipment)]


def test_5300_pounds_is_allowed_and_one_more_is_not():
    assert not weigh(crew(400), POLICY.weights).over
    assert weigh(crew(401), POLICY.weights).over == ["The crew is 1 lb over the 5,300 lb limit."]
    assert manifest("", [], crew(401), POLICY).banner == "OVER WEIGHT: crew total"


def test_positions_are_printed_as_they_were_given():
    party = Party("Powell", read_members("One, FAL2\nTwo, FAL3 FFT1-T\nThree, sawyer"))
    rows = manifest("", [], [party], POLICY).sections[1].rows
    assert [row[3] for row in rows] == ["FAL2", "FFT1(T), FAL3", "Sawyer"]
    assert party.share.sawyers == 2


def test_heavy_bags_and_missing_weights_are_on_the_manifest_with_the_boss_first():
    party = Party("Powell", read_members("One, F, 1\nBoss, M, 9, CRWB, 180, 46, 21"))
    document = manifest("", [], [party], POLICY)
    _, people, weights, _ = document.sections
    assert people.rows[0] == ("1", "Boss", "Powell", "CRWB", "M", "9", "180", "46 OVER", "21 OVER")
    assert people.rows[1] == ("2", "One", "Powell", "FFT2", "F", "1", "", "", "")
    assert weights.text.splitlines() == [
        "Boss: pack is 46 lb, over the 45 lb limit.",
        "Boss: web gear is 21 lb, over the 20 lb limit.",
        "Powell: weights missing for 1 person.",
        "Powell: no equipment weight.",
    ]
    assert dict(weights.facts)["Total"] == "At least 247 lb of the 5,300 lb allowed"
    assert document.banner == "OVER WEIGHT: row 1"
