"""settings made in Slack"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    with op.batch_alter_table("setup", schema=None) as batch_op:
        batch_op.add_column(sa.Column("settings", sa.JSON(), nullable=True))
        batch_op.add_column(sa.Column("checklist_hidden", sa.Boolean(), nullable=True))

    # The crew call is now off unless asked for. A center that has entered districts keeps it.
    if op.get_bind().scalar(sa.text("SELECT count(*) FROM district")):
        setup = sa.table(
            "setup", sa.column("id"), sa.column("zone"), sa.column("settings", sa.JSON())
        )
        if not op.get_bind().scalar(sa.text("SELECT count(*) FROM setup")):
            op.execute(setup.insert().values(id=1, zone="America/Denver"))
        op.execute(setup.update().values(settings={"workflows.crew": True}))
