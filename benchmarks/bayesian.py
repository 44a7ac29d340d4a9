"""Measures the method `bayesian`, which follows the thesis of Navarro (2024).

timing      The CPU time of one step.
grid        The sampled posterior of the hyperparameters, beside one integrated on a grid.
comparison  The error of a response surface, beside maximum likelihood and `auto`.
"""

import argparse
import itertools
import time

import numpy as np
from scipy import special, stats

from benchmarks.problems import Case, lognormals
from benchmarks.published import changed, example
from betaline_schema.outcomes import Outcome
from betaline_services.analysis import distributions
from betaline_services.analysis.learning import advance
from betaline_services.analysis.points import Finished
from betaline_services.analysis.predictions import predict
from betaline_surrogate.gp.fully_bayesian import FullyBayesian
from betaline_surrogate.methods.published.papers import THESIS

COUNTS = (10, 20, 30, 50)
VALIDATION = 1_000


def embankment(*x: float) -> float:
    """Return a margin of nine inputs of falling importance, like the thesis's third case."""
    return 1.1 - x[0] ** -0.6 * x[1] ** -0.4 * (0.5 + 0.2 * x[2] / x[3]) - sum(x[4:]) ** 2 / 250


def timing() -> None:
    case = Case(group="", pf=0, variables=lognormals(*[(1, 0.2)] * 9), response=embankment)
    study, state = changed(case.study(1), method="bayesian"), None
    points = distributions.points(study, np.random.default_rng(1).standard_normal((100, 9)) * 1.3)
    print("| Step | Points | CPU s | pf | R-hat | Divergences | Population read |")
    print("|---" * 7 + "|")
    for name in ("first", "next"):
        finished = []
        for point in points:
            outcome, outputs = case.solve(point.inputs)
            finished.append(Finished(point=point, outcome=outcome, outputs=outputs))
        began = time.process_time()
        step = advance(study, finished, [], state, 1, 500)
        seconds, figures = time.process_time() - began, step.estimate.diagnostics
        print(
            f"| {name} | {len(finished)} | {seconds:.1f} | {step.estimate.pf:.4f} "
            f"| {figures['r_hat']} | {figures['divergences']} | {figures['population']} |",
            flush=True,
        )
        state = step.state
        points += step.proposals or distributions.points(study, np.ones((1, 9)))


def on_grid(x: np.ndarray, y: np.ndarray, cells: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the posterior mean and sd of ln(amplitude, noise, length), by the midpoint rule."""
    axes = [lo + (np.arange(cells) + 0.5) / cells * (hi - lo) for lo, hi in THESIS.bounds(1)]
    amplitude, noise = (
        np.exp(2 * each).reshape(-1, 1) for each in np.meshgrid(*axes[:2], indexing="ij")
    )
    logs = []
    for length in np.exp(axes[2]):
        t = np.sqrt(5) * np.abs(x - x[:, None]) / length
        sizes, vectors = np.linalg.eigh((1 + t + t**2 / 3) * np.exp(-t))
        sd = np.sqrt(amplitude * np.maximum(sizes, 0) + noise)
        logs.append(stats.norm.logpdf(vectors.T @ y, scale=sd).sum(axis=1))
    weights = special.softmax(np.transpose(logs).ravel())
    thetas = np.array(list(itertools.product(*axes)))
    mean = weights @ thetas
    return mean, np.sqrt(weights @ (thetas - mean) ** 2)


def sampled(x: np.ndarray, y: np.ndarray, draws: int, rounds: int) -> np.ndarray:
    """Return the kept draws of `rounds` runs of the sampler, each continuing the one before."""
    rng, memory, thetas = np.random.default_rng(1), None, []
    for _ in range(rounds):
        memory = FullyBayesian(THESIS, chains=4, draws=draws).sample(x[:, None], y, memory, rng)
        thetas += memory["thetas"]
    return np.array(thetas)


def noisy_sine(count: int) -> tuple[np.ndarray, np.ndarray]:
    x = np.linspace(-3, 3, count)
    return x, np.sin(x) + 0.15 * np.random.default_rng(0).standard_normal(len(x))


def grid() -> None:
    print("| Points | Logarithm of | Grid | NUTS |\n|---|---|---|---|")
    for count in (20, 40):
        x, y = noisy_sine(count)
        (mean, sd), thetas = on_grid(x, y, 120), sampled(x, y, 100, 10)
        for k, name in enumerate(("amplitude", "noise", "length")):
            drawn = f"{thetas[:, k].mean():.2f} ± {thetas[:, k].std():.2f}"
            print(f"| {count} | {name} | {mean[k]:.2f} ± {sd[k]:.2f} | {drawn} |")


def validation_errors(name: str, method: dict[str, object], seed: int) -> list[float]:
    """Return the mean squared error after each of `COUNTS`, against the noise-free model."""
    study, solve = example(name)
    study = changed(study, method=method, seed=seed, accuracy=1e-9)
    checks = distributions.points(study, np.random.default_rng(0).standard_normal((VALIDATION, 2)))
    truth = np.array([[*solve(each.inputs | {"noise": 0})[1].values()] for each in checks])
    finished: list[Finished] = []
    state, errors = None, []
    while len(errors) < len(COUNTS):
        step = advance(study, finished, [], state, 1, 500)
        state = step.state
        if len(finished) in COUNTS:
            found = [[b[0] for b in at.values()] for at in predict(study, finished, state, checks)]
            errors.append(float(np.mean((found - truth) ** 2)))
        [point] = step.proposals
        finished.append(Finished(point=point, outcome=Outcome.OK, outputs=solve(point.inputs)[1]))
    return errors


def comparison(seeds: int, draws: int) -> None:
    methods: dict[str, dict[str, object]] = {
        "maximum likelihood": {"name": "bayesian", "hyperparameters": "maximum-likelihood"},
        "Bayesian": {"name": "bayesian", "draws": draws},
        "auto": {"name": "auto"},
    }
    print(f"| Example | Method | {' | '.join(map(str, COUNTS))} |")
    print("|---" * (2 + len(COUNTS)) + "|")
    for name, label in itertools.product(("retaining-wall", "consolidation"), methods):
        errors = [validation_errors(name, methods[label], seed + 1) for seed in range(seeds)]
        cells = " | ".join(f"{each:.2g}" for each in stats.gmean(errors))
        print(f"| {name} | {label} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=["timing", "grid", "comparison"])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--draws", type=int, default=25, help="of each chain, in the comparison")
    args = parser.parse_args()
    if args.part == "comparison":
        comparison(args.seeds, args.draws)
    else:
        {"timing": timing, "grid": grid}[args.part]()


if __name__ == "__main__":
    main()
