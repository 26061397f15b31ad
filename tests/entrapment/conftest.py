import pytest


@pytest.fixture
def ic(center):
    return center.user("Incident Commander")


@pytest.fixture
def boss(center, ic):
    center.incident("Cedar", ic=ic)
    return center.user("Engine Boss")
