"""An extension across its roles, as the scenario suggests it."""

import re

import pytest

from tests.rig.papers import pdf_pages

pytestmark = pytest.mark.browser


def test_it_is_asked_for_on_a_phone_and_each_approver_taps_once(sandbox_page):
    page = sandbox_page
    page.phone()
    page.act_as("Operations Section Chief")
    page.command("/mobdesk extend")
    page.tap("Extend", near="Division Supervisor")
    # It is day 11 on 20 June, so day 30 is 9 July.
    page.submit({"New last work day": "7/10", "Reason": ["Replacements"]})
    page.sees("The nearest last work day that works is Thu Jul 9")
    page.submit({"New last work day": "7/9"})
    page.sees("First day off")
    page.submit()
    page.sees("Jun 24-25, leaving 28 work days")
    page.submit()
    page.sees("Waiting on Division Supervisor")
    page.tap("Dismiss")

    title = "Extend Division Supervisor to Thu Jul 9"
    for role, button, then in [
        ("Division Supervisor", "I agree", "Waiting on Home Unit Supervisor"),
        ("Home Unit Supervisor", "Approve", "Waiting on Incident Commander"),
        ("Incident Commander", "Approve", "Approved by all"),
    ]:
        page.act_as(role)
        page.go("Messages")
        page.tap(button, near=title)
        page.sees(then)

    page.sees(f"Approved: {title}")
    name = re.search(r"assignment-extension-\S+\.pdf", page.pane.inner_text())[0]
    text = pdf_pages(page.download(name))[0]
    assert "Thu Jul 9, 2026 (day 30)" in text
    assert text.count("in Slack") == 3


def test_each_approvers_buttons_are_on_a_phones_first_screen(sandbox_page):
    page = sandbox_page
    page.phone()
    page.act_as("Operations Section Chief")
    page.command("/mobdesk extend")
    page.tap("Extend", near="Division Supervisor")
    page.submit({"New last work day": "7/9", "Reason": ["Replacements"], "Note": "Long. " * 160})
    page.submit()
    page.submit()
    page.tap("Dismiss")
    for role, labels in [
        ("Division Supervisor", ["I agree", "I decline"]),
        ("Home Unit Supervisor", ["Approve", "Deny"]),
        ("Incident Commander", ["Approve", "Deny"]),
    ]:
        page.act_as(role)
        page.go("Messages")
        card = page.pane.locator("article").filter(has_text="Extend Division Supervisor to").last
        card.evaluate("(card) => card.scrollIntoView()")
        top, room = card.bounding_box()["y"], page.pane.bounding_box()["height"]
        for label in labels:
            box = card.get_by_role("button", name=label, exact=True).bounding_box()
            assert box["y"] + box["height"] - top < min(room, 844), (role, label)
        page.tap(labels[0], near="Extend Division Supervisor to")
