from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.engine.errors import BadInput
from tests.roster.samples import POLICY, REQUIRED, check, team
from workflows.engine import policy
from workflows.roster import positions, rules, seats
from workflows.roster.entries import Employment, PositionKind, RosterEntry
from workflows.roster.policy import RosterPolicy, as_posts

LIMITS = [("cimt", 24, 75), ("type3", 10, 35), ("all-hazard", 8, 20)]


@pytest.mark.parametrize(("kind", "least", "most"), LIMITS)
def test_each_side_of_the_minimum_and_the_maximum(kind, least, most):
    found = [check(team(size, kind), kind) for size in (least - 1, least, most, most + 1)]
    assert [one.ready for one in found] == [False, True, True, True]
    assert [one.needs_approval for one in found] == [False, False, False, True]


def test_nimo_needs_its_seven_and_no_approval_for_more():
    found = [check(team(size, "nimo"), "nimo") for size in (6, 7, 8)]
    assert [one.ready for one in found] == [False, True, True]
    assert not any(one.needs_approval for one in found)


@pytest.mark.parametrize(
    ("eighth", "ready"),
    [
        (RosterEntry("LOFR", "New"), True),
        (RosterEntry("ICCI", "New", deputy=True), True),
        (RosterEntry("OSCC", "New", deputy=True), True),
        (RosterEntry("DPIC", "New"), True),
        (RosterEntry("DIVS", "New"), False),
        (RosterEntry("LOFR", "New", trainee=True), False),
        (RosterEntry("LOFR"), False),
        (RosterEntry("LOFR", "New", kind=PositionKind.LOCAL), False),
    ],
)
def test_an_all_hazard_roster_needs_any_eight_command_and_general_staff(eighth, ready):
    errors = check([*team(12), eighth], "all-hazard").errors
    assert errors == (() if ready else ("only 7 of 8 command and general staff",))


def test_the_names_of_the_first_release_still_serve():
    entry = seats.Seat("ICT3", "New", kind=seats.Kind.MEMBER, employment=seats.Employment.AGENCY)
    assert rules.check(seats=[entry], kind="type3", policy=POLICY).qualified == 1


@pytest.mark.parametrize("kind", ["cimt", "type3", "nimo"])
@pytest.mark.parametrize("change", [{"trainee": True}, {"name": ""}, {"kind": PositionKind.LOCAL}])
def test_every_required_position_needs_a_qualified_member(kind, change):
    label = {"SPUL": "logistics unit leader", "TIME": "finance unit leader"}
    for place, code in enumerate(REQUIRED[kind]):
        entries = team(30, kind)
        entries[place] = replace(entries[place], **change)
        (error,) = check(entries, kind).errors
        assert error.startswith(f"no qualified {label.get(code, code)}")


def test_only_a_type_3_team_may_be_smaller_in_its_own_area():
    assert rules.check(team(3, "type3"), "type3", POLICY, at_home=True).ready
    assert not rules.check(team(36, "type3"), "type3", POLICY, at_home=True).needs_approval
    assert not rules.check(team(23), "cimt", POLICY, at_home=True).ready


def test_it_says_exactly_what_is_missing():
    entries = [entry for entry in team(23) if entry.position != "LSCC"]
    assert check(entries).verdict == (
        "Cannot mobilize: no qualified LSCC; 2 more qualified needed (22 of 24, the LSCC included)."
    )


@pytest.mark.parametrize(
    ("extra", "size", "qualified"),
    [
        (RosterEntry("DIVS", "New"), 24, 24),
        (RosterEntry("DIVS", "New", virtual=True), 24, 24),
        (RosterEntry("DIVS", "New", employment=Employment.AD), 24, 24),
        (RosterEntry("ZZZZ", "New"), 24, 24),
        (RosterEntry("DIVS", "New", trainee=True), 24, 23),
        (RosterEntry("DIVS"), 24, 23),
        (RosterEntry("DIVS", "New", kind=PositionKind.LOCAL), 23, 23),
        (RosterEntry("DIVS", "New", kind=PositionKind.SUPPORT), 23, 23),
        (RosterEntry("DIVS", "New", kind=PositionKind.ALTERNATE), 23, 23),
        *[
            (RosterEntry(code, "New"), 23, 23)
            for code in ("READ", "REAF", "THSP-ARA", "DRIV", "RIST")
        ],
        (RosterEntry("DIVS", "MEMBER  9"), 23, 23),
    ],
)
def test_who_counts(extra, size, qualified):
    found = check([*team(23), extra])
    assert (found.size, found.qualified, found.ready) == (size, qualified, qualified == 24)
    assert [entry for entry, _ in found.not_counted] == ([extra] if size == 23 else [])


