"""A newcomer's Home, the menu and the checklist."""

import pytest

from tests.desk.conftest import season  # noqa: F401


def newcomer(center, role):
    if role in ("coordinator", "admin"):
        return getattr(center, role)
    person = center.user("Newcomer", guest=role == "guest")
    if role in ("ic", "filer"):
        center.incident("Cedar", **{role: person})
    return person


@pytest.mark.parametrize(
    ("role", "first_job"),
    [
        ("member", "Assignments"),
        ("guest", "My deadlines"),
        ("ic", "ICS-209"),
        ("filer", "ICS-209"),
        ("coordinator", "Incidents"),
        ("admin", "Settings"),
    ],
)
def test_a_newcomer_gets_a_welcome_six_buttons_at_most_and_a_short_menu(center, role, first_job):
    person = newcomer(center, role)
    home = person.home()
    assert home.text.startswith("Welcome.")
    assert home.buttons[0] == "Entrapment or fatality"
    assert len(home.buttons) <= 6
    person.command("/mobdesk")
    assert first_job in person.modal.buttons
    assert len(person.modal.buttons) <= 7


def test_an_admin_who_is_the_coordinator_too_gets_no_more(new_center):
    home = new_center.admin.home()
    assert home.text.startswith("Welcome.")
    assert len(home.buttons) <= 6


def test_whatever_help_lists_is_on_the_menu_or_under_more(center):
    person = center.coordinator
    person.command("/mobdesk help")
    lines = person.modal.text.splitlines()
    listed = {line.partition(": ")[2] for line in lines if line.startswith("/mobdesk ")}
    person.command("/mobdesk")
    first = set(person.modal.buttons)
    person.tap("More")
    assert (first | set(person.modal.buttons)) - {"More", "Back"} == listed


@pytest.mark.parametrize(("filed", "offered"), [("07-01 20:00", True), ("07-02 01:30", False)])
def test_home_offers_filed_at_0900_only_if_it_will_work(center, request, filed, offered):
    """Today's 209 may be filed early, but not on the heels of yesterday's."""
    ic = request.getfixturevalue("season").ic
    center.advance_to(f"2026-{filed}")
    ic.home().tap("Filed for Wed Jul 1")
    center.advance_to("2026-07-02 09:00")
    assert "209 for Thu Jul 2" in ic.home()
    assert ("Filed for Thu Jul 2" in ic.home().buttons) == offered
    if offered:
        ic.home().tap("Filed for Thu Jul 2")
        assert "209 for Fri Jul 3" in ic.home()


def test_the_checklist_ticks_itself_and_can_be_hidden(center):
    admin = center.admin
    assert "✓ Area, coordinators and channel\n○ Local phone numbers" in admin.home()
    assert "Finish setting up" not in center.coordinator.home()
    admin.home().tap("Continue")
    admin.tap("Send a test")
    assert "✓ A test alert" in admin.modal
    admin.tap("Add numbers")
    admin.submit({"Whom to call": "Our dispatch 555-555-0100\nNICC 208-387-5400"})
    assert "✓ Local phone numbers" in admin.home()
    admin.home().tap("Continue")
    admin.tap("Hide from Home")
    assert "Finish setting up" not in admin.home()
