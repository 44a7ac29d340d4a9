"""This module defines `Result`, which tells what a study has found, and the records within it.

The API, the command line's `--json` and the Python functions all give this same record. pf is the
probability of failure, and beta = −Φ⁻¹(pf) the reliability index. What is unknown is None. The
request to resume a study and the format of a submission's key are here too.
"""

from datetime import datetime
from enum import StrEnum

from pydantic import ConfigDict, Field, JsonValue

from betaline_schema.record import Inputs, Record, Value
from betaline_schema.study.definition import MAX_EVALUATIONS

Interval = tuple[float, float]
"""An interval is its lower and its upper end."""

MAX_KEY = 255
"""An idempotency key may have this many characters, few enough for a database index."""

IDEMPOTENCY_KEY = f"^[!-~]{{1,{MAX_KEY}}}$"
"""This is the pattern of the key that makes a repeated submission start only one study."""


class Status(StrEnum):
    """The status says whether a study is still running and, if not, why it stopped."""

    RUNNING = "running"
    """Evaluations are under way, or wait for a worker."""
    PAUSED = "paused"
    """No new evaluation starts until the study is resumed."""
    CONVERGED = "converged"
    """The accuracy asked for is reached, or a published method's stopping rule is met."""
    BUDGET_EXHAUSTED = "budget_exhausted"
    """The accuracy was not reached. The budget is spent, or spending the rest would not help."""
    CANCELLED = "cancelled"
    """A user has stopped the study for good."""
    FAILED = "failed"
    """The study cannot go on, and its message says why."""


class Reason(StrEnum):
    """The reason says why a study has stopped. A later release may add others."""

    ACCURACY = "accuracy_reached"
    VERDICT = "verdict_reached"
    """The target is decided, although pf is not known to `accuracy`."""
    OWN_RULE = "stopping_rule_met"
    """A method other than `auto` has stopped by its own rule."""
    NO_DESIGN = "no_design_meets_targets"
    BUDGET = "budget_spent"
    NO_FAILURE = "no_failure_found"
    """There is only an upper bound on pf."""
    CONSTANT = "outputs_constant"
    NOTHING_SOLVES = "too_few_answers"
    IMPLAUSIBLE = "observations_implausible"
    STALLED = "search_stalled"
    SAMPLING_LIMIT = "sampling_limit"
    PREMATURE = "stopped_too_early"
    """A published method has stopped by its own rule, but not even pf's first digit is known."""
    PAUSED = "paused"
    """A user has paused the study, or its model cannot run."""
    CANCELLED = "cancelled"
    FAILED = "failed"


class Verdict(StrEnum):
    """The verdict says how the 95% interval of beta compares with the target."""

    MET = "met"
    """The whole interval is at or above the target."""
    NOT_MET = "not met"
    """The whole interval is below the target."""
    TOO_CLOSE = "too close to call"
    """The interval reaches from below the target up to or past it."""
    UNDECIDED = "undecided"
    """There is no interval to rely on, or the verdict rests on a choice that is still open."""


class Alternative(Record):
    """An alternative is what pf would be under another reading of a study's doubtful runs."""

    key: str
    """This key of the study chooses the reading, such as `on_incompatible`."""
    value: str
    """The key would have this value."""
    pf: float | None
    pf_interval: Interval
    beta: float | None
    beta_interval: tuple[float | None, float | None]
    verdict: Verdict | None = None
    is_settled: bool = False
    """If true, the study's author has written the key, and so has ruled this reading out."""


class DesignPoint(Record):
    """A design point is the most likely way to fail within one failure region."""

    values: Inputs
    """These are the random and the derived inputs at the point, in physical units."""
    influence: dict[str, float]
    """An influence factor is positive for a resistance and negative for a load.

    The squares of the factors add up to 1. A field has one factor for all its values together.
    """
    beta: float
    """This is the point's distance from the origin of standard normal space.

    It is negative if the origin itself fails.
    """
    share: float
    """This fraction of pf lies in the point's failure region."""
    characteristic: dict[str, float] = Field(default_factory=dict)
    """These are the characteristic values that the study defines, and inputs derived from them."""
    partial_factors: dict[str, float] = Field(default_factory=dict)
    """Each is characteristic / value for a resistance, and value / characteristic for a load.

    They belong to this point, and are not scaled to the target.
    """


class FailureMode(Record):
    """A failure mode is one mechanism of failure, such as a slip surface or a stage."""

    share: float
    """This fraction of pf is due to it. A mode that governs only safe cases has a share of 0."""
    design_point: DesignPoint | None
    """This is its most likely way to fail. It is None if the mode has next to no share of pf."""
    evaluations: int
    """It governed the output in this many evaluations."""
    mechanism: str | None = None
    """This is the name that the model most often gave to it, if the model names its mechanisms."""


