"""On a 390 x 844 phone, each common card's main button shows without scrolling."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def on_first_screen(page, label, card=None):
    """In the open modal, on Home, or in the newest message that says `card`, read from its top."""
    within = page.modal if page.modal.is_visible() else page.pane
    if card:
        within = page.pane.locator("article").filter(has_text=card).last
        within.evaluate("(card) => card.scrollIntoView()")
    # Clipping by a scrolled parent counts as out of view.
    button = within.get_by_role("button", name=label, exact=True).first
    expect(button).to_be_in_viewport(ratio=0.99, timeout=2000)


def dismiss(page):
    page.tab.keyboard.press("Escape")
    page.wait()


def test_the_main_button_of_each_common_card(sandbox_page):
    page = sandbox_page
    page.tab.set_viewport_size({"width": 390, "height": 844})

    page.act_as("Admin")
    page.go("Home")
    on_first_screen(page, "Continue")
    page.command("/mobdesk settings")
    on_first_screen(page, "Change")
    page.tap("Change", near="Workflows")
    on_first_screen(page, "Save")
    dismiss(page)
    dismiss(page)
    page.act_as("Area Representative")
    page.go("Home")
    on_first_screen(page, "Record mine")

    page.act_as("Coordinator")
    page.go("Home")
    on_first_screen(page, "Handover")
    page.command("/mobdesk")
    on_first_screen(page, "More")
    dismiss(page)
    page.command("/mobdesk clock")
    page.tap("Start a timer")
    page.submit({"Which timer": "Hear back from NICC"})
    page.submit({"Request": "O-12"})
    on_first_screen(page, "Done")
    dismiss(page)

    page.act_as("Incident Commander")
    page.command("/mobdesk request caterer")
    page.fill({"What is needed": ["Food service"], "Is it a federal": "Yes", "Fiscal": "P4AB12"})
    page.submit({"Where to report": "Fairgrounds", "Contact": "Logistics"})
    page.submit({"People per meal": "180", "Hours at": "96", "First dinner": "1800"})
    page.submit()
    dismiss(page)
    page.act_as("Coordinator")
    page.go("Messages")
    on_first_screen(page, "Mark done", card="Send me the PDF")

    page.act_as("Division Supervisor")
    page.command("/mobdesk entrapment")
    page.submit({"What happened": "burnover", "When": "0830"})
    on_first_screen(page, "Review and send")
    dismiss(page)
    page.act_as("Coordinator")
    page.go("Messages")
    on_first_screen(page, "I have it", card="Entrapment on Cedar Bench")

    page.set_clock("6/20 1800")
    page.act_as("Planning Section Chief")
    page.go("Messages")
    on_first_screen(page, "Filed for Sat Jun 20", card="Cedar Bench: 209 for Sat Jun 20")
    page.go("Home")
    on_first_screen(page, "Filed for Sat Jun 20")
    page.command("/mobdesk 209")
    page.tap("Open", near="Cedar Bench")
    on_first_screen(page, "Filed for Sat Jun 20")
