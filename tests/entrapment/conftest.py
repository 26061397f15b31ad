import pytest


@pytest.fixture
def boss(center, ic):
    center.incident("Cedar", ic=ic)
    return center.user("Engine Boss")
