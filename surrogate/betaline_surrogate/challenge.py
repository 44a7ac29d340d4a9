"""Evaluations that try to prove a narrow interval wrong, chosen without trusting its width.

A probe looks for a failure region that the surrogate knows nothing of. Picture it as a half-space
a·u > h: it can hide only beyond all solved points, h ≥ max a·uᵢ, so it holds at most Φ(−h). The
probe goes out in the direction where most could hide. In two or three dimensions a few probes
leave no such room; in more they cannot, and their number is capped.

A check goes to the part of the predicted limit state that is farthest from any evaluation.
"""

import numpy as np
from scipy import special

from betaline_surrogate import start
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.sampling import resample
from betaline_surrogate.surrogate import Surrogate
from betaline_surrogate.survey import Survey

DIRECTIONS = 300
SAMPLES = 12  # in each half-space, to see how much of it is already counted
BEYOND = 0.7  # in u, past the farthest half-space that matters: one probe then closes about 60°
CHECKS = 2


def quota(d: int) -> int:
    """The most probes in one challenge."""
    return 8 if d <= 2 else 6 if d == 3 else 3


def probes(
    surrogate: Surrogate,
    count: int,
    *,
    pf: float,
    stake: float,
    solved: Matrix,
    unsolved: Matrix,
    rng: np.random.Generator,
) -> Matrix:
    """Up to `count` points, and fewer once no half-space can hide more probability than `stake`.

    `solved` includes the points under way. Where failure is the rule, safety is what may hide.
    """
    d = solved.shape[1]
    if count <= 0:
        return solved[:0]
    rays = _rays(solved, rng)
    reach = (rays @ solved.T).max(axis=1)
    # A point without outputs shows nothing, but going there again would show no more.
    reach = np.maximum(reach, (rays @ unsolved.T).max(axis=1, initial=-np.inf) - 2 * BEYOND)

    across = rng.standard_normal((SAMPLES, len(rays), d))
    along = -special.ndtri(special.ndtr(-reach) * rng.uniform(1e-3, 1, (SAMPLES, len(rays))))
    inside = across + (along - np.einsum("sid,id->si", across, rays))[:, :, None] * rays
    g = surrogate.margins(inside.reshape(-1, d))
    fails, given = surrogate.pf.event.margin(g) < 0, surrogate.pf.given.margin(g) < 0
    open_share = (given & (fails == (pf > 0.5))).reshape(SAMPLES, -1).mean(axis=0)

    points = rays * (BEYOND - special.ndtri(stake))
    for _ in range(4):  # draw back from where the model has no answer
        points[surrogate.solves(points) < 0.5] *= 0.85
    chosen: list[int] = []
    while len(chosen) < count:
        farther = np.einsum("id,id->i", points, rays) > reach + BEYOND / 2
        hidden = open_share * special.ndtr(-reach) * farther
        if hidden.max() <= stake:
            break
        chosen.append(int(np.argmax(hidden)))
        reach = np.maximum(reach, rays @ points[chosen[-1]])
    return np.asarray(points[chosen])


def hidden(solved: Matrix, rng: np.random.Generator) -> float:
    """The most probability that a half-space without any of the `solved` points can hold."""
    return float(special.ndtr(-(_rays(solved, rng) @ solved.T).max(axis=1).min()))


def _rays(solved: Matrix, rng: np.random.Generator) -> Matrix:
    """Directions, each turned away from the points that reach farthest along it."""
    d = solved.shape[1]
    rays: Matrix = np.vstack([np.eye(d), -np.eye(d), start.directions(DIRECTIONS, d, rng)])
    for step in (0.3, 0.2, 0.1, 0.05):
        away = special.softmax(3 * rays @ solved.T, axis=1) @ solved
        away -= np.einsum("id,id->i", away, rays)[:, None] * rays
        rays = rays - step * away / np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1)
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return rays


def checks(
    surrogate: Surrogate, survey: Survey, count: int, taken: Matrix, rng: np.random.Generator
) -> Matrix:
    """Points from the third of the event's mass that is nearest its edge."""
    margin = survey.question.event.margin(survey.g)
    sides = [survey.weights * (margin < 0), survey.weights * (margin >= 0)]
    mass = min(sides, key=np.sum)
    if count <= 0 or not mass.any():
        return taken[:0]
    rows = np.unique(resample(mass, 150, rng))
    edge = survey.u[rows[np.argsort(np.abs(margin[rows]))[: len(rows) // 3 + 1]]]
    return start.farthest(count, edge, taken, surrogate.solves(edge) ** 2)
