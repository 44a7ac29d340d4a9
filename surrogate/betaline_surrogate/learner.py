"""This module defines what every method takes and gives.

A method is a function that the services call whenever a study needs new points or has new results.
It takes a `Problem`, the `Evidence`, the points under way, its own last state and the number of
points wanted. It returns a `Step`, and keeps nothing between calls but that step's state.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, Self

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.bounds import Bounds
from betaline_surrogate.events import CutSets
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.inputs.settings import Settables, Setting

NEGLIGIBLE = 1e-12  # A smaller pf is not resolved. No design code asks for less than 1e-9.


@dataclass(frozen=True)
class Measured:
    """This describes a measured output, whose measurement error has the standard deviation `sd`.

    In row `row` of the evidence, a holds the model's value and b the measured one.
    """

    row: int
    sd: float


@dataclass(frozen=True, kw_only=True)
class Curve:
    """This asks for a fragility curve: pf at other thresholds of an output, or of an input."""

    row: int | None = None
    """The thresholds are those of the comparison in this row, unless there are `settings`."""
    output_is_a: bool = True
    """If true, the comparison is output < threshold. Otherwise it is threshold < output."""
    settings: tuple[Setting, ...] = ()
    """Each holds the input at one of the thresholds."""
    thresholds: tuple[float, ...]
    accuracy: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """A problem is what a study asks for, in the terms of the mathematics.

    The evidence has a row for each comparison of failure, then for each of `holds`, and then for
    each of `measured`.
    """

    inputs: Nataf
    cut_sets: CutSets
    """A point fails if all comparisons of at least one cut set hold."""
    accuracy: float
    """This is the largest `Probability.error` of pf that counts as converged."""
    budget: int
    """A method may use at most so many evaluations."""
    seed: int
    incompatible_fails: bool = False
    """If true, incompatible points count as failed. Otherwise they are conditioned out."""
    non_converged_fails: bool = False
    """If true, non-converged points count as failed. Otherwise their response is imputed."""
    p_incompatible_accuracy: float | None = None
    """If given, the probability of the incompatible region is wanted to this accuracy too."""
    extra_probes: int = 0
    """The default method spends so many more evaluations looking for unseen failure regions."""
    roles: Vector | None = None
    """For each variable and field, this is 1 for a load, −1 for a resistance, and else 0."""
    holds: tuple[CutSets, ...] = ()
    """These are the cut sets of each condition that was observed to be true."""
    measured: tuple[Measured, ...] = ()
    curve: Curve | None = None
    limit: float | None = None
    """This is the greatest pf that meets the study's target, if it has one."""
    stops_on_verdict: bool = False
    """If true, it is enough to know on which side of `limit` pf lies."""
    keeps_strays: bool = False
    """If true, no result is set aside as wrong."""
    settables: Settables | None = None
    """These are the values that the settable inputs may have, if there are such inputs."""
    setting: Setting = field(default_factory=Setting)
    """pf is wanted for these values of them, unless a design is sought."""
    cost: Callable[[Matrix], Vector] | None = None
    """If a design is sought, this gives the cost of each row of their (n, s) physical values."""

    @property
    def is_updated(self) -> bool:
        """Return whether pf is conditional on observations."""
        return bool(self.holds or self.measured)


@dataclass(frozen=True, kw_only=True, eq=False)
class Evidence:
    """The evidence is the n finished evaluations, in the order in which they finished."""

    u: Matrix
    a: Matrix
    b: Matrix
    """a and b are (m, n), and comparison j holds where a[j] < b[j]. Only `ok` columns count."""
    incompatible: Mask
    non_converged: Mask
    bounds: tuple[Bounds, ...] = ()
    """These say, for each comparison, what its printed values show of the true response."""
    mechanisms: Indices | None = None
    """Each name of a mechanism has a number here. An evaluation without a name has −1."""
    asked: Matrix | None = None
    """If a person rounded or changed any point, these are the points as they were proposed."""

    @property
    def proposed(self) -> Matrix:
        """Return the points by which a method recognises those that it proposed."""
        return self.u if self.asked is None else self.asked

    def rows(self, rows: Indices) -> Self:
        """Return the evidence of only these evaluations."""
        return replace(
            self,
            u=self.u[rows],
            a=self.a[:, rows],
            b=self.b[:, rows],
            incompatible=self.incompatible[rows],
            non_converged=self.non_converged[rows],
            bounds=tuple(each.rows(rows) for each in self.bounds),
            mechanisms=None if self.mechanisms is None else self.mechanisms[rows],
            asked=None if self.asked is None else self.asked[rows],
        )

    @property
    def ok(self) -> Mask:
        return ~(self.incompatible | self.non_converged)

    @property
    def constant(self) -> bool:
        """Return whether each margin has had the same value in all `ok` evaluations."""
        margins = (self.a - self.b)[:, self.ok]
        return bool((margins == margins[:, :1]).all())


@dataclass(frozen=True)
class Probability:
    """This is the best estimate of a probability, with its 95% interval."""

    value: float
    low: float
    high: float

    @property
    def error(self) -> float:
        """Return the distance to the farther bound, as a share of the estimate."""
        reach = max(self.high - self.value, self.value - self.low)
        return reach / self.value if self.value > 0 else float("inf")


