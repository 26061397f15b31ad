import pytest

from storage.engine.incident import Incident
from tests.rig.center import MOUNTAIN, at
from workflows.engine.deadlines.actions import Due, plan
from workflows.engine.deadlines.policy import Schedule

SCHEDULE = Schedule(remind_hours_before=[4], ic_hours_before=2, coordinators_hours_before=0)


@pytest.fixture
def owner(center):
    return center.user("Planning Section Chief")


@pytest.fixture
def owe(center, owner, ic):
    incident_id = center.incident(ic=ic)

    def owe(*moments, kind=Due, **changes):
        extra = {"schedule": SCHEDULE} if kind is Due else {}
        common = {"zone": MOUNTAIN, "owners": [owner.id], "incident_id": incident_id, **extra}
        wanted = [
            kind(name=f"n{n}", title=f"Report {n}", at=at(moment), **common | changes)
            for n, moment in enumerate(moments)
        ]
        with center.acting() as act:
            plan(act, act.get(Incident, incident_id), wanted)
        center.settle()

    owe.incident_id = incident_id
    return owe
