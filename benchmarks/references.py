"""Recompute each problem's pf from its response, by importance sampling without a surrogate."""

import argparse
import operator
from functools import reduce
from typing import Any

import numpy as np

from benchmarks.problems import CASES, Case
from betaline_schema.expressions import Expression
from betaline_services.analysis.distributions import joint

CHUNK = 100_000


def _side(expression: Expression, outputs: dict[str, Any]) -> Any:
    """Return the value of one side of a comparison, which is an output or a number here."""
    return outputs[expression.text] if expression.names else expression.evaluate({})


def reference(case: Case, samples: int, rng: np.random.Generator) -> tuple[float, float]:
    """Return pf and its coefficient of variation, by adaptive importance sampling.

    The density is a mixture of unit normals in u. Each round centres them on failures of the
    round before.
    """
    study = case.study(seed=0)
    inputs, condition = joint(study), study.condition
    d = inputs.dimension

    def classify(u: Any) -> tuple[Any, Any]:
        x = inputs.physical(u).T
        outputs = case.outputs(*x)
        holds = [_side(c.left, outputs) < _side(c.right, outputs) for c in condition.comparisons]
        cuts = (reduce(operator.and_, [holds[j] for j in cut]) for cut in condition.cut_sets)
        compatible = ~case.incompatible(*x) if case.incompatible else np.ones(len(u), bool)
        return reduce(operator.or_, cuts) & compatible, compatible

    def draw(centres: Any) -> tuple[Any, Any]:
        u = centres[rng.integers(len(centres), size=CHUNK)] + rng.standard_normal((CHUNK, d))
        ratios = u @ centres.T - np.sum(centres**2, axis=1) / 2
        return u, classify(u)[0] / np.exp(ratios).mean(axis=1)

    wide = 2.5 * rng.standard_normal((4 * CHUNK, d))
    centres = wide[classify(wide)[0]][:200]
    for _ in range(8):
        u, weights = draw(centres)
        root = np.sqrt(weights)
        picked = u[rng.choice(CHUNK, 5000, p=root / root.sum())]
        near = np.argsort(-picked[:60] @ picked.T, axis=1)[:, : 1 if d <= 4 else 200]
        shrunk = picked[near].mean(axis=1)
        centres = np.vstack([picked[:60] if d <= 4 else 0.8 * shrunk, np.zeros((1, d))])
    means = [draw(centres)[1].mean() for _ in range(samples // CHUNK)]
    given = classify(rng.standard_normal((20 * CHUNK, d)))[1].mean() if case.incompatible else 1
    return float(np.mean(means) / given), float(np.std(means) / np.mean(means) / len(means) ** 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help="problems or groups (default: all)")
    parser.add_argument("--samples", type=int, default=5_000_000)
    args = parser.parse_args()
    for name, case in CASES.items():
        if not args.select or {name, case.group} & set(args.select):
            pf, cov = reference(case, args.samples, np.random.default_rng(0))
            print(f"{name:18} stated {case.pf:.4e}  sampled {pf:.4e} ± {cov:.2%}", flush=True)


if __name__ == "__main__":
    main()
