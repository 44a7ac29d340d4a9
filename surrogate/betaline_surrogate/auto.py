"""The default method.

1. Evaluate the median and points around it (`start`).
2. Fit regressions and classifiers (`surrogate`); find pf and its interval (`assessment`).
3. While the interval is wide, evaluate where that narrows it most (`enrichment`).
4. Before believing a narrow one, try to prove it wrong (`challenge`).
"""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from betaline_surrogate import assessment, challenge, regression, start, surrogate
from betaline_surrogate.arrays import Mask, Matrix
from betaline_surrogate.assessment import Answer
from betaline_surrogate.enrichment import enrich
from betaline_surrogate.learner import End, Evidence, Probability, Problem, Step

NEGLIGIBLE = 1e-12  # a smaller pf is not resolved: no code asks for less than 1e-9
NEARLY = 0.25  # the error at which probing starts: what it finds is cheaper to learn early
MOVED = 1.3  # a change of pf by this factor is a new answer, which has to stand new probes
HINTS = 12  # failing evaluations at which the integration looks for regions


@dataclass(kw_only=True)
class State:
    steps: int = 0
    memories: list[regression.Memory] = field(default_factory=list)
    centres: list[list[float]] = field(default_factory=list)
    challenged: float = 0.0
    """The pf against which `probes` were sent."""
    probes: list[list[float]] = field(default_factory=list)
    checks: list[list[float]] = field(default_factory=list)
    excused: int = 0
    """Evaluations after which the user, told that nothing solves, chose to go on."""


def step(
    problem: Problem,
    evidence: Evidence,
    under_way: Matrix,
    state: dict[str, Any] | None,
    wanted: int,
) -> Step:
    memory = State(**(state or {}))
    rng = np.random.default_rng([problem.seed, 1, memory.steps])
    memory.steps += 1
    room = max(min(wanted, problem.budget - len(evidence.u) - len(under_way)), 0)
    stage = _learn if _can_learn(problem, evidence, under_way) else _begin
    result = stage(problem, evidence, under_way, memory, room, rng)
    if result.end is None and len(evidence.u) >= problem.budget:
        result = replace(result, end=End.SPENT)
    return replace(result, state=asdict(memory))


def _among(points: Matrix, others: Matrix) -> Mask:
    known = {point.tobytes() for point in others}
    return np.array([point.tobytes() in known for point in points], dtype=bool)


def _unused_design(problem: Problem, taken: Matrix) -> Matrix:
    design = start.design(problem.inputs.dimension, np.random.default_rng([problem.seed, 0]))
    gaps = np.abs(design[:, None] - taken).max(axis=2).min(axis=1, initial=np.inf)
    return np.asarray(design[gaps > 1e-6])


def _can_learn(problem: Problem, evidence: Evidence, under_way: Matrix) -> bool:
    d, n = problem.inputs.dimension, len(evidence.u)
    needed = d + 2 if n < 2 * start.size(d) else 3
    return evidence.ok.sum() >= needed and n + len(under_way) >= start.size(d)


def _begin(
    problem: Problem,
    evidence: Evidence,
    under_way: Matrix,
    memory: State,
    room: int,
    rng: np.random.Generator,
) -> Step:
    if len(evidence.u) >= memory.excused + 2 * start.size(problem.inputs.dimension):
        if not len(under_way):
            memory.excused = len(evidence.u)
        return Step(estimate=None, proposals=under_way[:0], state={}, end=End.NOTHING_SOLVES)
    taken = np.vstack([evidence.u, under_way])
    design = _unused_design(problem, taken)[:room]
    more = start.fill(room - len(design), evidence.u, evidence.ok, np.vstack([taken, design]), rng)
    return Step(estimate=None, proposals=np.vstack([design, more]), state={})


