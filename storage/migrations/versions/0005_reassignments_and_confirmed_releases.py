"""Reassignments get a table, and a late release waits to be confirmed."""

from datetime import date
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    reassignment = op.create_table(
        "reassignment",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("assignment_id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("left_on", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["assignment_id"],
            ["assignment.id"],
        ),
        sa.ForeignKeyConstraint(
            ["incident_id"],
            ["incident.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    with op.batch_alter_table("reassignment", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_reassignment_assignment_id"), ["assignment_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_reassignment_incident_id"), ["incident_id"], unique=False
        )

    old: Any = sa.select(sa.column("id"), sa.column("earlier_incidents", sa.JSON()))
    moves = [
        {"assignment_id": row_id, "incident_id": int(incident), "left_on": date.fromisoformat(day)}
        for row_id, earlier in op.get_bind().execute(old.select_from(sa.table("assignment")))
        for incident, day in earlier
    ]
    op.bulk_insert(reassignment, moves)

    with op.batch_alter_table("assignment", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column(
                "release_unconfirmed", sa.Boolean(), server_default=sa.false(), nullable=False
            )
        )
        batch_op.add_column(sa.Column("sheet_id", sa.Integer(), nullable=True))
        batch_op.drop_column("earlier_incidents")
