from datetime import date, timedelta
from io import BytesIO

import pytest
from PIL import Image

from tests.team.steps import add_team, hub, order, release
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms


def assign(center, incident, lengths):
    with center.acting(center.coordinator) as act:
        for name, days in lengths.items():
            actions.record(act, incident, Details(name, Terms(date(2026, 6, 20), days)))
    center.settle()


@pytest.mark.wire
def test_an_incidents_picture_and_its_alt_text(center):
    ic = center.user("Incident Commander")
    cedar = center.incident("Cedar", ic=ic)
    order(center, add_team(center), cedar)
    assign(center, cedar, {"Faller <!channel> & 火": 30, "Engine Boss": 14, "Driver": 10})
    hub(ic, "Timeline")
    ic.modal.tap("Draw", near="Cedar")
    [file] = ic.files
    assert Image.open(BytesIO(file.data)).format == "PNG"
    assert file.alt_text == (
        "Timeline: Cedar, Jun 24-Jul 21. Today is Wed Jul 1. "
        "Team 1 (day 1 of 14): work Jul 1-14; unavailable Jul 16-22. "
        "Driver (past last day, not released): work Jun 20-29. "
        "Engine Boss (day 12 of 14): work Jun 20-Jul 3; days off Jul 5-7. "
        "Faller <!channel> & 火 (day 12 of 30): work Jun 20-Jul 3; extension Jul 6-19; "
        "days off Jul 4-5, Jul 21-23."
    )


def test_an_areas_teams_are_posted_to_the_channel(center):
    order(center, add_team(center), center.incident("Cedar"))
    add_team(center, "Team 2")
    center.now += timedelta(days=14)
    release(center.coordinator)
    center.advance(days=2)
    hub(center.coordinator, "Timeline")
    center.coordinator.tap("Post to the channel")
    assert center.channel.files[0].alt_text.endswith(
        "Team 1 (unavailable, free Thu Jul 23): work Jul 1-14; unavailable Jul 16-22. "
        "Team 2 (available): nothing planned."
    )


@pytest.mark.slow
def test_a_large_incident_comes_a_few_pictures_at_a_time(center):
    assign(center, center.incident("Cedar"), {f"Faller {n}": 14 for n in range(45)})
    hub(center.coordinator, "Timeline")
    center.coordinator.tap("Choose")
    center.coordinator.submit({"Incident": "Cedar"})
    assert len(center.coordinator.files) == 4
    center.coordinator.tap("Draw the next")
    described = " ".join(file.alt_text for file in center.coordinator.files)
    assert all(described.count(f"Faller {n} (") == 1 for n in range(45))


def test_access_and_nothing_to_draw(center):
    cedar = center.incident("Cedar")
    center.coordinator.send_action("timeline.incident", str(cedar))
    assert "no assignments to draw" in center.coordinator.modal.text
    assign(center, cedar, {"Engine Boss": 14})
    add_team(center)
    member, guest = center.user("Division Supervisor"), center.user("Guest", guest=True)
    member.send_action("timeline.incident", str(cedar))
    assert "role on this incident" in member.modal.text
    member.send_action("timeline.post", "Great Basin")
    guest.send_action("timeline.area", "Great Basin")
    assert member.files + guest.files + center.channel.files == []
