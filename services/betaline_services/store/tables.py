"""These tables hold all of Betaline's state. A change here needs a migration.

A study has evaluations, an evaluation has attempts, and each learning step leaves an estimate. A
worker has one offer for each model that it serves. The migrations are in `betaline_migrations`, and
`scheduling.retry_policy` explains the columns that count crashes and outages.
"""

from datetime import datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, BigInteger, Double, ForeignKey, Index, MetaData, UniqueConstraint
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from betaline_schema.api.progress import AttemptState, EvaluationState
from betaline_schema.api.results import Status
from betaline_schema.outcomes import Fault, Outcome
from betaline_services.store.columns import EnumText, SafeText, UtcDateTime

STATED = "stated"
"""Under this key a stored definition, which has every default, keeps its study's `stated`."""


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
    # The type is JSON because JSONB would lose the order of a study's variables.
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: SafeText,
        float: Double,
        datetime: UtcDateTime,
        dict[str, Any]: JSON(none_as_null=True),
        dict[str, float]: JSON,
        dict[str, str]: JSON,
        list[float]: JSON,
        list[str]: JSON,
        Status: EnumText(Status),
        Outcome: EnumText(Outcome),
        Fault: EnumText(Fault),
        EvaluationState: EnumText(EvaluationState),
        AttemptState: EnumText(AttemptState),
    }


class StudyRow(Row):
    """A row holds one study's definition, its status and the state of its learner.

    Whoever changes the state of a study, an evaluation or an attempt locks this row first.
    """

    __tablename__ = "studies"

    id: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str | None] = mapped_column(unique=True)
    """This is the idempotency key: submitting with it again returns this study, not a new one."""
    name: Mapped[str]
    definition: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    model: Mapped[str]
    fingerprint: Mapped[str | None]
    """This is the model's fingerprint. If the study gave none, the first claim sets it."""
    budget: Mapped[int]
    """The study may make this many evaluations. Reused ones do not count."""
    status: Mapped[Status] = mapped_column(index=True)
    message: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(index=True)
    target_beta: Mapped[float | None]
    owner: Mapped[str | None]
    """This is the user of the token with which it was submitted."""
    deleted_at: Mapped[datetime | None]
    """A deleted study is hidden and lends its runs to no other, but it can be restored."""
    timeout: Mapped[float | None]
    """Its submitter allows a run this many seconds. A worker's own limit holds if it is longer."""

    family: Mapped[str] = mapped_column(index=True)
    """This is the id of the first study in the group that shares evaluations with this one."""
    fresh: Mapped[bool] = mapped_column(default=False)
    """This is true if the user asked that the study reuse no evaluations."""
    origin: Mapped[dict[str, Any] | None]
    """This says where its reused evaluations came from: a parent study, an import, or both."""
    verification: Mapped[dict[str, Any] | None]
    """For a study that verifies another, this holds the estimate that it checks."""
    file: Mapped[str | None]
    """This is the path of the study file of its last local run. A report shows only its name."""
    versions: Mapped[dict[str, Any] | None]
    """Each key names software that made learning steps, and its value is the first such step."""

    news: Mapped[int] = mapped_column(default=1)
    """This counts the events that call for a step: the submission, outcomes and resumptions."""
    news_seen: Mapped[int] = mapped_column(default=0)
    """This is the value that `news` had when the last committed step read its input."""
    declined: Mapped[int] = mapped_column(default=0)
    """The last step proposed this many points fewer than it was asked for."""
    ending: Mapped[bool] = mapped_column(default=False)
    """This is true if the last step asked to end the study, which waits for running evaluations."""
    steps: Mapped[int] = mapped_column(default=0)
    learner_state: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    step_seconds: Mapped[float | None]
    """This is how long the last step took, including its wait for a free process."""
    run_seconds: Mapped[float | None]
    """This is a moving average of the solver's time for one evaluation."""
    longest_run: Mapped[float | None]
    """This is the solver's longest time for an evaluation that got an outcome."""
    is_heavy: Mapped[bool] = mapped_column(default=False)
    """This is true while its steps take much CPU time. They then give way to those of others."""
    proven_at: Mapped[datetime | None]
    """This is the start time of the latest attempt that solved one of its points."""
    claimed_at: Mapped[datetime | None]
    """This is when the study last got a slot. Among equals, the longest wait is served first."""

    fence: Mapped[int] = mapped_column(default=0)
    """This is the fencing token, which goes up whenever the step lease is taken or released.

    A step may commit only if it holds the current value.
    """
    lease_until: Mapped[datetime | None]
    """This is when the step lease expires, or None if no coordinator holds it."""


