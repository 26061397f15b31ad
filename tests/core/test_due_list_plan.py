"""An IC's list must not grow with the rest of the center's deadlines."""

import shutil

import pytest
import sqlalchemy as sa

from workflows.engine.deadlines import lists


@pytest.fixture
def database_url(tmp_path, migrated_file):
    """Always SQLite, which has no statistics to choose an index by."""
    return f"sqlite:///{shutil.copy(migrated_file, tmp_path / 'mobdesk.db')}"


def test_an_ics_list_is_read_by_incident(center, ic):
    center.incident("Cedar", ic=ic)
    with center.service.office.reading(ic.id) as act:
        query = lists.due_for(act).compile(act.session.bind, compile_kwargs={"literal_binds": True})
        plan = str(act.session.execute(sa.text(f"EXPLAIN QUERY PLAN {query}")).all())
    assert "ix_deadline_incident" in plan
    assert "SCAN deadline" not in plan
