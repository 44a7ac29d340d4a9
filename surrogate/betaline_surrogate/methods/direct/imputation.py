"""This module decides what the direct sampling methods do with evaluations without outputs.

The study may count such an evaluation as a failure, or exclude it from pf. Otherwise its margins
are imputed from the solved evaluations, because these methods have no regression to predict them.
`monte_carlo` and `subset` call it.
"""

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix
from betaline_surrogate.events import System
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.learner import Evidence, Problem

# Margins are imputed from this many of the latest solved points, and this many of those nearest the
# limit state. The cost is quadratic in their number.
LATEST, CRITICAL = 600, 300
ERROR_FACTOR = 3.0  # An imputed margin within this many typical errors of 0 may have either sign.


def counted(problem: Problem, evidence: Evidence) -> Mask:
    """Return the evaluations without outputs that the study counts as failures."""
    fails = evidence.incompatible & problem.incompatible_fails
    return fails | (evidence.non_converged & problem.non_converged_fails)


def excluded(problem: Problem, evidence: Evidence) -> Mask:
    """Return the incompatible evaluations, if pf is conditional on a solution existing."""
    return evidence.incompatible & (not problem.incompatible_fails)


def impute(problem: Problem, evidence: Evidence, rows: Indices) -> tuple[Matrix, Mask]:
    """Return margins for these evaluations, and whether their errors could decide on failure.

    The margins are (comparisons, len(rows)). Each is the value of a least-squares plane through
    solved points, plus the residual of the nearest of them. Its typical error is the distance to
    that point, times the rate at which residuals differ between solved neighbours.
    """
    system, g = System(problem.cut_sets), evidence.a - evidence.b
    solved = np.flatnonzero(evidence.ok)
    if not len(rows):
        return g[:, :0], np.zeros(0, bool)
    critical = solved[np.argsort(np.abs(system.margin(g[:, solved])))[:CRITICAL]]
    donors = np.union1d(solved[-LATEST:], critical)
    u, known, missing = evidence.u[donors], g[:, donors].T, evidence.u[rows]
    slopes = np.linalg.lstsq(u - u.mean(axis=0), known - known.mean(axis=0))[0]
    residuals = known - u @ slopes

    distances = np.sqrt(squared_distances(missing, u))
    margins = (missing @ slopes + residuals[distances.argmin(axis=1)]).T
    if len(donors) < 2 * (u.shape[1] + 1):  # So few residuals say nothing of the error.
        return margins, np.ones(len(rows), bool)
    between = np.sqrt(squared_distances(u, u))
    np.fill_diagonal(between, np.inf)
    steps = residuals - residuals[between.argmin(axis=1)]
    rate = np.sqrt(np.sum(steps**2, axis=0) / np.sum(between.min(axis=1) ** 2))
    error = ERROR_FACTOR * np.outer(rate, distances.min(axis=1))
    return margins, (system.margin(margins - error) < 0) != (system.margin(margins + error) < 0)
