"""one extension for resources and teams"""

from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    # The approval's `about_id` holds the assignment, and its `told` whether the PDF has gone.
    with op.batch_alter_table("extension") as batch_op:
        batch_op.drop_column("pdf_sent")
        batch_op.drop_column("assignment_id")
