"""What every method takes and gives.

A method is a function (problem, evidence, points under way, its last state, points wanted) → step.
"""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.events import CutSets
from betaline_surrogate.inputs.nataf import Nataf

NEGLIGIBLE = 1e-12  # a smaller pf is not resolved: no code asks for less than 1e-9


@dataclass(frozen=True)
class Measured:
    """Row `row` of the evidence holds the model's value in a and the measured one in b."""

    row: int
    sd: float


@dataclass(frozen=True, kw_only=True)
class Curve:
    """Other thresholds for the comparison in `row`."""

    row: int
    output_is_a: bool
    thresholds: tuple[float, ...]
    accuracy: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """The evidence has a row for each comparison of failure, then of `holds`, then `measured`."""

    inputs: Nataf
    cut_sets: CutSets
    accuracy: float
    budget: int
    seed: int
    incompatible_fails: bool = False
    non_converged_fails: bool = False
    p_incompatible_accuracy: float | None = None
    extra_probes: int = 0
    holds: tuple[CutSets, ...] = ()
    """Systems that were seen to be true."""
    measured: tuple[Measured, ...] = ()
    curve: Curve | None = None

    @property
    def is_updated(self) -> bool:
        return bool(self.holds or self.measured)


@dataclass(frozen=True, kw_only=True, eq=False)
class Evidence:
    """The finished evaluations, in the order in which they finished."""

    u: Matrix
    a: Matrix
    b: Matrix
    """(m, n) each: comparison j holds where a[j] < b[j]. Only the `ok` columns have a meaning."""
    incompatible: Mask
    non_converged: Mask

    @property
    def ok(self) -> Mask:
        return ~(self.incompatible | self.non_converged)

    @property
    def constant(self) -> bool:
        """No margin has ever changed."""
        margins = (self.a - self.b)[:, self.ok]
        return bool((margins == margins[:, :1]).all())


@dataclass(frozen=True)
class Probability:
    """A best estimate and its 95% interval."""

    value: float
    low: float
    high: float

    @property
    def error(self) -> float:
        """How far the interval reaches from the estimate, as a share of it."""
        reach = max(self.high - self.value, self.value - self.low)
        return reach / self.value if self.value > 0 else float("inf")


@dataclass(frozen=True, kw_only=True, eq=False)
class DesignPoint:
    u: Vector
    beta: float
    influence: Vector
    share: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Posterior:
    """What the observations have done."""

    pf_prior: Probability
    moments: tuple[Vector, Vector] | None = None
    """The mean and sd of each physical value, given them."""
    is_implausible: bool = False
    """The model can hardly produce them."""


@dataclass(frozen=True, kw_only=True, eq=False)
class CurvePoint:
    threshold: float
    pf: Probability
    pf_imputed: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimate:
    pf: Probability
    pf_imputed: float
    p_incompatible: Probability | None = None
    design_points: list[DesignPoint] = field(default_factory=list)
    pf_unsolved: float = 0.0
    """The part of pf that lies in a region where the solver does not converge."""
    p_unsolved: float = 0.0
    """The probability of that region, where it is not counted in pf."""
    pf_rough: float = 0.0
    """What pf would be if the noise were part of the response."""
    noisy: bool = False
    """Noise, more than a lack of evaluations nearby, is what keeps the interval wide."""
    update: Posterior | None = None
    curve: list[CurvePoint] = field(default_factory=list)
    diagnostics: dict[str, Any] = field(default_factory=dict)
    """Figures of the method's own, as plain JSON."""


class End(Enum):
    CONVERGED = auto()
    """The interval is narrow, and has stood its challenge."""
    SPENT = auto()
    """The budget is used up."""
    NEVER_FAILS = auto()
    """A search far into the tails found no failure: there is only an upper bound."""
    CONSTANT = auto()
    """No margin has ever changed."""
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
    estimate: Estimate | None
    proposals: Matrix
    state: dict[str, Any]
    """Plain JSON."""
    end: End | None = None
