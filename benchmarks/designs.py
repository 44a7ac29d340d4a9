"""Sets the default method's designs and counts beside those of a double loop of FORM.

Each chosen design is judged by importance sampling of the formulas, with no surrogate.
"""

import argparse
from collections.abc import Mapping
from functools import cache
from statistics import fmean

import numpy as np
from scipy import optimize, special

from benchmarks.design_problems import DESIGNS, built
from benchmarks.problems import Case
from benchmarks.references import CHUNK, classify, reference
from benchmarks.simulation import simulate
from betaline_services.analysis import designs
from betaline_services.analysis.distributions import joint, points
from betaline_surrogate.arrays import Vector

SAMPLES = 200_000  # These give beta to about 0.002.
STEP = 0.02  # in u. It is long enough for an output that is printed to three decimals.
FORM_TOLERANCE, FORM_ITERATIONS = 0.1, 20  # A last move of 0.1 in u leaves beta within 0.002.


def spare(case: Case, values: Mapping[str, float]) -> float:
    """Return the least amount by which a limit state's true beta exceeds its target."""
    rng, found = np.random.default_rng(0), []
    for part in case.study(seed=0).parts.values():
        own = built(case, dict(values), part.failure or "")
        if classify(own, 2.5 * rng.standard_normal((CHUNK, len(case.variables))))[0].sum() > 100:
            found.append(-special.ndtri(reference(own, SAMPLES, rng)[0]) - (part.target or 0))
    return float(min(found, default=np.inf))


def double_loop(case: Case) -> tuple[dict[str, float], int]:
    """Return the design that FORM within SLSQP finds, and its number of distinct evaluations.

    Each search is that of Hasofer, Lind, Rackwitz and Fiessler, and starts from the last design
    point. Beta's slope along the design is ∂g/∂z / |∇g| there, so that it needs no further search.
    Steps are ignored.
    """
    study = case.study(seed=0)
    settables, cost, parts = designs.settables(study), designs.cost(study), study.parts.values()
    assert settables
    assert cost
    s, d = len(study.settable), joint(study).dimension
    starts = np.zeros((len(parts), d))

    @cache
    def margins(u: tuple[float, ...]) -> Vector:
        inputs = points(study, np.array([u]))[0].inputs
        outputs = case.solve(inputs)[1]
        return np.array(
            [each.condition.comparisons[0].margin(outputs) if outputs else np.nan for each in parts]
        )

    @cache
    def reserves(z: tuple[float, ...]) -> tuple[Vector, Vector]:
        found = []
        for k, (part, u) in enumerate(zip(parts, starts, strict=True)):
            u[:s] = z
            for _ in range(FORM_ITERATIONS):
                g = margins(tuple(u))[k]
                slopes = np.array([margins(tuple(u + h))[k] - g for h in STEP * np.eye(d)]) / STEP
                if not (size := np.linalg.norm(slopes[s:])) > 0:
                    raise ArithmeticError("FORM met a point without an output or a slope")
                beta = (g - slopes[s:] @ u[s:]) / size
                moved = -np.clip(beta, -8, 8) * slopes[s:] / size - u[s:]
                u[s:] += moved
                if np.linalg.norm(moved) < FORM_TOLERANCE or abs(beta) > 8:
                    break
            found.append([beta - (part.target or 0), *slopes[:s] / size])
        return np.array(found)[:, 0], np.array(found)[:, 1:]

    best = optimize.minimize(
        lambda z: cost(settables.physical(z[None]))[0] / cost(settables.physical(0 * z[None]))[0],
        np.zeros(s),
        method="SLSQP",
        bounds=settables.bounds.T,
        constraints=[
            {
                "type": "ineq",
                "fun": lambda z: reserves(tuple(z))[0],
                "jac": lambda z: reserves(tuple(z))[1],
            },
            {"type": "ineq", "fun": lambda z: settables.slack(settables.physical(z[None]))[:, 0]},
        ],
        options={"ftol": 0.002, "maxiter": 30},
    )
    values = dict(zip(study.settable, settables.physical(best.x[None])[0].tolist(), strict=True))
    return values, margins.cache_info().currsize


def row(name: str, case: Case, seeds: range, slots: int) -> str:
    runs = [simulate(case.study(seed), case.solve, slots) for seed in seeds]
    chosen = [run.last.estimate.design for run in runs if run.last.estimate.design]
    counts, costs = [len(run.finished) for run in runs], [each.cost for each in chosen]
    spares = [spare(case, each.values) for each in chosen]
    ours = (
        f"{fmean(counts):.1f} ({min(counts)}–{max(counts)}) | {min(costs):.5g}–{max(costs):.5g} | "
        f"{min(spares):+.3f} to {max(spares):+.3f} | "
        f"{sum(run.last.end == 'converged' for run in runs)}"
    )
    try:
        values, count = double_loop(case)
    except ArithmeticError:
        return f"| {name} | {ours} | no result | | |"
    cost = designs.cost(case.study(seed=0))
    assert cost
    price = cost(np.array([list(values.values())]))[0]
    return f"| {name} | {ours} | {count} | {price:.5g} | {spare(case, values):+.3f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help=f"any of {', '.join(DESIGNS)} (default: all)")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--slots", type=int, default=1)
    args = parser.parse_args()
    print(
        "| Problem | Evaluations | Cost | True beta less target | Converged "
        "| FORM: evaluations | Cost | True beta less target |\n" + "|---" * 8 + "|"
    )
    for name in args.select or DESIGNS:
        print(row(name, DESIGNS[name], range(1, args.seeds + 1), args.slots), flush=True)


if __name__ == "__main__":
    main()
