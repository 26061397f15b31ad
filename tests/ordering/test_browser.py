import pytest

pytestmark = pytest.mark.browser


def in_view(page, label):
    box = page.modal.get_by_role("button", name=label, exact=True).first.bounding_box()
    return 0 < box["y"] < 780 - box["height"]


def close(page):
    while page.modal.is_visible():
        page.tab.keyboard.press("Escape")
        page.wait()


def test_the_opening_scenario_on_a_phone(sandbox_page):
    page = sandbox_page
    page.phone()
    page.command("/mobdesk order")
    page.tap("Set our center")
    page.submit({"Your center": "Cody", "Neighbors": "Casper, Teton", "Your GACC": "RMCC"})
    assert in_view(page, "Route an order")
    page.tap("Route an order")
    page.submit({"Resource": "Hotshot crew"})
    assert in_view(page, "Route another")
    close(page)
    page.command("/mobdesk drawdown")
    page.tap("Set our figures")
    page.submit({"What stays": "Engines: 1, 2-3, 3-4, 4, 5"})
    page.tap("Count")
    page.submit({"Engines": "2"})
    assert in_view(page, "Check an order")
    close(page)
    page.command("/mobdesk preparedness")
    assert in_view(page, "Set the level")
    close(page)
    page.act_as("Operations Section Chief")
    page.command("/mobdesk demob")
    page.sees("Engine 431")
    assert in_view(page, "Release")
