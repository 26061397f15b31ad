"""The five commonest jobs take no more taps than docs/using/guide.md says, and no fewer."""

import re
from datetime import date
from pathlib import Path

import pytest

from tests.desk.conftest import season  # noqa: F401

GUIDE = (Path(__file__).parents[2] / "docs" / "using" / "guide.md").read_text()


class Thumb:
    """Counts as the guide does: opening Home or a message, each button, and each field answered."""

    def __init__(self, person):
        self.person, self.taps = person, 0

    def home(self):
        self.taps += 1
        self.screen = self.person.home()

    def open_message(self, text):
        self.taps += 1
        self.screen = self.person.message(text)

    def tap(self, label, near=None):
        self.taps += 1
        self.screen.tap(label, near)

    def submit(self, answers=None):
        self.taps += len(answers or {}) + 1
        self.person.submit(answers)


def promised(job):
    return int(re.search(rf"^\| {job} \| (\d+) \|", GUIDE, re.MULTILINE)[1])


@pytest.fixture
def fire(request):
    return request.getfixturevalue("season")


def ask_for_an_extension(boss):
    thumb = Thumb(boss)
    thumb.home()
    thumb.tap("Extend", near="Your assignment")
    thumb.submit({"Reason": ["Life and property"]})
    thumb.submit()
    return thumb.taps


def test_record_a_209_filing(fire):
    thumb = Thumb(fire.ic)
    thumb.home()
    thumb.tap("Filed", near="Due from you")
    assert "209 for Thu Jul 2" in fire.ic.home().text
    assert thumb.taps == promised("Record a 209 filing")


def test_see_my_last_day(fire):
    thumb = Thumb(fire.boss)
    thumb.home()
    assert "Last work day Fri Jul 3" in thumb.screen
    assert thumb.taps == promised("See my last day")


def test_record_my_assignment(center, fire):
    thumb = Thumb(center.user("Faller"))
    thumb.home()
    thumb.tap("Record mine")
    thumb.submit({"Incident": "Cedar", "Day 1": date(2026, 7, 1)})
    assert "Last work day Tue Jul 14" in thumb.person.home()
    assert thumb.taps == promised("Record my assignment")


def test_ask_for_an_extension(fire):
    taps = ask_for_an_extension(fire.boss)
    assert "Waiting on Home Unit Supervisor" in fire.boss.modal
    assert taps == promised("Ask for an extension")


def test_approve_an_extension(fire):
    ask_for_an_extension(fire.boss)
    thumb = Thumb(fire.supervisor)
    thumb.open_message("Extend Engine Boss")
    thumb.tap("Approve")
    assert "You (Home unit supervisor) approved" in thumb.screen
    assert thumb.taps == promised("Approve an extension")
