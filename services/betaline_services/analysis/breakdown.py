"""This module says what pf is made of: its scenarios, few tests, and the far end of a table.

It works on the weighted sample that a method gives with its estimate, and so needs no evaluation.
"""

from collections.abc import Iterator

import numpy as np
from scipy import special

from betaline_schema.api.results import Estimate, MoreTests, Scenario
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint
from betaline_services.analysis.marginals import with_more_tests
from betaline_services.analysis.shared_warnings import NOTABLE_SHARE
from betaline_surrogate import learner
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.inputs.marginals import Marginal
from betaline_surrogate.inputs.nataf import Nataf

MULTIPLES = (2, 5)
"""pf is given for so many times the present number of tests."""

MIN_EFFECTIVE = 25
"""A reweighted sample with this effective size gives pf to about 20%. A smaller one is not used."""

NOTABLE_GAIN = 1.25
"""More tests are worth a remark if they would lower pf by this factor."""

NOTABLE_INFLUENCE = 0.1
"""A variable with a smaller influence factor has under 1% of the variance."""

STEP = 1e-4
"""This step in z gives the slope of one standard normal against another."""


def scenarios(study: Study, found: learner.Estimate) -> list[Scenario]:
    """Return each scenario with its pf and its share, the largest share first."""
    cases, sample = joint(study).scenarios, found.sample
    if len(cases) == 1 or sample is None or not found.pf.value:
        return []
    numbers, probabilities = cases.of(sample.u), cases.probabilities

    def sums(values: Vector | float) -> Vector:
        return np.bincount(numbers, sample.weights * values, len(cases)).astype(float)

    if not (failing := sums(sample.fails)).any():
        return []
    shares = failing / failing.sum()
    if sample.given is not None:
        met = np.divide(sums(sample.given), sums(1), out=np.ones(len(cases)), where=sums(1) > 0)
        probabilities = probabilities * met / (probabilities @ met)
    names = list(study.inputs.discrete)
    return [
        Scenario(
            values={
                name: float(marginal.values[k])
                for name, marginal, k in zip(names, cases.marginals, cases.choices[s], strict=True)
            },
            probability=probabilities[s],
            pf=min(found.pf.value * shares[s] / probabilities[s], 1) if shares[s] else None,
            share=shares[s],
        )
        for s in np.lexsort((-probabilities, -shares))
    ]


def more_tests(study: Study, found: learner.Estimate) -> list[MoreTests]:
    """Return pf for more tests of each variable that has some, where the sample can tell.

    The sample is reweighted by the ratio of the new density of the inputs to the present one.
    """
    tested = {name: each for name, each in study.random.items() if each.tests}
    if not tested or (sample := found.sample) is None or not found.pf.value:
        return []
    inputs, results = joint(study), []
    for name, variable in tested.items():
        column = list(study.random).index(name)
        if np.sum(inputs.normal_of == inputs.normal_of[column]) > 1:
            continue  # Its standard normal is that of another variable too.
        for count in (multiple * len(variable.tests or ()) for multiple in MULTIPLES):
            ratios = _density_ratios(inputs, column, with_more_tests(variable, count), sample.u)
            before = sample.weights * sample.fails
            after = before * ratios
            if after.sum() ** 2 <= MIN_EFFECTIVE * (after @ after):
                continue
            pf = found.pf.value * after.sum() / before.sum()
            if sample.given is not None:
                given = sample.weights * sample.given
                pf *= (
                    given.sum()
                    / (given @ ratios)
                    * (sample.weights @ ratios)
                    / sample.weights.sum()
                )
            beta = -float(special.ndtri(pf)) if pf < 1 else None
            results.append(MoreTests(variable=name, tests=count, pf=min(pf, 1), beta=beta))
    return results


def _density_ratios(inputs: Nataf, column: int, new: Marginal, u: Matrix) -> Vector:
    """Return the density of the inputs with one marginal replaced, over the present density.

    If the same x has the standard normals u′ and z′ with it, that is φ(u′) / φ(u) × dz′/dz.
    """
    row, old = inputs.normal_of[column], inputs.marginals[column]
    z = u @ inputs.factor[row]
    with np.errstate(all="ignore"):
        low, middle, high = (new.normal(old.physical(z + step)) for step in (-STEP, 0, STEP))
        moved = u + np.outer(middle - z, inputs.moves[row])
        ratios = np.exp((np.vecdot(u, u) - np.vecdot(moved, moved)) / 2) * (high - low) / (2 * STEP)
    return np.asarray(np.nan_to_num(ratios, nan=0, posinf=0, neginf=0))


def remarks(study: Study, estimate: Estimate) -> Iterator[str]:
    """Yield a sentence for each variable of which more tests would lower pf notably."""
    for name, variable in study.random.items():
        own = [each for each in estimate.more_tests if each.variable == name]
        if own and estimate.pf and own[-1].pf * NOTABLE_GAIN < estimate.pf:
            gains = " and ".join(f"{each.pf:.2g} with {each.tests}" for each in own)
            yield (
                f"Part of pf comes from having only {len(variable.tests or ())} tests of {name}. "
                f"If further tests had the same mean and scatter, pf would be about {gains} tests."
            )


def warnings(study: Study, estimate: Estimate) -> Iterator[str]:
    """Warn if a likely way to fail lies beyond the values of a table."""
    for name, variable in study.random.items():
        if variable.distribution != "table" or not variable.values:
            continue
        low, high = min(variable.values), max(variable.values)
        for point in estimate.design_points:
            value = point.values[name]
            matters = (
                point.share >= NOTABLE_SHARE and abs(point.influence[name]) >= NOTABLE_INFLUENCE
            )
            if matters and isinstance(value, float) and not low <= value <= high:
                yield (
                    f"A likely way to fail has {name} = {value:.4g}, beyond its table, which runs "
                    f"from {low:g} to {high:g}. pf then rests on continuing the table in a "
                    "straight line. Add a row that reaches so far."
                )
                break
