import pytest

from tests.team.steps import add_team, order


@pytest.fixture
def administrator(center):
    return center.user("Agency Administrator")


@pytest.fixture
def cedar(center, administrator):
    return center.incident("Cedar", agency_administrator=administrator)


@pytest.fixture
def team(center, ic):
    return add_team(center, ic=ic)


@pytest.fixture
def out(center, team, cedar):
    """Team 1's order to Cedar. Today, 1 July, is its day 1."""
    return order(center, team, cedar)
