"""All that is believed about a model, and the probabilities that are asked of it."""

from dataclasses import dataclass, replace

import numpy as np

from betaline_surrogate import classifier, regression
from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.belief import Belief
from betaline_surrogate.events import Both, Certain, Event, Not, System, negative
from betaline_surrogate.learner import Evidence, Problem


@dataclass(frozen=True)
class Question:
    """P(event) / P(given), where the event lies within what is given."""

    event: Event
    given: Event = Certain()  # noqa: RUF009 (it is frozen)


@dataclass(frozen=True, kw_only=True, eq=False)
class Surrogate:
    beliefs: tuple[Belief, ...]
    """One for each comparison, then the classifiers that events refer to."""
    incompatible: Belief | None
    non_converged: Belief | None
    pf: Question
    pf_imputed: Question

    def region(self) -> "Surrogate | None":
        """The incompatible region as a problem of its own, whose pf is p_incompatible."""
        if self.incompatible is None:
            return None
        question = Question(negative(0))
        return replace(self, beliefs=(self.incompatible,), pf=question, pf_imputed=question)

    def margins(self, u: Matrix) -> Matrix:
        return np.array([belief.margin(u) for belief in self.beliefs])

    def predict(self, u: Matrix) -> tuple[Matrix, Matrix]:
        """Each function's best guess, and the probability that it is negative."""
        g, p = zip(*(belief.predict(u) for belief in self.beliefs), strict=True)
        return np.array(g), np.array(p)

    def solves(self, u: Matrix) -> Vector:
        """The chance that an evaluation at u gives outputs."""
        chance = np.ones(len(u))
        for belief in (self.incompatible, self.non_converged):
            if belief is not None:
                chance *= 1 - classifier.of_labels(belief).predict(u)[1]
        return chance


def learn(
    problem: Problem, evidence: Evidence, memories: list[regression.Memory]
) -> tuple[Surrogate, list[regression.Memory]]:
    """Regressions on the `ok` evaluations, and a classifier for each other outcome seen."""
    inputs, u, ok = problem.inputs, evidence.u, evidence.ok
    learned = [
        regression.learn(inputs, u[ok], a[ok], b[ok], memories[j] if memories else None)
        for j, (a, b) in enumerate(zip(evidence.a, evidence.b, strict=True))
    ]
    beliefs, cut_sets = [belief for belief, _ in learned], problem.cut_sets
    kernels = classifier.region_kernels(inputs.dimension)

    non_converged = None
    if evidence.non_converged.any():
        rows = ~evidence.incompatible
        scatter = classifier.scatter_kernels(inputs.dimension)
        labels = evidence.non_converged[rows]
        non_converged = classifier.learn(kernels + scatter, inputs.normal, u[rows], labels)
        if problem.non_converged_fails:
            cut_sets = (*cut_sets, (len(beliefs),))
            beliefs.append(classifier.of_labels(non_converged))

    incompatible = None
    pf = pf_imputed = Question(System(cut_sets))
    if evidence.incompatible.any():
        rows = ~evidence.non_converged  # those say nothing of whether a solution exists
        incompatible = classifier.learn(
            kernels, inputs.normal, u[rows], evidence.incompatible[rows]
        )
        region = negative(len(beliefs))
        if problem.incompatible_fails:
            pf = Question(System(cut_sets + region.cut_sets))
        else:
            pf = Question(Both(pf.event, Not(region)), given=Not(region))
        beliefs.append(incompatible)

    surrogate = Surrogate(
        beliefs=tuple(beliefs),
        incompatible=incompatible,
        non_converged=non_converged,
        pf=pf,
        pf_imputed=pf_imputed,
    )
    return surrogate, [memory for _, memory in learned]
