"""The sandbox's things to try, each to its end."""

import re

import pytest
from playwright.sync_api import expect

from bot.sandbox.scenario.email import TRY
from tests.links.steps import Visitor
from tests.rig.papers import pdf_text

pytestmark = pytest.mark.browser
PHONE = {"width": 390, "height": 844}


def test_the_mailed_link_works_on_a_phone_with_scripts_off(chromium, sandbox, sandbox_page):
    page = sandbox_page
    page.act_as(TRY[0].role)
    page.go("Mail")
    link = page.pane.get_by_role("link").first.get_attribute("href")
    with chromium.new_context(viewport=PHONE, java_script_enabled=False) as context:
        tab, fetched, complaints = context.new_page(), [], []
        tab.on("request", lambda request: fetched.append(request))
        tab.on("console", lambda message: complaints.append(message.text))
        assert len(tab.goto(link).body()) < 5000
        assert [request.url for request in fetched] == [link]
        for label in ("Approve", "Deny", "Ask for a change"):
            box = tab.get_by_text(label, exact=True).first.bounding_box()
            assert box["height"] >= 44
            assert box["x"] + box["width"] <= PHONE["width"]
            assert box["y"] + box["height"] <= PHONE["height"]

        tab.get_by_text("Ask for a change").click()
        tab.get_by_label("What should change?").fill("Two days, not three")
        tab.get_by_role("button", name="Send back").click()
        expect(tab.locator("main")).to_contain_text("“Two days, not three”")
        tab.get_by_role("button", name="Undo answer").click()
        tab.get_by_role("button", name="Approve").click()
        expect(tab.locator("main")).to_contain_text("You approved")
        assert not any(request.headers.get("referer") for request in fetched)
        assert complaints == []

    page.wait()
    page.go("Messages")
    page.sees("ranger@home.example (Home unit supervisor) approved by emailed link")
    page.tap("Approve", near="Extend Dozer Boss")
    (pdf,) = sandbox.inbox.mail[-1].attachments.values()
    assert "by emailed link" in pdf_text(pdf)


def test_a_calendar_link_works_until_it_is_turned_off(sandbox_page):
    page = sandbox_page
    page.act_as(TRY[1].role)
    page.command(TRY[1].command)
    page.tap("Open", near="Live calendar")
    page.tap("Get a link")
    link = re.search(r"http://127.0.0.1:(\d+)\S+\.ics", page.modal.inner_text())
    visitor = Visitor(int(link[1]), page.wait)
    assert "Last work day on Cedar Bench" in visitor.open(link[0]).source
    page.tap("Turn off")
    page.tab.locator("#confirm").get_by_role("button", name="Turn off").click()
    page.sees("Your link is off")
    assert visitor.open(link[0]).status == 410
