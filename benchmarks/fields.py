"""Compares studies of the examples with random fields with importance sampling of the model.

excavation  432 variables: a study with no measurement, then each measurement added to it.
monopile    16 variables: the default method beside AK-MCSd and AK-MCS.
"""

import argparse
import math
import resource
import time
from collections.abc import Sequence
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.examples import Z95, Example
from benchmarks.simulation import Run, simulate
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.distributions import joint, points
from betaline_services.analysis.points import Finished
from betaline_surrogate.arrays import Matrix, Vector

PILOT = 3_000  # samples, from which a plane tells in which direction failure lies
SHIFTS = np.array([0.0, 1.5, 3.0, 4.5])  # along it, so that high measurements are covered too
MEASUREMENTS = [(value, sd) for value in (10, 5, 2) for sd in (2, 1)]


class Sampled:
    """This is one importance sample of the model itself, weighted anew for each measurement."""

    def __init__(self, example: Example, samples: int) -> None:
        self._example = example
        rng, d = np.random.default_rng(0), joint(example.study).dimension
        pilot = rng.standard_normal((PILOT, d))
        margins = self._margins(self._outputs(pilot))
        slope = np.linalg.lstsq(pilot, margins.argsort().argsort() - PILOT / 2)[0]
        towards = -slope / np.linalg.norm(slope)
        u = rng.standard_normal((samples, d)) + np.outer(rng.choice(SHIFTS, samples), towards)
        self._weights = 1 / np.exp(np.outer(u @ towards, SHIFTS) - SHIFTS**2 / 2).mean(axis=1)
        self._runs = self._outputs(u)

    def pf(self, measurement: tuple[float, float] | None = None) -> tuple[float, float]:
        """Return pf and its 95% error, given a (value, sd). A run without outputs is a failure."""
        weights, fails = self._weights, self._margins(self._runs) < 0
        if measurement:
            early = np.array([run.get("early", math.inf) for run in self._runs])
            weights = weights * np.exp(-(((early - measurement[0]) / measurement[1]) ** 2) / 2)
        pf = float(np.average(fails, weights=weights))
        return pf, Z95 * float(np.linalg.norm(weights * (fails - pf)) / weights.sum())

    def _outputs(self, u: Matrix) -> list[dict[str, float]]:
        return [self._example.solve(point.inputs)[1] for point in points(self._example.study, u)]

    def _margins(self, runs: Sequence[dict[str, float]]) -> Vector:
        return np.array([self._example.margin(run) if run else -math.inf for run in runs])


def measure(
    title: str,
    example: Example,
    reference: tuple[float, float],
    known: Sequence[Finished] = (),
    **changes: Any,
) -> Run:
    began = time.process_time()
    study = parse_study(example.study.model_dump(exclude_none=True) | changes)
    run = simulate(study, example.solve, known=known)
    estimate, (true, error) = run.last.estimate, reference
    low, high = estimate.pf_interval or (0, 0)
    print(
        f"| {title} | {true:.3g} ± {error / true:.0%} "
        f"| {estimate.pf or 0:.3g} ({low:.3g} to {high:.3g}) | {run.last.end} "
        f"| {len(run.finished) - len(known)} | {time.process_time() - began:.0f} |",
        flush=True,
    )
    return run


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("name", choices=["excavation", "monopile"])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--samples", type=int, default=20_000, help="for importance sampling")
    args = parser.parse_args()
    example, settings = Example.named(args.name), {"seed": args.seed, "max_evaluations": 600}
    print("| Study | Sampled pf | pf (95% interval) | Status | New evaluations | CPU s |")
    print("|---" * 6 + "|")
    with threadpool_limits(1):
        sampled = Sampled(example, args.samples)
        if args.name == "monopile":
            for method in ("auto", "ak-mcsd", "ak-mcs"):
                measure(f"`{method}`", example, sampled.pf(), method=method, **settings)
        else:
            prior = measure("No measurement", example, sampled.pf(), observations=[], **settings)
            for value, sd in MEASUREMENTS:
                seen = [{"output": "early", "value": value, "sd": sd}]
                title, reference = f"{value} mm, sd {sd}", sampled.pf((value, sd))
                measure(title, example, reference, prior.finished, observations=seen, **settings)
    print(f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000} MB")


if __name__ == "__main__":
    main()