@dataclass(frozen=True, kw_only=True, eq=False)
class DesignPoint:
    """A design point is the most likely point of one failure region."""

    u: Vector
    beta: float
    """This is its distance from the origin of u. It is negative if the origin itself fails."""
    influence: Vector
    """This unit vector holds the influence factor of each variable and field."""
    share: float
    """This share of pf belongs to its region."""


@dataclass(frozen=True, eq=False)
class FailureMode:
    """A failure mode is one mechanism of failure, with its share of pf."""

    share: float
    design_point: DesignPoint | None
    """This is None if the mode has next to no share."""
    evaluations: int
    """It governed so many of the evaluations."""
    named_by: int | None
    """This row of the evidence bears the name that the model most often gave to the mode."""


@dataclass(frozen=True, kw_only=True)
class SearchOutcome:
    """This says how far the search for unseen failure modes has come."""

    remaining: float
    """This share of its trial modes is not ruled out."""
    is_complete: bool
    probes: int
    steepest: float | None
    """A trial mode is at most this many times as steep as the known ones, unless this is None."""
    is_for_verdict: bool = False
    """If true, it looked only for modes that are large enough to reverse the verdict."""


@dataclass(frozen=True, eq=False)
class Design:
    """This is the cheapest design that meets every target, or else the one that comes nearest."""

    z: Vector
    is_feasible: bool
    curves: list[list[tuple[float, Probability]]] = field(default_factory=list)
    """A last estimate has for each variable some physical values, each with its pf."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Posterior:
    """This describes the effect of the observations on a study."""

    pf_prior: Probability
    """This is pf without the observations."""
    moments: tuple[Vector, Vector] | None = None
    """These are the mean and the sd of each physical value, given the observations."""
    is_implausible: bool = False
    """If true, the model can hardly produce the observations."""


@dataclass(frozen=True, kw_only=True, eq=False)
class CurvePoint:
    """This is one point of a fragility curve. `pf` and `pf_imputed` are as in `Estimate`."""

    threshold: float
    pf: Probability
    pf_imputed: float


@dataclass(frozen=True, kw_only=True, eq=False)
class FailureSample:
    """This weighted sample shows where pf lies. The weights need not add up to 1."""

    u: Matrix
    weights: Vector
    """These make it a sample of the inputs."""
    fails: Vector
    """This is the probability that each point fails and meets the conditions of pf."""
    given: Vector | None = None
    """This is the probability that it meets them, or None if that is certain or not known."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate:
    """An estimate is what a method concludes from the evaluations so far."""

    pf: Probability
    pf_imputed: float
    """This is pf if the incompatible points had given the outputs that the others suggest."""
    p_incompatible: Probability | None = None
    """This is the probability of the region in which the model has no solution."""
    design_points: list[DesignPoint] = field(default_factory=list)
    modes: list[FailureMode] = field(default_factory=list)
    influences: Matrix | None = None
    """Each row holds the influence factors at one failing point. Only a last estimate has them."""
    sample: FailureSample | None = None
    """A method with a surrogate gives this only with its last estimate."""
    search: SearchOutcome | None = None
    strays: list[int] = field(default_factory=list)
    """These rows of the evidence were set aside as wrong."""
    pf_with_strays: float | None = None
    pf_unsolved: float = 0.0
    """This part of pf lies in a region where the solver does not converge."""
    p_unsolved: float = 0.0
    """This is the probability of that region, where it is not counted in pf."""
    pf_rough: float = 0.0
    """This is what pf would be if the noise were part of the response."""
    noisy: bool = False
    """If true, noise keeps the interval wide, more than a lack of evaluations nearby does."""
    update: Posterior | None = None
    curve: list[CurvePoint] = field(default_factory=list)
    alternatives: dict[str, Probability] = field(default_factory=dict)
    """This is pf if "incompatible" or "non_converged" evaluations were read the other way."""
    design: Design | None = None
    """All other figures are at this design."""
    diagnostics: dict[str, Any] = field(default_factory=dict)
    """These are figures particular to the method, as plain JSON."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Progress:
    """A method reports its progress in place of an estimate while it knows nothing of pf.

    A response surface never has a pf. The fields are as in `Estimate`.
    """

    diagnostics: dict[str, Any]
    p_incompatible: Probability | None = None


class End(Enum):
    """An end is the reason why a method proposes no more points."""

    CONVERGED = auto()
    """The method's stopping rule is met.

    For the default method, the interval is narrow enough, and extra evaluations that were made to
    disprove it did not.
    """
    DECIDED = auto()
    """The interval is wider than the accuracy, but lies well to one side of the target."""
    SPENT = auto()
    """The budget is used up."""
    NEVER_FAILS = auto()
    """A search far into the tails found no failure: there is only an upper bound."""
    CONSTANT = auto()
    """Each margin has had the same value in all evaluations."""
    NOTHING_SOLVES = auto()
    """Too few evaluations gave outputs to learn from."""
    IMPLAUSIBLE = auto()
    """The model can hardly produce the observations, so nothing can be concluded from them."""
    STALLED = auto()
    """A search for a design point cannot go on, and has not converged."""
    SAMPLING_LIMIT = auto()
    """The accuracy is beyond what integration can give, however good the surrogate."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Step:
    """A step is what one call of a method returns."""

    estimate: Estimate | Progress | None
    proposals: Matrix
    """These are the (count, d) points in u to evaluate next."""
    state: dict[str, Any]
    """The next call gets this back. It is plain JSON."""
    end: End | None = None
    """This is None while the method wants to go on."""
