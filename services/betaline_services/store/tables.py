"""Everything that Betaline knows. A change here needs a revision in `betaline_migrations`.

A study has evaluations, an evaluation has attempts, and each learning step leaves an estimate.
A worker makes one offer for each model that it serves.
"""

from datetime import datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, Double, ForeignKey, Index, MetaData, UniqueConstraint
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_services.store.columns import Choice, Moment, Words


class Row(DeclarativeBase):
    # SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    # JSON and not JSONB, which would lose the order of a study's variables.
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Words,
        float: Double,
        datetime: Moment,
        dict[str, Any]: JSON(none_as_null=True),
        dict[str, float]: JSON,
        list[float]: JSON,
        Status: Choice(Status),
        Outcome: Choice(Outcome),
        Fault: Choice(Fault),
        EvaluationState: Choice(EvaluationState),
        AttemptState: Choice(AttemptState),
    }


class StudyRow(Row):
    """Whoever changes the state of a study, an evaluation or an attempt locks this row first."""

    __tablename__ = "studies"

    id: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str | None] = mapped_column(unique=True)
    """Submitting with the same key again gives this study, not a new one."""
    name: Mapped[str]
    definition: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    model: Mapped[str]
    fingerprint: Mapped[str | None]
    """None until the first claim, if the study named its model and no more."""
    budget: Mapped[int]
    status: Mapped[Status] = mapped_column(index=True)
    message: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(index=True)
    target_beta: Mapped[float | None]

    family: Mapped[str]
    """The id of the first of the studies that share their runs with this one."""
    fresh: Mapped[bool] = mapped_column(default=False)
    """It was asked to reuse nothing."""
    origin: Mapped[dict[str, Any] | None]
    verification: Mapped[dict[str, Any] | None]
    file: Mapped[str | None]
    """The study file from which it was last run on this machine. It is never sent."""

    news: Mapped[int] = mapped_column(default=1)
    """Counts what the learner must hear of: the submission, each outcome, each resumption."""
    news_seen: Mapped[int] = mapped_column(default=0)
    declined: Mapped[int] = mapped_column(default=0)
    """Points that the last step was asked for and did not propose."""
    ending: Mapped[bool] = mapped_column(default=False)
    """The last step would have ended the study, had it seen every evaluation."""
    steps: Mapped[int] = mapped_column(default=0)
    learner_state: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    step_seconds: Mapped[float | None]
    """Of the last step, with its wait for a free process."""
    run_seconds: Mapped[float | None]
    """A moving mean of the solver's time."""
    claimed_at: Mapped[datetime | None]
    """When it last got a slot, so that studies take turns."""

    fence: Mapped[int] = mapped_column(default=0)
    """Raised whenever the lease is taken. Only the latest holder may commit a step."""
    lease_until: Mapped[datetime | None]


class EvaluationRow(Row):
    __tablename__ = "evaluations"
    __table_args__ = (
        UniqueConstraint("study_id", "number"),
        Index(None, "study_id", "state"),
        Index(None, "state"),
        Index(None, "digest"),
    )

    id: Mapped[str] = mapped_column(primary_key=True)
    study_id: Mapped[str] = mapped_column(ForeignKey("studies.id", ondelete="CASCADE"))
    number: Mapped[int]
    u: Mapped[list[float]]
    inputs: Mapped[dict[str, Any]]
    digest: Mapped[str]
    """Of the inputs."""
    source: Mapped[str | None]
    """If its outcome is a copy: the study that ran it, or `IMPORTED`."""
    state: Mapped[EvaluationState]
    created_at: Mapped[datetime]

    outcome: Mapped[Outcome | None]
    outputs: Mapped[dict[str, float]] = mapped_column(default=dict)
    reason: Mapped[str] = mapped_column(default="")
    finished_at: Mapped[datetime | None]
    finish_order: Mapped[int | None]
    """The study's `news` when the outcome came. Times can tie; this cannot."""
    place: Mapped[int | None]
    """Its first `finish_order`. Methods keep row numbers, so a replaced outcome must not move."""

    crashes: Mapped[int] = mapped_column(default=0)
    """Tries used up."""
    deaths: Mapped[int] = mapped_column(default=0)
    """Those of the `crashes` that are known only from a worker's silence."""
    presumed: Mapped[bool] = mapped_column(default=False)
    """Its outcome was concluded from crashes, and yields to one that a solver gives."""
    faulted_at: Mapped[datetime | None]
    faulted_on: Mapped[str | None]
    """The worker of the last crash or outage."""

    publications: Mapped[int] = mapped_column(default=0)
    """Messages sent since it last began to wait."""
    publish_at: Mapped[datetime]

    attempts: Mapped[list["AttemptRow"]] = relationship(
        order_by="AttemptRow.started_at", viewonly=True
    )


class AttemptRow(Row):
    __tablename__ = "attempts"

    id: Mapped[str] = mapped_column(primary_key=True)
    evaluation_id: Mapped[str] = mapped_column(
        ForeignKey("evaluations.id", ondelete="CASCADE"), index=True
    )
    worker_id: Mapped[str] = mapped_column(ForeignKey("workers.id"))
    state: Mapped[AttemptState] = mapped_column(index=True)
    started_at: Mapped[datetime] = mapped_column(index=True)
    lease_until: Mapped[datetime]
    ended_at: Mapped[datetime | None]

    outcome: Mapped[Outcome | None]
    fault: Mapped[Fault | None]
    reason: Mapped[str] = mapped_column(default="")
    log: Mapped[str] = mapped_column(default="", deferred=True)
    seconds: Mapped[float | None]


class EstimateRow(Row):
    __tablename__ = "estimates"

    study_id: Mapped[str] = mapped_column(
        ForeignKey("studies.id", ondelete="CASCADE"), primary_key=True
    )
    step: Mapped[int] = mapped_column(primary_key=True)
    evaluations: Mapped[int]
    estimate: Mapped[dict[str, Any]]
    created_at: Mapped[datetime]


class WorkerRow(Row):
    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    host: Mapped[str]
    slots: Mapped[int]
    stopping: Mapped[bool]
    study_id: Mapped[str | None] = mapped_column(ForeignKey("studies.id", ondelete="SET NULL"))
    """The only study that it may run, for the slots of `betaline run`."""
    created_at: Mapped[datetime]
    seen_at: Mapped[datetime]
    alive_until: Mapped[datetime] = mapped_column(index=True)

    offers: Mapped[list["OfferRow"]] = relationship(back_populates="worker")


class OfferRow(Row):
    """A model that a worker serves, and how that has gone."""

    __tablename__ = "offers"

    worker_id: Mapped[str] = mapped_column(
        ForeignKey("workers.id", ondelete="CASCADE"), primary_key=True
    )
    model: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str]
    seats: Mapped[int | None]
    proven_at: Mapped[datetime | None]
    """When the latest attempt began that showed this solver to work."""
    outages: Mapped[int] = mapped_column(default=0)
    """Outages in a row."""
    crashes: Mapped[int] = mapped_column(default=0)
    """Crashes in a row."""
    crashing_since: Mapped[datetime | None]
    rest_until: Mapped[datetime | None]
    last_words: Mapped[str] = mapped_column(default="")

    worker: Mapped[WorkerRow] = relationship(back_populates="offers")


class TokenRow(Row):
    __tablename__ = "tokens"

    id: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    name: Mapped[str]
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]
