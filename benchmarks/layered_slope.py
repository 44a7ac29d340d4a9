"""Compares the default method with importance sampling, on the example with two mechanisms.

The model prints only its least factor of safety. The reference also looks at the slip circles, to
find each mechanism's design point and share of pf.
"""

import argparse
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special
from threadpoolctl import threadpool_limits

from benchmarks.examples import FOLDER, Z95, Example, load
from benchmarks.simulation import simulate
from betaline_services.analysis.distributions import joint, points
from betaline_surrogate.arrays import Matrix, Vector

EXAMPLE = Example.named("layered-slope")
MODEL = load(FOLDER / "layered-slope" / "model.py")
DIMENSION = joint(EXAMPLE.study).dimension

MECHANISMS = ("shallow", "deep")
LOWER_CLAY = 2  # a circle that cuts this layer is deep, and any other is shallow
LIMIT = 0.9995  # a factor of safety below this is printed as less than 1
DIFFERENCE = 0.1  # in u: long enough that the error of the circle search does not spoil a gradient
SETTLED, MAX_ITERATIONS = 0.02, 20  # a move in u that changes beta by less than 0.001


def inputs_at(u: Matrix) -> list[Mapping[str, float]]:
    return [point.inputs for point in points(EXAMPLE.study, u)]


def factors(u: Matrix) -> Matrix:
    """Return the (n, 2) unrounded factors of safety of the shallow and the deep mechanism."""
    least = np.full((len(u), len(MECHANISMS)), np.inf)
    for row, inputs in zip(least, inputs_at(u), strict=True):
        for circle in MODEL.search(MODEL.embankment(inputs)):
            k = int(circle.layer == LOWER_CLAY)
            row[k] = min(row[k], circle.factor)
    return least


def design_point(mechanism: int) -> Vector:
    """Return a mechanism's design point, by the iteration of Hasofer, Lind, Rackwitz and Fiessler.

    With g = ln(F / LIMIT), each step is  u ← (∇g · u − g) ∇g / |∇g|².
    """
    u, steps = np.zeros(DIMENSION), DIFFERENCE * np.eye(DIMENSION)
    for _ in range(MAX_ITERATIONS):
        g = np.log(factors(np.vstack([u, u + steps, u - steps]))[:, mechanism] / LIMIT)
        gradient = (g[1 : DIMENSION + 1] - g[DIMENSION + 1 :]) / (2 * DIFFERENCE)
        u, before = (gradient @ u - g[0]) * gradient / (gradient @ gradient), u
        if np.linalg.norm(u - before) < SETTLED:
            return u
    raise RuntimeError(f"the search for the {MECHANISMS[mechanism]} design point did not settle")


@dataclass(frozen=True, kw_only=True)
class Reference:
    """A reference is what importance sampling of the rounded model has found."""

    pf: float
    cov: float
    shares: Vector
    """Each mechanism has the least factor of safety in this fraction of pf."""


def reference(centres: Matrix, samples: int, rng: np.random.Generator) -> Reference:
    """Return pf, from unit normal densities at the centres, which get equal numbers of samples.

    A failure at u has the weight  φ(u) / mean_k φ(u − centre_k).
    """
    each = samples // len(centres)
    u = np.repeat(centres, each, axis=0) + rng.standard_normal((each * len(centres), DIMENSION))
    exponents = u @ centres.T - np.sum(centres**2, axis=1) / 2
    least = factors(u)
    failed = least.min(axis=1).round(3) < 1
    weights = failed * len(centres) * np.exp(-special.logsumexp(exponents, axis=1))
    variance = weights.reshape(len(centres), each).var(axis=1, ddof=1).mean() / len(u)
    return Reference(
        pf=weights.mean(),
        cov=math.sqrt(variance) / weights.mean(),
        shares=np.bincount(least.argmin(axis=1), weights, len(MECHANISMS)) / weights.sum(),
    )


def listed(inputs: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {value:.3g}" for name, value in inputs.items())


def describe(samples: int) -> Reference:
    shallow, deep = factors(np.zeros((1, DIMENSION)))[0]
    print(f"At the medians: shallow {shallow:.3f}, deep {deep:.3f}")
    centres = np.array([design_point(k) for k in range(len(MECHANISMS))])
    found = reference(centres, samples, np.random.default_rng(0))
    print(
        f"Importance sampling, {samples} runs: pf {found.pf:.3e} ± {Z95 * found.cov:.1%} "
        f"(CoV {found.cov:.1%}), beta {-special.ndtri(found.pf):.2f}"
    )
    rows = zip(MECHANISMS, found.shares, centres, inputs_at(centres), strict=True)
    for name, share, u, inputs in rows:
        print(f"  {name}: {share:.0%} of pf, beta {np.linalg.norm(u):.2f} at {listed(inputs)}")
    return found


def compare(seed: int, found: Reference) -> None:
    """Print one study by the default method, with the modes that it has found."""
    run = simulate(EXAMPLE.study.model_copy(update={"seed": seed}), EXAMPLE.solve)
    estimate = run.last.estimate
    pf, (low, high) = estimate.pf or 0, estimate.pf_interval or (0, 0)
    print(
        f"Seed {seed}: {run.last.end}, {len(run.finished)} evaluations, "
        f"pf {pf:.3e} ({low:.3e} to {high:.3e}), {pf / found.pf - 1:+.1%} from the reference"
    )
    for mode in estimate.modes:
        point = mode.design_point
        where = f"beta {point.beta:.2f} at {listed(point.values)}" if point else "no design point"
        print(f"  governs {mode.evaluations} evaluations: {mode.share:.0%} of pf, {where}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="0 gives only the reference")
    parser.add_argument("--samples", type=int, default=10_000, help="for importance sampling")
    args = parser.parse_args()
    with threadpool_limits(1):
        found = describe(args.samples)
        for seed in range(1, args.seeds + 1):
            compare(seed, found)


if __name__ == "__main__":
    main()
