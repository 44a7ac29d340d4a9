"""What a study has found. What is unknown is None."""

from datetime import datetime
from enum import StrEnum

from pydantic import ConfigDict, Field, JsonValue

from betaline_schema.record import Inputs, Record, Value
from betaline_schema.study.definition import MAX_EVALUATIONS

Interval = tuple[float, float]

MAX_KEY = 255
"""Characters of the key under which a study is submitted: short enough for a database index."""

IDEMPOTENCY_KEY = f"^[!-~]{{1,{MAX_KEY}}}$"


class Status(StrEnum):
    RUNNING = "running"
    """Evaluations are under way, or wait for a worker."""
    PAUSED = "paused"
    """No new evaluation starts until the study is resumed."""
    CONVERGED = "converged"
    """The interval is within the accuracy asked for, or a published method's own rule fired."""
    BUDGET_EXHAUSTED = "budget_exhausted"
    """The accuracy is beyond the budget: it is spent, or spending the rest would not help."""
    CANCELLED = "cancelled"
    """Stopped for good by a user."""
    FAILED = "failed"
    """The study cannot go on, and its message says why."""


class DesignPoint(Record):
    """The most probable point of one failure region."""

    values: Inputs
    """In physical units."""
    influence: dict[str, float]
    """Positive for a resistance and negative for a load; the squares add up to 1.

    A field has one, for all its values together."""
    beta: float
    """Its distance from the origin of standard normal space."""
    share: float
    """The part of pf that lies in this region."""


class Moments(Record):
    """Of a variable, or of each value of a field."""

    mean: Value
    sd: Value


class Expansion(Record):
    """How a field is represented."""

    terms: int
    """Standard normal variables. Correlated fields share theirs."""
    lost_variance: float
    """The share of its normals' variance that those leave out, on average over its points."""


class FragilityPoint(Record):
    threshold: float
    pf: float | None
    pf_interval: Interval
    beta: float | None
    beta_interval: tuple[float | None, float | None]
    pf_imputed: float | None
    beta_imputed: float | None


class Estimate(Record):
    """What one learning step concluded. Intervals are 95%, with all errors together."""

    pf: float | None = None
    """Conditional on compatibility, unless the study says `on_incompatible: fail`."""
    pf_interval: Interval | None = None
    beta: float | None = None
    beta_interval: tuple[float | None, float | None] | None = None
    """An end is None where the interval of pf reaches 0 or 1."""
    pf_imputed: float | None = None
    """With the response continued into the incompatible region."""
    p_incompatible: float | None = None
    p_incompatible_interval: Interval | None = None
    pf_prior: float | None = None
    """Without the observations."""
    pf_prior_interval: Interval | None = None
    updated: dict[str, Moments] = Field(default_factory=dict)
    """Each variable and field, given the observations."""
    fields: dict[str, Expansion] = Field(default_factory=dict)
    fragility: list[FragilityPoint] = Field(default_factory=list)
    leave_one_out: dict[str, float] = Field(default_factory=dict)
    """Of a response surface: each output's root mean square error, as a share of its sd."""
    diagnostics: dict[str, JsonValue] = Field(default_factory=dict)
    """Figures of the method's own, such as R-hat or an ensemble's weights."""
    design_points: list[DesignPoint] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)


class Counts(Record):
    """The evaluations that the study has run itself, by outcome, and those that it has reused."""

    total: int = 0
    ok: int = 0
    incompatible: int = 0
    non_converged: int = 0
    reused: int = 0
    """Of earlier studies, or imported. They are no part of `total`, nor of the budget."""


class Origin(Record):
    """What a study started from."""

    parent: str | None
    """The study that it was derived from."""
    earlier: int
    """Evaluations that it took from earlier studies."""
    imported: int
    left_out: dict[str, int]
    """Runs that do not apply, by the reason."""


class Agreement(StrEnum):
    AGREE = "agree"
    """The two differ by less than their combined 95% errors."""
    DISAGREE = "disagree"
    """They differ by more."""
    TOO_FEW = "too_few"
    """The sample is too small to tell."""


class Verification(Record):
    """The result that a study checks by sampling the true model."""

    study: str
    pf: float
    pf_interval: Interval
    agreement: Agreement | None = None
    """None until the check has ended."""


class Result(Estimate):
    """A study and its latest estimate."""

    id: str
    name: str
    status: Status
    message: str | None = None
    """Why the study waits, paused or ended as it did."""
    evaluations: Counts
    running: int
    """Evaluations that a solver is working on."""
    max_evaluations: int
    model: str
    fingerprint: str | None
    """Of the model that the evaluations came from."""
    created_at: datetime
    origin: Origin | None = None
    verification: Verification | None = None
    target_beta: float | None = None

    @property
    def is_settled(self) -> bool:
        """Nothing more will happen unless someone resumes the study."""
        return self.status is not Status.RUNNING and not self.running


class Resumption(Record):
    """POST /v1/studies/{id}/resume."""

    model_config = ConfigDict(extra="forbid")  # or a misspelt budget would be dropped in silence

    max_evaluations: int | None = Field(default=None, ge=1, le=MAX_EVALUATIONS)
    """A higher budget."""
