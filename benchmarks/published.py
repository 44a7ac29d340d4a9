"""Prints each paper's number of evaluations beside ours for the same method and for `auto`."""

import argparse
import runpy
import time
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import fmean, median
from typing import Any

from benchmarks.accuracy import REFERENCE_ERROR
from benchmarks.problems import CASES
from benchmarks.simulation import Solve, simulate
from betaline_schema.api.results import Estimate, Status
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.loader import read_study

EXAMPLES = Path(__file__).parents[1] / "examples"
EXAMPLE_PF = {"slope": 0.0804, "footing": 0.0234}
BUDGET = 400

# Of `incomplete_2d`: Φ(−2.8 / √1.0225), and the integral of its response over the whole plane.
P_INCOMPATIBLE = 2.8112e-3
PF_IMPUTED = 1.9901e-4


@dataclass(frozen=True)
class Row:
    """A row of the table is one method on one problem."""

    problem: str
    method: str
    paper: float | None = None
    """The paper reports this many evaluations, the initial ones included."""
    options: dict[str, Any] = field(default_factory=dict)


ROWS = [
    Row("cubic", "ak-mcs", 19, {"initial": 7}),
    Row("cubic", "ak-mcsd", 12, {"initial": 7}),
    Row("cubic", "auto"),
    Row("four_branch_7", "ak-mcs", 202, {"initial": 20}),
    Row("four_branch_7", "ak-mcsd", 116, {"initial": 20}),
    Row("four_branch_7", "auto"),
    Row("roof_truss", "ak-mcs", 92.4, {"initial": 12}),
    Row("roof_truss", "ak-mcsd", 24.35, {"initial": 12}),
    Row("roof_truss", "auto"),
    Row("four_branch_6", "ak-mcs", 126, {"initial": 12, "population": 1_000_000}),
    Row("four_branch_6", "aegpr", 37.7, {"initial": 16, "span": 4}),
    Row("four_branch_6", "auto"),
    Row("slope", "aegpr", 12.6, {"initial": 4}),
    Row("slope", "auto"),
    Row("footing", "aegpr", 41.6, {"initial": 10, "population": 100_000}),
    Row("footing", "auto"),
    Row("incomplete_2d", "two-stage", None, {"initial": 10}),
    Row("incomplete_2d", "auto"),
]


@cache
def example(name: str) -> tuple[Study, Solve]:
    evaluate = runpy.run_path(str(EXAMPLES / name / "model.py"))["evaluate"]
    study = read_study(EXAMPLES / name / "study.yaml").study.for_coordinator(None)
    return study, lambda inputs: (Outcome.OK, evaluate(dict(inputs)))


def changed(study: Study, **changes: Any) -> Study:
    return parse_study(study.model_dump() | changes)


@dataclass(frozen=True, kw_only=True)
class Trial:
    evaluations: int
    estimate: Estimate
    converged: bool
    error: float
    covered: bool
    seconds: float


def trial(row: Row, seed: int, slots: int) -> Trial:
    if row.problem in CASES:
        case = CASES[row.problem]
        study, solve, pf = case.study(seed), case.solve, case.pf
    else:
        (study, solve), pf = example(row.problem), EXAMPLE_PF[row.problem]
    method, began = {"name": row.method, **row.options}, time.process_time()
    run = simulate(changed(study, method=method, seed=seed, max_evaluations=BUDGET), solve, slots)
    low, high = run.last.estimate.pf_interval or (0, 0)
    return Trial(
        evaluations=len(run.finished),
        estimate=run.last.estimate,
        converged=run.last.end is Status.CONVERGED,
        error=(run.last.estimate.pf or 0) / pf - 1,
        covered=low * (1 - REFERENCE_ERROR) <= pf <= high * (1 + REFERENCE_ERROR),
        seconds=time.process_time() - began,
    )


def line(row: Row, trials: list[Trial]) -> str:
    counts, errors = [t.evaluations for t in trials], [t.error for t in trials]
    cells = [
        row.problem,
        row.method,
        row.paper or "",
        f"{fmean(counts):.1f} ({min(counts)}–{max(counts)})",
        f"{fmean(counts) / row.paper - 1:+.0%}" if row.paper else "",
        f"{median(map(abs, errors)):.1%}",
        f"{max(errors, key=abs):+.1%}",
        sum(t.covered for t in trials),
        sum(t.converged for t in trials),
        sum(t.converged and not t.covered and abs(t.error) > 0.1 for t in trials),
        f"{fmean(t.seconds for t in trials):.1f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def incomplete(trials: list[Trial]) -> str:
    truths = {"pf": CASES["incomplete_2d"].pf, "pf_imputed": PF_IMPUTED}
    parts = []
    for key, truth in (truths | {"p_incompatible": P_INCOMPATIBLE}).items():
        errors = [(getattr(t.estimate, key) or 0) / truth - 1 for t in trials]
        parts.append(f"{key} {fmean(map(abs, errors)):.1%} (worst {max(errors, key=abs):+.1%})")
    return ", ".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help="problems or methods (default: all)")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--slots", type=int, default=1)
    args = parser.parse_args()
    print(
        "| Problem | Method | Paper | Ours | Off by | Median error | Worst error "
        "| Covered | Converged | Wrongly | CPU s |"
    )
    print("|---" * 11 + "|")
    notes = []
    for row in ROWS:
        if not args.select or {row.problem, row.method} & {*args.select}:
            trials = [trial(row, seed, args.slots) for seed in range(1, args.seeds + 1)]
            print(line(row, trials), flush=True)
            if row.problem == "incomplete_2d":
                notes.append(f"\nMean errors of {row.method}: {incomplete(trials)}")
    print(*notes)


if __name__ == "__main__":
    main()
