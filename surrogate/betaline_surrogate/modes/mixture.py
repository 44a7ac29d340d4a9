"""The posterior of one margin, as a weighted set of the envelopes of `envelope`.

This is the `ProcessMixture` that the default method integrates and learns from. u is (n, d).
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from betaline_surrogate.arrays import Indices, Matrix, Vector
from betaline_surrogate.gp.mixture import ProcessMixture, Term, draw_errors
from betaline_surrogate.gp.model_averaging import Regression
from betaline_surrogate.modes.envelope import Envelope

MIN_GOVERNS = 0.02  # A bound teaches a mode a little, even where it does not give the value.
IGNORED = 0.003  # A process with less than this share of the sign's uncertainty is taken as known.


@dataclass(frozen=True, kw_only=True, eq=False)
class EnvelopeMixture(ProcessMixture):
    """A weighted set of envelopes for one margin, the most probable first."""

    envelopes: tuple[Envelope, ...]
    members: tuple[Regression, ...] = field(init=False)
    """The modes of the most probable envelope."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", self.envelopes[0].modes)

    def margin(self, u: Matrix) -> Vector:
        return self.envelopes[0].combined(self.envelopes[0].means(u))

    def predict(self, u: Matrix) -> tuple[Vector, Vector]:
        parts = [each.predict(each.points(u)) for each in self.envelopes]
        chances = [
            each.p_negative(part[2]) for each, part in zip(self.envelopes, parts, strict=True)
        ]
        return self.envelopes[0].combined(parts[0][0]), np.minimum(self.weights @ chances, 1)

    def band(self, u: Matrix) -> Matrix:
        """Return the margin, and its 95% bounds by the most probable envelope, as (3, n)."""
        best = self.envelopes[0]
        means, sds, _ = best.predict(best.points(u))
        return np.array([best.combined(means + side * 1.96 * sds) for side in (0, -1, 1)])

    def p_value(self, u: Matrix) -> Vector:
        """Return the chance that an evaluation at u gives a value, and not a floor or a cap."""
        chances = []
        for each in self.envelopes:
            points = each.points(u)
            chances.append(each.p_value(points, *each.predict(points)[:2]))
        return np.asarray(self.weights @ chances)

    def at_threshold(self, index: int) -> Self:
        """Return the margin to the threshold `index` of the fragility curve."""
        moved = tuple(each.at_level(each.modes[0].levels[index]) for each in self.envelopes)
        return replace(self, envelopes=moved)

    @property
    def has_chains(self) -> bool:
        """Return whether any weight rests on the state of a chain, and not on kriging."""
        return any(each.space is not None for each in self.envelopes)

    def only(self, mode: int) -> Self:
        """Return the margin of one mode of the most probable envelope."""
        return replace(self, envelopes=(self.envelopes[0].only(mode),), weights=np.ones(1))

    def terms(self, u: Matrix) -> Iterator[Term]:
        for envelope, weight in zip(self.envelopes, self.weights, strict=True):
            points = envelope.points(u)
            means, sds, leaves = envelope.predict(points)
            decides, governs = envelope.decides(leaves), envelope.governs(points, means, sds)
            for j in _uncertain(leaves, decides):
                yield Term(
                    process=envelope.processes[j],
                    points=points,
                    weight=weight,
                    mean=means[j],
                    sd=sds[j],
                    decides=decides[j],
                    governs=np.maximum(governs[j], MIN_GOVERNS),
                )

    def draw_indicators(self, u: Matrix, counts: Indices, rng: np.random.Generator) -> Matrix:
        draws = []
        for envelope, count in zip(self.envelopes, counts, strict=False):
            points, sign = envelope.points(u), envelope.orientation
            means, sds, leaves = envelope.predict(points)
            is_open = np.repeat((sign * means >= 0)[:, None], count, axis=1)
            drawn: NDArray[Any] = is_open.astype(np.float32)
            for j in _uncertain(leaves, envelope.decides(leaves)):
                process = envelope.processes[j]
                errors = draw_errors(process, points, sds[j], count, self.sd_uncertainty, rng)
                drawn[j] = errors >= -sign * means[j] / sds[j]
            draws.append(envelope.p_negative(drawn))
        return np.vstack(draws)


def _uncertain(leaves: Matrix, decides: Matrix) -> Indices:
    """Return the processes whose uncertainty matters at these points."""
    errors = np.sum(np.minimum(leaves, 1 - leaves) * decides, axis=1)
    return np.flatnonzero(errors >= IGNORED * errors.sum())
