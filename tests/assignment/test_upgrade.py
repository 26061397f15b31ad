import json
from datetime import date

import sqlalchemy as sa

from storage import migrations


def test_reassignments_stored_by_the_first_release_are_kept():
    with sa.create_engine("sqlite://").begin() as connection:
        migrations.upgrade(connection, "0001")
        columns = sa.inspect(connection).get_columns("assignment")
        row = {column["name"]: "1" for column in columns}
        row["earlier_incidents"] = json.dumps([["7", "2026-07-05"], ["9", "2026-07-08"]])
        connection.execute(sa.table("assignment", *map(sa.column, row)).insert(), row)
        migrations.upgrade(connection)
        moves = sa.Table("reassignment", sa.MetaData(), autoload_with=connection)
        kept = [
            (m.assignment_id, m.incident_id, m.left_on) for m in connection.execute(moves.select())
        ]
    assert kept == [(1, 7, date(2026, 7, 5)), (1, 9, date(2026, 7, 8))]
