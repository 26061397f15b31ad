"""The sandbox's smoke report and flight, each to its end."""

from bot.sandbox.scenario.fire import TRY
from tests.fire.steps import SIZE_UP, report
from tests.flight.steps import file


def nothing_is_due(person):
    person.command("/mobdesk status")
    return "Nothing is due" in person.modal.text


def test_the_smoke_report(center):
    desk = center.user(TRY[0].role)
    said = {"Coordinates": "44 31.2, 109 16.2", "Whose land": ["Private"], "Nautical": "3"}
    report(desk, said, {"Neighboring": "Billings", "Is it in": "No"})
    for office in ("the duty officer", "county", "Billings"):
        desk.modal.tap("Log call", near=f"Call {office}")
    desk.tap("Add size-up")
    desk.submit(SIZE_UP)
    assert desk.modal.title == "Trout Creek"
    assert nothing_is_due(desk)


def test_the_overdue_flight(center):
    desk = center.user(TRY[1].role)
    file(desk, leg={"Leg 1 ETD": "now", "Leg 1 time": "20 min"})
    desk.tap("Log departure")
    desk.submit()
    center.advance(hours=1)
    alert = next(each for each in reversed(desk.messages) if "I have it" in each.buttons)
    alert.tap("I have it")
    alert.tap("Log landing")
    desk.submit()
    assert "Landed at Boise" in desk.modal.text
    desk.tap("Log call")
    assert nothing_is_due(desk)
