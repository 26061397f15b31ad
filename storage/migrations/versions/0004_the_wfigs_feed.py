"""the WFIGS feed"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "ics209feedchoice",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("by", sa.String(40), nullable=False),
        sa.Column("codes", sa.JSON(), nullable=False),
        sa.Column("person_id", sa.String(), nullable=False),
        sa.Column("fetch_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("preview", sa.JSON(), nullable=False),
        sa.Column("trouble", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    with op.batch_alter_table("ics209feedchoice", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_ics209feedchoice_fetch_at"), ["fetch_at"], unique=False
        )

    op.create_table(
        "ics209skippedagency",
        sa.Column("code", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("code"),
    )
    op.create_table(
        "formernumber",
        sa.Column("number", sa.String(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["incident_id"],
            ["incident.id"],
        ),
        sa.PrimaryKeyConstraint("number"),
    )
    with op.batch_alter_table("formernumber", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_formernumber_incident_id"), ["incident_id"], unique=False
        )

    op.create_table(
        "ics209feed",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("choice_id", sa.Integer(), nullable=False),
        sa.Column("poll_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("polled_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("full_pass_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("newest_change", sa.DateTime(timezone=True), nullable=True),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("trouble", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["choice_id"],
            ["ics209feedchoice.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    with op.batch_alter_table("ics209filing", schema=None) as batch_op:
        batch_op.add_column(sa.Column("import_id", sa.Integer(), nullable=True))

    with op.batch_alter_table("ics209import", schema=None) as batch_op:
        batch_op.add_column(sa.Column("skipped", sa.Integer(), server_default="0", nullable=False))
        batch_op.add_column(sa.Column("as_of", sa.DateTime(timezone=True), nullable=True))
        batch_op.add_column(sa.Column("center", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("only", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("undone_at", sa.DateTime(timezone=True), nullable=True))

    with op.batch_alter_table("ics209track", schema=None) as batch_op:
        batch_op.add_column(sa.Column("irwin_id", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("agency", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("listing", sa.String(40), nullable=True))
        batch_op.add_column(sa.Column("row_digest", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("confirmed_at", sa.DateTime(timezone=True), nullable=True))
        batch_op.add_column(sa.Column("import_id", sa.Integer(), nullable=True))
        batch_op.add_column(sa.Column("before", sa.JSON(), nullable=True))
        batch_op.create_index(batch_op.f("ix_ics209track_import_id"), ["import_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_ics209track_irwin_id"), ["irwin_id"], unique=True)
