"""Team orders that wait on approval, undoing a release, and the buying team rotation."""

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"


def upgrade() -> None:
    op.create_table(
        "buyingchange",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("event", sa.String(40), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("line", sa.JSON(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.Column("undone_at", sa.DateTime(timezone=True), nullable=True),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "teamrequest",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("team_id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.Column("purpose", sa.String(40), nullable=False),
        sa.Column("host_area", sa.String(), nullable=False),
        sa.Column("needed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("arrives", sa.Date(), nullable=False),
        sa.Column("travel_days", sa.Integer(), nullable=False),
        sa.Column("from_order_id", sa.Integer(), nullable=True),
        sa.Column("rationale", sa.String(), nullable=False),
        sa.Column("went_at_once", sa.Boolean(), nullable=False),
        sa.Column("refused_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("order_id", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["incident_id"],
            ["incident.id"],
        ),
        sa.ForeignKeyConstraint(
            ["team_id"],
            ["team.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    with op.batch_alter_table("teamrequest") as batch_op:
        batch_op.create_index(batch_op.f("ix_teamrequest_order_id"), ["order_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_teamrequest_team_id"), ["team_id"], unique=False)

    with op.batch_alter_table("nmacsupport") as batch_op:
        batch_op.add_column(
            sa.Column("wants_rationale", sa.Boolean(), nullable=False, server_default=sa.false())
        )

    with op.batch_alter_table("teamorder") as batch_op:
        batch_op.add_column(sa.Column("approved_days", sa.Integer(), nullable=True))
        batch_op.add_column(sa.Column("planned_days", sa.Integer(), nullable=True))
        batch_op.add_column(sa.Column("planned_travel_days", sa.Integer(), nullable=True))
