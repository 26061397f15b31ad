import pytest

from bot.sandbox.scenario.ics209 import sample_export


@pytest.mark.browser
def test_import_be_reminded_and_file(sandbox_page):
    page = sandbox_page
    page.act_as("Coordinator")
    page.command("/mobdesk 209")
    page.tap("Import")
    page.fill({"WFIGS export": ("fires.csv", sample_export())})
    page.submit()
    page.sees("5, 1 of them overdue")
    page.submit()
    page.tap("See who owes a 209")
    page.sees("Marten Ridge")
    page.tab.keyboard.press("Escape")
    page.set_clock("6/20 1800")
    page.act_as("Planning Section Chief")
    page.go("Messages")
    page.sees("Cedar Bench: 209 for Sat Jun 20")
    page.tap("Filed for Sat Jun 20")
    page.sees("recorded by Planning Section Chief")
