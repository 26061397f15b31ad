import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.question.rules import Topic, named_in, topic_of


@pytest.mark.parametrize(
    ("text", "topic"),
    [
        ("when is my last day", Topic.ASSIGNMENT),
        ("When's my LAST DAY??", Topic.ASSIGNMENT),
        ("my asignment", Topic.ASSIGNMENT),
        ("when are my days off", Topic.ASSIGNMENT),
        ("209 for Cedar", Topic.ICS209),
        ("do we owe an ICS-209", Topic.ICS209),
        ("<@U0BOT> who’s up", Topic.ROTATION),
        ("which team is up?", Topic.ROTATION),
        ("I need an extention past my last day", Topic.EXTENSION),
        ("what is overdue", Topic.OWED),
        ("what PL are we", Topic.PREPAREDNESS),
        ("good morning", Topic.UNKNOWN),
        ("", Topic.UNKNOWN),
    ],
)
def test_topics(text, topic):
    assert topic_of(text) == topic


@settings(max_examples=150)
@given(
    st.text(max_size=40),
    st.sampled_from(
        [
            *("entrapment", "ENTRAPPED", "entrapmnet", "burnover", "burn-over", "burned over"),
            *("shelter deployment", "deployed shelters", "fatality", "fatalities", "fatallity"),
        ]
    ),
    st.sampled_from(["", "209 for Cedar", "extend", "who's up"]),
)
def test_an_emergency_outranks_anything_else_in_the_message(noise, word, other):
    assert topic_of(f"{other} {word} {noise}") == Topic.EMERGENCY


def test_a_whole_name_beats_part_of_a_longer_one_and_a_tie_is_kept():
    names = [(1, "Cedar"), (2, "Cedar Bench"), (3, "Alkali Flat"), (4, "Sand Flat")]
    assert named_in("209 for cedar", names) == [1]
    assert named_in("209 for the Cedar Bench fire", names) == [2]
    assert named_in("209 alkalai", names) == [3]
    assert named_in("209 flat", names) == [3, 4]
    assert named_in("do I owe a 209", names) == []
