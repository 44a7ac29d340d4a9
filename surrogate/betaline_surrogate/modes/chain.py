"""One state of a Markov chain: an explanation of a response by modes, and its evidence.

A state holds a scale, K modes with their hyperparameters, and for each of the n evaluations a
label: the number of the mode that governs it, or `STRAY`. `label_moves`, `hyperparameter_moves`
and `scale_moves` change it. Expectation propagation is approximate and some moves are greedy, so a
chain is a stochastic search that spreads over the posterior, and not an exact sampler.
"""

import copy
from dataclasses import dataclass, replace
from typing import NotRequired, Self, TypedDict

import numpy as np

from betaline_surrogate.arrays import Indices, Matrix
from betaline_surrogate.modes import priors
from betaline_surrogate.modes.jump import Boundary
from betaline_surrogate.modes.kernel import Hyperparameters
from betaline_surrogate.modes.mode import Mode, Settings
from betaline_surrogate.modes.scale import Data, Margins, Scale

STRAY, UNASSIGNED = -1, -2
# A set of sizes that is fitted to this many values lowers the evidence by its full Occam factor.
SIZES_KNOWN, LOG_SIZES_OCCAM = 12, -2.0


class ChainState(TypedDict):
    """This is a chain as it is stored with a study. The lists after `labels` go by mode."""

    labels: list[int]
    grades: list[list[int]]
    sizes: list[list[float]]
    divergences: list[float]
    space: str
    power: float
    factors: list[tuple[int, float]]
    orientation: float
    age: int
    log_evidence: float
    has_jump: NotRequired[bool]


@dataclass(eq=False)
class Chain:
    data: Data
    scale: Scale
    orientation: float
    """This is 1 if the margin is the least of the modes. With −1 it is the greatest."""
    margins: Margins
    labels: Indices
    modes: list[Mode]
    age: int = 0
    """The chain has made so many rounds since its last new start or split."""
    has_jump: bool = False
    """If true there are two modes, and a `jump.Boundary` decides which of them governs."""
    _boundary: Boundary | None = None

    @classmethod
    def of(
        cls,
        data: Data,
        scale: Scale,
        orientation: float,
        labels: Indices,
        modes: list[Settings],
        *,
        has_jump: bool = False,
    ) -> Self:
        labels = np.where(data.trusted & (labels == STRAY), UNASSIGNED, labels)
        chain = cls(data, scale, orientation, data.margins(scale, orientation), labels, [])
        chain.has_jump = has_jump
        chain.modes = [chain.fit(j, settings) for j, settings in enumerate(modes)]
        return chain

    @classmethod
    def restored(cls, data: Data, state: ChainState, rows: Indices) -> Self:
        """Return a stored chain. `rows` holds each evaluation's row in it, or −1 for a new one."""
        power = state["power"] if data.allows(state["power"]) else 1.0
        scale = Scale(state["space"], power, tuple((k, v) for k, v in state["factors"]))
        stored = zip(state["grades"], state["sizes"], state["divergences"], strict=True)
        modes = [Settings(np.array(g), Hyperparameters(*sizes), kl) for g, sizes, kl in stored]
        labels = np.append(state["labels"], UNASSIGNED)[rows]
        chain = cls.of(
            data, scale, state["orientation"], labels, modes, has_jump=state.get("has_jump", False)
        )
        return replace(chain, age=state["age"])

    def state(self) -> ChainState:
        return ChainState(
            labels=self.labels.tolist(),
            grades=[mode.settings.grades.tolist() for mode in self.modes],
            sizes=[list(mode.settings.sizes) for mode in self.modes],
            divergences=[mode.settings.divergence for mode in self.modes],
            space=self.scale.space,
            power=self.scale.power,
            factors=list(self.scale.factors),
            orientation=self.orientation,
            age=self.age,
            log_evidence=self.log_evidence,
            has_jump=self.has_jump,
        )

    def copy(self) -> Self:
        other = copy.copy(self)
        other.labels, other.modes = self.labels.copy(), self.modes.copy()
        return other

    @property
    def log_evidence(self) -> float:
        """Estimate ln p(outputs), as the likelihood at this draw less its Occam factors."""
        stray, counts = self.labels == STRAY, self.counts
        sizes_prior = sum(
            min(counts[group].sum() / SIZES_KNOWN, 1) * (priors.of_sizes(sizes) + LOG_SIZES_OCCAM)
            - 1
            for sizes, group in self.groups().items()
        )
        return float(
            sum(mode.log_evidence - mode.settings.divergence for mode in self.modes)
            + self.margins.log_jacobian.sum()
            + priors.stray_likelihoods(self.margins)[stray].sum()
            + priors.of_strays(stray, self.data.diverged)
            + priors.of_mechanisms(self.data.mechanisms, self.labels, len(self.modes))[0]
            + priors.of_mode_count(len(self.modes))
            + priors.of_scale(self.scale)
            + sizes_prior
            + (priors.JUMP + self.boundary.classifier.log_evidence if self.has_jump else 0)
        )

    @property
    def boundary(self) -> Boundary:
        """Return the boundary of a chain with a jump, fitted to the present labels."""
        labels = np.where(self.data.diverged, STRAY, self.labels)
        if not (self._boundary and self._boundary.is_fitted_to(self.margins.xi, labels)):
            self._boundary = Boundary.fit(self.margins.xi, labels)
        return self._boundary

    @property
    def counts(self) -> Indices:
        """Return the number of values that each mode governs. One-sided bounds are no values."""
        labels = self.labels[self.margins.is_value]
        return np.bincount(labels[labels >= 0], minlength=len(self.modes))

    @property
    def means(self) -> Matrix:
        """Return each mode's (K, n) prediction of each evaluation from all the others."""
        return np.array([mode.mean for mode in self.modes])

    def groups(self) -> dict[Hyperparameters, list[int]]:
        """Return the modes that share each set of sizes."""
        groups: dict[Hyperparameters, list[int]] = {}
        for j, mode in enumerate(self.modes):
            groups.setdefault(mode.settings.sizes, []).append(j)
        return groups

    def fit(self, j: int, settings: Settings) -> Mode:
        """Return mode j with these settings, conditioned on the present labels."""
        start = self.modes[j].sites if j < len(self.modes) else None
        governed = self.labels == j
        bounded = governed if self.has_jump else self.labels >= 0
        return Mode.fit(settings, self.margins, governed, bounded, start)

    def refit(self, *which: int) -> None:
        for j in which:
            self.modes[j] = self.fit(j, self.modes[j].settings)

    def remove(self, j: int) -> list[int]:
        """Give the evaluations of mode j to the lowest other modes, and return those modes."""
        rows = self.labels == j
        del self.modes[j]
        self.has_jump = False
        self.labels[self.labels > j] -= 1
        self.labels[rows] = np.where(self.data.diverged, STRAY, self.means.argmin(axis=0))[rows]
        return sorted(set(self.labels[rows & ~self.data.diverged].tolist()))
