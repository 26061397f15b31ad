import pytest

from tests.rig.papers import pdf_text
from tests.roster.steps import RATINGS


def switch_to(page, role):
    if page.modal.is_visible():
        page.tap("Close")
    page.act_as(role)


def open_roster(page, role):
    switch_to(page, role)
    page.command("/mobdesk roster")
    page.tap("Open", near="Practice Team roster for Juniper Draw")


def submit(page, *steps):
    for answers in steps:
        page.fill(answers)
        page.submit()


@pytest.mark.browser
def test_a_two_round_negotiation_above_the_maximum(sandbox_page):
    page = sandbox_page
    open_roster(page, "Incident Commander")
    page.sees("72 positions, 3 under the maximum of 75")
    page.tap("Record the call")
    submit(
        page,
        {"Area representative": "Area Representative"},
        {"Situation": "Running east", "Intent": "Hold the highway"},
        dict.fromkeys(RATINGS, "High"),
        {"Name requests": "OPBD\nDIVS\nDIVS\nDIVS\nSOFR\nMEDL", "Later scaling": "Daily"},
        {},
    )
    page.tap("Propose")
    submit(page, {"Note": "A third branch"})
    page.sees("78 positions, 3 over the maximum of 75")

    open_roster(page, "Agency Administrator")
    page.tap("Counter")
    removed = ["OPBD Fill on Mob", "MEDL Fill on Mob"]
    submit(page, {"Positions to remove": removed, "Why": "Two branches will do"}, {})
    page.sees("Changes from version 2 (78 positions)")

    open_roster(page, "Incident Commander")
    page.tap("Counter")
    submit(page, {"Positions to add": "MEDL", "Why": "Two camps"}, {})
    page.sees("+ MEDL Fill on Mob")

    open_roster(page, "Agency Administrator")
    page.tap("Accept version 4")
    page.tab.locator("#confirm").get_by_role("button", name="Accept version 4").click()
    page.sees("needs your written approval")
    page.tap("Approve")
    submit(page, {"Reason": "Two camps an hour apart"})
    switch_to(page, "Coordinator")
    page.go("Messages")
    page.tap("Name the approver")
    submit(page, {"Send it to": "Area Representative"})
    switch_to(page, "Area Representative")
    page.go("Messages")
    page.tap("Approve", near="Practice Team")

    switch_to(page, "Incident Commander")
    page.go("Messages")
    data = page.download("practice-team-roster-for-juniper-draw-v4.pdf")
    text = pdf_text(data)
    assert "Positions (77)" in text
    assert "Two camps an hour apart" in text