class Scenario(Record):
    """A scenario is one combination of the values of a study's discrete variables."""

    values: dict[str, float]
    probability: float
    """This is its probability given the study's observations, and given that a solution exists."""
    pf: float | None
    """This is pf if the scenario is true. It is None if no failure was found in it.

    It is rough where the share is small, since runs are spent only where they matter for the whole.
    """
    share: float
    """This fraction of the study's pf is due to it."""


class MoreTests(Record):
    """This says what pf would be if more tests of a variable gave the same mean and scatter."""

    variable: str
    tests: int
    """This is the number of tests in all."""
    pf: float
    beta: float | None


class ModeSearch(Record):
    """This says how the search for failure modes that no evaluation has shown came out."""

    remaining: float
    """This fraction of the trial modes was not ruled out by the evaluations."""
    probes: int
    """This many evaluations were made for the search."""
    statement: str
    """This sentence says what was ruled out and what was not."""


class StrayResult(Record):
    """A stray result was set aside as wrong, because a run close beside it did not repeat it."""

    number: int | None
    """This is the number of its evaluation in the study."""
    inputs: Inputs
    outputs: dict[str, float]


class Moments(Record):
    """These are the mean and the standard deviation of a variable, or of each value of a field."""

    mean: Value
    sd: Value


class Expansion(Record):
    """An expansion represents a random field by independent standard normal variables."""

    terms: int
    """The field uses this many standard normal variables. Correlated fields share theirs."""
    lost_variance: float
    """The expansion leaves out this fraction of the field's variance.

    It is measured on the underlying normal field, and averaged over the points.
    """


class FragilityPoint(Record):
    """This is one point of a fragility curve: pf and beta at this threshold."""

    threshold: float
    """This is the limit on the curve's output, or the value of its input."""
    pf: float | None
    pf_interval: Interval
    beta: float | None
    beta_interval: tuple[float | None, float | None]
    pf_imputed: float | None
    beta_imputed: float | None


class DesignCurvePoint(Record):
    """This is beta for one value of a design variable."""

    value: float
    beta: float | None
    beta_interval: tuple[float | None, float | None]


class DesignCurve(Record):
    """This is beta against one design variable, with the others as they were chosen.

    Runs are spent only near the chosen design, so the rest is rough and has not been confirmed.
    """

    variable: str
    limit_state: str | None
    points: list[DesignCurvePoint]


class ChosenDesign(Record):
    """This is the cheapest design that meets every target, or else the one that comes nearest."""

    values: dict[str, float]
    cost: float
    is_feasible: bool
    """This is false if no design within the bounds was found to meet every target."""
    curves: list[DesignCurve] = Field(default_factory=list)


class Findings(Record):
    """These are the figures of one limit state, from the evaluations so far.

    Every interval is a 95% interval, and covers the errors of the surrogate and of sampling
    together.
    """

    pf: float | None = None
    """This is the probability of failure, given that a solution exists.

    With `on_incompatible: fail`, the cases without a solution count as failures.
    """
    pf_interval: Interval | None = None
    beta: float | None = None
    """This is the reliability index, −Φ⁻¹(pf)."""
    beta_interval: tuple[float | None, float | None] | None = None
    """An end of this interval is None where the interval of pf reaches 0 or 1."""
    pf_imputed: float | None = None
    """This is what pf would be if the incompatible cases, such as early collapses, had stood.

    Their outputs are extrapolated from the cases that have a solution.
    """
    p_incompatible: float | None = None
    """This is the probability that no solution exists."""
    p_incompatible_interval: Interval | None = None
    pf_prior: float | None = None
    """This is pf without the study's observations."""
    pf_prior_interval: Interval | None = None
    updated: dict[str, Moments] = Field(default_factory=dict)
    """This gives the mean and the sd of each variable and field, given the observations."""
    fields: dict[str, Expansion] = Field(default_factory=dict)
    fragility: list[FragilityPoint] = Field(default_factory=list)
    leave_one_out: dict[str, float] = Field(default_factory=dict)
    """For a response surface, this gives each output's error as a fraction of its sd.

    The error is the root mean square from predicting each evaluation from the others, or that of
    extra test runs if it is larger.
    """
    diagnostics: dict[str, JsonValue] = Field(default_factory=dict)
    """These figures are particular to the method, such as the weights of an ensemble."""
    design_points: list[DesignPoint] = Field(default_factory=list)
    modes: list[FailureMode] = Field(default_factory=list)
    """These are the failure modes that `auto` has found, the largest share of pf first."""
    scenarios: list[Scenario] = Field(default_factory=list)
    more_tests: list[MoreTests] = Field(default_factory=list)
    search: ModeSearch | None = None
    strays: list[StrayResult] = Field(default_factory=list)
    pf_with_strays: float | None = None
    """This is what pf would be if the stray results were right."""
    unimportant: list[str] = Field(default_factory=list)
    """These variables hardly affect pf: their squared influence factors sum to under 1%."""
    remarks: list[str] = Field(default_factory=list)
    """These sentences say how the outputs were read, and which variables did not matter."""
    warnings: list[str] = Field(default_factory=list)
    """Read these sentences before relying on pf."""
    alternatives: list[Alternative] = Field(default_factory=list)
    """With a target, these are the other readings of incompatible, non-converged and stray runs."""
    reason: str | None = None
    """This is a `Reason`, or None while learning goes on."""


