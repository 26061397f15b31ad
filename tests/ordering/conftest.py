import pytest

from tests.ordering.steps import CODY


@pytest.fixture
def basin(new_center):
    new_center.set_up("great-basin")
    return new_center


@pytest.fixture
def cody(center):
    center.restart(policy_file=CODY)
    return center
