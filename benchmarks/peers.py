"""Compares our active learning with that of two peers, pystra and OpenTURNS.

Needs `pip install ".[benchmarks]"` and, for pystra, Python 3.12 or later. A peer runs its own
AK-MCS: kriging, the U learning function, and a stop once U >= 2 at every candidate. Its last
surrogate is then integrated on Sobol points. An OpenTURNS study can take minutes.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.metadata import version
from importlib.util import find_spec
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.stats import qmc
from threadpoolctl import threadpool_limits

from benchmarks.accuracy import trial
from benchmarks.problems import CASES, Case
from betaline_schema.expressions import Condition

Array = NDArray[np.float64]

BUDGET = 300  # evaluations in a study, the start included: what `benchmarks.accuracy` gives ours
START = 12  # pystra's default up to 6 variables; OpenTURNS has none, and its example takes 10
CANDIDATES = 100_000  # at pystra's default of 10,000 it can miss a branch of `four_branch_6`
BOX = 5.0  # OpenTURNS's four-branch example starts on ±5, so it samples the tails too
SMOOTHNESS = 2.5  # the Matérn kernel that pystra uses, given to OpenTURNS too
LONGEST_SCALE = 20.0  # in ranges of the data; OpenTURNS's default of 2 costs it evaluations in 6-d
BLOCK = 2048  # points predicted at once, as in pystra; OpenTURNS's default of 1 is slow
SOBOL_POINTS = 2**18  # for a peer's pf: its own 100,000 random points would add an sd of up to 7%
TOLERANCE = 0.1  # twice our default accuracy

PAPERS = [name for name, case in CASES.items() if case.group == "papers"]


@dataclass(frozen=True, kw_only=True)
class Result:
    evaluations: int
    error: float
    converged: bool
    seconds: float


class Margin:
    """This is the model as a peer calls it. It is negative in failure, and counts evaluations.

    It takes rows of `u`, so that a variable's units cannot upset a peer's length scales.
    """

    def __init__(self, case: Case) -> None:
        self.case, self.dimension, self.evaluations = case, len(case.variables), 0
        (self.comparison,) = Condition.parse(case.failure).comparisons
        if any(law["distribution"] != "normal" for law in case.variables):
            raise ValueError("the peers are set up for normal variables only")
        self.mean, self.sd = np.array([(law["mean"], law["sd"]) for law in case.variables]).T

    def __call__(self, u: ArrayLike) -> Array:
        x = self.mean + self.sd * np.asarray(u)
        self.evaluations += len(x)
        return np.array([self.comparison.margin(self.case.outputs(*point)) for point in x])


Surrogate = Callable[[Array], Array]
Learn = Callable[[Margin, int, int], tuple[Surrogate, bool]]
"""A peer takes a model, a seed and a budget, and returns its surrogate and whether it converged."""


def learn_pystra(margin: Margin, seed: int, budget: int) -> tuple[Surrogate, bool]:
    """Run pystra with its defaults, but for the number of candidates and the budget."""
    import pystra
    from pystra.active_learning import ActiveLearning

    names, model = [f"u{i}" for i in range(margin.dimension)], pystra.StochasticModel()
    for name in names:
        model.add_variable(pystra.Normal(name, 0, 1))
    analysis = ActiveLearning(
        model,
        pystra.LimitState(lambda **u: margin(np.column_stack([u[name] for name in names]))),
        n_initial=START,
        n_candidates=CANDIDATES,
        max_iterations=budget - START,
        rng=seed,
    )
    with warnings.catch_warnings(action="ignore"):  # scikit-learn warns of bounds at most fits
        converged = analysis.run().converged
    return lambda u: analysis.surrogate_model.predict(u)[0], converged


def learn_openturns(margin: Margin, seed: int, budget: int) -> tuple[Surrogate, bool]:
    """Run OpenTURNS as its four-branch example does: a wide start and a constant trend."""
    import openturns as ot
    from openturns.experimental import ActiveLearningReliabilityAlgorithm, ActiveLearningUFunction

    ot.TBB.SetThreadsNumber(1)
    ot.ResourceMap.SetAsScalar(
        "GaussianProcessFitter-OptimizationUpperBoundScaleFactor", LONGEST_SCALE
    )
    ot.RandomGenerator.SetSeed(seed)
    d = margin.dimension
    model = ot.PythonFunction(d, 1, func_sample=lambda u: margin(u)[:, None])
    start = ot.LHSExperiment(ot.JointDistribution([ot.Uniform(-BOX, BOX)] * d), START).generate()
    kernel, trend = ot.MaternModel([1.0] * d, SMOOTHNESS), ot.ConstantBasisFactory(d).build()
    fitter = ot.GaussianProcessFitter(start, model(start), kernel, trend)

    output = ot.CompositeRandomVector(model, ot.RandomVector(ot.Normal(d)))
    failure = ot.ThresholdEvent(output, ot.Less(), 0.0)
    sampler = ot.ProbabilitySimulationAlgorithm(failure, ot.MonteCarloExperiment())
    sampler.setBlockSize(BLOCK)
    sampler.setMaximumOuterSampling(round(CANDIDATES / BLOCK))
    sampler.setMaximumCoefficientOfVariation(0.0)  # the default would cut the candidates short

    analysis = ActiveLearningReliabilityAlgorithm(fitter, sampler, ActiveLearningUFunction(0, 2))
    analysis.setConvergenceCriterion(analysis.ACTIVE_LEARNING)
    analysis.setMaximumIterations(budget - START)
    analysis.setSimulationAlgorithmSeed(seed)
    analysis.run()
    mean = analysis.getResult().getGprResult().getMetaModel()
    return lambda u: np.ravel(mean(u)), analysis.getHasConverged()


def probability(surrogate: Surrogate, dimension: int, seed: int) -> float:
    u = qmc.MultivariateNormalQMC(np.zeros(dimension), rng=seed).random(SOBOL_POINTS)
    return fmean(np.mean(surrogate(block) < 0) for block in np.split(u, len(u) // BLOCK))


def peer(learn: Learn, name: str, seed: int, budget: int) -> Result:
    margin, began = Margin(CASES[name]), time.process_time()
    surrogate, converged = learn(margin, seed, budget)
    pf = probability(surrogate, margin.dimension, seed)
    return Result(
        evaluations=margin.evaluations,
        error=pf / margin.case.pf - 1,
        converged=converged,
        seconds=time.process_time() - began,
    )


def ours(name: str, seed: int, budget: int) -> Result:
    t = trial(name, seed, slots=1, budget=budget)
    return Result(
        evaluations=t.evaluations, error=t.error, converged=t.converged, seconds=t.seconds
    )


TOOLS: dict[str, Callable[[str, int, int], Result]] = {
    "betaline": ours,
    "pystra": partial(peer, learn_pystra),
    "openturns": partial(peer, learn_openturns),
}


def row(name: str, tool: str, results: list[Result]) -> str:
    counts = [r.evaluations for r in results]
    cells = [
        f"{name:13}",
        f"{tool} {version(tool)}".ljust(14),
        f"{fmean(counts):5.1f} ({min(counts)}–{max(counts)})".ljust(15),
        f"{max((r.error for r in results), key=abs):+6.1%}",
        f"{sum(r.converged for r in results)}/{len(results)}",
        f"{sum(r.converged and abs(r.error) > TOLERANCE for r in results)}",
        f"{fmean(r.seconds for r in results):5.1f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    parser.add_argument("--problems", nargs="+", choices=PAPERS, default=PAPERS)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--budget", type=int, default=BUDGET, help="most evaluations in a study")
    args = parser.parse_args()
    if args.seeds < 1 or args.budget <= START:
        parser.error(f"--seeds must be at least 1, and --budget more than the start of {START}")
    for tool in args.tools:
        if not find_spec(tool):
            parser.error(f'{tool} is missing; pip install ".[benchmarks]" on Python 3.12 or later')
        import_module(tool)  # now, so that it is not timed and the thread limit reaches its BLAS
    print(
        "| Problem | Tool | Evaluations | Worst error | Converged "
        f"| Converged, over {TOLERANCE:.0%} off | CPU s |\n|---|---|---|---|---|---|---|"
    )
    with threadpool_limits(1):
        for name in args.problems:
            for tool in args.tools:
                results = [TOOLS[tool](name, s, args.budget) for s in range(1, args.seeds + 1)]
                print(row(name, tool, results), flush=True)


if __name__ == "__main__":
    main()