def _learn(
    problem: Problem,
    evidence: Evidence,
    under_way: Matrix,
    memory: State,
    room: int,
    rng: np.random.Generator,
) -> Step:
    d, n = problem.inputs.dimension, len(evidence.u)
    model, memory.memories = surrogate.learn(problem, evidence, memory.memories)
    failing = evidence.u[model.pf.event.margin(model.margins(evidence.u)) < 0]
    hints = start.farthest(HINTS, failing, failing[:0], np.ones(len(failing)))
    pf = Answer.to(model.pf, model, np.vstack([np.reshape(memory.centres, (-1, d)), hints]), rng)
    memory.centres = pf.survey.mixture.centres.tolist()
    side = None
    if model.p_incompatible:
        side = Answer.to(model.p_incompatible, model, evidence.u[evidence.incompatible][-HINTS:], rng)

    error = pf.error_once_refined(problem.accuracy)
    value = pf.probability.value
    absent = pf.probability.high < NEGLIGIBLE
    wide = [pf] if error > problem.accuracy and not absent else []
    if side and (asked := problem.p_incompatible_accuracy):
        wide += [side] if side.error_once_refined(asked) > asked else []

    taken = np.vstack([evidence.u, under_way])
    level = max(value, NEGLIGIBLE)
    probes = checks = taken[:0]
    if error <= max(NEARLY, problem.accuracy) or absent:
        if not level / MOVED < memory.challenged < level * MOVED:
            memory.challenged, memory.probes = level, []
        quota = challenge.quota(d) + (start.size(d) if absent else 0)
        probes = challenge.probes(
            model,
            _owed(memory.probes, quota, evidence, under_way),
            pf=value,
            stake=problem.accuracy * level,
            solved=np.vstack([evidence.u[evidence.ok], under_way]),
            unsolved=evidence.u[~evidence.ok],
            rng=rng,
        )
    if error > 1.5 * problem.accuracy:
        memory.checks = []
    elif error <= problem.accuracy:
        owed = _owed(memory.checks, challenge.CHECKS, evidence, under_way)
        checks = challenge.checks(model, pf.survey, owed, np.vstack([taken, probes]), rng)

    awaited = _among(np.reshape(memory.probes + memory.checks, (-1, d)), under_way).any()
    settled = not (wide or len(probes) or len(checks) or awaited)
    fruitless = value < NEGLIGIBLE and n >= max(4 * start.size(d), problem.budget // 4)
    end = None
    if (settled and absent) or fruitless:
        constant = not np.ptp((evidence.a - evidence.b)[:, evidence.ok], axis=1).any()
        end = End.CONSTANT if constant else End.NEVER_FAILS
    elif settled or n >= problem.budget:
        pf = pf.refined(model, problem.accuracy, rng)
        if side and (asked := problem.p_incompatible_accuracy):
            side = side.refined(model, asked, rng)
            wide += [side] if side.probability.error > asked else []
        wide += [pf] if pf.probability.error > problem.accuracy else []
        if settled and not wide:
            end = End.CONVERGED
        elif 2 * pf.tally.cov > 0.8 * problem.accuracy and pf.tally.event > 0:
            end = End.SAMPLING_LIMIT

    proposals = taken[:0]
    if end is None:
        memory.probes += probes[:room].tolist()
        memory.checks += checks[: max(room - len(probes), 0)].tolist()
        proposals = np.vstack([probes, checks])[:room]
        for k, answer in enumerate(wide):
            more = enrich(
                model,
                answer.witnesses,
                -(-(room - len(proposals)) // (len(wide) - k)),
                under_way=np.vstack([under_way, proposals]),
                finished=evidence.u,
                unsolved=evidence.u[~evidence.ok],
            )
            proposals = np.vstack([proposals, more])
        if room and not len(proposals) and not len(under_way):
            proposals = challenge.checks(model, pf.survey, 1, taken, rng)
        if room and not len(proposals) and not len(under_way):
            proposals = start.fill(1, evidence.u, evidence.ok, taken, rng)

    estimate = assessment.estimate(problem, model, pf, side, rng)
    if estimate.pf.value < NEGLIGIBLE:
        estimate = replace(estimate, pf=Probability(0, 0, max(estimate.pf.high, NEGLIGIBLE)))
    return Step(estimate=estimate, proposals=proposals, state={}, end=end)


def _owed(sent: list[list[float]], quota: int, evidence: Evidence, under_way: Matrix) -> int:
    """How many more to send. One that gave no outputs showed little, and counts for a half."""
    points = np.reshape(sent, (-1, evidence.u.shape[1]))
    whole = _among(points, np.vstack([evidence.u[evidence.ok], under_way])).sum()
    return int(quota - whole - _among(points, evidence.u[~evidence.ok]).sum() // 2)
