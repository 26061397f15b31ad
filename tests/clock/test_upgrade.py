from datetime import UTC, datetime

import sqlalchemy as sa

from storage import migrations

CLOSED = datetime(2026, 7, 1, 15, tzinfo=UTC)
BLANKS = {str: "", int: 0, bool: False, datetime: CLOSED}


def insert(connection, name, **values):
    table = sa.Table(name, sa.MetaData(), autoload_with=connection)
    needed = (column for column in table.columns if not column.nullable and column.name != "id")
    blanks = {
        c.name: [] if isinstance(c.type, sa.JSON) else BLANKS[c.type.python_type] for c in needed
    }
    connection.execute(table.insert().values(blanks | values))


def test_a_timer_stopped_by_an_earlier_close_out_is_still_known_as_such():
    with sa.create_engine("sqlite://").begin() as connection:
        migrations.upgrade(connection, "0001")
        for number, outcome in enumerate(["The incident was closed out", "Stopped by Admin"], 1):
            insert(connection, "clock", id=number, stopped_at=CLOSED)
            insert(
                connection, "deadline", about=f"clock:{number}", closed_at=CLOSED, outcome=outcome
            )
        migrations.upgrade(connection)
        flags = connection.scalars(sa.text("SELECT stopped_by_close_out FROM clock ORDER BY id"))
        assert list(flags) == [True, False]
