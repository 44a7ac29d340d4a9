"""This module holds the first-order reliability method (FORM), on the model itself.

It searches for the design point: the failing point nearest the origin of standard normal space u.
Each iteration linearises the margins g by forward differences, and moves towards the nearest point
of the linearised limit state, with a line search. That is the HL-RF algorithm (Hasofer and Lind
1974; Rackwitz and Fiessler 1978). Each cut set has a search of its own, for the nearest point at
which all of its comparisons hold.

No search is stored. Each step replays them from the origin on the finished evaluations, up to the
first points that have not been evaluated, and proposes those.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from betaline_surrogate.arrays import Matrix, Vector
from betaline_surrogate.geometry import find
from betaline_surrogate.learner import DesignPoint, End, Estimate, Probability, Problem, Progress
from betaline_surrogate.methods.step import Conclusion, StepContext
from betaline_surrogate.sampling.importance import Mixture, integral

MAX_MOVE = 6.0  # This limits a move in u, or a nearly flat start would lead where no solver works.
MAX_DISTANCE = 37.0  # in u. Φ(−u) underflows soon after, and the inputs become infinite.
TOO_FAR = "too far"  # the outcome of a search that would go beyond MAX_DISTANCE
HALVINGS = 6  # The line search tries this many lengths, down to 1/32 of the first.
# Every point is moved by about this much, so that none lies exactly on a plane limit state. A
# margin of exactly zero would be taken for a plateau, and be altered in the evidence.
NUDGE = 1e-8
TRIES = 3  # A point that is withdrawn this many times is taken to have no outputs.
SYSTEM_SAMPLES = 2**17  # This many samples give a linearised system's pf to about 0.3%.


class _NotEvaluated(Exception):
    """This is raised when a search needs points that have not been evaluated yet."""

    def __init__(self, points: Matrix) -> None:
        self.points = points


@dataclass(frozen=True, kw_only=True, eq=False)
class Search:
    """A search is the state of the iteration for one cut set, at the point u.

    Linearised, its k comparisons hold where normals · u < offsets. The (k, d) normals are the unit
    gradients of the margins.
    """

    u: Vector
    normals: Matrix
    offsets: Vector
    iterations: int = 0
    outcome: str = "searching"
    """It is "searching", "converged", or the reason why the search stopped without converging.

    Those reasons are "iterations", "flat", "no answer" and "no descent".
    """

    @property
    def beta(self) -> float:
        """Return the reliability index, which is signed only if there is one comparison."""
        return -float(self.offsets[0]) if len(self.offsets) == 1 else float(np.linalg.norm(self.u))


def nearest(normals: Matrix, offsets: Vector) -> tuple[Vector, float] | None:
    """Return the design point of a linearised cut set, and its largest Lagrange multiplier.

    With several comparisons this is least-distance programming (Lawson and Hanson 1974), and the
    result is None if they cannot all hold.
    """
    if len(offsets) == 1:
        return offsets[0] * normals[0], abs(offsets[0])
    matrix, goal = -np.vstack([normals.T, offsets]), np.eye(normals.shape[1] + 1)[-1]
    weights, misfit = optimize.nnls(matrix, goal)
    if misfit < 1e-6:
        return None
    return -normals.T @ weights / misfit**2, float(weights.max() / misfit**2)


@dataclass(frozen=True, kw_only=True)
class Form:
    """FORM estimates pf from design points. Its error is unknown, so its interval is 0 to 1."""

    step: float = 0.01
    """This is the step of the finite differences, in u."""
    tolerance: float = 0.01
    """A search has converged when its next move is at most this times max(|u|, 1)."""
    iterations: int = 30

    def __call__(self, context: StepContext) -> Conclusion:
        searches, proposals = self.searches(context)
        outcomes = {search.outcome for search in searches}
        figures = [
            {"outcome": s.outcome, "iterations": s.iterations, "distance": abs(s.beta)}
            for s in searches
        ]
        diagnostics = {"searches": figures}
        if outcomes - {"searching", "converged"}:
            return Progress(diagnostics=diagnostics), context.nothing, End.STALLED
        if "searching" in outcomes:
            return Progress(diagnostics=diagnostics), proposals, None
        pf = Probability(_probability(searches, context.problem.seed), 0, 1)
        points = _design_points(context.problem, searches)
        found = Estimate(pf=pf, pf_imputed=pf.value, design_points=points, diagnostics=diagnostics)
        return found, context.nothing, End.CONVERGED

    def searches(self, context: StepContext) -> tuple[list[Search], Matrix]:
        """Return each cut set's search as far as the evidence takes it, and the points to propose.

        The state's entry "asked" counts how often each point that is still lacking was proposed.
        """
        searches, lacking, d = [], context.nothing, context.nothing.shape[1]
        for cut in context.problem.cut_sets:
            search = Search(u=np.zeros(d), normals=np.zeros((0, d)), offsets=np.zeros(0))
            try:
                while search.outcome == "searching":
                    search = self._iterate(context, list(cut), search)
            except _NotEvaluated as more:
                lacking = np.vstack([lacking, more.points[find(more.points, lacking) < 0]])
            searches.append(search)
        proposals = lacking[find(lacking, context.under_way) < 0][: context.room]
        asked = context.state.get("asked", {})
        still_lacking = {key: asked[key] for key in map(_key, lacking) if key in asked}
        proposed = {key: asked.get(key, 0) + 1 for key in map(_key, proposals)}
        context.state["asked"] = still_lacking | proposed
        return searches, proposals

    def _iterate(self, context: StepContext, cut: list[int], search: Search) -> Search:
        """Return the search after one more iteration, or raise `_NotEvaluated`."""
        u, steps = search.u, self.step * np.eye(len(search.u))
        values = _margins(context, np.vstack([u, u + steps]))[cut]
        g, slopes = values[:, 0], (values[:, 1:] - values[:, :1]) / self.step
        # Where a forward step gave no outputs, a backward step takes its place.
        if np.isfinite(g).all() and (gaps := np.isnan(slopes[0])).any():
            slopes[:, gaps] = (g[:, None] - _margins(context, u - steps[gaps])[cut]) / self.step
        if np.isnan(slopes).any():
            return replace(search, outcome="no answer")
        sizes = np.hypot.reduce(np.abs(slopes), axis=1)
        if not sizes.all():
            return replace(search, outcome="flat")
        normals = slopes / sizes[:, None]
        offsets = normals @ u - g / sizes
        if (solution := nearest(normals, offsets)) is None:
            return replace(search, outcome="no descent")

        target, multiplier = solution
        moved = Search(u=target, normals=normals, offsets=offsets, iterations=search.iterations + 1)
        distance = float(np.linalg.norm(target - u))
        if distance <= self.tolerance * max(float(np.linalg.norm(u)), 1):
            return replace(moved, outcome="converged")
        if moved.iterations >= self.iterations:
            return replace(moved, u=u, outcome="iterations")

        def merit(point: Vector, margins: Vector) -> float:
            """Return ½|u|² + c |g|, with c so large that it falls towards the target."""
            violation = np.abs(margins) if len(cut) == 1 else np.maximum(margins, 0)
            c = 2 * max(multiplier, float(np.linalg.norm(u)), 1)
            return float(point @ point / 2 + c * np.sum(violation / sizes))

        for share in min(MAX_MOVE / distance, 1) * 0.5 ** np.arange(HALVINGS):
            trial = u + share * (target - u)
            if np.linalg.norm(trial) > MAX_DISTANCE:
                return replace(moved, u=u, outcome=TOO_FAR)
            if merit(trial, _margins(context, trial[None])[cut, 0]) < merit(u, g):
                return replace(moved, u=trial)
        return replace(moved, u=u, outcome="no descent")


def _key(point: Vector) -> str:
    """Return a short text that identifies a point in the stored state."""
    return f"{point @ np.sqrt(np.arange(2, len(point) + 2)):.9g}"


def _margins(context: StepContext, points: Matrix) -> Matrix:
    """Return the (comparisons, n) margins at n points, with NaN where there are no outputs.

    Raise `_NotEvaluated` if a point has not been evaluated, and may still be.
    """
    evidence, asked = context.evidence, context.state.get("asked", {})
    points = points + NUDGE * np.sqrt(np.arange(points.shape[1]) + np.pi)
    rows = find(points, evidence.u)
    if len(lacking := points[rows < 0]):
        is_lost = np.array([asked.get(_key(point), 0) >= TRIES for point in lacking])
        if not (is_lost & (find(lacking, context.under_way) < 0)).all():
            raise _NotEvaluated(lacking)
    margins = np.full((len(evidence.a), len(points)), np.nan)
    solved = np.flatnonzero(rows >= 0)[evidence.ok[rows[rows >= 0]]]
    margins[:, solved] = evidence.a[:, rows[solved]] - evidence.b[:, rows[solved]]
    return margins


def _probability(searches: Sequence[Search], seed: int) -> float:
    """Return Φ(−beta), or for a system the probability of the union of its linearised cut sets.

    The union is integrated by importance sampling, in the space that the normals span.
    """
    normals = np.vstack([search.normals for search in searches])
    if len(normals) == 1:
        return float(special.ndtr(-searches[0].beta))
    basis = np.linalg.qr(normals.T)[0]
    centres = np.array([search.u for search in searches]) @ basis
    mixture = Mixture(centres, np.full(len(centres), 1 / len(centres)))
    v, weights = mixture.draw(SYSTEM_SAMPLES, np.random.default_rng(seed))
    holds = [np.all(v @ (s.normals @ basis).T < s.offsets, axis=1) for s in searches]
    return integral(weights, np.any(holds, axis=0).astype(float))


def _design_points(problem: Problem, searches: Sequence[Search]) -> list[DesignPoint]:
    """Return each cut set's design point, the one with the largest probability first."""
    points = []
    # The 1e-300 gives equal shares, and not NaN, if every probability is 0.
    masses = np.array([_probability([search], problem.seed) for search in searches]) + 1e-300
    for search, share in zip(searches, (masses / masses.sum()).tolist(), strict=True):
        influence = problem.inputs.influence(-search.u if search.beta > 0 else search.normals[0])
        points.append(DesignPoint(u=search.u, beta=search.beta, influence=influence, share=share))
    return sorted(points, key=lambda point: -point.share)
