"""The sandbox's things to try, each to its end."""

from datetime import date

from bot.sandbox.scenario.ordering import TRY
from tests.assignment.steps import Fire
from tests.ordering.steps import route, withdraw
from workflows.assignment.rules import Terms
from workflows.preparedness.actions import set_level

ORDER, COST_CODE, DRAWDOWN, DEMOB = TRY


def test_the_order(center):
    manager = center.coordinator
    manager.command(ORDER.command)
    manager.tap("Set our center")
    manager.submit({"Your center": "Cody", "Neighbors": "Casper, Teton", "Your GACC": "RMCC"})
    assert "from Casper or Teton, then RMCC" in route(manager, {"Resource": "Engine"})
    withdraw(manager, "Casper", {"Reason": "Busy"})
    assert "from Teton, then RMCC. Casper withdrew" in route(manager, {"Resource": "Engine"})


def test_the_cost_code(center):
    boss = center.user(COST_CODE.role)
    boss.command(COST_CODE.command)
    assert "S70002 1522" in (boss.modal if boss.in_modal else boss.last_message).text


def test_the_drawdown(center):
    manager = center.coordinator
    with center.acting(manager) as act:
        set_level(act, 2, [], "")
    manager.command(DRAWDOWN.command)
    manager.tap("Set our figures")
    manager.submit({"What stays": "Engines: 1, 2-3, 3-4, 4, 5"})
    manager.tap("Count")
    manager.submit({"Engines": 3})
    manager.tap("Check an order")
    manager.submit({"Resource": "Engines", "How many": 2})
    assert "No, that would breach drawdown" in manager.modal.text


def test_the_demob(center):
    fire, terms = Fire(center), Terms(date(2026, 6, 21), 14)
    fire.seed(terms=terms, out_of_area=True)
    fire.seed("Engine 431", terms, kind="equipment", out_of_area=False)
    chief = fire.chief
    chief.command(DEMOB.command)
    assert "2. Engine 431" in chief.modal.text
    chief.tap("Correct a class")
    chief.submit({"Resource": "Engine 431"})
    chief.submit({"Where it's from": "Our dispatch zone"})
    chief.modal.tap("Release", near="1. Engine 431")
    chief.submit()
    chief.submit()
    assert "Released Engine 431" in chief.modal.text
