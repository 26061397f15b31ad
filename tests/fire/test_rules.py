"""Whom a fire is reported to, by rule and as a plain question."""

from pathlib import Path

import pytest

from forms.engine.coordinates import Point
from workflows.fire import rules
from workflows.fire.policy import FirePolicy
from workflows.policy import load

CODY = load("national", Path(__file__).parents[2] / "docs/examples/cody.toml")[FirePolicy]


@pytest.mark.parametrize(
    ("land", "miles", "also"),
    [
        (["private"], 3, ["county dispatch", "Billings"]),
        (["federal"], 6, []),
        (["federal"], 5, ["Billings"]),
        (["federal", "state"], 5.1, ["the Wyoming State Forestry duty officer"]),
        ([], 40, []),
    ],
)
def test_calls(land, miles, also):
    calls = rules.calls_for(CODY, land, [rules.Neighbor("Billings", miles)])
    assert [each.who for each in calls] == ["the duty officer", *also]


def test_a_dispatch_line_makes_a_border_fire_only_in_the_great_basin():
    assert rules.is_border_fire(load("great-basin")[FirePolicy], "dispatch")
    assert not rules.is_border_fire(CODY, "dispatch")
    assert rules.is_border_fire(CODY, "area")


def test_a_minute_of_latitude_is_a_nautical_mile_and_one_of_longitude_half_that_at_60_north():
    assert rules.nautical_miles(Point(44, -109), Point(45, -109)) == pytest.approx(60, abs=0.1)
    assert rules.nautical_miles(Point(60, 179.5), Point(60, -179.5)) == pytest.approx(30, abs=0.1)


def test_questions(center):
    member = center.user("Member")
    for asked, answer in {
        "who do i call for a fire on private land 3 nm from the boundary": (
            "tell the duty officer, county dispatch and the neighboring center."
        ),
        "fire on federal land 6 nm from the line who do i call": "then tell the duty officer.",
        "who orders from NICC on a border fire?": "only the originating GACC",
        "do we create an incident on unprotected land": "Only if fire management",
        "what goes in a size-up": "approximate acres",
        "i have a smoke report": "call 911",
    }.items():
        member.say(asked)
        assert answer in member.last_message.text, asked
