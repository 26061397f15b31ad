"""What heads a late deadline in place of "Overdue"."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    with op.batch_alter_table("deadline", schema=None) as batch_op:
        batch_op.add_column(sa.Column("when_late", sa.String(), server_default="", nullable=False))
