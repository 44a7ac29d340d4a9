"""An evaluation that was run by hand at other inputs keeps what the study had asked for."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("evaluations", sa.Column("planned", sa.JSON))
