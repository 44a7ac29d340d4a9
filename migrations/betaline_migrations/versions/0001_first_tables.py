"""Studies, evaluations, attempts, estimates, workers, offers and tokens."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Moment = sa.DateTime(timezone=True)


def required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def optional(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind)


def refers(table: str, column: str, parent: str, ondelete: str | None) -> sa.ForeignKeyConstraint:
    name = f"fk_{table}_{column}"
    return sa.ForeignKeyConstraint([column], [f"{parent}.id"], name=name, ondelete=ondelete)


def index(table: str, *columns: str) -> sa.Index:
    return sa.Index("_".join(["ix", table, *columns]), *columns)


def upgrade() -> None:
    op.create_table(
        "studies",
        required("id", sa.Text),
        optional("key", sa.Text),
        required("name", sa.Text),
        required("definition", sa.JSON),
        required("model", sa.Text),
        optional("fingerprint", sa.Text),
        required("budget", sa.Integer),
        required("status", sa.Text),
        optional("message", sa.Text),
        required("created_at", Moment),
        optional("target_beta", sa.Double),
        required("family", sa.Text),
        required("fresh", sa.Boolean),
        optional("origin", sa.JSON),
        optional("verification", sa.JSON),
        optional("file", sa.Text),
        required("news", sa.Integer),
        required("news_seen", sa.Integer),
        required("declined", sa.Integer),
        required("ending", sa.Boolean),
        required("steps", sa.Integer),
        optional("learner_state", sa.JSON),
        optional("step_seconds", sa.Double),
        optional("run_seconds", sa.Double),
        optional("claimed_at", Moment),
        required("fence", sa.Integer),
        optional("lease_until", Moment),
        sa.PrimaryKeyConstraint("id", name="pk_studies"),
        sa.UniqueConstraint("key", name="uq_studies_key"),
        index("studies", "status"),
        index("studies", "created_at"),
    )
    op.create_table(
        "workers",
        required("id", sa.Text),
        required("host", sa.Text),
        required("slots", sa.Integer),
        required("stopping", sa.Boolean),
        optional("study_id", sa.Text),
        required("created_at", Moment),
        required("seen_at", Moment),
        required("alive_until", Moment),
        sa.PrimaryKeyConstraint("id", name="pk_workers"),
        refers("workers", "study_id", "studies", "SET NULL"),
        index("workers", "alive_until"),
    )
    op.create_table(
        "offers",
        required("worker_id", sa.Text),
        required("model", sa.Text),
        required("fingerprint", sa.Text),
        optional("seats", sa.Integer),
        optional("proven_at", Moment),
        required("outages", sa.Integer),
        required("crashes", sa.Integer),
        optional("crashing_since", Moment),
        optional("rest_until", Moment),
        required("last_words", sa.Text),
        sa.PrimaryKeyConstraint("worker_id", "model", name="pk_offers"),
        refers("offers", "worker_id", "workers", "CASCADE"),
    )
    op.create_table(
        "evaluations",
        required("id", sa.Text),
        required("study_id", sa.Text),
        required("number", sa.Integer),
        required("u", sa.JSON),
        required("inputs", sa.JSON),
        required("digest", sa.Text),
        optional("source", sa.Text),
        required("state", sa.Text),
        required("created_at", Moment),
        optional("outcome", sa.Text),
        required("outputs", sa.JSON),
        required("reason", sa.Text),
        optional("finished_at", Moment),
        optional("finish_order", sa.Integer),
        optional("place", sa.Integer),
        required("crashes", sa.Integer),
        required("deaths", sa.Integer),
        required("presumed", sa.Boolean),
        optional("faulted_at", Moment),
        optional("faulted_on", sa.Text),
        required("publications", sa.Integer),
        required("publish_at", Moment),
        sa.PrimaryKeyConstraint("id", name="pk_evaluations"),
        sa.UniqueConstraint("study_id", "number", name="uq_evaluations_study_id_number"),
        refers("evaluations", "study_id", "studies", "CASCADE"),
        index("evaluations", "study_id", "state"),
        index("evaluations", "state"),
        index("evaluations", "digest"),
    )
    op.create_table(
        "attempts",
        required("id", sa.Text),
        required("evaluation_id", sa.Text),
        required("worker_id", sa.Text),
        required("state", sa.Text),
        required("started_at", Moment),
        required("lease_until", Moment),
        optional("ended_at", Moment),
        optional("outcome", sa.Text),
        optional("fault", sa.Text),
        required("reason", sa.Text),
        required("log", sa.Text),
        optional("seconds", sa.Double),
        sa.PrimaryKeyConstraint("id", name="pk_attempts"),
        refers("attempts", "evaluation_id", "evaluations", "CASCADE"),
        refers("attempts", "worker_id", "workers", None),
        index("attempts", "evaluation_id"),
        index("attempts", "state"),
        index("attempts", "started_at"),
    )
    op.create_table(
        "estimates",
        required("study_id", sa.Text),
        required("step", sa.Integer),
        required("evaluations", sa.Integer),
        required("estimate", sa.JSON),
        required("created_at", Moment),
        sa.PrimaryKeyConstraint("study_id", "step", name="pk_estimates"),
        refers("estimates", "study_id", "studies", "CASCADE"),
    )
    op.create_table(
        "tokens",
        required("id", sa.Text),
        required("digest", sa.Text),
        required("role", sa.Text),
        required("name", sa.Text),
        required("created_at", Moment),
        optional("revoked_at", Moment),
        sa.PrimaryKeyConstraint("id", name="pk_tokens"),
        sa.UniqueConstraint("digest", name="uq_tokens_digest"),
    )