class LimitStateResult(Findings):
    """This is the result for one of a study's `limit_states`."""

    failure: str
    target_beta: float | None = None
    verdict: Verdict | None = None


class Estimate(Findings):
    """An estimate is what one learning step concluded from the evaluations so far.

    With `limit_states`, its own figures are those of the governing one. With `design`, all figures
    are at the chosen design.
    """

    limit_states: dict[str, LimitStateResult] = Field(default_factory=dict)
    governing: str | None = None
    """This limit state has the least margin to its target, or without targets the least beta."""
    design: ChosenDesign | None = None


class Counts(Record):
    """This counts a study's own evaluations by outcome, and those that it reused."""

    total: int = 0
    ok: int = 0
    incompatible: int = 0
    non_converged: int = 0
    reused: int = 0
    """These came from earlier studies or an import, and count in neither `total` nor the budget."""


class Origin(Record):
    """The origin says which existing evaluations a study started from."""

    parent: str | None
    """This is the id of the study from which it was derived."""
    earlier: int
    """It took this many evaluations from earlier studies."""
    imported: int
    """It took this many runs that a user imported."""
    left_out: dict[str, int]
    """This counts the runs that were not reused, by the reason."""
    warnings: list[str] = Field(default_factory=list)
    """These question imported runs, such as for swapped columns. The result repeats them."""


class Agreement(StrEnum):
    """The agreement says whether a check on the true model confirms a study's pf."""

    AGREE = "agree"
    """The two estimates differ by less than their combined 95% errors."""
    DISAGREE = "disagree"
    """The two estimates differ by more than their combined 95% errors."""
    TOO_FEW = "too_few"
    """The check has too few evaluations to tell."""


class Verification(Record):
    """A verification names the study that this one checks by sampling the true model.

    `pf` and `pf_interval` are those of the study that is checked.
    """

    study: str
    pf: float
    pf_interval: Interval
    agreement: Agreement | None = None
    """This is None until the check has ended."""
    limit_state: str | None = None
    """If that study has `limit_states`, this one is checked."""


class CheckOutcome(Record):
    """This is what `verify` found, as it is shown in the study that was checked."""

    study: str
    """This is the id of the check, which is a study of its own."""
    limit_state: str | None = None
    agreement: Agreement
    evaluations: int
    """It rests on this many runs of the model."""
    pf: float | None
    pf_interval: Interval | None
    beta: float | None
    beta_interval: tuple[float | None, float | None] | None
    message: str


class Result(Estimate):
    """A result is the current status of a study, together with its latest estimate."""

    id: str
    name: str
    status: Status
    message: str | None = None
    """This says why the study waits, has paused, or ended as it did."""
    evaluations: Counts
    running: int
    """Workers are running this many of its evaluations."""
    max_evaluations: int
    model: str
    fingerprint: str | None
    """This is the hash of the model that the evaluations came from."""
    created_at: datetime
    owner: str | None = None
    """Only this user or an admin may change the study. Without an owner, any engineer may."""
    deleted_at: datetime | None = None
    """This is set in the list of deleted studies, which can be restored."""
    origin: Origin | None = None
    verification: Verification | None = None
    target_beta: float | None = None
    verdict: Verdict | None = None
    """With `limit_states`, this is the worst of their verdicts. It is None without a target."""
    checks: list[CheckOutcome] = Field(default_factory=list)
    """These are the ended checks of this result by `verify`, the one with the most runs first."""
    units: dict[str, str] = Field(default_factory=dict)
    """This gives the unit of each input and output that has one."""
    fragility_variable: str | None = None
    """If the fragility curve is over an input, its thresholds are values of this one."""

    @property
    def is_settled(self) -> bool:
        """Return whether nothing more will happen unless someone resumes the study."""
        return self.status is not Status.RUNNING and not self.running


class Resumption(Record):
    """This is the body of POST /v1/studies/{id}/resume."""

    # If unknown keys were ignored, a misspelt budget would be dropped in silence.
    model_config = ConfigDict(extra="forbid")

    max_evaluations: int | None = Field(default=None, ge=1, le=MAX_EVALUATIONS)
    """If this is given, it becomes the study's budget of evaluations."""
    timeout: float | None = Field(default=None, gt=0)
    """If this is given, a run may take so many seconds, and runs that had fewer are repeated."""
