from datetime import date
from types import SimpleNamespace

import pytest

from tests.ics209.steps import LARGE, update
from workflows.assignment import actions
from workflows.assignment.details import Details
from workflows.assignment.rules import Terms


@pytest.fixture
def season(center):
    """Wed Jul 1, 0900. Cedar owes a 209. One resource on each fire times out, and one is off."""
    names = ("Incident Commander", "Other IC", "Home Unit Supervisor", "Engine Boss")
    ic, other_ic, supervisor, boss = (center.user(name) for name in names)
    cedar, alkali = center.incident("Cedar", ic=ic), center.incident("Alkali", ic=other_ic)
    update(ic, LARGE)
    ic.close()
    with center.acting(center.coordinator) as act:
        leaving = Terms(date(2026, 6, 20), 14)
        ids = {"person_id": boss.id, "supervisor_id": supervisor.id}
        own = actions.record(act, cedar, Details("Engine Boss", leaving, **ids))
        actions.record(act, alkali, Details("=Dozer 7", Terms(date(2026, 6, 21), 14)))
        resting = Details("Faller 2", Terms(date(2026, 6, 15), 14))
        actions.record(act, alkali, resting, released=True)
    center.settle()
    return SimpleNamespace(
        ic=ic, supervisor=supervisor, boss=boss, cedar=cedar, alkali=alkali, assignment=own.id
    )
