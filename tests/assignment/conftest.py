import pytest

from tests.assignment.steps import Fire


@pytest.fixture
def fire(center):
    return Fire(center)


@pytest.fixture
def basin_fire(new_center):
    new_center.set_up("great-basin")
    return Fire(new_center)
