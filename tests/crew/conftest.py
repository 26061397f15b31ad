import pytest

from tests.crew.steps import ZONE, add
from workflows.crew.share import Share


@pytest.fixture
def officers(center):
    people = {name: center.user(f"{name} Duty Officer") for name in ZONE}
    for name, allotment in ZONE.items():
        add(center, name, allotment, people[name], Share(5, 1, 1, 1, 1, 1, 1, 1))
    center.settle()
    return people
