"""The worked cases, and the tables as published."""

from itertools import permutations

import pytest

from forms.engine.errors import BadInput
from tests.ordering.steps import CODY
from workflows.engine.policy import load
from workflows.ordering import checks
from workflows.ordering.checks import Charge
from workflows.ordering.policy import OrderingPolicy
from workflows.ordering.rules import WHOLE_AREA, Area, Order, route

BASIN, CODYS = load("great-basin")[OrderingPolicy], load("national", CODY)[OrderingPolicy]


def routed(policy, *order, withdrawn=(), **more):
    area = Area(policy.gacc, {each.key: each for each in policy.centers}, withdrawn=withdrawn)
    return route(Order(*order, **more), area, policy)


def test_pac_orders_from_cic_directly_and_from_scc_through_gbcc():
    assert routed(BASIN, "PAC", "engine", "CIC").direct == ["CIC"]
    far = routed(BASIN, "PAC", "engine", "SCC")
    assert (far.allowed, far.direct) == (False, ())
    assert far.answer.startswith("Place it with GBCC")


def test_every_great_basin_pair_runs_both_ways():
    keys = [each.key for each in BASIN.centers]
    direct = {(a, b) for a, b in permutations(keys, 2) if routed(BASIN, a, "", b).allowed}
    assert (len(keys), len(direct)) == (17, 64)
    assert direct == {(b, a) for a, b in direct}


def test_a_withdrawn_center_neither_orders_nor_sends_directly():
    for center, sender in (("PAC", "CIC"), ("CIC", "PAC")):
        assert routed(BASIN, center, "overhead", sender, withdrawn={"CIC"}).allowed is False
    assert routed(BASIN, "PAC", "engine", withdrawn={"CIC"}).direct == ["BDC"]
    assert routed(BASIN, "SFC", "engine", withdrawn={"CNC"}).allowed is False


def test_the_great_basin_withdraws_tactical_resources_and_cody_all():
    assert not routed(BASIN, "PAC", "engine", "CIC", withdrawn={WHOLE_AREA}).allowed
    assert routed(BASIN, "PAC", "overhead", "CIC", withdrawn={WHOLE_AREA}).allowed
    assert not routed(CODYS, "Cody", "overhead", "Casper", withdrawn={WHOLE_AREA}).allowed


def test_cody_passes_a_casper_engine_to_billings_with_consent_through_rmcc():
    routing = routed(CODYS, "Billings", "engine", "Cody", "borrowed")
    assert (routing.consents, routing.direct) == (["Its home unit"], ())
    assert "through RMCC" in routing.answer
    assert routed(CODYS, "Billings", "engine", "Cody", "came-through-rmcc").allowed is False


def test_a_list_that_is_not_known_gives_neither_yes_nor_no():
    assert routed(CODYS, "Casper", "engine", "Cody").allowed is True
    assert routed(CODYS, "Casper", "engine", "Billings").allowed is None


def test_only_a_national_resource_needs_the_sending_gacc_across_the_line():
    assert routed(BASIN, "TDC", "hotshots", case="across-the-line").consents
    assert not routed(BASIN, "TDC", "engine", case="across-the-line").consents


def test_smokejumpers_owe_gbcc_two_notices():
    every_order, commitment = routed(BASIN, "JFC", "smokejumpers", "BDC").notices
    assert "every smokejumper order" in every_order
    assert "15 minutes" in commitment


@pytest.mark.parametrize(
    ("kind", "funds", "allowed", "words"),
    [
        ("contract", "suppression", False, "never"),
        ("contract", "severity", False, "never"),
        ("equipment", "severity", True, "without delay"),
        ("equipment", "suppression", True, "rare"),
        ("trainee", "suppression", True, "host area's list"),
        ("overhead", "suppression", True, "any kind of order"),
        ("other", "suppression", None, "no rule"),
    ],
)
def test_name_requests(kind, funds, allowed, words):
    rule = checks.name_rule(kind, funds, BASIN.name_requests)
    assert rule.allowed is allowed
    assert words in rule.answer


@pytest.mark.parametrize(
    ("charge", "code"),
    [
        (("FS", "severity", "BIA"), "S70001 1522"),
        (("FS", "severity", "BLM"), "S70002 1522"),
        (("FS", "severity", "FWS"), "S70003 1522"),
        (("FS", "severity", "NPS"), "S70004 1522"),
        (("BLM", "severity", "FS"), "D0YY"),
        (("BLM", "severity", "NPS"), "LF2100000"),
        (("BIA", "severity", "BIA"), "AF2105050.999900"),
        (("NPS", "severity", "NPS"), "PF210SV85.WV0000"),
        (("FWS", "severity", "FWS"), "FF.F21000##ZZZZ0"),
        (("FS", "severity", "FS"), "The region's S code (S#1111)"),
        (("FWS", "suppression", "FWS", "AB12", 6), "FF.F2000006AB120"),
        (("BLM", "suppression", "FS", "AB12"), "LF2000000, FireCode AB12"),
        (("BIA", "suppression", "BLM"), "AF2001010.999900"),
        (("NPS", "suppression", "FS"), "PF200SP85.WW0000"),
        (("FS", "suppression", "BLM"), "The fire's P code"),
        (("BLM", "fema", "FS"), "A Forest Service F code"),
        (("State", "severity", "FS"), "No code in the standards"),
    ],
)
def test_cost_codes(charge, code):
    assert checks.cost_code(Charge(*charge), BASIN.cost_codes).code == code


def test_a_neighbor_that_is_not_a_center_stops_the_start(tmp_path):
    file = tmp_path / "unit.toml"
    file.write_text('[ordering]\ncenters = [{ key = "A", neighbors = ["B"] }]')
    with pytest.raises(BadInput, match="B is not the key"):
        load("national", file)[OrderingPolicy]
