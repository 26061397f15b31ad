"""The publications' worked cases, against the declarations that ship."""

import pytest

from forms.engine.errors import BadInput
from forms.engine.fields import Here
from tests.requests.steps import answers_to
from tests.rig.center import MOUNTAIN, at
from workflows.engine import policy
from workflows.requests import rules
from workflows.requests.policy import RequestsPolicy
from workflows.requests.questions import Questions

KINDS = policy.load("great-basin")[RequestsPolicy].kinds
MONDAY_NIGHT = Here(at("2026-07-06 21:00"), MOUNTAIN)


def found(name, /, **typed):
    answers = answers_to(KINDS[name], MONDAY_NIGHT.now, typed)
    findings = Questions(KINDS[name], MONDAY_NIGHT.now).findings(answers, MONDAY_NIGHT)
    return "\n".join(f"{each.check.level}: {each.text}" for each in findings)


def tasks(name, /, done=(), here=MONDAY_NIGHT, **typed):
    given = Questions(KINDS[name], here.now).given(answers_to(KINDS[name], here.now, typed))
    return list(rules.tasks(KINDS[name], given, here, here.now, done))


@pytest.mark.parametrize(
    ("people", "hours", "federal", "required"),
    [
        (150, 72, True, True),
        (200, 48, True, False),
        (149, 96, True, False),
        (150, 71, True, False),
        (300, 96, False, False),
    ],
)
def test_the_caterer_is_required_from_150_people_for_72_hours(people, hours, federal, required):
    said = found("food-shower", units=["food"], federal=federal, people=people, hours=hours)
    assert ("is required" in said, "is optional" in said) == (required, not required)


def test_showers_on_a_federal_fire_have_no_threshold():
    assert "shower contractor is required" in found("food-shower", units=["shower"], federal=True)


def test_food_ordered_monday_night_is_first_served_on_wednesday():
    assert "no sooner than Wed Jul 8, 1800 MDT" in found("food-shower", dinner="tomorrow 1800")
    assert not found("food-shower", dinner="7/8 1800")
    assert not found("food-shower", dinner="tomorrow 2100")


def test_the_caterers_24_hours_are_elapsed_hours_when_the_clocks_change():
    ordered, dinner = at("2026-03-07 17:30"), at("2026-03-08 18:00")
    assert rules.first_meal(ordered, dinner, 24, MOUNTAIN) == at("2026-03-09 18:00")


@pytest.mark.parametrize(("level", "needed"), [(1, False), (3, False), (4, True), (5, True)])
def test_a_burn_needs_approval_at_levels_4_and_5(level, needed):
    [office] = KINDS["prescribed-fire"].approvers
    assert rules.holds(office.when, {"level": level}, MONDAY_NIGHT.now) == needed
    assert ("No regional or state approval" in found("prescribed-fire", level=level)) != needed


def test_a_tfr_is_written_as_the_faa_wants_it():
    answers = answers_to(KINDS["tfr"], MONDAY_NIGHT.now, {"center": "44.5263 N, 109.0565 W"})
    shown = Questions(KINDS["tfr"], MONDAY_NIGHT.now).shown(answers, MONDAY_NIGHT)
    assert shown == {"center": "443135N/1090323W"}


def test_tfr_corners_run_clockwise():
    nw, ne, se, sw = "45, -110", "45, -109", "44, -109", "44, -110"
    assert "block" not in found("tfr", corners="\n".join([nw, ne, se, sw, nw]))
    assert "block: These corners do not run" in found("tfr", corners="\n".join([nw, sw, se, ne]))
    assert "block: Two sides cross" in found("tfr", corners="\n".join([nw, ne, sw, se]))
    with pytest.raises(BadInput, match="Corner 2: Enter latitude"):
        found("tfr", corners=f"{nw}\nthe ridge\n{se}")
    with pytest.raises(BadInput, match="3 to 30 corners"):
        found("tfr", corners=f"{nw}\n{se}")


@pytest.mark.parametrize(
    ("name", "typed", "said"),
    [
        ("cwn-helicopter", {"contract": "fs", "type": "1", "payload": "9,000"}, "category 1.9000 "),
        ("cwn-helicopter", {"category": "standard", "qualified": "HMLR"}, "block: "),
        ("cwn-helicopter", {"category": "restricted", "qualified": "HMLR"}, ""),
        ("radio-systems", {"second": True}, "A COMC must be assigned"),
        ("large-transport", {"lithium": True}, "block: "),
        ("large-transport", {"demob": True, "ready": "7/8 2059"}, "warn: NICC needs 48"),
        ("large-transport", {"demob": True, "ready": "7/8 2100"}, ""),
        ("large-transport", {"demob": False, "ready": "7/7 0900"}, ""),
        ("temporary-tower", {"needed": "7/7 0900"}, "warn: "),
        ("cooperator-aircraft", {"letter": False}, "block: "),
        ("cooperator-aircraft", {"first": "7/6", "last": "7/5"}, "block: That is before"),
        ("unapproved-aircraft", {"life": False}, "block: "),
        ("unapproved-aircraft", {"life": True, "federal": True}, "block: "),
        ("maffs", {"committed": False}, "block: "),
        ("ready-reserve", {"minutes": 119, "days": 7}, ""),
        ("ready-reserve", {"minutes": 120, "days": 7}, "block: "),
        ("ready-reserve", {"minutes": 60, "days": 6}, "block: "),
        ("surge-package", {"days": 8}, "warn: "),
        ("surge-package", {"days": 3}, ""),
    ],
)
def test_what_each_kind_objects_to(name, typed, said):
    assert said in found(name, **typed) if said else not found(name, **typed)


def test_a_cooperator_helicopter_used_3_days_owes_3_worksheets_one_at_a_time():
    done = []
    for day in (6, 7, 8):
        *_, task = tasks("cooperator-aircraft", done, first="7/6", last="7/8")
        assert task.at == at(f"2026-07-0{day} 20:00")
        done.append(task.name)
    assert [
        task.name for task in tasks("cooperator-aircraft", done, first="7/6", last="7/8")
    ] == done


def test_night_infrared_is_due_at_1530_mountain_wherever_the_fire_is():
    oregon = Here(at("2026-07-06 09:00"), "America/Los_Angeles")
    [task] = tasks("night-infrared", here=oregon, first="7/6", last="7/6")
    assert task.at == at("2026-07-06 14:30", "America/Los_Angeles")


def test_a_safecom_and_a_surge_request_count_24_hours_from_the_event():
    assert tasks("unapproved-aircraft", used="1900")[0].at == at("2026-07-07 19:00")
    assert tasks("surge-package", notice="7/6 0800")[0].at == at("2026-07-07 08:00")
