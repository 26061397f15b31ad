"""The sandbox's things to try, each to its end."""

from bot.sandbox.scenario.requests import TRY
from tests.requests.steps import state_of


def test_the_food_order_and_the_burn(center):
    food, finish, burn, name = TRY
    ic, boss, office = map(center.user, (food.role, burn.role, "Area Representative"))
    center.incident("Cedar Bench", ic=ic)
    assert finish.role == name.role == "Coordinator"

    ic.command(food.command)
    ic.fill({"What is needed": ["Food service"], "Is it a federal": "Yes", "Fiscal": "P4AB12"})
    ic.submit({"Where to report": "Fairgrounds", "Contact": "Logistics"})
    ic.submit({"People per meal": "180", "Hours at": "96", "First dinner": "1800"})
    ic.submit()
    center.coordinator.tap("Send me the PDF")
    center.coordinator.tap("Mark done")

    boss.command(burn.command)
    boss.submit({"Burn": "Unit 7", "National": "4", "Next ignition": "7/3 1000", "Acres": "40"})
    boss.submit({"Assessment of risk": "Low", "Effect on": "One engine"})
    boss.submit()
    center.coordinator.tap("Name the approver")
    center.coordinator.submit({"Send it to": office})
    office.tap("Approve")
    assert [state_of(center, number) for number in (1, 2)] == ["done", "done"]
    assert len(center.coordinator.files) >= 1
