"""What each release stored and posted still works. `keep.py` made the folders."""

import gzip
import json
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from bot.sandbox.slack.workspace import Channel, User
from storage.engine.backup import restore_backup
from storage.engine.database import Database
from storage.tables import all_tables
from tests.releases.keep import route_shapes
from tests.rig import Person

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/facts.json"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def facts(release):
    return json.loads((release / "facts.json").read_text())


@pytest.fixture
def old_database(release, tmp_path):
    file = tmp_path / "old.db"
    file.write_bytes(gzip.decompress((release / "database.gz").read_bytes()))
    return f"sqlite:///{file}"


@pytest.fixture
def people(new_center, release, facts, old_database):
    """Today's bot on the old database and policy file, in a workspace with the old people."""
    rig = new_center.rig
    users = {id_: User(id_, name, name == "Admin") for id_, name in facts["people"].items()}
    rig.workspace.users |= {id_: user for id_, user in users.items() if user.name != "mobdesk"}
    rig.workspace.channels[facts["channel"]] = Channel(facts["channel"], "dispatch", set(users))
    new_center.now = datetime.fromisoformat(facts["now"])
    new_center.restart(database_url=old_database, policy_file=release / "unit.toml")
    return {user.name: Person(rig, user) for user in users.values()}


def assert_whole(database, facts):
    with database.engine.connect() as connection:
        for name, number in facts["rows"].items():
            assert connection.scalar(sa.text(f'SELECT count(*) FROM "{name}"')) == number, name


def test_there_is_a_release_to_open():
    assert RELEASES


def test_the_migrations_build_exactly_the_tables_in_the_code(database_url):
    with closing(Database(database_url)) as database, database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []


def test_its_database_opens_whole(old_database, facts):
    with closing(Database(old_database)) as database:
        database.migrate()
        assert_whole(database, facts)


def test_its_backup_restores_whole_on_postgresql(release, facts, postgres_url):
    with closing(Database(postgres_url)) as database:
        restore_backup(database, release / "backup.gz")
        assert_whole(database, facts)


def test_its_draft_resumes_and_its_deadline_still_reminds(new_center, people):
    reporter = people["Division Supervisor"]
    reporter.home().tap("Continue")
    assert reporter.modal.values["Location"] == "Division B, Cañon Road"
    new_center.advance(hours=2)
    assert "Was due Sun Jun 21, 0900 MDT" in reporter.message("Entrapment report for Cedar").text


def test_its_posted_buttons_still_lead_somewhere(people, facts):
    for person_id, action_id, value in facts["buttons"]:
        person = people[facts["people"][person_id]]
        person.send_action(action_id, value)
        shown = person.modal.text if person.in_modal else ""
        assert "does not lead anywhere" not in shown, action_id
        assert "not on record" not in shown, action_id


def test_every_route_still_takes_the_arguments_it_took(facts):
    today = route_shapes()
    for name, then in facts["routes"].items():
        now = today[name]
        assert now["kind"] == then["kind"], name
        assert now["types"][: len(then["types"])] == then["types"], name
        assert now["required"] <= then["required"], name


def test_a_center_that_used_the_crew_call_keeps_it(people):
    people["Coordinator"].command("/mobdesk crew")
    assert "New order" in people["Coordinator"].modal.buttons
