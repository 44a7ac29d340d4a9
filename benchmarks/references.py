"""Recompute each problem's pf from its response, by importance sampling without a surrogate."""

import argparse
import operator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from scipy.cluster.vq import kmeans2

from benchmarks.problems import Case
from benchmarks.selection import CASES, selected
from betaline_schema.expressions import Expression
from betaline_services.analysis.distributions import joint
from betaline_surrogate.arrays import Matrix, Vector

CHUNK = 20_000  # samples held at once: 16 MB in 100 variables
CHAINS = 1500  # enough for a mode with 1% of the wide sample's failures to get a cluster
CLUSTERS = 24  # several for each mode, so that they follow a curved limit state


def _side(expression: Expression, outputs: dict[str, Any]) -> Any:
    """Return the value of one side of a comparison, which is an output or a number here."""
    return outputs[expression.text] if expression.names else expression.evaluate({})


def classify(case: Case, u: Matrix) -> tuple[Any, Any]:
    """Return which rows of u fail by their printed outputs, and which of them are compatible."""
    study = case.study(seed=0)
    condition = study.condition
    with np.errstate(all="ignore"):  # the first samples reach where a formula has no meaning
        x = joint(study).physical(u).T
        outputs = {name: case.printed(value) for name, value in case.outputs(*x).items()}
        diverged = case.diverges(*x) if case.diverges else False
    holds = [_side(c.left, outputs) < _side(c.right, outputs) for c in condition.comparisons]
    cuts = (reduce(operator.and_, [holds[j] for j in cut]) for cut in condition.cut_sets)
    compatible = ~case.incompatible(*x) if case.incompatible else np.ones(len(u), bool)
    return (reduce(operator.or_, cuts) | diverged) & compatible, compatible


@dataclass(frozen=True, kw_only=True)
class Mixture:
    """This is a density in u: unit normals at the rows of `centres`, with these `shares`."""

    centres: Matrix
    shares: Vector

    def ratios(self, u: Matrix) -> Matrix:
        """Return share × φ(u − centre) / φ(u), with a column for each centre."""
        return self.shares * np.exp(u @ self.centres.T - np.sum(self.centres**2, axis=1) / 2)

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Matrix, Vector]:
        """Return samples and their weights, φ(u) over this density."""
        u = rng.choice(self.centres, count, p=self.shares)
        u += rng.standard_normal(u.shape)
        return u, 1 / self.ratios(u).sum(axis=1)


def _failures(case: Case, rng: np.random.Generator) -> Matrix:
    """Return likely failures of every mode.

    Each is the end of a Markov chain that starts at a failure of a wide sample. Its moves,
    u → 0.8 u + 0.6 z and the like, leave the standard normal density unchanged, and are accepted
    if they fail too. Variables that do not matter thus return to their own distribution.
    """
    u = np.empty((0, len(case.variables)))
    while len(u) < CHAINS:
        wide = 2.5 * rng.standard_normal((CHUNK, u.shape[1]))
        u = np.vstack([u, wide[classify(case, wide)[0]]])[:CHAINS]
    for step in (0.15, 0.3, 0.6) * 20:
        moved = np.sqrt(1 - step**2) * u + step * rng.standard_normal(u.shape)
        u = np.where(classify(case, moved)[0][:, None], moved, u)
    return u


def density(case: Case, rng: np.random.Generator) -> Mixture:
    """Return a density for importance sampling, centred on clusters of likely failures.

    Each centre's share is the part of pf that it accounts for, but never less than a floor. One
    more centre, at the origin, bounds the weights.
    """
    u = _failures(case, rng)
    centres, labels = kmeans2(u, CLUSTERS, minit="++", rng=rng)
    # A coordinate within 3 standard errors of zero would only add scatter to the weights.
    centres *= centres**2 * np.bincount(labels, minlength=CLUSTERS)[:, None] > 9
    centres = np.vstack([centres, np.zeros(u.shape[1])])
    even = np.full(len(centres), 1 / len(centres))
    mixture = Mixture(centres=centres, shares=even)
    for _ in range(2):
        u, weights = mixture.draw(CHUNK, rng)
        parts = (classify(case, u)[0] * weights**2) @ mixture.ratios(u)
        mixture = Mixture(centres=centres, shares=0.8 * parts / parts.sum() + 0.2 * even)
    return mixture


def reference(case: Case, samples: int, rng: np.random.Generator) -> tuple[float, float]:
    """Return pf and its coefficient of variation, by importance sampling."""
    mixture, given = density(case, rng), 1.0
    draws = (mixture.draw(CHUNK, rng) for _ in range(max(samples // CHUNK, 1)))
    terms = np.concatenate([classify(case, u)[0] * weights for u, weights in draws])
    if case.incompatible:
        given = classify(case, rng.standard_normal((2_000_000, len(case.variables))))[1].mean()
    return float(terms.mean() / given), float(terms.std() / terms.mean() / len(terms) ** 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help="problems or groups (default: all)")
    parser.add_argument("--samples", type=int, default=5_000_000)
    args = parser.parse_args()
    for name in selected(parser, args.select):
        pf, cov = reference(CASES[name], args.samples, np.random.default_rng(0))
        print(f"{name:18} stated {CASES[name].pf:.4e}  sampled {pf:.4e} ± {cov:.2%}", flush=True)


if __name__ == "__main__":
    main()
