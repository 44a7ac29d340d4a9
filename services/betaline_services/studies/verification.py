"""This module plans a verification: a second study that checks the pf of a finished one.

The verification uses importance sampling on the model itself, with no surrogate. Its samples are
drawn around centres in standard normal space u: the first study's design points, and its
evaluations near failure. `agreement` then compares the two results.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from betaline_schema.api.results import Result, Status, Verification
from betaline_schema.block import MAX_LABEL
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.methods import MAX_CENTRES
from betaline_services.analysis import problem
from betaline_services.analysis.distributions import locate
from betaline_services.analysis.points import Finished
from betaline_services.scheduling import life_cycle
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands, families, queries
from betaline_surrogate.arrays import Matrix
from betaline_surrogate.events import System

DESIGN_CENTRES = 24
"""The design points divide this many centres by their shares of pf. Each gets at least one."""

EXTRA_CENTRES = 8
"""Up to this many centres go to evaluations, in case a failure region has no design point."""

NEAR = 0.05
"""An evaluation counts as near failure if its margin is below this share of the margins' sd."""

BEYOND = 1.0
"""No extra centre lies more than this much farther out in u than the nearest failure.

At a beta of 3, a region that much farther out has a fortieth of the probability.
"""

APART = 1.5
"""Extra centres keep this distance in u from others, whose samples have an sd of 1."""

SUFFIX = " (check)"


@dataclass(frozen=True, kw_only=True)
class Check:
    """A check is a planned verification: the study to run, and the result that it tests."""

    study: Study
    claim: Verification

    def submit(self, database: Database, key: str | None = None) -> str:
        start = families.start(database, self.study, self.claim.study)

        def on_create(tx: Transaction, row: StudyRow) -> None:
            start.give(tx, row)
            row.verification = self.claim.model_dump(mode="json")

        return commands.submit(database, self.study, key, on_create)


def plan(database: Database, short_id: str, evaluations: int) -> Check:
    """Return a check that uses this many evaluations, or raise `Conflict` if none is possible."""
    with database.reading() as tx:
        row = commands.find(tx, short_id)
        study, result = commands.pinned(row), queries.result(tx, row)
        if result.status not in (Status.CONVERGED, Status.BUDGET_EXHAUSTED):
            raise Conflict(f"the study is {result.status}; only a finished one can be verified")
        if result.pf is None:
            raise Conflict("the study has no pf to verify")
        if study.observations:
            raise Conflict(
                "importance sampling takes no observations; "
                f"check this study with `betaline update {result.id[:8]} --method subset`"
            )
        finished = list(map(Finished.of, life_cycle.evaluations(tx, row, life_cycle.FINISHED)))
    around = centres(study, result, finished).round(6).tolist()
    data = study.model_dump(mode="json", exclude={"fragility", "p_incompatible_accuracy"}) | {
        "name": study.name[: MAX_LABEL - len(SUFFIX)] + SUFFIX,
        "method": {"name": "importance", "centres": around, "until": "budget"},
        "max_evaluations": evaluations,
        "target_beta": None,
    }
    interval = result.pf_interval or (result.pf, result.pf)
    claim = Verification(study=result.id, pf=result.pf, pf_interval=interval)
    return Check(study=parse_study(data), claim=claim)


def centres(study: Study, result: Result, finished: Sequence[Finished]) -> Matrix:
    """Return the centres in u, one in each row. One that is listed twice gets twice the samples."""
    designs = [each for each in result.design_points if each.beta > 0]
    chosen = []
    for design, point in zip(designs, locate(study, [d.values for d in designs]), strict=True):
        if point:
            chosen += [np.array(point.u)] * max(round(DESIGN_CENTRES * design.share), 1)
    chosen = chosen[: MAX_CENTRES - EXTRA_CENTRES]
    near = _near_failure(study, finished)
    radii = np.linalg.norm(near, axis=1)
    reach = np.min([*radii, *map(np.linalg.norm, chosen)], initial=np.inf) + BEYOND
    most = len(chosen) + EXTRA_CENTRES
    for u in near[np.argsort(radii)][: np.sum(radii <= reach)]:
        if len(chosen) < most and all(np.linalg.norm(u - other) > APART for other in chosen):
            chosen.append(u)
    if not chosen or (result.pf or 0) > 0.5:
        return np.zeros((1, near.shape[1]))
    return np.array(chosen)


def _near_failure(study: Study, finished: Sequence[Finished]) -> Matrix:
    """Return u of the evaluations that failed, nearly failed, or count as failures."""
    evidence = problem.evidence(study, finished)
    margins = System(study.condition.cut_sets).margin((evidence.a - evidence.b)[:, evidence.ok])
    is_near = np.zeros(len(finished), bool)
    if len(margins):
        is_near[evidence.ok] = margins <= NEAR * margins.std()
    is_near |= evidence.incompatible & (study.on_incompatible == "fail")
    is_near |= evidence.non_converged & (study.on_non_converged == "fail")
    return np.asarray(evidence.u[is_near])
