"""Who concurs in a team's reassignment"""

import sqlalchemy as sa
from alembic import op

revision = "0021"
down_revision = "0020"


def upgrade() -> None:
    with op.batch_alter_table("teamrequest") as batch_op:
        batch_op.add_column(
            sa.Column("concurrence", sa.JSON(), server_default="{}", nullable=False)
        )
