"""An evaluation keeps the text by which the model named its governing mechanism."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("evaluations", sa.Column("mechanism", sa.Text))
