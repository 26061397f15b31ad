"""undoing and appointed approvers"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    with op.batch_alter_table("approval", schema=None) as batch_op:
        batch_op.add_column(sa.Column("withdrawn_by", sa.String(), nullable=True))
        batch_op.add_column(
            sa.Column("times_undone", sa.Integer(), server_default="0", nullable=False)
        )

    with op.batch_alter_table("approvalline", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column("appointed", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        batch_op.add_column(sa.Column("passed_by", sa.String(), nullable=True))
