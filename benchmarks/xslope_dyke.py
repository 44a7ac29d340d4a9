"""Checks the dyke in xslope against limit equilibrium, and `auto` against importance sampling.

An evaluation takes seconds, so the reference has a few hundred runs around one design point, and
`--cache` keeps every run for the next call.
"""

import argparse
import contextlib
import io
import json
import math
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from scipy import special
from scipy.stats import qmc
from shapely import Polygon
from threadpoolctl import threadpool_limits
from xslope.search import circular_search

from benchmarks.examples import FOLDER, HEADING, Z95, Example, Reference, load, row
from betaline_schema.outcomes import Incompatible, NonConverged
from betaline_schema.study.loader import read_study
from betaline_services.analysis.distributions import joint, mean_inputs
from betaline_surrogate.arrays import Vector

HOME = FOLDER / "xslope-dyke"
STUDY = read_study(HOME / "study.yaml").study
MODEL = load(HOME / "model.py")
DIMENSION = joint(STUDY).dimension

MORE_ITERATIONS = 5  # times the limit, where a run gives no answer
DIFFERENCE = 1.0  # in u: long enough that the solver's noise does not spoil a gradient
CIRCLES = [  # the search starts from one on the firm base, and one within the dyke
    {"Xo": 24.0, "Yo": 8.0, "Depth": -4.0, "R": 12.0},
    {"Xo": 27.0, "Yo": 10.0, "Depth": 0.0, "R": 10.0},
]

Evaluate = Callable[[Mapping[str, float]], dict[str, float]]


def quietly(function, *arguments, **options):
    """Call a function without the report that xslope prints."""
    with contextlib.redirect_stdout(io.StringIO()):
        return function(*arguments, **options)


def cached(file: Path | None) -> Evaluate:
    """Return the model, which appends each run to a file of JSON lines and never repeats one."""
    lines = file.read_text("utf-8").splitlines() if file and file.exists() else []
    runs = {json.dumps(run["inputs"], sort_keys=True): run for run in map(json.loads, lines)}
    endings = {ending.__name__: ending for ending in (Incompatible, NonConverged)}

    def evaluate(inputs: Mapping[str, float]) -> dict[str, float]:
        key = json.dumps(dict(inputs), sort_keys=True)
        if key not in runs:
            try:
                found = {"outputs": quietly(MODEL.evaluate, inputs)}
            except (Incompatible, NonConverged) as ending:
                found = {"ending": type(ending).__name__, "reason": str(ending)}
            runs[key] = {"inputs": dict(inputs)} | found
            if file:
                with file.open("a", encoding="utf-8") as stream:
                    print(json.dumps(runs[key]), file=stream)
        if "ending" in (run := runs[key]):
            raise endings[run["ending"]](run["reason"])
        return run["outputs"]

    return evaluate


def limit_equilibrium(inputs: Mapping[str, float], method: str) -> float:
    """Return the least factor of safety of slip circles in the flood, by a method of slices."""
    data = MODEL.slope_data(inputs, inputs["river"], inputs["traffic"])
    zones = (MODEL.section.DYKE, MODEL.section.CLAY)
    data |= {
        "materials": [material | {"d": 0, "psi": 0} for material in data["materials"]],
        "polygons": [{"polygon": Polygon(zone), "mat_id": k} for k, zone in enumerate(zones)],
        "tcrack_depth": 0,
        "tcrack_water": 0,
        "k_seismic": 0,
        "circular": True,
        "circles": CIRCLES,
    }
    return float(quietly(circular_search, data, method)[0][0]["FS"])


def compare_at_the_mean(example: Example) -> None:
    means = mean_inputs(STUDY)
    fs = example.evaluate(means)["fs"]
    print(f"At the mean values: {fs:.3f}")
    tight = means | {"tolerance": means["tolerance"] / 10, "max_iterations": 5000}
    others = {
        "Spencer": limit_equilibrium(means, "spencer"),
        "Bishop": limit_equilibrium(means, "bishop"),
        "a tenth of the tolerance": example.evaluate(tight)["fs"],
        "four times the elements": quietly(
            MODEL.factor_of_safety, means | {"max_iterations": 3000}, MODEL.section.mesh(2)
        ),
    }
    for name, other in others.items():
        print(f"  {fs / other - 1:+.1%} from the {other:.3f} of {name}", flush=True)


def design_point(example: Example) -> Vector:
    """Return the design point of g = ln fs, linearised at the medians:  u = −g ∇g / |∇g|².

    The differences go backwards, since on stronger clay a slip within the dyke takes over.
    """
    u = np.vstack([np.zeros(DIMENSION), -DIFFERENCE * np.eye(DIMENSION)])
    g = np.log1p(example.margins(u)[0])
    if not np.isfinite(g).all():
        raise RuntimeError("a run near the medians has no answer")
    gradient = (g[0] - g[1:]) / DIFFERENCE
    return -g[0] * gradient / (gradient @ gradient)


def reference(example: Example, samples: int) -> Reference:
    """Return P(failure and compatible) / P(compatible), from a unit normal at the design point.

    The points are a Latin hypercube. The error is that of independent points, which bounds it.
    """
    centre = design_point(example)
    u = centre + special.ndtri(qmc.LatinHypercube(DIMENSION, rng=0).random(samples))
    margins, gave_up = example.margins(u)
    ratios = np.exp(centre @ centre / 2 - u @ centre)
    weights, p_incompatible = ratios * (margins < 0), np.mean(ratios * np.isnan(margins))
    found = Reference(
        pf=weights.mean() / (1 - p_incompatible),
        error=Z95 * weights.std() / math.sqrt(samples) / (1 - p_incompatible),
        p_incompatible=p_incompatible,
        centre=centre,
        incompatible_nearby=np.isnan(margins).mean(),
        non_converged=weights[gave_up].sum() / weights.sum(),
        collapsed=weights[np.isinf(margins)].sum() / weights.sum(),
    )
    print(
        f"Importance sampling, {samples} runs around u = {centre.round(2)}: "
        f"pf {found.pf:.3e} ± {found.error / found.pf:.1%}, p_incompatible {p_incompatible:.1e}\n"
        f"Of the runs: {np.isnan(margins).sum()} incompatible, {gave_up.sum()} non-converged, "
        f"{np.isinf(margins).sum()} still so with more iterations\n"
        f"Of pf: {found.non_converged:.1%} non-converged, {found.collapsed:.1%} still so",
        flush=True,
    )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="0 gives only the reference")
    parser.add_argument("--samples", type=int, default=300, help="0 gives only the mean values")
    parser.add_argument("--cache", type=Path, help="a file of runs; delete it if the model changes")
    args = parser.parse_args()
    example = Example(STUDY, cached(args.cache), MORE_ITERATIONS)
    with threadpool_limits(1):
        compare_at_the_mean(example)
        if args.samples:
            found = reference(example, args.samples)
            print(HEADING)
            for seed in range(1, args.seeds + 1):
                print(row(example, seed, found), flush=True)


if __name__ == "__main__":
    main()
