import pytest

pytestmark = pytest.mark.browser


def on_first_screen(page, label):
    box = page.modal.get_by_role("button", name=label, exact=True).first.bounding_box()
    return 0 < box["y"] < 844 - box["height"]


def test_the_handovers_buttons_are_on_a_phones_first_screen(sandbox_page):
    page = sandbox_page
    page.phone()
    page.act_as("Coordinator")
    page.go("Home")
    page.sees("The board")
    page.tap("Handover")
    page.sees("Open the board")
    assert on_first_screen(page, "Hand over")
    assert on_first_screen(page, "Open the board")
