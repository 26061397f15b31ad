"""An entrapment report, from the fireline to the mailbox, as the scenario suggests it."""

import pytest
from playwright.sync_api import expect

from tests.rig.papers import pdf_pages

pytestmark = pytest.mark.browser


def record(page, role):
    page.act_as(role)
    page.command("/mobdesk entrapment")
    page.sees("(208) 387-5400")
    page.submit({"What happened": "burnover", "When": "0830"})
    page.sees("due at NICC by Sun Jun 21, 0830 MDT")


def send(page):
    page.tap("Send to NICC now")
    page.tab.locator("#confirm .primary").click()
    page.wait()


def test_it_is_recorded_on_a_phone_chased_and_mailed(sandbox_page, sandbox):
    page = sandbox_page
    page.phone()
    record(page, "Division Supervisor")
    page.tap("Dismiss")
    page.act_as("Coordinator")
    page.go("Messages")
    page.sees("Entrapment on Cedar Bench")

    page.advance("+1 day")
    page.act_as("Division Supervisor")
    # 18, 12, 6, 3 and 1 hours before 0830, each at its own time.
    times = page.pane.locator("article header small")
    expect(times).to_contain_text(["1430", "2030", "0230", "0530", "0730"])

    page.act_as("Incident Commander")
    page.tap("Fill in details", near="Entrapment on Cedar Bench")
    page.submit({"Location": "Division A, below the saddle", "People involved": 3})
    page.submit({"Description": "The wind turned <b>& the engine was cut off.</b>"})
    for _ in ("Fire", "Sender", "Review"):
        page.submit()
    send(page)
    page.tap("Dismiss")

    page.go("Mail")
    page.sees("To nicc.cod@firenet.gov")
    (mail,) = [each for each in sandbox.inbox.mail if "nicc.cod@firenet.gov" in each.recipients]
    (name,) = mail.attachments
    text = pdf_pages(page.download(name))[0]
    assert "below the saddle" in text


def test_with_mail_down_the_reporter_gets_the_papers(sandbox_page, sandbox):
    page = sandbox_page
    sandbox.inbox.mail.clear()
    page.switch("The mail server is down")
    record(page, "Engine Boss")
    page.tap("Review and send")
    send(page)
    page.tap("Dismiss")
    page.go("Messages")
    page.sees("Not mailed")
    expect(page.pane.locator(".kind")).to_have_text(["PDF", "EML"])
    assert sandbox.inbox.mail == []
