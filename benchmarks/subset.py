"""Measures the bias and scatter of subset simulation on a plane in 100 dimensions.

The scatter over the seeds is printed beside the scatter that the method itself reports.
"""

import argparse

import numpy as np
from scipy import special

from benchmarks.problems import standard
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.problem import problem
from betaline_surrogate.learner import Estimate, Evidence
from betaline_surrogate.methods.direct.subset import Subset
from betaline_surrogate.methods.step import Direct

BUDGET = 100_000


def run(seed: int, d: int, beta: float, samples: int) -> tuple[Estimate, int]:
    """Return the estimate and the number of evaluations for g = beta − Σu / √d.

    For speed this calls the method on arrays, and evaluates all proposals at once. The result
    of subset simulation does not depend on their order.
    """
    variables = {f"x{i}": law for i, law in enumerate(standard(d))}
    data = {"name": "plane", "model": "plane", "failure": "g < 0", "variables": variables}
    task = problem(parse_study(data | {"seed": seed}), BUDGET)
    method, u, state = Direct(Subset(samples=samples, p0=0.1)), np.zeros((0, d)), None
    while True:
        g, none = beta - u.sum(axis=1)[None] / np.sqrt(d), np.zeros(len(u), bool)
        evidence = Evidence(u=u, a=g, b=0 * g, incompatible=none, non_converged=none)
        step = method.step(task, evidence, u[:0], state, samples)
        if step.end and step.estimate:
            return step.estimate, len(u)
        u, state = np.vstack([u, step.proposals]), step.state


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--samples", type=int, default=500)
    parser.add_argument("--beta", type=float, nargs="+", default=[2.5, 3.5, 4.5])
    args = parser.parse_args()
    print("| beta | Evaluations | Mean / truth | CoV seen | CoV stated | Covered |")
    print("|---" * 6 + "|")
    for beta in args.beta:
        runs = [run(seed, 100, beta, args.samples) for seed in range(1, args.seeds + 1)]
        truth = special.ndtr(-beta)
        ratios = np.array([each.pf.value for each, _ in runs]) / truth
        stated = np.mean([each.diagnostics["cov"] for each, _ in runs])
        covered = np.mean([each.pf.low <= truth <= each.pf.high for each, _ in runs])
        print(
            f"| {beta} | {np.mean([n for _, n in runs]):.0f} "
            f"| {ratios.mean():.3f} ± {ratios.std(ddof=1) / np.sqrt(len(runs)):.3f} "
            f"| {ratios.std(ddof=1):.2f} | {stated:.2f} | {covered:.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
