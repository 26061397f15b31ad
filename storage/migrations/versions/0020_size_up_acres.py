"""The size that a size-up replaced on the 209 record."""

import sqlalchemy as sa
from alembic import op

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    with op.batch_alter_table("fireentry", schema=None) as batch_op:
        batch_op.add_column(sa.Column("replaced_acres", sa.Float(), nullable=True))
