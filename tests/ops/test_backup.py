import gzip
import random
import shutil
import threading
from contextlib import closing

import pytest
import sqlalchemy as sa

from bot.sandbox.practice import Sandbox
from storage import migrations
from storage.engine.backup import restore_backup, write_backup
from storage.engine.database import Database, Unusable
from storage.engine.incident import Incident
from storage.tables import all_tables
from tests.entrapment.steps import record
from tests.ops.notes import owe


def contents(url):
    with closing(Database(url)) as database, database.engine.connect() as connection:
        return {
            name: connection.execute(table.select().order_by(*table.primary_key)).all()
            for name, table in all_tables().tables.items()
        }


@pytest.fixture
def backup(center, crew, tmp_path):
    record(crew[0], fire='Cañon 火 \u2028 "x"')
    write_backup(center.service.office.database, tmp_path / "copy.gz")
    return tmp_path / "copy.gz"


def test_every_workflows_records_move_to_postgresql_and_back(mobdesk, postgres_url, tmp_path):
    last = f"sqlite:///{tmp_path}/last.db"
    with closing(Sandbox("great-basin")) as sandbox:
        sandbox.service.timer.stop()
        sandbox.service.settle()
        first = sandbox.service.settings.database_url
        moved = contents(first)
        for source, target in ((first, postgres_url), (postgres_url, last)):
            assert mobdesk("backup", "copy.gz", MOBDESK_DATABASE_URL=source)[0] == 0
            assert mobdesk("restore", "copy.gz", MOBDESK_DATABASE_URL=target)[0] == 0
    assert moved == contents(last)
    assert contents(postgres_url)["deadline"] == moved["deadline"] != []
    with closing(Database(postgres_url)) as database:
        with database.writing() as session:
            session.add(incident := Incident(name="Next", zone="UTC"))
        assert incident.id == moved["incident"][-1].id + 1
        assert sa.inspect(database.engine).get_foreign_keys("deadline")


@pytest.mark.slow
def test_a_restored_bot_carries_on_and_its_old_buttons_work(center, crew, backup, tmp_path):
    assert backup.stat().st_mode & 0o077 == 0
    with closing(Database(f"sqlite:///{tmp_path}/new.db")) as database:
        restore_backup(database, backup)
    center.restart(database_url=f"sqlite:///{tmp_path}/new.db")
    crew[0].close()
    center.advance(hours=6)
    crew[0].tap("Review and send")
    assert "Cañon 火" in crew[0].modal.text


@pytest.mark.slow
def test_a_backup_taken_amid_writes_is_consistent(center, crew, tmp_path):
    done = threading.Event()

    def write():
        while not done.is_set():
            owe(center.service.office, crew, [0], center.now)

    owe(center.service.office, crew, range(50), center.now)
    writer = threading.Thread(target=write)
    writer.start()
    try:
        write_backup(center.service.office.database, tmp_path / "copy.gz")
    finally:
        done.set()
        writer.join()
    with closing(Database(f"sqlite:///{tmp_path}/new.db")) as database:
        restore_backup(database, tmp_path / "copy.gz")
    copied = contents(f"sqlite:///{tmp_path}/new.db")
    assert len(copied["incident"]) == len(copied["deadline"]) == len(copied["deadlineowner"]) > 0


def test_nothing_is_overwritten(mobdesk, backup, database_url, tmp_path):
    before = contents(database_url)
    status, told = mobdesk("restore", backup, MOBDESK_DATABASE_URL=database_url)
    assert (status, "a restore never overwrites" in told) == (2, True)
    assert contents(database_url) == before
    (tmp_path / "notes.txt").write_text("Keep me")
    assert mobdesk("backup", "notes.txt", MOBDESK_DATABASE_URL=database_url)[0] == 2
    assert (tmp_path / "notes.txt").read_text() == "Keep me"
    assert mobdesk("backup", "absent/copy.gz", MOBDESK_DATABASE_URL=database_url)[0] == 2
    status, told = mobdesk("backup", backup, MOBDESK_DATABASE_URL="sqlite:///mistyped.db")
    assert (status, "holds no mobdesk records" in told) == (2, True)


@pytest.mark.slow
def test_a_damaged_file_is_rejected_and_leaves_nothing(backup, tmp_path):
    whole, chance = backup.read_bytes(), random.Random(6)
    lines = gzip.decompress(whole).splitlines(keepends=True)
    damaged = [b"", b"Name,Position\n", gzip.compress(b""), gzip.compress(b"[1]\n")]
    damaged += [gzip.compress(b"".join(part)) for part in (lines[:-1], lines[1:])]
    damaged.append(gzip.compress(b"".join(lines).replace(b'"deadline"', b'"unheard_of"')))
    for at in chance.sample(range(100, len(whole)), 20):
        damaged += [whole[:at], whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]]
    with closing(Database(f"sqlite:///{tmp_path}/new.db")) as database:
        for data in damaged:
            backup.write_bytes(data)
            with pytest.raises(Unusable, match="is damaged"):
                restore_backup(database, backup)
        assert sa.inspect(database.engine).get_table_names() == []


LATER_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{}"

def upgrade():
    with op.batch_alter_table("entrapment", recreate="auto") as table:
        table.add_column(sa.Column("later", sa.String(), server_default="filled"))
        table.alter_column("zone", nullable=True)
"""


@pytest.mark.slow
def test_an_older_backup_is_migrated_and_a_newer_one_refused(backup, tmp_path, monkeypatch):
    folder = shutil.copytree(migrations._FOLDER, tmp_path / "migrations")
    later = LATER_MIGRATION.format(migrations.revisions()[-1])
    (folder / "versions" / "9000_later.py").write_text(later)
    with closing(Database(f"sqlite:///{tmp_path}/new.db")) as database:
        with monkeypatch.context() as patch:
            patch.setattr(migrations, "_FOLDER", folder)
            restore_backup(database, backup)
        with database.engine.connect() as connection:
            assert connection.scalars(sa.text("SELECT later FROM entrapment")).all() == ["filled"]
        write_backup(database, backup)
        with pytest.raises(Unusable, match="later release"):
            restore_backup(database, backup)
