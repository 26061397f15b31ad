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


def test_a_team_goes_for_an_imminent_threat_and_nmac_approves_afterward(sandbox_page):
    page = sandbox_page
    page.phone()
    page.command("/mobdesk team")
    page.tap("Rotations")
    page.tap("NMAC CIMT Coordinator")
    page.tap("Activate")
    page.tap("Back")
    page.tap("Who is up?")
    page.tap("Order")
    page.submit(
        {
            "Incident": "Cedar Bench",
            "Area it goes to": "Great Basin",
            "Date and time needed": "1800",
        }
    )
    threat = ["The incident is new", "A delay likely", "I told the NMAC liaison"]
    page.submit({"Rationale": "Homes lie in its path", "Imminent threat": threat})
    page.submit()
    page.sees("NMAC has yet to decide")
    page.tap("See the request")
    page.tap("Record their answer")
    page.submit({"Their answer": "Yes", "How": "By phone", "Who gave it": "NMAC Liaison"})
    page.sees("Approved")
    page.tap("Open the order")
    page.lacks("NMAC has")


def test_each_cards_main_button_is_on_a_phones_first_screen(sandbox_page):
    page = sandbox_page
    page.phone()

    def in_view(*labels):
        bottom = page.modal.get_by_role("button", name="Close").last.bounding_box()["y"]
        for label in labels:
            box = page.modal.get_by_role("button", name=label, exact=True).bounding_box()
            assert 0 < box["y"] < bottom - box["height"], label

    page.command("/mobdesk team")
    in_view("Who is up?", "Order a team")
    page.tap("Open", near="Great Basin Team 1")
    in_view("Extend", "Release the team")
    page.tap("Back")
    page.tap("Open", near="Practice Team")
    in_view("Roster")
    page.tap("Roster")
    in_view("Record the call")
    page.tap("Change positions")
    in_view("Negotiate", "Add a position")