def test_one_person_cannot_fill_two_required_positions():
    entries = team(30)
    entries[5] = replace(entries[5], name=entries[4].name)
    assert check(entries).errors == ("no qualified LSCC (Member 5 fills another position)",)


def test_someone_listed_twice_takes_the_position_nobody_else_can():
    entries = [RosterEntry("PSCC", "Member 6"), *team(24)]
    assert (check(entries).ready, check(entries).size) == (True, 24)


def test_namesakes_from_different_units_are_two_people():
    pair = [RosterEntry("DIVS", "Same Name", home_unit=unit) for unit in ("ID-BOF", "NV-ELD")]
    assert check([*team(22), *pair]).ready


@pytest.mark.parametrize("kind", REQUIRED)
@pytest.mark.parametrize("employment", [Employment.AD, Employment.CONTRACTOR])
def test_the_ic_is_an_agency_employee(kind, employment):
    ic, *rest = team(24, kind)
    (error,) = check([replace(ic, employment=employment), *rest], kind).errors
    assert "the IC must be a current agency employee" in error


def test_a_deputy_is_not_the_ic():
    ic, *rest = team(30)
    deputy = RosterEntry("ICCI", "Second", deputy=True, employment=Employment.AD)
    assert check([ic, deputy, *rest]).ready
    assert check([deputy, *rest]).errors == ("no qualified ICCI (Second is the deputy)",)


@pytest.mark.parametrize(
    ("extra", "warning"),
    [
        (RosterEntry("PROC", "New", employment=Employment.AD), "an agency employee is recommended"),
        (
            RosterEntry("DIVS", "New", trainee=True, employment=Employment.AD),
            "agency trainees come first",
        ),
        (RosterEntry("DIVS", "New", trainee=True, holds=("DIVS",)), "a position they already hold"),
        (RosterEntry("ICCI", "Member 1", trainee=True), "a position they already hold"),
        (RosterEntry("DVIS", "New"), "did you mean DIVS?"),
        (RosterEntry("POIC", "New"), "did you mean PIOC?"),
        (RosterEntry("S0FC", "New"), "did you mean SOFC?"),
        (RosterEntry("Divison Group Supervisor", "New"), "did you mean DIVS?"),
    ],
)
def test_warnings_do_not_stop_a_roster(extra, warning):
    assert check(team(24)).warnings == ()
    found = check([*team(24), extra])
    assert found.ready
    assert found.warnings[-1].endswith(warning)


def test_a_misspelling_suggests_the_code_that_is_lacking():
    entries = team(24)
    entries[5] = replace(entries[5], position="LSC")
    assert check(entries).warnings[0].endswith("did you mean LSCC?")


def test_sections():
    expected = {"Command": 3, "Operations": 2, "Planning": 2, "Logistics": 1, "Finance": 1}
    assert check(team(9)).sections == expected


def test_the_policy_names_only_known_codes():
    posts = [p for t in POLICY.teams.values() for p in as_posts(t.required + t.encouraged)]
    named = {code for post in posts for code in post.codes}
    assert named | POLICY.support | POLICY.agency_preferred <= positions.catalog().keys()


def test_a_unit_cannot_set_limits_that_no_roster_meets(tmp_path):
    (tmp_path / "unit.toml").write_text("[roster.teams.cimt]\nmaximum = 20")
    with pytest.raises(BadInput, match=r"roster\.teams\.cimt"):
        policy.load(unit_file=tmp_path / "unit.toml")[RosterPolicy]


ENTRIES = st.builds(
    RosterEntry,
    position=st.sampled_from([*REQUIRED["nimo"], "DIVS", "READ"]),
    name=st.sampled_from(["", *"ABCDEFGH"]),
    trainee=st.booleans(),
    kind=st.sampled_from([PositionKind.MEMBER, PositionKind.MEMBER, PositionKind.LOCAL]),
)


@given(st.lists(ENTRIES, max_size=25), st.randoms(use_true_random=False))
def test_every_position_is_accounted_for_in_any_order(entries, random):
    found = check(entries, "nimo")
    assert found.size + len(found.not_counted) == len(entries)
    assert found.size == sum(found.sections.values())
    assert found.size == found.qualified + found.trainees + found.unnamed
    other = check(random.sample(entries, len(entries)), "nimo")
    assert (other.size, other.qualified) == (found.size, found.qualified)
    assert len(other.errors) == len(found.errors)
