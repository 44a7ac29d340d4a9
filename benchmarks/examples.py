"""Compares the default method with importance sampling, on the finite-element examples."""

import argparse
import math
import runpy
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy import special
from threadpoolctl import threadpool_limits

from benchmarks.simulation import simulate
from betaline_schema.outcomes import Incompatible, NonConverged, Outcome
from betaline_schema.study.definition import Study
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import joint, mean_inputs, points
from betaline_surrogate.arrays import Matrix, Vector

FOLDER = Path(__file__).parents[1] / "examples"
NAMES = ("footing", "sheet-pile")

Z95 = float(special.ndtri(0.975))
PILOT, ELITE = 400, 60  # a round of the search for the failure region, and its worst runs
MORE_ITERATIONS = 100  # times the iteration limit, for the points at which a study gets no answer
NEIGHBOURS, NEARBY = 300, 0.1  # points, and their sd in u: so close that the response is linear
TIGHT = {"tolerance": 1e-5, "max_iterations": 5000}  # a solver's settings that leave no noise


def load(file: Path) -> SimpleNamespace:
    """Return an example's module. Its imports are unloaded, since examples share file names."""
    sys.path.insert(0, str(file.parent))
    try:
        return SimpleNamespace(**runpy.run_path(str(file)))
    finally:
        sys.path.remove(str(file.parent))
        for sibling in file.parent.glob("*.py"):
            sys.modules.pop(sibling.stem, None)


@dataclass(frozen=True)
class Example:
    """An example is a study whose `failure` is one comparison, with its model in this process."""

    study: Study
    evaluate: Callable[[Mapping[str, float]], dict[str, float]]
    more_iterations: int = MORE_ITERATIONS

    @classmethod
    def named(cls, name: str) -> "Example":
        study = read_study(FOLDER / name / "study.yaml").study
        return cls(study, load(FOLDER / name / "model.py").evaluate)

    def solve(self, inputs: Mapping[str, float]) -> tuple[Outcome, dict[str, float]]:
        try:
            return Outcome.OK, self.evaluate(inputs)
        except Incompatible:
            return Outcome.INCOMPATIBLE, {}
        except NonConverged:
            return Outcome.NON_CONVERGED, {}

    def margin(self, outputs: Mapping[str, float]) -> float:
        (comparison,) = self.study.condition.comparisons
        return comparison.margin(outputs)

    @property
    def span(self) -> float:
        """Return the response's range, from its value at the mean inputs to the threshold."""
        return self.margin(self.evaluate(mean_inputs(self.study)))

    def margins(self, u: Matrix) -> tuple[Vector, Vector]:
        """Return the margin at each row of u, and whether the solver gave up there at first.

        A margin is negative in failure and NaN where the point is incompatible. A solver that gave
        up gets more iterations. If those do not help, that is a collapse, with a margin of −∞.
        """
        margins, gave_up = np.full(len(u), np.nan), np.zeros(len(u), bool)
        for i, point in enumerate(points(self.study, u)):
            outcome, outputs = self.solve(point.inputs)
            if outcome is Outcome.NON_CONVERGED:
                gave_up[i], margins[i] = True, -np.inf
                limit = self.more_iterations * point.inputs["max_iterations"]
                outcome, outputs = self.solve(point.inputs | {"max_iterations": limit})
            if outcome is Outcome.OK:
                margins[i] = self.margin(outputs)
            elif outcome is Outcome.INCOMPATIBLE:
                margins[i] = np.nan
        return margins, gave_up


@dataclass(frozen=True, kw_only=True)
class Reference:
    """A reference is what importance sampling of the model itself has found."""

    pf: float
    error: float
    """This is half the width of the 95% interval of pf."""
    p_incompatible: float
    centre: Vector
    incompatible_nearby: float
    """This share of the points drawn around the centre is incompatible."""
    non_converged: float
    """This share of pf lies where the solver gives up."""
    collapsed: float
    """This share of pf lies where more iterations do not help."""

    def agrees_with(self, pf: float, interval: tuple[float, float]) -> bool:
        """Return whether the two pf differ by at most their 95% errors, added in quadrature."""
        reach = interval[1] - pf if self.pf > pf else pf - interval[0]
        return abs(pf - self.pf) <= math.hypot(reach, self.error)


def failure_centre(example: Example, rng: np.random.Generator) -> Vector:
    """Return the mean of u given failure, by the cross-entropy method on the model itself."""
    centre = np.zeros(joint(example.study).dimension)
    while True:
        u = centre + rng.standard_normal((PILOT, len(centre)))
        margins = example.margins(u)[0]
        level = np.sort(margins)[ELITE]
        worst = u[margins <= max(level, 0)]
        # Unweighted until the last round, since a few heavy weights would stall the search.
        if level <= 0:
            return np.average(worst, axis=0, weights=np.exp(-worst @ centre))
        centre = worst.mean(axis=0)


