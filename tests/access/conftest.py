import shutil

import pytest

from tests.access.world import World
from tests.rig.center import Center


@pytest.fixture(scope="session")
def seeded(migrated_file, tmp_path_factory):
    file = shutil.copy(migrated_file, tmp_path_factory.mktemp("access") / "mobdesk.db")
    center = Center(f"sqlite:///{file}")
    try:
        yield World(center)
    finally:
        center.stop()
        center.rig.close()


@pytest.fixture
def world(seeded, failures):
    """Shared by every test here, so none may leave a change in its records."""
    yield seeded
    assert not seeded.center.rig.violations
