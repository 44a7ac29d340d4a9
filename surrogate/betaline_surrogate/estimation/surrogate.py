"""All that is believed about a model, and the probabilities that are asked of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.events import Both, Certain, Event, Not, System, negative
from betaline_surrogate.gp import classifier_ep, model_averaging, warps
from betaline_surrogate.gp.measurements import Likelihood
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import Nataf
from betaline_surrogate.learner import Evidence, Problem

Classify = Callable[[Nataf, Matrix, Mask], ProcessMixture]

STEP = 1e-3  # of central differences; the mean of an ill-conditioned process is rough below it


@dataclass(frozen=True)
class ConditionalEvent:
    """P(event) / P(given), where the event lies within what is given."""

    event: Event
    given: Event = Certain()  # noqa: RUF009 (it is frozen)


@dataclass(frozen=True, kw_only=True, eq=False)
class Surrogate:
    functions: tuple[ProcessMixture, ...]
    """One for each row of the evidence, then the classifiers that events refer to."""
    incompatible: ProcessMixture | None
    non_converged: ProcessMixture | None
    pf: ConditionalEvent
    pf_imputed: ConditionalEvent
    pf_prior: ConditionalEvent | None = None
    """Only where there are observations."""
    failure: Event
    """Whatever has been observed, and whether or not a solution exists."""
    has_fields: bool = False

    @property
    def likelihoods(self) -> dict[int, Likelihood]:
        return {j: each for j, each in enumerate(self.functions) if isinstance(each, Likelihood)}

    def asking(self, question: ConditionalEvent) -> "Surrogate":
        """With that as its pf, and no observations."""
        return replace(self, pf=question, pf_imputed=question, pf_prior=None)

    def at_threshold(self, row: int, index: int) -> "Surrogate":
        """With one comparison's threshold moved to one of those that it was learned for."""
        function = self.functions[row]
        members = [
            each for each in function.members if isinstance(each, model_averaging.Regression)
        ]
        moved = tuple(replace(each, level=each.levels[index]) for each in members)
        functions = (
            *self.functions[:row],
            replace(function, members=moved),
            *self.functions[row + 1 :],
        )
        return replace(self, functions=functions)

    def region(self) -> "Surrogate | None":
        """The incompatible region as a problem of its own, whose pf is p_incompatible."""
        if self.incompatible is None:
            return None
        region = replace(self, functions=(self.incompatible,), failure=negative(0))
        return region.asking(ConditionalEvent(negative(0)))

    def margins(self, u: Matrix) -> Matrix:
        return np.array([function.margin(u) for function in self.functions])

    def guess(self, g: Matrix) -> Matrix:
        """The gates of these margins."""
        return np.array(
            [function.indicator(row) for function, row in zip(self.functions, g, strict=True)]
        )

    def jacobian(self, u: Vector, directions: Matrix) -> Matrix:
        """(functions, directions): the slopes of the margins, or of a measurement's residual."""
        points, count = u + STEP * np.vstack([directions, -directions]), len(directions)
        g = np.array(
            [
                each.residual(points) if isinstance(each, Likelihood) else each.margin(points)
                for each in self.functions
            ]
        )
        return np.asarray((g[:, :count] - g[:, count:]) / (2 * STEP))

    def predict(self, u: Matrix) -> tuple[Matrix, Matrix]:
        """Each function's best guess, and the probability that it is negative."""
        g, p = zip(*(function.predict(u) for function in self.functions), strict=True)
        return np.array(g), np.array(p)

    def solves(self, u: Matrix) -> Vector:
        """The chance that an evaluation at u gives outputs."""
        chance = np.ones(len(u))
        for function in (self.incompatible, self.non_converged):
            if function is not None:
                chance *= 1 - classifier_ep.of_labels(function).predict(u)[1]
        return chance


def probit(inputs: Nataf, u: Matrix, labels: Mask) -> ProcessMixture:
    return classifier_ep.learn(
        classifier_ep.region_kernels(len(inputs.factor)), inputs.normal, u, labels
    )


def learn(
    problem: Problem, evidence: Evidence, memories: list[model_averaging.Memory]
) -> tuple[Surrogate, list[model_averaging.Memory]]:
    """Regressions on the `ok` evaluations, and a classifier for each other outcome seen."""
    u, ok = evidence.u, evidence.ok
    learned = [
        _regression(problem, j, u[ok], a[ok], b[ok], memories[j] if memories else None)
        for j, (a, b) in enumerate(zip(evidence.a, evidence.b, strict=True))
    ]
    functions, kept = zip(*learned, strict=True)
    return around(problem, evidence, functions), list(kept)


def around(
    problem: Problem,
    evidence: Evidence,
    regressions: Sequence[ProcessMixture],
    classify: Classify = probit,
) -> Surrogate:
    """Add the classifiers, and so say what pf means. `classify` is for incompatible points."""
    inputs, u, functions, cut_sets = problem.inputs, evidence.u, list(regressions), problem.cut_sets
    non_converged = None
    if evidence.non_converged.any():
        d, rows = len(inputs.factor), ~evidence.incompatible
        kernels = classifier_ep.region_kernels(d) + classifier_ep.scatter_kernels(d)
        labels = evidence.non_converged[rows]
        non_converged = classifier_ep.learn(kernels, inputs.normal, u[rows], labels)
        if problem.non_converged_fails:
            cut_sets = (*cut_sets, (len(functions),))
            functions.append(classifier_ep.of_labels(non_converged))

    incompatible = None
    pf = pf_imputed = ConditionalEvent(System(cut_sets))
    if evidence.incompatible.any():
        rows = ~evidence.non_converged  # those say nothing of whether a solution exists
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
    row: int,
    u: Matrix,
    a: Vector,
    b: Vector,
    memory: model_averaging.Memory | None,
) -> tuple[ProcessMixture, model_averaging.Memory]:
    learn = partial(model_averaging.learn, problem.inputs, u, a, b, memory)
    for measured in problem.measured:
        if measured.row == row:
            function, memory = learn(allowed=warps.RESTORABLE)
            return Likelihood.of(function, float(b[0]), measured.sd), memory
    if (curve := problem.curve) and curve.row == row:
        outputs = np.array(curve.thresholds)
        sides = [outputs, np.full_like(outputs, b[0] if curve.output_is_a else a[0])]
        return learn(others=np.array(sides if curve.output_is_a else sides[::-1]))
    return learn()


def _updated(problem: Problem, question: ConditionalEvent) -> ConditionalEvent:
    """Given the observations as well."""
    seen = [System(cuts) for cuts in problem.holds] + [negative(m.row) for m in problem.measured]
    for event in seen:
        question = ConditionalEvent(Both(question.event, event), Both(question.given, event))
    return question
