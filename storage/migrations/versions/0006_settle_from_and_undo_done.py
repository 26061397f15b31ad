"""When a deadline can first be settled, and who can undo a Done."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    with op.batch_alter_table("deadline", schema=None) as batch_op:
        batch_op.add_column(sa.Column("settle_from", sa.DateTime(timezone=True), nullable=True))
        batch_op.create_index(batch_op.f("ix_deadline_closed_by"), ["closed_by"], unique=False)
