"""withdrawn reports and restarted timers"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    with op.batch_alter_table("clock", schema=None) as batch_op:
        batch_op.add_column(
            sa.Column(
                "stopped_by_close_out", sa.Boolean(), server_default=sa.false(), nullable=False
            )
        )

    with op.batch_alter_table("entrapment", schema=None) as batch_op:
        batch_op.add_column(sa.Column("withdrawn_by", sa.String(), nullable=True))
        batch_op.add_column(sa.Column("drill_ends_at", sa.DateTime(timezone=True), nullable=True))

    # Until now, only the wording on a timer's deadline said that a close-out had stopped it.
    op.execute(
        "UPDATE clock SET stopped_by_close_out = true WHERE EXISTS (SELECT 1 FROM deadline"
        " WHERE about = 'clock:' || CAST(clock.id AS TEXT) AND closed_at = clock.stopped_at"
        " AND outcome = 'The incident was closed out')"
    )