class EvaluationRow(Row):
    """A row holds one point of a study, its state in the job queue and, in the end, its outcome."""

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
    """Evaluations are numbered from 1 within a study, in the order of proposal."""
    u: Mapped[list[float]]
    """This is the point in standard normal space. `inputs` holds it in physical space."""
    inputs: Mapped[dict[str, Any]]
    planned: Mapped[dict[str, Any] | None]
    """If a person ran it at other inputs than were asked for, this holds the `u` asked for.

    It also holds `inputs` as the study takes them, whose constants are not rounded.
    """
    digest: Mapped[str]
    """This is a hash of `inputs`, by which the same point is found in other studies."""
    source: Mapped[str | None]
    """If the outcome was reused, this is the id of the study that ran it, or `IMPORTED`."""
    state: Mapped[EvaluationState]
    created_at: Mapped[datetime]

    outcome: Mapped[Outcome | None]
    outputs: Mapped[dict[str, float]] = mapped_column(default=dict)
    mechanism: Mapped[str | None]
    """The model named its governing mechanism by this text. A number is among the outputs."""
    reason: Mapped[str] = mapped_column(default="")
    finished_at: Mapped[datetime | None]
    finish_order: Mapped[int | None]
    """This is the study's `news` when the outcome came. Unlike a time, it cannot tie."""
    place: Mapped[int | None]
    """This is the first `finish_order` that it had, which orders the learner's input.

    Methods store row numbers, so an evaluation must not move when its outcome is replaced.
    """

    crashes: Mapped[int] = mapped_column(default=0)
    """This counts the tries used up, by crashes of the solver and by deaths of workers."""
    deaths: Mapped[int] = mapped_column(default=0)
    """This counts those of the `crashes` in which the worker's lease expired without a report."""
    presumed: Mapped[bool] = mapped_column(default=False)
    """This is true if the outcome was inferred from crashes. A solver's outcome replaces it."""
    faulted_at: Mapped[datetime | None]
    faulted_on: Mapped[str | None]
    """This is the id of the worker that had the last crash or outage, at `faulted_at`."""

    timeout: Mapped[float | None]
    """After a time-out, it was last queued again for a limit of this many seconds."""
    is_overdue: Mapped[bool] = mapped_column(default=False)
    """This is true if its present run has taken far longer than any other of the study."""

    publications: Mapped[int] = mapped_column(default=0)
    """This counts the broker messages sent for it since it last began to wait."""
    publish_at: Mapped[datetime]
    """The next broker message for it is sent no earlier than this."""

    attempts: Mapped[list["AttemptRow"]] = relationship(
        order_by="AttemptRow.started_at", viewonly=True
    )


class AttemptRow(Row):
    """A row holds one worker's run of an evaluation, with its lease and how it ended."""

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
    files_at: Mapped[datetime | None]
    """This is when its worker last sent all its files."""


class RunFileRow(Row):
    """A row holds the last `kept` bytes of an attempt's log, or of one of its result files."""

    __tablename__ = "run_files"

    attempt_id: Mapped[str] = mapped_column(
        ForeignKey("attempts.id", ondelete="CASCADE"), primary_key=True
    )
    name: Mapped[str] = mapped_column(primary_key=True)
    size: Mapped[int] = mapped_column(BigInteger)
    kept: Mapped[int]
    content: Mapped[bytes] = mapped_column(deferred=True)
    sent_at: Mapped[datetime]


