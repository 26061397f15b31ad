"""The scenario's teams, on a phone."""

import pytest

pytestmark = pytest.mark.browser


def test_who_is_up_and_an_unavailable_team_is_stopped(sandbox_page):
    page = sandbox_page
    page.phone()
    page.command("/mobdesk team")
    page.tap("Who is up?")
    page.sees("Great Basin Team 3 is up")
    page.sees("Great Basin Team 2: unavailable; free Fri Jun 26")
    page.tap("Back")
    page.tap("Order a team")
    page.submit(
        {
            "Team": "Great Basin Team 2",
            "Incident": "Cedar Bench",
            "Area it goes to": "Great Basin",
            "Date and time needed": "6/25 1800",
        }
    )
    page.sees("Great Basin Team 2 is unavailable. It is free on Fri Jun 26.")
