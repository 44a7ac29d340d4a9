"""Measures the default method on problems with known answers.

For each problem it prints the number of evaluations, the worst error of pf, and in how many of
the seeds the 95% interval covered the true pf.
"""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from statistics import fmean

from benchmarks.selection import CASES, selected
from benchmarks.simulation import simulate
from betaline_schema.api.results import Status

BUDGET = 300  # evaluations in a study
REFERENCE_ERROR = 0.005  # the stated answers are themselves sampled


@dataclass(frozen=True, kw_only=True)
class Trial:
    """A trial is the result of one study, with one seed. `error` is relative to the true pf."""

    evaluations: int
    error: float
    covered: bool
    converged: bool
    wrong: bool
    """The study converged, but its pf is off by more than twice the accuracy."""
    clock: float
    seconds: float


def trial(name: str, seed: int, slots: int, budget: int = BUDGET, roles: bool = False) -> Trial:
    case, began = CASES[name], time.process_time()
    study = case.study(seed, budget, roles=roles)
    run = simulate(study, case.solve, slots)
    low, high = run.last.estimate.pf_interval or (0, 0)
    error, converged = (run.last.estimate.pf or 0) / case.pf - 1, run.last.end is Status.CONVERGED
    return Trial(
        evaluations=len(run.finished),
        error=error,
        covered=low * (1 - REFERENCE_ERROR) <= case.pf <= high * (1 + REFERENCE_ERROR),
        converged=converged,
        wrong=converged and abs(error) > 2 * study.accuracy,
        clock=run.clock,
        seconds=time.process_time() - began,
    )


def row(name: str, trials: list[Trial]) -> str:
    counts = [t.evaluations for t in trials]
    cells = [
        f"{name:18}",
        f"{fmean(counts):5.1f} ({min(counts)}–{max(counts)})".ljust(15),
        f"{max((t.error for t in trials), key=abs):+6.1%}",
        *(f"{sum(getattr(t, key) for t in trials):3}" for key in ("covered", "converged", "wrong")),
        f"{fmean(t.clock for t in trials):5.1f}",
        f"{fmean(t.seconds for t in trials):5.1f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help="problems or groups (default: all)")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--slots", type=int, default=1)
    parser.add_argument("--budget", type=int, default=BUDGET, help="most evaluations in a study")
    parser.add_argument("--roles", action="store_true", help="give monotone variables their role")
    parser.add_argument("--jobs", type=int, default=2, help="studies run side by side")
    args = parser.parse_args()
    names = selected(parser, args.select)
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    print("| Problem | Evaluations | Worst error | Covered | Converged | Wrongly | Clock | CPU s |")
    print("|---|---|---|---|---|---|---|---|")
    with ProcessPoolExecutor(args.jobs) as pool:
        options = args.slots, args.budget, args.roles
        futures = {n: [pool.submit(trial, n, seed, *options) for seed in seeds] for n in names}
        for name in names:
            print(row(name, [future.result() for future in futures[name]]), flush=True)
        print(row("all", [future.result() for name in names for future in futures[name]]))


if __name__ == "__main__":
    main()
