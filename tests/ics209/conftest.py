import pytest

from tests.ics209.steps import LARGE, update


@pytest.fixture
def filer(center):
    return center.user("Situation Unit Leader")


@pytest.fixture
def cedar(center, filer, ic):
    """A full suppression fire that qualifies at 0900 on Wed Jul 1."""
    incident_id = center.incident("Cedar", number="2026-MTFNF-000567", ic=ic, filer=filer)
    update(filer, LARGE)
    filer.close()
    return incident_id
