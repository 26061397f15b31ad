import json

import pytest

from tests.rig.command import run_command


def plan(*arguments, first_day="2026-07-01"):
    return run_command("plan", "--first-day", first_day, *arguments)


def days(month, *numbers):
    return [f"2026-{month:02}-{number:02}" for number in numbers]


@pytest.mark.parametrize(
    ("arguments", "last", "worked", "during", "after", "available"),
    [
        ("", "07-14", 14, [], days(7, 16, 17, 18), "07-19"),
        ("--remote", "07-14", 14, [], days(7, 15, 16, 17), "07-18"),
        ("--days 21 --return-travel-days 2", "07-21", 21, [], days(7, 24, 25, 26), "07-27"),
        ("--days 30", "07-30", 28, days(7, 15, 16), days(8, 1, 2, 3), "08-04"),
        ("--days 10", "07-10", 10, [], [], "07-12"),
    ],
)
def test_json(arguments, last, worked, during, after, available):
    answer = json.loads(plan("--json", *arguments.split()).stdout)
    assert answer["last_work_day"] == f"2026-{last}"
    assert answer["work_days"] == worked
    assert answer["days_off_during"] == during
    assert answer["days_off_after"] == after
    assert answer["available"] == f"2026-{available}"


def test_a_team_is_unavailable_for_seven_days():
    answer = json.loads(plan("--team", "--json").stdout)
    assert answer["unavailable"] == days(7, *range(16, 23))
    assert answer["available"] == "2026-07-23"


def test_the_printed_calendar():
    printed = plan("--agency", "blm").stdout
    for words in (
        "🚐💤💤💤✅",
        "Sun Jul 19, 2026",
        "leave code 061",
        "through day 7",
        "March 2025",
    ):
        assert words in printed


@pytest.mark.parametrize("length", ["31", "9" * 30])
def test_past_30_days_the_rules_say_no(length):
    result = plan("--days", length, "--json")
    assert result.returncode == 1
    assert "at most 30 days" in result.stderr
    answer = json.loads(result.stdout)
    assert "Thu Jul 30" in answer["reason"]
    assert (answer["last_work_day"], answer["available"]) == (None, None)


def test_unusable_input():
    for result in (plan(first_day="2026-02-30"), plan("--days", "0")):
        assert (result.returncode, result.stdout) == (2, "")
        assert "Traceback" not in result.stderr


def test_check_checkin(tmp_path):
    file = tmp_path / "in.csv"
    file.write_text("Name,FWD\nFaller,7/3\nSawyer,soon\nCook,7/3,extra\n")
    result = run_command("check", "checkin", str(file), "--at", "2026-07-15", "--json")
    answer = json.loads(result.stdout)
    (one,) = answer["resources"]
    assert (one["name"], one["first_day"], one["last_work_day"]) == ("Faller", *days(7, 3, 16))
    assert [each["line"] for each in answer["left_out"]] == [3, 4]
    assert "soon" in answer["left_out"][0]["reason"]
