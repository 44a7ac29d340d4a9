"""The boundary at which a response jumps from one mode to another.

A section that cracks, or falls into another class, gives a response that is neither the least nor
the greatest of its modes. A chain with a jump has two modes that do not bound each other, and a
classifier f(ξ) of their labels. Mode 0 governs where f is positive.
"""

from dataclasses import dataclass
from typing import Self, cast

import numpy as np
from scipy import special

from betaline_surrogate.arrays import Indices, Matrix
from betaline_surrogate.gp import classifier_ep
from betaline_surrogate.gp.classifier_ep import Classifier

KERNELS = 2  # The boundary is nearly flat or curved. One in pieces could explain any labels.
# The classifier has seen the labels that it predicts, so it may not hold any of them more firmly.
MAX_LOG_ODDS = 4.0
# A heavy tail or the factor of a scale can make ξ so large that the classifier's covariance loses
# all its digits. Beyond this value, an input only counts as far out.
FARTHEST = 100.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Boundary:
    xi: Matrix
    labels: Indices
    """It was fitted to these labels at ξ. Negative ones were left out."""
    classifier: Classifier
    """This takes the points [ξ, t], as the modes do."""

    @classmethod
    def fit(cls, xi: Matrix, labels: Indices) -> Self:
        kernels, rows = classifier_ep.region_kernels(xi.shape[1])[:KERNELS], labels >= 0
        fitted = classifier_ep.learn(kernels, _without_t, _points(xi[rows]), labels[rows] == 1)
        return cls(xi=xi, labels=labels.copy(), classifier=cast(Classifier, fitted.members[0]))

    def is_fitted_to(self, xi: Matrix, labels: Indices) -> bool:
        return xi is self.xi and np.array_equal(labels, self.labels)

    def log_chances(self) -> Matrix:
        """Return the (2, n) log probabilities that each evaluation lies on either side."""
        mean, sd = self.classifier.predict(_points(self.xi))
        z = mean / np.hypot(1, sd)
        return np.asarray(np.maximum(special.log_ndtr([z, -z]), -MAX_LOG_ODDS))


def _points(xi: Matrix) -> Matrix:
    return np.column_stack([xi, np.zeros(len(xi))])


def _without_t(points: Matrix) -> Matrix:
    return np.clip(points[:, :-1], -FARTHEST, FARTHEST)