class EstimateRow(Row):
    """A row holds the estimate of one learning step, and how many evaluations it rests on."""

    __tablename__ = "estimates"

    study_id: Mapped[str] = mapped_column(
        ForeignKey("studies.id", ondelete="CASCADE"), primary_key=True
    )
    step: Mapped[int] = mapped_column(primary_key=True)
    evaluations: Mapped[int]
    estimate: Mapped[dict[str, Any]]
    created_at: Mapped[datetime]


class WorkerRow(Row):
    """A row holds one worker process, which counts as alive until `alive_until`."""

    __tablename__ = "workers"

    id: Mapped[str] = mapped_column(primary_key=True)
    host: Mapped[str]
    slots: Mapped[int]
    stopping: Mapped[bool]
    study_id: Mapped[str | None] = mapped_column(ForeignKey("studies.id", ondelete="SET NULL"))
    """If this is set, the worker may run only that study, as the slots of `betaline run` do."""
    created_at: Mapped[datetime]
    seen_at: Mapped[datetime]
    alive_until: Mapped[datetime] = mapped_column(index=True)
    revision: Mapped[int] = mapped_column(default=0)
    """Its offers and `declined` are those of the announcement with this revision."""
    declined: Mapped[dict[str, str] | None] = mapped_column(deferred=True)
    """This says why it cannot run a published model, by that model's fingerprint."""
    files_wanted: Mapped[list[str] | None]
    """The reply to its next announcement asks for the files of these attempts."""

    offers: Mapped[list["OfferRow"]] = relationship(back_populates="worker")


class OfferRow(Row):
    """An offer says that a worker serves a model, and holds its recent faults with that model."""

    __tablename__ = "offers"

    worker_id: Mapped[str] = mapped_column(
        ForeignKey("workers.id", ondelete="CASCADE"), primary_key=True
    )
    model: Mapped[str] = mapped_column(primary_key=True)
    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    is_open: Mapped[bool] = mapped_column(default=True)
    """This is false once the worker has dropped this version. Reports still show its contents."""
    timeout: Mapped[float | None]
    """This is the worker's time limit, or 0 for none. A worker of an earlier release sends None."""
    seats: Mapped[int | None]
    """This is the worker's limit on concurrent runs of the model in the whole cluster, if any."""
    contents: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    """These are the model's `Contents`. A worker of an earlier release sends none."""
    proven_at: Mapped[datetime | None]
    """This is the start time of the latest attempt in which this worker solved a point."""
    outages: Mapped[int] = mapped_column(default=0)
    """This counts the outages since the last outcome."""
    crashes: Mapped[int] = mapped_column(default=0)
    """This counts the crashes since the last outcome. The first was at `crashing_since`."""
    crashing_since: Mapped[datetime | None]
    rest_until: Mapped[datetime | None]
    """The back-off after an outage ends at this time. Until then the offer gets no evaluation."""
    last_words: Mapped[str] = mapped_column(default="")
    """This holds the error of the last outage: its reason and the last line of the solver's log."""

    worker: Mapped[WorkerRow] = relationship(back_populates="offers")


class TokenRow(Row):
    """A row holds the hash (`digest`) and the role of one bearer token of the API."""

    __tablename__ = "tokens"

    id: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    role: Mapped[str]
    name: Mapped[str]
    user: Mapped[str | None]
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class ActionRow(Row):
    """A row records one change that a person made. It outlasts the study and the token."""

    __tablename__ = "actions"

    number: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    user: Mapped[str | None]
    token_id: Mapped[str | None]
    action: Mapped[str]
    study: Mapped[str | None] = mapped_column(index=True)
    subject: Mapped[str]
    detail: Mapped[str]


class ModelRow(Row):
    """A row holds one published version of a model. Its bundle lists the parts of its files."""

    __tablename__ = "models"

    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    type: Mapped[str]
    files: Mapped[int]
    size: Mapped[int] = mapped_column(BigInteger)
    bundle: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    published_at: Mapped[datetime]
    publisher: Mapped[str | None]


class PartRow(Row):
    """A row holds one part of a published file, under its SHA-256."""

    __tablename__ = "parts"

    digest: Mapped[str] = mapped_column(primary_key=True)
    content: Mapped[bytes]
    created_at: Mapped[datetime]
