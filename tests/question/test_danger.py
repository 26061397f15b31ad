import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.question.danger import hints_at_danger, is_a_cry, names_a_report, speaks_of_danger

DANGER = [
    "we had a deployment",
    "we had to deploy",
    "tree strike, one down",
    "firefighter hurt need medevac",
    "engine rollover 2 injured",
    "mayday",
    "my phone is dead and my sawyer is missing",
    "sawyer missing radio dead",
    "my buddy is dead",
    "cant find martinez",
    "engine 612 is overdue",
    "nobody hurt but we got burned over",
    "rattlesnake bit him",
    "his pants caught on fire",
]
HARMLESS = [
    "my phone is dead",
    "my laptop crashed",
    "radio battery died",
    "the roster is missing a signature",
    "cant reach my supervisor to sign the extension",
    "dead tired",
    "this heat is killing me",
    "we got cut loose",
    "order a strike team",
    "209 for Rattlesnake",
    "what is overdue",
    "wifi is down",
]


@pytest.mark.parametrize("text", DANGER)
def test_danger_is_caught(text):
    assert speaks_of_danger(text)


@pytest.mark.parametrize("text", HARMLESS)
def test_things_and_figures_of_speech_are_not_danger(text):
    assert not speaks_of_danger(text)
    assert not hints_at_danger(text)


@pytest.mark.parametrize("text", ["entrapmnet", "ambulence", "injuerd", "unconcious", "maydya"])
def test_a_slip_of_the_thumb_is_still_danger(text):
    assert speaks_of_danger(text, is_a_word=lambda word: False)


def test_weaker_signs():
    assert hints_at_danger("powerline came down on the engine")
    assert hints_at_danger("she looks rough")
    assert not hints_at_danger("when does she time out")
    assert is_a_cry("HELP")
    assert is_a_cry("help!!")
    assert not is_a_cry("help")


def test_a_reports_name_alone_is_not_an_event():
    assert names_a_report("sent that entrapment by mistake")
    assert not speaks_of_danger("when is the entrapment report due")
    assert speaks_of_danger("two injured, when is the entrapment report due")


@settings(max_examples=150)
@given(st.text(max_size=40), st.sampled_from(DANGER[2:6]), st.sampled_from(["", *HARMLESS]))
def test_nothing_else_in_a_message_hides_danger(noise, danger, other):
    assert speaks_of_danger(f"{other}. {danger}. {noise}")