def reference(example: Example, samples: int, rng: np.random.Generator) -> Reference:
    """Return P(failure and compatible) / P(compatible), by sampling around the failure region."""
    centre = failure_centre(example, rng)
    u = centre + rng.standard_normal((samples, len(centre)))
    margins, gave_up = example.margins(u)
    weights = (margins < 0) * np.exp(centre @ centre / 2 - u @ centre)
    p_incompatible = 0.0
    if np.isnan(margins).any():
        crude = example.margins(rng.standard_normal((samples // 10, len(centre))))[0]
        p_incompatible = float(np.isnan(crude).mean())
    return Reference(
        pf=weights.mean() / (1 - p_incompatible),
        error=Z95 * weights.std() / math.sqrt(samples) / (1 - p_incompatible),
        p_incompatible=p_incompatible,
        centre=centre,
        incompatible_nearby=np.isnan(margins).mean(),
        non_converged=weights[gave_up].sum() / weights.sum(),
        collapsed=weights[np.isinf(margins)].sum() / weights.sum(),
    )


def noise(example: Example, centre: Vector, rng: np.random.Generator) -> float:
    """Return the sd of the margin about a plane through close points, as a share of the range."""
    offsets = NEARBY * rng.standard_normal((NEIGHBOURS, len(centre)))
    margins, gave_up = example.margins(centre + offsets)
    solved = np.isfinite(margins) & ~gave_up
    plane = np.column_stack([np.ones(NEIGHBOURS), offsets])[solved]
    squares = np.linalg.lstsq(plane, margins[solved])[1][0]
    return math.sqrt(squares / (len(plane) - plane.shape[1])) / example.span


def solver_errors(example: Example, centre: Vector, rng: np.random.Generator) -> Vector:
    """Return the margin's errors against a tight solve near failure, as shares of the range."""
    errors = []
    for point in points(example.study, centre + rng.standard_normal((NEIGHBOURS, len(centre)))):
        loose, tight = example.solve(point.inputs)[1], example.solve(point.inputs | TIGHT)[1]
        if loose and tight:
            errors.append(example.margin(loose) - example.margin(tight))
    return np.array(errors) / example.span


def describe(example: Example, samples: int) -> Reference:
    outputs = example.evaluate(mean_inputs(example.study))
    print("At the mean values:", ", ".join(f"{name} {x:.2f}" for name, x in outputs.items()))
    rng = np.random.default_rng(0)
    found = reference(example, samples, rng)
    began = time.process_time()
    scatter = noise(example, found.centre, rng)
    each = (time.process_time() - began) / NEIGHBOURS
    print(
        f"Importance sampling, {samples} runs: pf {found.pf:.3e} ± {found.error / found.pf:.1%}, "
        f"p_incompatible {found.p_incompatible:.1e}\n"
        f"Around the failure region: noise {scatter:.2%} of the range, {1000 * each:.1f} ms a run, "
        f"{found.incompatible_nearby:.0%} of runs incompatible\n"
        f"Of pf: {found.non_converged:.1%} non-converged, {found.collapsed:.1%} collapsed"
    )
    if TIGHT.keys() <= example.study.constants.keys():
        errors = solver_errors(example, found.centre, rng)
        print(f"Against a tight solve: mean {errors.mean():+.2%}, sd {errors.std():.2%}")
    print(flush=True)
    return found


HEADING = (
    "| Seed | Status | Evaluations | Incompatible | Non-converged "
    "| pf (95% interval) | Error | Agrees | δ√N | CPU s |\n" + "|---" * 10 + "|"
)


def row(example: Example, seed: int, found: Reference) -> str:
    """Return one study's row. δ is the coefficient of variation that its interval implies."""
    began = time.process_time()
    run = simulate(example.study.model_copy(update={"seed": seed}), example.solve)
    pf, (low, high) = run.last.estimate.pf or 0, run.last.estimate.pf_interval or (0, 0)
    outcomes = [done.outcome for done in run.finished]
    delta = (high - low) / (2 * Z95 * pf) if pf else math.nan
    cells = [
        seed,
        run.last.end,
        len(outcomes),
        outcomes.count(Outcome.INCOMPATIBLE),
        outcomes.count(Outcome.NON_CONVERGED),
        f"{pf:.3e} ({low:.3e} to {high:.3e})",
        f"{pf / found.pf - 1:+.1%}",
        "yes" if found.agrees_with(pf, (low, high)) else "no",
        f"{delta * math.sqrt(len(outcomes)):.2f}",
        f"{time.process_time() - began:.0f}",
    ]
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("select", nargs="*", help=f"of {', '.join(NAMES)} (default: all)")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--samples", type=int, default=10_000, help="for importance sampling")
    args = parser.parse_args()
    if unknown := set(args.select) - set(NAMES):
        parser.error(f"no benchmark for {', '.join(sorted(unknown))}")
    for name in args.select or NAMES:
        print(f"\n## {name}\n")
        example = Example.named(name)
        with threadpool_limits(1):
            found = describe(example, args.samples)
            print(HEADING)
            for seed in range(1, args.seeds + 1):
                print(row(example, seed, found), flush=True)


if __name__ == "__main__":
    main()
