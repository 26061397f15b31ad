import gc
import logging
import os
import shutil
import uuid
from contextlib import closing, contextmanager

import hypothesis
import pytest
import sqlalchemy as sa

from storage.engine.database import Database
from storage.tables import all_tables
from tests.rig import shortcuts
from tests.rig.center import Center

pytest_plugins = ["tests.rig.fixtures"]

# The same examples at every run, and no failure because the machine was busy.
hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None)
hypothesis.settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--postgres", action="store_true", help="run only the flow tests, on PostgreSQL, not SQLite"
    )
    parser.addoption("--wire", action="store_true", help="take no shortcut in any flow test")


def pytest_collection_finish():
    # All that is loaded by now stays, and searching it for garbage takes a tenth of the run.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if "postgres_server" in item.fixturenames:
            item.add_marker("postgres")
        if item.path.parent.name == "access":
            item.add_marker("slow")
    if config.getoption("--postgres"):
        items[:] = [item for item in items if "database_url" in item.fixturenames]


@pytest.fixture(scope="session")
def postgres_server():
    url = os.environ.get("MOBDESK_TEST_POSTGRES", "postgresql://postgres@127.0.0.1/postgres")
    address = sa.make_url(url).set(drivername="postgresql+psycopg")
    engine = sa.create_engine(address, isolation_level="AUTOCOMMIT")
    try:
        engine.connect().close()
    except sa.exc.OperationalError:
        give_up = pytest.fail if os.environ.get("MOBDESK_REQUIRE_ALL") else pytest.skip
        give_up("no PostgreSQL server to test on: set MOBDESK_TEST_POSTGRES")
    yield engine
    engine.dispose()


@contextmanager
def own_database(server):
    name = f"mobdesk_test_{uuid.uuid4().hex}"
    with server.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
    yield server.url.set(database=name).render_as_string(hide_password=False)
    with server.connect() as connection:
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgres_url(postgres_server):
    """An empty database of the test's own."""
    with own_database(postgres_server) as url:
        yield url


@pytest.fixture(scope="session")
def migrated_postgres(postgres_server):
    with own_database(postgres_server) as url, closing(Database(url)) as database:
        database.migrate()
        yield database


@pytest.fixture
def emptied_postgres(migrated_postgres):
    """Emptying one database is many times quicker than making and migrating another."""
    with migrated_postgres.writing() as session:
        for table in reversed(all_tables().sorted_tables):
            session.exec(table.delete())
        session.exec(sa.text("SELECT setval(oid, 1, false) FROM pg_class WHERE relkind = 'S'"))
    return migrated_postgres.engine.url.render_as_string(hide_password=False)


@pytest.fixture(scope="session")
def migrated_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("template") / "mobdesk.db"
    database = Database(f"sqlite:///{file}")
    database.migrate()
    database.close()
    return file


@pytest.fixture
def database_url(request, tmp_path, migrated_file):
    if request.config.getoption("--postgres"):
        return request.getfixturevalue("emptied_postgres")
    return f"sqlite:///{shutil.copy(migrated_file, tmp_path / 'mobdesk.db')}"


class Failures(logging.Handler):
    """The bot catches its own faults and logs them. In a test, one is a failure."""

    def __init__(self):
        super().__init__(logging.ERROR)
        self.caught = []

    def emit(self, record):
        self.caught.append(getattr(record, "cause", None) or AssertionError(record.getMessage()))


@pytest.fixture
def failures():
    """Faults the bot has logged. A test that means to cause one ends with `failures.clear()`."""
    handler = Failures()
    logging.getLogger("mobdesk").addHandler(handler)
    yield handler.caught
    logging.getLogger("mobdesk").removeHandler(handler)
    if handler.caught:
        raise handler.caught[0]


@pytest.fixture
def new_center(request, monkeypatch, database_url, failures):
    """Freshly installed: there is an admin, and nothing is set up."""
    wire = request.config.getoption("--wire") or any(
        request.node.get_closest_marker(name) for name in ("wire", "faults", "browser")
    )
    if not wire:
        shortcuts.take(monkeypatch)
    center = Center(database_url, wire=wire)
    yield center
    center.stop()
    try:
        center.rig.verify(second_opinions=wire)
    finally:
        center.rig.close()


@pytest.fixture
def center(new_center):
    """Set up under the national rules, with `center.coordinator` and `center.channel`."""
    new_center.set_up()
    return new_center


@pytest.fixture
def ic(center):
    return center.user("Incident Commander")
