"""This module joins the fitted functions of a model into one surrogate, and defines pf on it.

A surrogate has m functions of standard normal space u, whose signs decide every event: a regression
for each comparison or measurement, and classifiers for evaluations without outputs. The default
method and the plots get one from `learn`. The published methods fit their own regressions and call
`around`. For (n, d) points u, margins and indicators are (m, n) arrays.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix, Vector
from betaline_surrogate.events import Both, Certain, Event, Not, System, negative
from betaline_surrogate.gp import classifier_ep, model_averaging, warps
from betaline_surrogate.gp.measurements import Likelihood
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.inputs.settings import Setting
from betaline_surrogate.learner import Evidence, Problem
from betaline_surrogate.modes import regression
from betaline_surrogate.modes.mixture import EnvelopeMixture
from betaline_surrogate.modes.regression import Explanations

Classify = Callable[[Nataf, Matrix, Mask], ProcessMixture]

# This is the step of central differences, in u. Below it, rounding makes the mean of an ill-
# conditioned process rough.
STEP = 1e-3
# An unseen mode may depend on a held variable even if the known ones do not, so a unit of its z
# counts for at least the first of these many betas. The second allows for a nearly flat margin.
RATES = (1.0, 30.0)
LITTLE_KNOWN = 6  # So many values do not settle which variables a mode depends on.


@dataclass(frozen=True)
class ConditionalEvent:
    """A conditional event has the probability P(event) / P(given).

    `event` must already include the condition, so that it lies within `given`.
    """

    event: Event
    given: Event = Certain()  # noqa: RUF009 (it is frozen)


@dataclass(frozen=True, kw_only=True, eq=False)
class Surrogate:
    """A surrogate holds the functions fitted to a model, and the events made of their signs."""

    functions: tuple[ProcessMixture, ...]
    """There is one for each row of the evidence, then come the classifiers that events use."""
    incompatible: ProcessMixture | None
    """This classifier is negative where no solution exists. It is None until that is seen."""
    non_converged: ProcessMixture | None
    """This classifier is negative where the solver does not converge, or None likewise."""
    pf: ConditionalEvent
    """This is failure as the study defines it, given any observations."""
    pf_imputed: ConditionalEvent
    """This is `pf` with the regressions continued into the incompatible region."""
    pf_prior: ConditionalEvent | None = None
    """This is `pf` without the observations, or None if there are none."""
    failure: Event
    """This is failure alone, whatever was observed and whether or not a solution exists."""
    has_fields: bool = False
    setting: Setting = field(default_factory=Setting)
    """Margins and predictions are those at this setting, whatever u has along its axes.

    The functions themselves, and `solves`, take each point as it is.
    """

    @property
    def likelihoods(self) -> dict[int, Likelihood]:
        """Return the functions that belong to measurements, by their row."""
        return {j: each for j, each in enumerate(self.functions) if isinstance(each, Likelihood)}

    def with_pf(self, conditional: ConditionalEvent) -> "Surrogate":
        """Return a copy whose pf is this conditional event, and which has no observations."""
        return replace(self, pf=conditional, pf_imputed=conditional, pf_prior=None)

    def at(self, setting: Setting) -> "Surrogate":
        """Return a copy that is held at this setting, with its rates from the median's slopes."""
        if not setting:
            return replace(self, setting=setting)
        free, d = replace(self, setting=Setting()), setting.axes.shape[1]
        median, steps = setting.placed(np.zeros((1, d))), 10 * STEP * np.eye(d)
        ahead, behind = (self.failure.margin(free.margins(median + s)) for s in (steps, -steps))
        others = max(float(np.linalg.norm(setting.removed((ahead - behind)[None]))), 1e-12)
        rates = np.clip(np.abs(setting.axes @ (ahead - behind)) / others, *RATES)
        return replace(self, setting=replace(setting, rates=rates))

    def at_threshold(self, row: int, index: int) -> "Surrogate":
        """Return a copy in which comparison `row` has the fragility curve's threshold `index`."""
        function = self.functions[row]
        assert isinstance(function, EnvelopeMixture)
        return self.with_function(row, function.at_threshold(index))

    def with_function(self, row: int, function: ProcessMixture) -> "Surrogate":
        return replace(
            self, functions=(*self.functions[:row], function, *self.functions[row + 1 :])
        )

    @property
    def _comparisons(self) -> list[EnvelopeMixture]:
        return [each for each in self.functions if isinstance(each, EnvelopeMixture)]

    def observed(self, u: Matrix) -> Matrix:
        """Return the (m, n) margins seen at the evaluations u, with NaN where none was."""
        return np.array(
            [
                each.envelopes[0].observed if isinstance(each, EnvelopeMixture) else each.margin(u)
                for each in self.functions
            ]
        )

    def strays(self, n: int) -> Mask:
        """Return which of the n evaluations the most probable explanation sets aside."""
        return np.asarray(
            np.any([np.zeros(n), *(each.envelopes[0].strays for each in self._comparisons)], axis=0)
        )

    def suspects(self, n: int) -> Mask:
        """Return which of the n evaluations are probably stray, or the only one of a mode."""
        chances = [
            each.weights @ [one.suspects for one in each.envelopes] for each in self._comparisons
        ]
        return np.asarray(self.strays(n) | (np.max([np.zeros(n), *chances], axis=0) > 0.45))

    def little_known(self, observed: Vector) -> list[Indices]:
        """Return the evaluations of each further mode that has governed only a few.

        Only those count at which the mode gave the margin of failure, which is `observed`.
        """
        best = [each.envelopes[0] for each in self._comparisons]
        modes = [
            np.flatnonzero((each.labels == j) & (each.observed == observed))
            for each in best
            if each.orientation > 0
            for j in range(1, len(each.modes))
        ]
        return [rows for rows in modes if 0 < len(rows) <= LITTLE_KNOWN]

    @property
    def has_chains(self) -> bool:
        return any(each.has_chains for each in self._comparisons)

    @property
    def mode_count(self) -> int:
        """Return the most modes that any one comparison has."""
        return max((len(each.members) for each in self._comparisons), default=1)

    def region(self) -> "Surrogate | None":
        """Return a surrogate whose pf is p_incompatible, or None if no point was incompatible."""
        if self.incompatible is None:
            return None
        region = replace(self, functions=(self.incompatible,), failure=negative(0))
        return region.with_pf(ConditionalEvent(negative(0)))

    def margins(self, u: Matrix) -> Matrix:
        """Return each function's posterior mean at u, scaled to have no units."""
        u = self.setting.placed(u)
        return np.array([function.margin(u) for function in self.functions])

    def indicators(self, g: Matrix) -> Matrix:
        """Return the indicators 1[g < 0] of these margins, or for a measurement its likelihood."""
        return np.array(
            [function.indicator(row) for function, row in zip(self.functions, g, strict=True)]
        )

    def jacobian(self, u: Vector, directions: Matrix) -> Matrix:
        """Return the (m, r) slopes of the margins at one point, along the (r, d) directions.

        For a measurement it is the slope of its residual.
        """
        points = self.setting.placed(u + STEP * np.vstack([directions, -directions]))
        count = len(directions)
        g = np.array(
            [
                each.residual(points) if isinstance(each, Likelihood) else each.margin(points)
                for each in self.functions
            ]
        )
        return np.asarray((g[:, :count] - g[:, count:]) / (2 * STEP))

    def predict(self, u: Matrix) -> tuple[Matrix, Matrix]:
        """Return each function's margin at u, and the probability that it is negative."""
        u = self.setting.placed(u)
        g, p = zip(*(function.predict(u) for function in self.functions), strict=True)
        return np.array(g), np.array(p)

    def solves(self, u: Matrix) -> Vector:
        """Return for each point the probability that an evaluation there gives outputs."""
        chance = np.ones(len(u))
        for function in (self.incompatible, self.non_converged):
            if function is not None:
                chance *= 1 - classifier_ep.of_labels(function).predict(u)[1]
        return chance


