"""The rules of chapter 50, the readers of durations and passengers, and the plain questions."""

import itertools
import random
from datetime import timedelta

import pytest

from forms.engine.errors import BadInput
from forms.questions import flight as ask
from tests.rig.center import at
from workflows.flight import rules
from workflows.flight.policy import FlightPolicy
from workflows.flight.rules import MINUTE, Leg, Relay, Word
from workflows.policy import load

POLICY, NOON = load()[FlightPolicy], at("2026-07-01 12:00")


def test_a_schedule_is_needed_only_when_all_three_conditions_hold():
    every = itertools.product(ask.CONTROL.options, ask.REACH.options, ask.PURPOSE.options)
    assert {each for each in every if not rules.why_no_schedule(*each)} == set(
        itertools.product(
            ["government", "exclusive-use", "mobilizing", "released-loaded"],
            ["other-zone", "other-area"],
            ["point-to-point", "with-a-stop"],
        )
    )


@pytest.mark.parametrize(
    ("purpose", "passengers", "to_incident", "needed"),
    [
        ("point-to-point", 0, True, False),
        ("point-to-point", 1, False, True),
        ("nonstop", 1, True, False),
        ("nonstop", 2, True, True),
        ("nonstop", 2, False, False),
    ],
)
def test_flight_manager(purpose, passengers, to_incident, needed):
    assert rules.needs_manager(POLICY, purpose, passengers, to_incident) == needed


@pytest.mark.parametrize("side", ["sending", "receiving"])
@pytest.mark.parametrize(("minutes", "owed"), [(30, False), (31, True), (-30, False), (-31, True)])
def test_a_delay_or_advance_is_relayed_over_30_minutes(side, minutes, owed):
    told, now = (Word(stops=["a", "b"], arrivals=[NOON + n * MINUTE]) for n in (0, minutes))
    relay = rules.relay_owed(POLICY, told, now, side, relayed=True, needed=True)
    assert relay == (Relay.CHANGE if owed else None)


def test_a_late_departure_moves_every_later_time_by_as_much():
    dice = random.Random(3)
    for _ in range(200):
        legs, etd = [], NOON
        for _ in range(dice.randint(1, 6)):
            legs.append(Leg("a", "b", etd, dice.randint(5, 200) * MINUTE))
            etd += legs[-1].en_route + dice.randint(0, 90) * MINUTE
        late = dice.randint(0, 120) * MINUTE
        flown = [Leg("a", "b", NOON, legs[0].en_route, atd=NOON + late), *legs[1:]]
        assert rules.times_of(flown) == [(g.etd + late, g.etd + g.en_route + late) for g in legs]


@pytest.mark.parametrize("typed", ["1+30", "1:30", "1.5", "90 min", "1 h 30 min", "1.5 hrs"])
def test_durations(typed):
    assert ask.FUEL.read(typed, None) == timedelta(minutes=90)


@pytest.mark.parametrize("typed", ["2", "130", "1+75", "0 min", "30 h", "soon"])
def test_a_duration_is_never_guessed(typed):
    with pytest.raises(BadInput):
        ask.FUEL.read(typed, None)


def test_passengers_read_back_as_they_are_shown():
    read = ask.PASSENGERS.read("Boss, Engine, 180 lbs, 45\n\nFaller 1\t150\nPeña 200+30", None)
    assert read == [("Boss, Engine", 180, 45), ("Faller 1", 150, 0), ("Peña", 200, 30)]
    assert ask.PASSENGERS.read(ask.PASSENGERS.show(read, None), None) == read


@pytest.mark.parametrize(
    "line", ["Faller", "180", "Faller, 18", "Faller 1800", "Faller, 150, 60, 20"]
)
def test_a_passenger_that_cannot_be_read_is_named_by_line(line):
    with pytest.raises(BadInput, match="Line 2"):
        ask.PASSENGERS.read(f"Engine Boss, 180\n{line}", None)


def test_questions(center):
    member, schedule = center.user("Member"), "do I need a flight schedule for"
    for asked, answer in {
        f"{schedule} an agency plane, point-to-point, out of zone, on an FAA plan?": "Yes. It",
        f"{schedule} a nonstop mission to a fire in the next zone": "No. It",
        f"{schedule} a mission to the next zone with a fuel stop": "Yes, if it's under agency",
        f"{schedule} a nonstop flight out of the zone": "Yes, if",
        f"{schedule} a CWN ship released empty": "No. It",
        "do i need a flight schedule": "Only if it's under agency control, it leaves",
        "flight is delayed 45 minutes do i tell the gacc": "Yes.",
        "flight is delayed 30 minutes do i tell the gacc": "No.",
        "do i need a flight manager": "Yes, if",
        "who starts the search for an overdue aircraft": "receiving dispatcher",
        "what is the number for nicc flight tracking": "(800) 994-6312",
    }.items():
        member.say(asked)
        assert answer in member.last_message.text, asked
