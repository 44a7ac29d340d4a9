"""Compares our active learning with that of two peers, pystra and OpenTURNS.

Needs `pip install ".[benchmarks]"` and, for pystra, Python 3.12 or later. A peer runs its own
AK-MCS: kriging, the U learning function, and a stop once U >= 2 at every candidate. Its last
surrogate is then integrated on Sobol points. An OpenTURNS study can take minutes.

The group `solvers` is for pystra alone. Most of its pf are too small for Monte Carlo candidates, so
pystra uses its subset simulation there, and stops on the bounds and the stability of beta. It gets
the same printed outputs as we do, and like us is not told of noise, rounding or stray results. Its
last surrogate is integrated by importance sampling. A problem that diverges is left out, since
pystra needs a number from every run.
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
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.stats import qmc
from threadpoolctl import threadpool_limits

from benchmarks.accuracy import trial
from benchmarks.problems import Case
from benchmarks.references import density
from benchmarks.selection import CASES, selected
from betaline_schema.expressions import Condition
from betaline_services.analysis.distributions import points

Array = NDArray[np.float64]

BUDGET = 300  # evaluations in a study, the start included: what `benchmarks.accuracy` gives ours
START = 12  # pystra's default up to 6 variables; OpenTURNS has none, and its example takes 10
CANDIDATES = 100_000  # at pystra's default of 10,000 it can miss a branch of `four_branch_6`
BOX = 5.0  # OpenTURNS's four-branch example starts on ±5, so it samples the tails too
SMOOTHNESS = 2.5  # the Matérn kernel that pystra uses, given to OpenTURNS too
LONGEST_SCALE = 20.0  # in ranges of the data; OpenTURNS's default of 2 costs it evaluations in 6-d
BLOCK = 2048  # points predicted at once, as in pystra; OpenTURNS's default of 1 is slow
SOBOL_POINTS = 2**18  # for a peer's pf: its own 100,000 random points would add an sd of up to 7%
WEIGHTED_POINTS = 2**17  # for a peer's pf in `solvers`, which they give to about 1%
TOLERANCE = 0.1  # twice our default accuracy

PAPERS = [name for name, case in CASES.items() if case.group == "papers"]
SOLVERS = [name for name, case in CASES.items() if case.group == "solvers" and not case.diverges]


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
        self.study = case.study(seed=0)

    def __call__(self, u: ArrayLike) -> Array:
        outputs = [self.case.solve(each.inputs)[1] for each in points(self.study, np.asarray(u))]
        self.evaluations += len(outputs)
        return np.array([self.comparison.margin(each) for each in outputs])


Surrogate = Callable[[Array], Array]
Learn = Callable[[Margin, int, int], tuple[Surrogate, bool]]
"""A peer takes a model, a seed and a budget, and returns its surrogate and whether it converged."""


def pystra_settings(margin: Margin, budget: int) -> dict[str, Any]:
    """Return the settings in which pystra departs from its defaults.

    The stopping rule for `solvers` is the one that pystra documents as that of Moustapha et al.
    (2022). The start is its default, but no more than half the budget.
    """
    from pystra import active_learning as al

    if margin.case.group != "solvers":
        return {"n_initial": START, "n_candidates": CANDIDATES}
    rules = al.BetaBounds(consecutive=2), al.BetaStability(consecutive=2)
    return {
        "n_initial": min(max(30, 5 * margin.dimension), budget // 2),
        "estimator": al.SubsetSimulationEstimator(),
        "stopping_criterion": al.AllCriteria(criteria=rules),
    }


def learn_pystra(margin: Margin, seed: int, budget: int) -> tuple[Surrogate, bool]:
    """Run pystra with its default kriging and learning function."""
    import pystra
    from pystra.active_learning import ActiveLearning

    names, model = [f"u{i}" for i in range(margin.dimension)], pystra.StochasticModel()
    for name in names:
        model.add_variable(pystra.Normal(name, 0, 1))
    settings = pystra_settings(margin, budget)
    analysis = ActiveLearning(
        model,
        pystra.LimitState(lambda **u: margin(np.column_stack([u[name] for name in names]))),
        max_iterations=budget - settings["n_initial"],
        rng=seed,
        **settings,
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


def probability(surrogate: Surrogate, case: Case, seed: int) -> float:
    """Return the pf of a peer's surrogate, with far less sampling error than the peer's own."""
    if case.group == "solvers":
        rng = np.random.default_rng(seed)
        mixture = density(case, rng)
        draws = (mixture.draw(BLOCK, rng) for _ in range(WEIGHTED_POINTS // BLOCK))
        return fmean(np.mean(weights * (surrogate(u) < 0)) for u, weights in draws)
    u = qmc.MultivariateNormalQMC(np.zeros(len(case.variables)), rng=seed).random(SOBOL_POINTS)
    return fmean(np.mean(surrogate(block) < 0) for block in np.split(u, len(u) // BLOCK))


def peer(learn: Learn, name: str, seed: int, budget: int) -> Result:
    margin, began = Margin(CASES[name]), time.process_time()
    surrogate, converged = learn(margin, seed, budget)
    pf = probability(surrogate, margin.case, seed)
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
        f"{name:17}",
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
    parser.add_argument("--tools", nargs="+", choices=TOOLS, help="default: all that apply")
    parser.add_argument(
        "--problems",
        nargs="+",
        choices=["papers", "solvers", *PAPERS, *SOLVERS],
        default=PAPERS,
        metavar="NAME",
        help="papers (the default), solvers, or problems of those groups",
    )
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--budget", type=int, default=BUDGET, help="most evaluations in a study")
    args = parser.parse_args()
    if args.seeds < 1 or args.budget <= START:
        parser.error(f"--seeds must be at least 1, and --budget more than the start of {START}")
    names = [name for name in selected(parser, args.problems) if name in PAPERS + SOLVERS]
    able = [tool for tool in TOOLS if tool != "openturns" or {*names} <= {*PAPERS}]
    tools = args.tools or able
    if not {*tools} <= {*able}:
        parser.error("openturns is set up for the group papers only")
    for tool in tools:
        if not find_spec(tool):
            parser.error(f'{tool} is missing; pip install ".[benchmarks]" on Python 3.12 or later')
        import_module(tool)  # now, so that it is not timed and the thread limit reaches its BLAS
    print(
        "| Problem | Tool | Evaluations | Worst error | Converged "
        f"| Converged, over {TOLERANCE:.0%} off | CPU s |\n|---|---|---|---|---|---|---|"
    )
    with threadpool_limits(1):
        for name in names:
            for tool in tools:
                results = [TOOLS[tool](name, s, args.budget) for s in range(1, args.seeds + 1)]
                print(row(name, tool, results), flush=True)


if __name__ == "__main__":
    main()