def probit(inputs: Nataf, u: Matrix, labels: Mask) -> ProcessMixture:
    """Fit the default classifier, which is negative where the labels are true."""
    return classifier_ep.learn(
        classifier_ep.region_kernels(len(inputs.factor)), inputs.normal, u, labels
    )


def learn(
    problem: Problem,
    evidence: Evidence,
    memories: list[model_averaging.Memory],
    explanations: Explanations = Explanations.ALL,
) -> tuple[Surrogate, list[model_averaging.Memory]]:
    """Fit a surrogate to the evidence, and return it with the memories for the next fit.

    The regressions use only the `ok` evaluations. `memories` has one entry for each row of the
    evidence, from the last fit, or is empty.
    """
    learned = [
        _regression(problem, evidence, j, memories[j] if memories else None, explanations)
        for j in range(len(evidence.a))
    ]
    functions, kept = zip(*learned, strict=True)
    classify = partial(_aligned_probit, System(problem.cut_sets), functions)
    return around(problem, evidence, functions, classify), list(kept)


def _aligned_probit(
    failure: Event, regressions: Sequence[ProcessMixture], inputs: Nataf, u: Matrix, labels: Mask
) -> ProcessMixture:
    """Fit the default classifier with one more prior, that its boundary is like the limit state.

    What makes a structure fail usually also makes it collapse in an earlier phase. A label says far
    less than a value, so the slopes of the margin of failure save many runs where that is so. The
    evidence decides whether it is.
    """
    if inputs.fields:
        return probit(inputs, u, labels)
    centre, steps = u[labels].mean(axis=0), np.eye(inputs.dimension) / 2
    low, high = (
        failure.margin(np.array([each.margin(centre + side) for each in regressions]))
        for side in (-steps, steps)
    )
    others = [classifier_ep.aligned_prior(high - low)] if (high - low).any() else []
    kernels = classifier_ep.region_kernels(len(inputs.factor))
    return classifier_ep.learn(kernels, inputs.normal, u, labels, others=others)


