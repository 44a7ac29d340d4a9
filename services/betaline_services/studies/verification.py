"""This module plans a verification: a second study that checks the pf of a finished one.

The verification uses importance sampling on the model itself, with no surrogate. Its samples are
drawn around centres in standard normal space u: the first study's design points, and its
evaluations near failure. `agreement` then compares the two results. One verification checks one
limit state, and a design is checked at the values that were chosen.
"""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from betaline_schema.api.results import Findings, Result, Status, Verification
from betaline_schema.api.updates import Sample
from betaline_schema.block import MAX_LABEL
from betaline_schema.errors import quote, unknown
from betaline_schema.record import Inputs
from betaline_schema.refusals import Conflict, Invalid
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.methods import MAX_CENTRES
from betaline_services.analysis import problem
from betaline_services.analysis.distributions import locate
from betaline_services.analysis.points import Finished, Point
from betaline_services.scheduling import life_cycle
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands, families, queries
from betaline_services.studies.commands import PLAIN, Submission
from betaline_services.studies.families import Work
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.events import System
from betaline_surrogate.methods.direct.monte_carlo import likelihood

DESIGN_CENTRES = 24
"""The design points divide this many centres by their shares of pf. Each gets at least one."""

EXTRA_CENTRES = 8
"""Up to this many centres go to evaluations, in case a failure region has no design point."""

OBSERVED_CENTRES = 12
"""With observations, up to this many centres, a third of all, lie where those are likely."""

NEAR = 0.05
"""An evaluation counts as near failure if its margin is below this share of the margins' sd."""

BEYOND = 1.0
"""No extra centre lies more than this much farther out in u than the nearest failure.

At a beta of 3, a region that much farther out has a fortieth of the probability.
"""

APART = 1.5
"""Extra centres keep this distance in u from others, whose samples have an sd of 1."""

RULED_OUT = 0.01
"""This is the likelihood of a run whose output lies three sd from a measurement."""

SUFFIX = " (check)"

_NOT_CHECKED = ("fragility", "p_incompatible_accuracy", "target_beta", "stop", "on_stray")
"""A check estimates one pf and takes every run as it is, so it has none of these keys."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A check is a planned verification: the study to run, and the result that it tests."""

    study: Study
    claim: Verification

    def submit(
        self, database: Database, submission: Submission = PLAIN, work: Work = operator.call
    ) -> str:
        start = families.start(database, self.study, self.claim.study, work=work)

        def on_create(tx: Transaction, row: StudyRow) -> None:
            start.give(tx, row)
            row.verification = self.claim.model_dump(mode="json")

        return commands.submit(database, self.study, submission, on_create)


def plan(database: Database, short_id: str, sample: Sample) -> Check:
    """Return the check that `sample` asks for, or raise `Refused` if none is possible."""
    with database.reading() as tx:
        row = commands.find(tx, short_id)
        whole, result = commands.pinned(row), queries.result(tx, row)
        if result.status not in (Status.CONVERGED, Status.BUDGET_EXHAUSTED):
            raise Conflict(f"the study is {result.status}; only a finished one can be verified")
        name = _chosen(whole, result, sample.limit_state)
        found = result.limit_states.get(name or "", result)
        if found.pf is None:
            what = f"the limit state {quote(name)}" if name else "the study"
            raise Conflict(f"{what} has no pf to verify")
        finished = list(map(Finished.of, life_cycle.evaluations(tx, row, life_cycle.FINISHED)))
    study = whole.of_limit_state(name).at(result.design.values if result.design else None)
    if whole.settable:  # Only the runs at the chosen values say where this structure fails.
        points = locate(study, [done.point.inputs for done in finished])
        finished = [replace(done, point=p) for done, p in zip(finished, points, strict=True) if p]
    around = centres(study, found, finished).round(6).tolist()
    data = {key: value for key, value in study.as_data().items() if key not in _NOT_CHECKED} | {
        "name": study.name[: MAX_LABEL - len(SUFFIX)] + SUFFIX,
        "method": {"name": "importance", "centres": around, "until": "budget"},
        "max_evaluations": sample.evaluations,
    }
    interval = found.pf_interval or (found.pf, found.pf)
    claim = Verification(study=result.id, pf=found.pf, pf_interval=interval, limit_state=name)
    return Check(study=parse_study(data), claim=claim)


def _chosen(study: Study, result: Result, wanted: str | None) -> str | None:
    """Return the name of the limit state to check, or None for the study's own `failure`."""
    if wanted is None:
        return result.governing
    if not study.limit_states:
        raise Invalid("the study has no limit_states, so name none; its failure is checked")
    if wanted not in study.limit_states:
        raise Invalid(unknown("limit state", wanted, study.limit_states))
    return wanted


def centres(study: Study, found: Findings, finished: Sequence[Finished]) -> Matrix:
    """Return the centres in u, one in each row. One that is listed twice gets twice the samples.

    With observations, pf is a ratio whose denominator is their probability. Some centres then lie
    at the mean given the observations, which is where that comes from.
    """
    around = _around_failure(study, found, finished)
    means = {name: each.mean for name, each in found.updated.items()}
    if not means or not (point := _located(study, means)):
        return around
    count = min(max(len(around) // 2, 1), OBSERVED_CENTRES)
    return np.vstack([around, np.tile(point.u, (count, 1))])


def _located(study: Study, values: Inputs) -> Point | None:
    """Return the point with these values of the random inputs, whatever the others are."""
    drawn = {*study.random, *study.fields}
    return locate(study, [{name: x for name, x in values.items() if name in drawn}])[0]


def _around_failure(study: Study, found: Findings, finished: Sequence[Finished]) -> Matrix:
    chosen = []
    for design in found.design_points:
        if design.beta > 0 and (point := _located(study, design.values)):
            chosen += [np.array(point.u)] * max(round(DESIGN_CENTRES * design.share), 1)
    chosen = chosen[: MAX_CENTRES - EXTRA_CENTRES - OBSERVED_CENTRES]
    near = _near_failure(study, finished)
    radii = np.linalg.norm(near, axis=1)
    reach = np.min([*radii, *map(np.linalg.norm, chosen)], initial=np.inf) + BEYOND
    most = len(chosen) + EXTRA_CENTRES
    for u in near[np.argsort(radii)][: np.sum(radii <= reach)]:
        if len(chosen) < most and all(np.linalg.norm(u - other) > APART for other in chosen):
            chosen.append(u)
    if not chosen or (found.pf or 0) > 0.5:
        return np.zeros((1, near.shape[1]))
    return np.array(chosen)


def _near_failure(study: Study, finished: Sequence[Finished]) -> Matrix:
    """Return u of the evaluations that failed, nearly failed, or count as failures."""
    evidence = problem.evidence(study, finished)
    margins = System(study.condition.cut_sets).margin((evidence.a - evidence.b)[:, evidence.ok])
    is_near = np.zeros(len(finished), bool)
    if len(margins):
        is_near[evidence.ok] = margins <= NEAR * margins.std()
    if study.observations:  # A failure that the observations rule out adds nothing to pf.
        given = likelihood(problem.problem(study, len(finished)), evidence.a - evidence.b)
        is_near &= given > RULED_OUT
    is_near |= evidence.incompatible & (study.on_incompatible == "fail")
    is_near |= evidence.non_converged & (study.on_non_converged == "fail")
    return np.asarray(evidence.u[is_near])
