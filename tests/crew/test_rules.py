"""The proposal and the rotation, against the Grangeville guide's own table."""

from dataclasses import replace
from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.crew.policy import CrewPolicy
from workflows.crew.rules import Order, Unit, offer_after, oldest_good_posting, propose, turned
from workflows.crew.share import SKILLS, Share, total
from workflows.engine.policy import load
from workflows.engine.seasons import Season

POLICY = load()[CrewPolicy]
PLENTY = Share(6, 1, 1, 2, 2, 2, 1, 1)
ZONE = [
    Unit(name, allotment, allotment == 3, PLENTY)
    for name, allotment in [
        ("Salmon River", 3),
        ("Powell", 3),
        ("Craigmont", 2),
        ("North Fork", 3),
        ("Maggie Creek", 2),
        ("Red River", 3),
        ("Lochsa", 3),
        ("Moose Creek", 3),
    ]
]
JUMPERS, NEIGHBOR = Unit("Smokejumpers", 0), Unit("Neighbor", 0)
IA = Order(initial_attack=True)


def offering(**offers):
    return [replace(u, offer=offers.get(u.name.split()[0].lower(), u.offer)) for u in ZONE]


def column(plan, kind):
    return [share[kind] for share in plan.shares]


def test_the_guides_own_table():
    plan = propose(IA, ZONE, POLICY)
    assert column(plan, "members") == [3, 3, 2, 3, 2, 3, 2, 0]
    for kind in (*SKILLS, "saws"):
        assert column(plan, kind) == [1, 1, 1, 0, 0, 0, 0, 0]
    assert column(plan, "vehicles") == [1, 1, 1, 1, 0, 0, 0, 0]
    assert column(plan, "crew_bosses") == column(plan, "trainees") == [1, 0, 0, 0, 0, 0, 0, 0]
    assert (total(plan.shares).people, total(plan.shares).radios) == (20, 5)
    assert not plan.missing


def test_without_a_trainee_the_seat_goes_to_a_firefighter_and_four_radios_do():
    plan = propose(IA, [replace(u, offer=replace(PLENTY, trainees=0)) for u in ZONE], POLICY)
    assert column(plan, "members") == [3, 3, 2, 3, 2, 3, 3, 0]
    assert total(plan.shares).radios == 4


def test_a_plain_crew_on_a_bus_needs_no_ict5_sawyer_or_truck():
    crew = total(propose(Order(needs_vehicles=False), ZONE, POLICY).shares)
    assert (crew.squad_bosses, crew.ict5s, crew.sawyers, crew.vehicles) == (3, 0, 0, 0)


def test_what_a_top_district_lacks_falls_to_the_next():
    plan = propose(IA, offering(salmon=replace(PLENTY, crew_bosses=0, squad_bosses=0)), POLICY)
    assert column(plan, "crew_bosses") == [0, 1, 0, 0, 0, 0, 0, 0]
    assert column(plan, "squad_bosses") == [0, 1, 1, 1, 0, 0, 0, 0]


def test_zero_is_skipped_a_posting_caps_and_the_last_district_comes_in():
    plan = propose(IA, offering(powell=Share(), red=Share(2)), POLICY)
    assert column(plan, "members") == [3, 0, 2, 3, 2, 2, 3, 3]
    assert not plan.shares[1]


def test_a_forest_service_detail_leaves_out_the_state_and_may_pass_three():
    plan = propose(Order(forest_service_only=True), offering(moose=Share(1)), POLICY)
    assert column(plan, "members") == [4, 4, 0, 3, 0, 3, 3, 1]


def test_a_district_that_did_not_post_is_asked_only_when_needed():
    late = replace(ZONE[0], offer=None, posted=False)
    assert not propose(IA, [late, *ZONE[1:]], POLICY).shares[0]
    assert propose(IA, [late, *ZONE[1:3]], POLICY).shares[0].people == 4


def test_fallbacks_make_up_the_minimum_in_their_order():
    units = [*ZONE[:2], JUMPERS, NEIGHBOR]
    assert column(propose(IA, units, POLICY), "people") == [6, 6, 6, 0]
    units[2] = replace(JUMPERS, offer=Share(2))
    assert column(propose(IA, units, POLICY), "people") == [6, 6, 2, 4]
    assert not any(propose(IA, [*ZONE, JUMPERS], POLICY).shares[8:])


def test_a_short_crew_says_what_it_lacks():
    missing = propose(IA, ZONE[:1], POLICY).missing
    assert missing == Share(12, 0, 0, 1, 1, 1, 3, 2)


def test_a_unit_that_gave_less_is_not_asked_again_for_it():
    offer = offer_after(PLENTY, Share(4, crew_bosses=1, sawyers=1), Share(3, sawyers=3))
    assert (offer.people, offer.crew_bosses, offer.sawyers, offer.ict5s) == (3, 0, 3, 2)


def test_the_top_four_go_to_the_bottom():
    assert turned("abcdefgh", lambda _: True, POLICY) == list("efghabcd")


def test_state_units_keep_their_places_after_a_forest_service_detail():
    assert turned("abCdEfgh", str.islower, POLICY) == list("ghCaEbdf")


@pytest.mark.parametrize(("hour", "day"), [(14, 1), (15, 2), (23, 2)])
def test_yesterdays_posting_stands_until_0900(hour, day):
    now = datetime(2026, 7, 2, hour, tzinfo=UTC)
    assert oldest_good_posting(now, "America/Denver", POLICY) == date(2026, 7, day)


def test_seasons_hold_their_ends_and_may_cross_the_new_year():
    days = [date(2026, *day) for day in [(5, 31), (6, 1), (9, 30), (10, 1)]]
    assert [day in POLICY.season for day in days] == [False, True, True, False]
    assert [day in Season(first="10-01", last="05-31") for day in days] == [1, 0, 0, 1]


few = st.integers(0, 2)
units = st.lists(
    st.builds(
        Unit,
        name=st.just("unit"),
        allotment=st.integers(0, 4),
        forest_service=st.booleans(),
        offer=st.builds(Share, st.integers(0, 9), few, few, few, few, few, few, few),
    ),
    max_size=10,
)
orders = st.builds(Order, st.booleans(), st.booleans(), st.booleans())


@pytest.mark.slow
@settings(max_examples=200)
@given(orders, units, st.integers(0, 9))
def test_every_plan_keeps_the_limits_and_a_decline_takes_nothing_from_others(order, units, out):
    plan = propose(order, units, POLICY)
    crew = total(plan.shares)
    assert crew.people <= 20
    assert max(crew.crew_bosses, crew.trainees) <= 1
    able = [u for u in units if u.forest_service or not order.forest_service_only]
    assert crew.people >= min(18, sum(u.offer.people for u in able))
    for unit, share in zip(units, plan.shares, strict=True):
        assert not share.beyond(unit.offer)
        assert all(share[skill] <= share.members for skill in SKILLS)
        assert not share or unit in able

    after = [
        replace(unit, offer=Share()) if i == out else replace(unit, held=share)
        for i, (unit, share) in enumerate(zip(units, plan.shares, strict=True))
    ]
    again = propose(order, after, POLICY)
    assert total(again.shares).people <= 20
    for unit, share in zip(after, again.shares, strict=True):
        assert not unit.held.beyond(share)
        assert not share.beyond(unit.offer)
