"""Measures the evaluations that it takes to add a measurement or a fragility curve to a study.

reuse      A measurement added to a finished study, beside the same study from scratch.
fragility  Fifteen thresholds in one study, beside one threshold, against the true curve.
"""

import argparse
from dataclasses import replace
from statistics import fmean

import numpy as np
from scipy.special import ndtr, roots_hermitenorm

from benchmarks.problems import Case, standard
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status

MEASUREMENT_SD = 0.5


def wall(a, b, c, d):
    """Return two deflections in mm. No transformation of either output makes it linear."""
    soft = 0.35 * a + 0.2 * b
    return {
        "early": 1 + 1.5 * np.exp(soft + 0.1 * c) + 0.1 * np.sin(b),
        "final": 15 + 25 * np.exp(soft + 0.25 * d) + 2 * b**2,
    }


WALL = Case(group="", pf=np.nan, variables=standard(4), response=wall, failure="final > 100")


def true_pf(threshold: float, measured: float | None = None) -> float:
    """Return pf by quadrature over a, b and c, and in closed form over d."""
    nodes, weights = roots_hermitenorm(90)
    a, b, c = np.meshgrid(nodes, nodes, nodes, sparse=True)
    weight = np.einsum("i,j,k->ijk", weights, weights, weights)
    if measured is not None:
        weight = weight * np.exp(
            -(((wall(a, b, c, 0)["early"] - measured) / MEASUREMENT_SD) ** 2) / 2
        )
    room = np.maximum(threshold - 15 - 2 * b**2, 1e-300)
    return float(
        np.sum(weight * ndtr((0.35 * a + 0.2 * b - np.log(room / 25)) / 0.25)) / weight.sum()
    )


def reuse(seeds: range) -> None:
    print(
        "| Measured | True pf | Afresh | Added | Ratio | Worst error, afresh | added | Converged |"
    )
    print("|---|---|---|---|---|---|---|---|")
    before = {seed: simulate(WALL.study(seed), WALL.solve).finished for seed in seeds}
    for value in (2.0, 3.0, 4.5):
        seen = [{"output": "early", "value": value, "sd": MEASUREMENT_SD}]
        case, pf = replace(WALL, options={"observations": seen}), true_pf(100, value)
        fresh = [simulate(case.study(seed), case.solve) for seed in seeds]
        added = [simulate(case.study(seed), case.solve, known=before[seed]) for seed in seeds]
        afresh = fmean(len(run.finished) for run in fresh)
        more = fmean(len(run.finished) for run in added) - fmean(map(len, before.values()))
        errors = (
            max(((run.last.estimate.pf or 0) / pf - 1 for run in runs), key=abs)
            for runs in (fresh, added)
        )
        converged = sum(run.last.end is Status.CONVERGED for run in fresh + added)
        print(
            f"| {value} | {pf:.3e} | {afresh:.1f} | {more:.1f} | {more / afresh:.2f} | "
            f"{' | '.join(f'{error:+.1%}' for error in errors)} | {converged}/{2 * len(seeds)} |",
            flush=True,
        )
    print(f"The studies without a measurement took {fmean(map(len, before.values())):.1f}.")


def fragility(seeds: range) -> None:
    print("| Seed | One threshold | Fifteen | Ratio | True pf within the band | Worst error |")
    print("|---|---|---|---|---|---|")
    case = replace(WALL, options={"fragility": {"output": "final", "lower": 60, "upper": 200}})
    for seed in seeds:
        one, many = (simulate(each.study(seed), each.solve) for each in (WALL, case))
        curve = [(point, true_pf(point.threshold)) for point in many.last.estimate.fragility]
        held = sum(point.pf_interval[0] <= pf <= point.pf_interval[1] for point, pf in curve)
        worst = max(((point.pf or 0) / pf - 1 for point, pf in curve), key=abs)
        counts = len(one.finished), len(many.finished)
        print(
            f"| {seed} | {counts[0]} | {counts[1]}, {many.last.end} | {counts[1] / counts[0]:.1f} "
            f"| {held} of {len(curve)} | {worst:+.1%} |",
            flush=True,
        )
    print(f"pf runs from {true_pf(60):.2g} to {true_pf(200):.2g}.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenario", choices=["reuse", "fragility"])
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    {"reuse": reuse, "fragility": fragility}[args.scenario](range(1, args.seeds + 1))


if __name__ == "__main__":
    main()