def around(
    problem: Problem,
    evidence: Evidence,
    regressions: Sequence[ProcessMixture],
    classify: Classify = probit,
) -> Surrogate:
    """Return a surrogate of these regressions, with a classifier for each other outcome seen.

    `classify` fits the classifier of incompatible points. Unless the study counts those as
    failures, pf = P(failure and compatible) / P(compatible), as in Van den Eijnden et al. (2022).
    """
    inputs, u, functions, cut_sets = problem.inputs, evidence.u, list(regressions), problem.cut_sets
    non_converged = None
    if evidence.non_converged.any():
        d, rows = len(inputs.factor), ~evidence.incompatible
        kernels = classifier_ep.region_kernels(d) + classifier_ep.scatter_kernels(d)
        labels = evidence.non_converged[rows]
        # If these count as failures, a region and a scatter give values of pf that are far apart.
        non_converged = classifier_ep.learn(
            kernels, inputs.normal, u[rows], labels, keep_all=problem.non_converged_fails
        )
        if problem.non_converged_fails:
            cut_sets = (*cut_sets, (len(functions),))
            functions.append(classifier_ep.of_labels(non_converged))

    incompatible = None
    pf = pf_imputed = ConditionalEvent(System(cut_sets))
    if evidence.incompatible.any():
        rows = ~evidence.non_converged  # Non-convergence does not tell whether a solution exists.
        incompatible = classify(inputs, u[rows], evidence.incompatible[rows])
        region = negative(len(functions))
        if problem.incompatible_fails:
            pf = ConditionalEvent(System(cut_sets + region.cut_sets))
        else:
            pf = ConditionalEvent(Both(pf.event, Not(region)), given=Not(region))
        functions.append(incompatible)

    return Surrogate(
        functions=tuple(functions),
        incompatible=incompatible,
        non_converged=non_converged,
        pf=_updated(problem, pf),
        pf_imputed=_updated(problem, pf_imputed),
        pf_prior=pf if problem.is_updated else None,
        failure=pf_imputed.event,
        has_fields=bool(inputs.fields),
    )


def _regression(
    problem: Problem,
    evidence: Evidence,
    row: int,
    memory: model_averaging.Memory | None,
    explanations: Explanations,
) -> tuple[ProcessMixture, model_averaging.Memory]:
    """Fit the function of one row: a measurement's likelihood, or the margin of a < b."""
    for measured in problem.measured:
        if measured.row == row:
            u, a, b = (each[evidence.ok] for each in (evidence.u, evidence.a[row], evidence.b[row]))
            function, memory = model_averaging.learn(
                problem.inputs, u, a, b, memory, allowed=warps.RESTORABLE
            )
            return Likelihood.of(function, float(b[0]), measured.sd), memory
    return regression.learn(problem, evidence, row, memory, explanations)


def _updated(problem: Problem, conditional: ConditionalEvent) -> ConditionalEvent:
    """Return the conditional event with the study's observations added to its condition."""
    seen = [System(cuts) for cuts in problem.holds] + [negative(m.row) for m in problem.measured]
    for event in seen:
        conditional = ConditionalEvent(
            Both(conditional.event, event), Both(conditional.given, event)
        )
    return conditional
