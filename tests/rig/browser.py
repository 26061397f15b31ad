"""Drive the sandbox's page in Chromium, by what is on it.

    page.act_as("Coordinator");  page.go("Home" | "Messages" | "dispatch" | "Mail")
    page.command("/mobdesk 209")
    page.fill({"Fire name": "Cedar", "Fuel": "Timber", "Also": ["Admin"], "File": ("a.csv", b"")})
    page.submit();  page.tap("Approve", near="Cedar")     # in the modal, else the newest such
    page.sees("Overdue");  page.lacks("Overdue")          # wait for it, in the modal or the pane
    page.advance("+1 h");  page.set_clock("6/21 0200");  page.switch("The mail server is down")
    page.download("report.pdf") -> bytes;  page.phone();  page.screenshot(path)
    page.tab, page.modal, page.pane                       # Playwright's page and locators

People and channels are given by name. A script error or a breach of the page's content security
policy fails the test.
"""

import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

# Longer than the sandbox may spend moving its clock.
PATIENCE_MS = 40_000
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def launch():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        give_up = pytest.fail if os.environ.get("MOBDESK_REQUIRE_ALL") == "1" else pytest.skip
        give_up("chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextmanager
def visit(browser, url, settle):
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = Page(context.new_page(), settle)
        page.tab.goto(url)
        page.wait()
        yield page
    assert page.script_errors == []


class Page:
    def __init__(self, tab, settle):
        self.tab, self._settle = tab, settle
        self.modal, self.pane = tab.locator("#modal"), tab.locator("#content")
        self.script_errors = []
        tab.on("pageerror", lambda error: self.script_errors.append(str(error)))
        tab.on("console", lambda m: m.type == "error" and self.script_errors.append(m.text))

    def wait(self):
        """Until the page's calls are answered, the bot is idle, and the result is drawn."""
        expect(self.tab.locator("body")).to_have_attribute("aria-busy", "false")
        self._settle()
        self.tab.evaluate("import('./session.js').then((session) => session.refresh())")

    def phone(self):
        self.tab.set_viewport_size({"width": 390, "height": 780})

    def screenshot(self, path):
        self.tab.screenshot(path=path)

    def act_as(self, role):
        if self.tab.locator("#whoami").is_visible():
            self.tab.locator("#whoami").click()
        self._click(self.tab.locator("#roles").get_by_text(role, exact=True))

    def go(self, place):
        self._click(self.tab.locator("#places").get_by_text(place, exact=True))

    def command(self, line):
        self.tab.locator("#words").fill(line)
        self._click(self.tab.locator("#composer .primary"))

    def tap(self, label, near=None):
        within = self._front()
        if near:
            within = within.locator("article, .section").filter(has_text=near)
        self._click(within.get_by_role("button", name=label, exact=True).last)

    def submit(self, answers=None):
        self.fill(answers or {})
        self._click(self.tab.locator("#modal-submit"))

    def sees(self, text):
        expect(self._front()).to_contain_text(text)

    def lacks(self, text):
        expect(self._front()).not_to_contain_text(text)

    def advance(self, step):
        self._click(self.tab.get_by_role("button", name=step, exact=True))

    def set_clock(self, text):
        if self.tab.locator("#clock-form").is_hidden():
            self.tab.locator("#clock-set").click()
        self.tab.locator("#clock-text").fill(text)
        self._click(self.tab.locator("#clock-form button"))

    def switch(self, label):
        self.tab.locator("#faults").evaluate("(faults) => faults.open = true")
        self._click(self.tab.get_by_label(label))

    def download(self, name):
        with self.tab.expect_download() as started:
            self.tab.get_by_role("link", name=name).last.click()
        return Path(started.value.path()).read_bytes()

    def field(self, label):
        """The input block with this label, or else the one whose label starts so."""
        blocks, labels = self.modal.locator(".input"), self.tab.locator("> label > span")
        exact = blocks.filter(has=labels.and_(self.tab.get_by_text(label, exact=True)))
        starts = labels.filter(has_text=re.compile(f"^{re.escape(label)}"))
        return exact if exact.count() else blocks.filter(has=starts)

    def fill(self, answers):
        for label, answer in answers.items():
            field = self.field(label)
            expect(field).to_be_visible()
            for one in answer if isinstance(answer, list) else [answer]:
                self._enter(field, one)
                self.wait()

    def _enter(self, field, answer):
        if isinstance(answer, tuple):
            file = {"name": answer[0], "mimeType": "application/octet-stream", "buffer": answer[1]}
            field.locator("[type=file]").set_input_files(file)
        elif field.locator(".search").count():
            field.locator("input").fill(answer)
            self.wait()
            field.locator(".results button").filter(has_text=answer).first.click()
        elif field.locator(".ticks").count():
            field.locator(".tick").filter(has_text=answer).first.click()
        elif field.locator("select").count():
            labels = field.locator("option").all_text_contents()
            found = [text for text in labels if text.lstrip("#").startswith(answer)]
            assert found, f"No {answer!r} among {labels}"
            field.locator("select").select_option(label=min(found, key=len))
        else:
            field.locator("input, textarea").fill(str(answer))

    def _front(self):
        return self.modal if self.modal.is_visible() else self.pane

    def _click(self, locator):
        locator.click()
        self.wait()
