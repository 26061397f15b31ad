"""Each district's people, and what undoing a crew call needs"""

import sqlalchemy as sa
from alembic import op

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    op.create_table(
        "crewperson",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("district_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("removed", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["district_id"],
            ["district.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
    )
    with op.batch_alter_table("crewperson") as batch_op:
        batch_op.create_index(
            batch_op.f("ix_crewperson_district_id"), ["district_id"], unique=False
        )

    with op.batch_alter_table("crewask") as batch_op:
        batch_op.add_column(sa.Column("withdrawn", sa.JSON(), server_default="{}", nullable=False))

    with op.batch_alter_table("crewcall") as batch_op:
        batch_op.add_column(sa.Column("turn", sa.JSON(), server_default="{}", nullable=False))
