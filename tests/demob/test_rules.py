import random
from datetime import date

import pytest

from workflows.demob import rules
from workflows.demob.policy import DemobPolicy
from workflows.demob.rules import Resource
from workflows.engine.policy import load

POLICY, DAY = load()[DemobPolicy], date(2026, 7, 14)


def order_of(**resources):
    names = list(resources)
    made = [Resource(n, DAY, **resources[name]) for n, name in enumerate(names)]
    return [names[place.resource.id] for place in rules.in_release_order(made, POLICY)]


def test_the_local_engine_then_the_hotshots_then_the_contract_tender():
    assert order_of(
        tender={"origin": "local", "hire": "contract"},
        hotshots={"kind": "crew", "origin": "outside", "marks": ["national"]},
        engine={"origin": "local"},
    ) == ["engine", "hotshots", "tender"]


@pytest.mark.parametrize("origin", ["local", "outside"])
def test_the_eera_dozer_leaves_before_the_ibpa_dozer_from_anywhere(origin):
    ibpa, eera = {"origin": origin, "hire": "ibpa"}, {"origin": "local", "hire": "eera"}
    assert order_of(ibpa=ibpa, eera=eera) == ["eera", "ibpa"]


@pytest.mark.parametrize(
    ("facts", "rank"),
    [
        ({"origin": "outside", "marks": ["frequency"]}, 0),
        ({"origin": "local", "marks": ["national"]}, 1),
        ({"origin": "outside", "marks": ["type-2-crew"]}, 3),
        ({"origin": "neighbor"}, 4),
        ({"origin": "area", "hire": "agreement"}, 5),
        ({"origin": "area", "hire": "contract", "marks": ["type-2-crew"]}, 6),
        ({}, rules.UNCLASSED.rank),
    ],
)
def test_one_that_fits_two_classes_takes_the_earlier(facts, rank):
    assert rules.class_of(Resource(1, DAY, **facts), POLICY).rank == rank


def test_nobody_is_lost_and_no_eera_follows_an_ibpa():
    dice = random.Random(6)
    origins, hires = ["", "local", "area", "outside"], ["agency", "agreement", "ibpa", "eera"]
    for _ in range(200):
        made = [
            Resource(n, DAY, origin=dice.choice(origins), hire=dice.choice(hires)) for n in range(8)
        ]
        listed = [place.resource for place in rules.in_release_order(made, POLICY)]
        assert sorted(each.id for each in listed) == list(range(8))
        contracts = [each.hire for each in listed if each.hire in ("eera", "ibpa")]
        assert contracts == sorted(contracts)
