import shutil
from contextlib import closing, suppress

import pytest
import sqlalchemy as sa
from sqlmodel import select

from storage.engine.database import Database
from storage.engine.incident import Incident


def test_an_act_that_meets_a_full_disk_commits_no_part_of_itself(migrated_file, tmp_path):
    def act(session):
        session.connection().exec_driver_sql("PRAGMA max_page_count=1")
        session.add(Incident(name="Before", zone="UTC"))
        with suppress(sa.exc.SQLAlchemyError), session.begin_nested():
            session.add(Incident(name="x" * 1_000_000, zone="UTC"))
        session.add(Incident(name="After", zone="UTC"))

    with closing(Database(f"sqlite:///{shutil.copy(migrated_file, tmp_path)}")) as database:
        with pytest.raises(sa.exc.SQLAlchemyError), database.writing() as session:
            act(session)
        with database.writing() as session:
            assert session.exec(select(Incident)).all() == []
