"""A study keeps the versions that made it, and an offer what its model consists of."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("studies", sa.Column("versions", sa.JSON))
    op.add_column("offers", sa.Column("contents", sa.JSON))
    op.create_index("ix_studies_family", "studies", ["family"])
