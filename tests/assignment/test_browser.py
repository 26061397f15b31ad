import pytest

pytestmark = pytest.mark.browser


def test_the_cards_main_buttons_are_on_a_phones_first_screen(sandbox_page):
    page = sandbox_page
    page.phone()
    page.act_as("Division Supervisor")
    page.command("/mobdesk assignment")
    page.tap("Open")
    page.sees("Correct dates")
    for label in ("Extend", "Release", "Details"):
        box = page.tab.get_by_role("button", name=label, exact=True).last.bounding_box()
        assert 0 < box["y"] < 844 - box["height"], label
