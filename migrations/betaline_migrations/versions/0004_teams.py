"""Studies get owners, models can be published, and runs keep their files."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("tokens", sa.Column("user", sa.Text))
    op.add_column("studies", sa.Column("owner", sa.Text))
    op.add_column("studies", sa.Column("deleted_at", TIME))
    op.add_column("studies", sa.Column("timeout", sa.Double))
    op.add_column("studies", sa.Column("proven_at", TIME))
    op.add_column("studies", sa.Column("longest_run", sa.Double))
    op.add_column("studies", _flag("is_heavy", sa.false()))
    op.add_column("evaluations", sa.Column("timeout", sa.Double))
    op.add_column("evaluations", _flag("is_overdue", sa.false()))
    op.add_column("attempts", sa.Column("files_at", TIME))
    op.add_column("workers", sa.Column("revision", sa.Integer, nullable=False, server_default="0"))
    op.add_column("workers", sa.Column("declined", sa.JSON))
    op.add_column("workers", sa.Column("files_wanted", sa.JSON))
    # No table refers to the offers, so SQLite may rebuild theirs.
    with op.batch_alter_table("offers") as offers:
        offers.add_column(sa.Column("timeout", sa.Double))
        offers.add_column(_flag("is_open", sa.true()))
        offers.drop_constraint("pk_offers", type_="primary")
        offers.create_primary_key("pk_offers", ["worker_id", "model", "fingerprint"])
    op.create_table(
        "actions",
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("at", TIME, nullable=False),
        sa.Column("user", sa.Text),
        sa.Column("token_id", sa.Text),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("study", sa.Text),
        sa.Column("subject", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_actions"),
    )
    op.create_index("ix_actions_study", "actions", ["study"])
    op.create_table(
        "models",
        sa.Column("fingerprint", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("type", sa.Text, nullable=False),
        sa.Column("files", sa.Integer, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("bundle", sa.JSON, nullable=False),
        sa.Column("published_at", TIME, nullable=False),
        sa.Column("publisher", sa.Text),
        sa.PrimaryKeyConstraint("fingerprint", name="pk_models"),
    )
    op.create_table(
        "parts",
        sa.Column("digest", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.PrimaryKeyConstraint("digest", name="pk_parts"),
    )
    op.create_table(
        "run_files",
        sa.Column("attempt_id", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("kept", sa.Integer, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("sent_at", TIME, nullable=False),
        sa.PrimaryKeyConstraint("attempt_id", "name", name="pk_run_files"),
        sa.ForeignKeyConstraint(
            ["attempt_id"], ["attempts.id"], name="fk_run_files_attempt_id", ondelete="CASCADE"
        ),
    )


def _flag(name: str, default: sa.ColumnElement[bool]) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean, nullable=False, server_default=default)
