"""Evaluations without outputs, for methods that have no regression to continue into them."""

import numpy as np

from betaline_surrogate.arrays import Indices, Mask, Matrix
from betaline_surrogate.events import System
from betaline_surrogate.geometry import squared_distances
from betaline_surrogate.learner import Evidence, Problem

LATEST, CRITICAL = 600, 300  # donors: the last ones, and those nearest the limit state
DOUBT = 3.0  # typical errors, within which an imputed margin may have either sign


def counted(problem: Problem, evidence: Evidence) -> Mask:
    """Those that the study counts as failures."""
    fails = evidence.incompatible & problem.incompatible_fails
    return fails | (evidence.non_converged & problem.non_converged_fails)


def excluded(problem: Problem, evidence: Evidence) -> Mask:
    """Those that pf is conditional on not meeting."""
    return evidence.incompatible & (not problem.incompatible_fails)


def impute(problem: Problem, evidence: Evidence, rows: Indices) -> tuple[Matrix, Mask]:
    """The margins at these rows, and where their error could decide on failure.

    A margin is a plane through solved points, plus the nearest one's residual. Its error grows
    with the distance as fast as residuals differ between solved neighbours.
    """
    system, g, solved = (
        System(problem.cut_sets),
        evidence.a - evidence.b,
        np.flatnonzero(evidence.ok),
    )
    if not len(rows):
        return g[:, :0], np.zeros(0, bool)
    critical = solved[np.argsort(np.abs(system.margin(g[:, solved])))[:CRITICAL]]
    donors = np.union1d(solved[-LATEST:], critical)
    u, known, missing = evidence.u[donors], g[:, donors].T, evidence.u[rows]
    slopes = np.linalg.lstsq(u - u.mean(axis=0), known - known.mean(axis=0))[0]
    residuals = known - u @ slopes

    distances = np.sqrt(squared_distances(missing, u))
    margins = (missing @ slopes + residuals[distances.argmin(axis=1)]).T
    if len(donors) < 2 * (u.shape[1] + 1):  # a plane through so few has no residuals to go by
        return margins, np.ones(len(rows), bool)
    between = np.sqrt(squared_distances(u, u))
    np.fill_diagonal(between, np.inf)
    steps = residuals - residuals[between.argmin(axis=1)]
    rate = np.sqrt(np.sum(steps**2, axis=0) / np.sum(between.min(axis=1) ** 2))
    error = DOUBT * np.outer(rate, distances.min(axis=1))
    return margins, (system.margin(margins - error) < 0) != (system.margin(margins + error) < 0)
