"""Measures the time and memory of prediction, a step, a study and its acceptance.

Prediction and a step are also measured in scikit-learn.

Each measurement has a process of its own with one thread, and the two libraries alternate. Times
are the least CPU time of the repeats; memory is the peak of the whole process, libraries and inputs
included.
"""

import argparse
import json
import multiprocessing
import resource
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.kriging import Kriging

D, LENGTH, NOISE = 10, 8.0, 0.1

Job = Callable[[], object]


def training(n: int) -> tuple[Any, Any]:
    """Return u and g as a study of `rare_10d` leaves them, mostly near the limit state."""
    rng = np.random.default_rng(0)
    u = rng.standard_normal((n, D))
    u[20:] += 4.75 / np.sqrt(D)
    g = 4.75 - u.sum(axis=1) / np.sqrt(D) + (u[:, 0] - u[:, 1]) ** 2 / 20
    return u, g + NOISE * rng.standard_normal(n)


def population(count: int) -> Any:
    return np.random.default_rng(1).standard_normal((count, D))


def our_prediction() -> Job:
    kernel = Kernel(shape=Matern52(), lengths=np.full(D, LENGTH), amplitude=2, slope=1, constant=3)
    kriging, points = Kriging(kernel, *training(200), NOISE**2, 0), population(10**6)
    return lambda: kriging.predict(points)


def their_prediction(same_kernel: bool, blocks: int) -> Job:
    from sklearn.gaussian_process import GaussianProcessRegressor, kernels

    kernel = 4 * kernels.Matern(np.full(D, LENGTH), nu=2.5)
    kernel = kernel + kernels.DotProduct(3) if same_kernel else kernel
    model = GaussianProcessRegressor(kernel, alpha=NOISE**2, optimizer=None).fit(*training(200))
    parts = np.array_split(population(10**6), blocks)
    return lambda: [model.predict(part, return_std=True) for part in parts]


def our_step(n: int, *, first: bool, last: bool) -> Job:
    """Return a job that makes one step on n evaluations.

    A `first` step has no hyperparameters to start from, and a `last` one refines the integral.
    """
    from benchmarks.problems import CASES
    from betaline_schema.outcomes import Outcome
    from betaline_services.analysis.distributions import points
    from betaline_services.analysis.learning import advance
    from betaline_services.analysis.points import Finished

    study, (u, g) = CASES["rare_10d"].study(seed=1), training(n)
    finished = [
        Finished(point=point, outcome=Outcome.OK, outputs={"g": value})
        for point, value in zip(points(study, u), g.tolist(), strict=True)
    ]
    state = None if first else advance(study, finished[:-1], [], None, 0, 10 * n).state
    return lambda: advance(study, finished, [], state, 1, n if last else 10 * n)


def step_with_modes(name: str, n: int) -> Job:
    """Return a job that makes the step after n evaluations, from the state of the step before.

    The first evaluations are drawn around the problem's failures, and the method chooses the last
    10 itself. The accuracy is so fine that the study is still running.
    """
    from benchmarks.references import density
    from benchmarks.selection import CASES
    from betaline_services.analysis.distributions import points
    from betaline_services.analysis.learning import advance
    from betaline_services.analysis.points import Finished, Point

    case, rng = CASES[name], np.random.default_rng(0)
    study = case.study(seed=1).model_copy(update={"accuracy": 0.01})

    def solved(point: Point) -> Finished:
        outcome, outputs = case.solve(point.inputs)
        return Finished(point=point, outcome=outcome, outputs=outputs)

    u = density(case, rng).draw(n, rng)[0]
    u[:20] = rng.standard_normal(u[:20].shape)
    drawn, state = points(study, u), None
    finished = [solved(point) for point in drawn[:-10]]
    for spare in drawn[-10:]:
        step = advance(study, finished, [], state, 1, 10 * n)
        state = json.loads(json.dumps(step.state))  # as the database stores it
        finished.append(solved(step.proposals[0] if step.proposals else spare))
    return lambda: advance(study, finished, [], state, 1, 10 * n)


def whole_study(name: str, budget: int) -> Job:
    from benchmarks.selection import CASES
    from benchmarks.simulation import simulate

    return lambda: simulate(CASES[name].study(seed=1, budget=budget), CASES[name].solve)


def correlated_gammas(count: int) -> Job:
    """Return a job that parses and accepts a study of unlike gammas, with all pairs correlated."""
    from betaline_schema.study.definition import parse_study
    from betaline_services.analysis.learning import check

    variables = {
        f"x{k}": {"distribution": "gamma", "mean": 10 + k, "cov": 0.1 + 0.4 * k / count}
        for k in range(count)
    }
    pairs = [[first, second, 0.3] for first, second in combinations(variables, 2)]
    study = {"name": "s", "model": "m", "failure": "g < 0", "variables": variables}
    return lambda: check(parse_study(study | {"correlations": pairs}))


def their_step() -> Job:
    from sklearn.gaussian_process import GaussianProcessRegressor, kernels

    kernel = 4 * kernels.Matern(np.full(D, LENGTH), nu=2.5) + kernels.WhiteKernel(NOISE**2)
    model, data, points = GaussianProcessRegressor(kernel), training(200), population(500_000)
    warnings.simplefilter("ignore")  # that a length has reached its bound
    return lambda: model.fit(*data).predict(points, return_std=True)


JOBS: dict[str, Callable[[], Job]] = {
    "predict: Betaline": our_prediction,
    "predict: scikit-learn, the same kernel": lambda: their_prediction(True, 1),
    "predict: scikit-learn, Matérn alone": lambda: their_prediction(False, 1),
    "predict: scikit-learn, the same kernel, in 1,000 blocks": lambda: their_prediction(True, 1000),
    "step: Betaline, 200 points": lambda: our_step(200, first=False, last=False),
    "step: Betaline, 200 points, the first": lambda: our_step(200, first=True, last=False),
    "step: Betaline, 200 points, the last": lambda: our_step(200, first=False, last=True),
    "step: scikit-learn, fit and 500,000 predictions": their_step,
    "large: Betaline, 2,000 points": lambda: our_step(2000, first=False, last=False),
    "large: Betaline, 2,000 points, first and last": lambda: our_step(2000, first=True, last=True),
    "modes: Betaline, a step with 200 points": lambda: step_with_modes("gravity_wall", 200),
    "wide: Betaline, a whole study of 60 variables": lambda: whole_study("embankment_60d", 300),
    "accept: Betaline, 100 gamma variables, all pairs correlated": lambda: correlated_gammas(100),
}


def measure(name: str) -> tuple[float, float]:
    """Return the job's CPU seconds and the peak megabytes of this process."""
    job = JOBS[name]()
    with threadpool_limits(1):
        began = time.process_time()
        job()
        seconds = time.process_time() - began
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "select", nargs="*", help="predict, step, large, modes, wide or accept (default: all)"
    )
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    names = [name for name in JOBS if not args.select or name.split(":")[0] in args.select]
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        results = np.reshape(list(pool.map(measure, names * args.repeats)), (-1, len(names), 2))
    print("| Task | Seconds | MB |\n|---|---|---|")
    for name, (seconds, megabytes) in zip(names, results.T.swapaxes(0, 1), strict=True):
        print(f"| {name} | {seconds.min():.2f} | {megabytes.max():.0f} |")


if __name__ == "__main__":
    main()
