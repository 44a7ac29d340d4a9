"""Studies that start from the runs of others.

A study and all that were derived from it are a family: they have one model fingerprint and one
seed, and each draws on the runs of all the others. It takes copies, so any of them may be deleted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from sqlalchemy import select

from betaline_schema.api.progress import IMPORTED
from betaline_schema.api.results import Origin
from betaline_schema.api.runs import Run
from betaline_schema.api.updates import Update
from betaline_schema.models import ModelName
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import METHODS
from betaline_services.analysis import reuse
from betaline_services.analysis.learning import check
from betaline_services.analysis.points import CachedOutcome, Finished, Point
from betaline_services.scheduling import life_cycle
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow
from betaline_services.studies import commands


@dataclass(frozen=True, kw_only=True)
class Start:
    """What a new study inherits."""

    family: str | None = None
    fresh: bool = False
    origin: Origin | None = None
    evidence: list[tuple[Point, CachedOutcome]] = field(default_factory=list)

    def give(self, tx: Transaction, study: StudyRow) -> None:
        study.family, study.fresh = self.family or study.id, self.fresh
        study.origin = self.origin.model_dump(mode="json") if self.origin else None
        life_cycle.adopt(tx, study, self.evidence)


def update(database: Database, short_id: str, changes: Update, key: str | None = None) -> str:
    """The id of a new study, derived from that one. Raises `StudyError` and `Refused`."""
    with database.reading() as tx:
        parent = commands.find(tx, short_id)
        old = commands.pinned(parent)
    study = changes.applied_to(old)
    if study.model == ModelName(name=parent.model):
        study = study.for_coordinator(parent.fingerprint)
    return submit(database, study, key, parent=parent.id, runs=changes.runs, fresh=changes.fresh)


def submit(
    database: Database,
    study: Study,
    key: str | None = None,
    *,
    parent: str | None = None,
    runs: Sequence[Run] = (),
    fresh: bool = False,
) -> str:
    """As `studies.submit`, but starting from the parent's family and from runs made elsewhere."""
    return commands.submit(database, study, key, start(database, study, parent, runs, fresh).give)


def start(
    database: Database,
    study: Study,
    parent: str | None,
    runs: Sequence[Run] = (),
    fresh: bool = False,
) -> Start:
    commands.require_name(study)
    check(study)
    family, earlier, selection = None, [], reuse.Selection(study)
    if parent and not fresh:
        with database.reading() as tx:
            row = tx.get(StudyRow, parent)
            if row and _is_akin(row, study):
                family = row.family
                earlier = [] if study.method.IS_DIRECT else _runs(tx, family)
            elif row and (count := len(life_cycle.evaluations(tx, row, life_cycle.FINISHED))):
                selection.left_out[reuse.OTHER_MODEL] = count
    knowns = []
    for sampled, finished, known in earlier:
        knowns += [known[place] for place in selection.add_earlier(finished, sampled=sampled)]
    reused = len(knowns)
    for place in selection.add_imported(runs):
        knowns.append(CachedOutcome(source=IMPORTED, **runs[place].model_dump(exclude={"inputs"})))
    origin = Origin(
        parent=parent, earlier=reused, imported=len(knowns) - reused, left_out=selection.left_out
    )
    return Start(
        family=family,
        fresh=fresh,
        origin=origin if parent or runs else None,
        evidence=[(each.point, k) for each, k in zip(selection.finished, knowns, strict=True)],
    )


def latest_akin(tx: Transaction, study: Study) -> str | None:
    """The newest study with this one's model and seed, apart from checks."""
    assert isinstance(study.model, ModelName)
    rows = select(StudyRow).where(
        StudyRow.fingerprint == study.model.fingerprint, StudyRow.verification.is_(None)
    )
    newest_first = tx.scalars(rows.order_by(StudyRow.created_at.desc())).all()
    return next((row.id for row in newest_first if _is_akin(row, study)), None)


def _is_akin(row: StudyRow, study: Study) -> bool:
    model = ModelName(name=row.model, fingerprint=row.fingerprint)
    return bool(row.fingerprint) and (model, row.definition["seed"]) == (study.model, study.seed)


def _runs(tx: Transaction, family: str) -> list[tuple[bool, list[Finished], list[CachedOutcome]]]:
    """Of each study: whether it samples, its evaluations, and their outcomes as they are stored.

    An outcome that was concluded from crashes is left out, as another try may give a true one.
    """
    run = EvaluationRow
    rows = tx.execute(
        select(run.study_id, run.u, run.inputs, run.outcome, run.outputs, run.reason, run.source)
        .join(StudyRow)
        .where(StudyRow.family == family, run.outcome.is_not(None), ~run.presumed)
        .order_by(StudyRow.created_at, StudyRow.id, run.finish_order)
    )
    found = []
    for study_id, group in groupby(rows.all(), lambda row: row.study_id):
        own: list[Any] = list(group)
        method = tx.get_one(StudyRow, study_id).definition["method"]["name"]
        finished = [
            Finished(point=Point(u=r.u, inputs=r.inputs), outcome=r.outcome, outputs=r.outputs)
            for r in own
        ]
        known = [
            CachedOutcome(
                outcome=r.outcome, outputs=r.outputs, reason=r.reason, source=r.source or study_id
            )
            for r in own
        ]
        found.append((METHODS[method].IS_DIRECT, finished, known))
    return found
