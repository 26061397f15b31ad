"""Two requests that release 0.1.0 made and left open on Jul 10, 2026, and their posted buttons.

Team 1 asks for day 30, Jul 30. Engine Boss, whose day 1 is Jun 30, has agreed to day 21, Jul 20.
"""

import gzip
import json
from datetime import datetime
from pathlib import Path

import pytest

from bot.sandbox.slack.workspace import Channel, User
from tests.rig import Person
from tests.rig.papers import pdf_text

KEPT = Path(__file__).with_name("first_release")
FACTS = json.loads((KEPT / "facts.json").read_text())


@pytest.fixture
def people(new_center, tmp_path):
    (file := tmp_path / "old.db").write_bytes(gzip.decompress((KEPT / "database.gz").read_bytes()))
    rig, channel = new_center.rig, FACTS["channel"]
    users = {id_: User(id_, name) for id_, name in FACTS["people"].items() if name != "mobdesk"}
    rig.workspace.users |= users
    rig.workspace.channels[channel] = Channel(channel, "dispatch", set(FACTS["people"]))
    new_center.now = datetime.fromisoformat(FACTS["now"])
    new_center.restart(database_url=f"sqlite:///{file}")
    return {user.name: Person(rig, user) for user in users.values()}


def tap_old_approve(person):
    button = FACTS["buttons"][person.name]
    person.send_action(button["action_id"], button["value"])


def test_a_teams_request_is_approved(people):
    tap_old_approve(people["Agency Administrator"])
    printed = pdf_text(people["Incident Commander"].files[-1].data)
    for fact in ("Thu Jul 30, 2026 (day 30)", "Jul 15-16", "Evacuations"):
        assert fact in printed


@pytest.mark.slow
def test_a_persons_request_is_approved_and_its_old_pdf_button_works(people):
    tap_old_approve(people["Duty Officer"])
    people["Cedar IC"].tap("Approve")
    people["Engine Boss"].send_action("extension.get-pdf", "2")
    sent, asked_for = people["Engine Boss"].files
    assert "Mon Jul 20, 2026 (day 21)" in pdf_text(sent.data)
    assert pdf_text(asked_for.data) == pdf_text(sent.data)
