"""What a coordinator types about the desk's own work."""

import pytest

from tests.ics209.steps import add

ASKED = {
    "rename Juniper Draw to Juniper": "Edit incident",
    "Engine Boss is the IC of Juniper Draw": "Set roles",
    "who is the ic on juniper draw": "Open Juniper Draw",
    "juniper draw is in here twice": "Open incident",
    "close juniper draw": "Close out",
    "juniper draw is contained": "Open its 209",
    "undo that import": "See the last import",
    "im off until thursday": "Hand over my items",
    "away": "Hand over my items",
}


@pytest.fixture
def coordinator(center):
    add(center.coordinator, {"Incident name": "Juniper Draw", "Time zone": "Mountain"})
    return center.coordinator


def test_each_gets_the_button_that_does_it(coordinator):
    missed = {}
    for text, button in ASKED.items():
        coordinator.say(text)
        if button not in coordinator.last_message.buttons:
            missed[text] = coordinator.last_message.text
    assert missed == {}


def test_an_incidents_name_hides_no_emergency(coordinator):
    coordinator.say("two hurt on juniper draw")
    assert "911" in coordinator.last_message.text.splitlines()[0]
