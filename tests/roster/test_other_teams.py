"""The shapes of the other teams in chapter 20, from files as their keepers would write them."""

import pytest

from tests.roster.samples import POLICY, check
from workflows.roster.rules import baer_concurrence
from workflows.roster.sheet import read_roster, write_roster

BUYING = "Procurement,CONO,Support,Support,BUYM,BUYM,Procurement (T)"


def entries(positions):
    rows = [f"{each},Member {n}" for n, each in enumerate(positions.split(","))]
    return read_roster("\n".join(["Position,Name", *rows])).entries


@pytest.mark.parametrize(
    ("kind", "positions", "error"),
    [
        ("area-command", "ACDR,ACPC,ACLC,ACAC,ACDR (T),ACPC (T)", ""),
        ("area-command", "ACDR,ACPC,ACLC,ACAC,ACDR (T)", "only 1 of 2 trainees"),
        ("area-command", "ACDR,ACPC,ACLC,LTAN,ACDR (T),ACPC (T)", "no qualified ACAC"),
        ("buying-national", BUYING, ""),
        ("buying-national", BUYING.replace("CONO", "BUYM"), "only 1 of 2 procurement"),
        ("buying-national", BUYING.replace("BUYM", "BUYM (substitute)"), ""),
        (
            "buying-national",
            BUYING.replace("BUYM", "BUYM (substitute)").replace("CONO", "CONO (sub)"),
            "with 3 substitutes, more than 2, it is unavailable nationally",
        ),
        ("buying-geographic", "Procurement,Support,Support", ""),
        ("buying-geographic", "Support,Support,Support", "no qualified procurement"),
        ("module", "Leader,FFT1,FFT1 (T),FFT2,FFT2,FFT2,FFT2", ""),
        ("module", "Leader,FFT1,FFT2,FFT2,FFT2,FFT2", "needs the agreement of both units"),
        ("prevention", "PETL,PETM,PIO2", ""),
        ("prevention", "PETL,PETM (T),PIO2", "no qualified PETM"),
        ("fast", "Team Leader,Safety and Health Manager", ""),
        ("fast", "Team Leader,DIVS", "no qualified safety and health manager"),
        ("astat", "Aviation Safety Manager,THSP Operations Specialist,Pilot Inspector", ""),
        ("sait", "THSP,THSP,THSP,THSP,THSP,THSP", ""),
        ("cmat", "THSP,THSP,THSP (T)", ""),
        ("cmat", "THSP,THSP", "1 more needed (2 of 3)"),
        ("baer", "BAER Team Leader,BAER Hydrologist", ""),
        ("all-hazard-wildfire", "DPIC,OSC2,SOF2,DIVS", ""),
    ],
)
def test_each_shape(kind, positions, error):
    found = check(entries(positions), kind)
    assert found.ready == (not error)
    assert error in found.verdict
    assert not found.needs_approval
    assert not found.ready or not found.warnings


def test_what_an_all_hazard_team_lacks_on_a_wildfire_is_ordered_and_does_not_stop_it():
    found = check(entries("ICT2,OSC2,SOF2,PSC2"), "all-hazard-wildfire")
    assert found.ready
    assert found.warnings == (
        "no qualified DIVS. The requesting unit must order what the team lacks.",
    )


def test_a_substitute_survives_the_spreadsheet():
    team = entries("BUYM (substitute)")
    assert team[0].substitute
    assert read_roster(write_roster(team)).entries == team


@pytest.mark.parametrize("level", [1, 2, 3, 4, 5])
def test_nmac_concurs_in_a_baer_order_from_level_4(level):
    assert ("NMAC concurs" in baer_concurrence(level, POLICY)) == (level >= 4)
