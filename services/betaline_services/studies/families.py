"""This module submits studies that start from earlier studies' runs, or from imported ones.

A study and all those derived from it are a family. They have one model fingerprint and one seed,
and each can use the runs of all the others. A study takes copies of those runs, so any study of the
family may be deleted.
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

REMEDY = "If so, mend the table and import it again with --fresh, which leaves these runs behind."


@dataclass(frozen=True, kw_only=True)
class Start:
    """A start is what a new study inherits: its family, and the runs that it reuses."""

    family: str | None = None
    fresh: bool = False
    origin: Origin | None = None
    evidence: list[tuple[Point, CachedOutcome]] = field(default_factory=list)

    def give(self, tx: Transaction, study: StudyRow) -> None:
        """Give all this to the row of the new study. It serves as a `commands.OnCreate`."""
        study.family, study.fresh = self.family or study.id, self.fresh
        study.origin = self.origin.model_dump(mode="json") if self.origin else None
        life_cycle.adopt(tx, study, self.evidence)


def update(database: Database, short_id: str, changes: Update, key: str | None = None) -> str:
    """Submit a changed copy of a study, and return its id. Raise `StudyError` or `Refused`."""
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
    """Submit a study like `commands.submit`, with the runs of the parent's family and `runs`.

    With `fresh`, nothing is taken from the family.
    """
    return commands.submit(database, study, key, start(database, study, parent, runs, fresh).give)


def start(
    database: Database,
    study: Study,
    parent: str | None,
    runs: Sequence[Run] = (),
    fresh: bool = False,
) -> Start:
    """Return what the study would inherit from its parent's family and from imported runs."""
    commands.require_name(study)
    check(study)
    family, earlier, selection = None, [], reuse.Selection(study)
    warnings: list[str] = []
    if parent and not fresh:
        with database.reading() as tx:
            row = tx.get(StudyRow, parent)
            if row and _can_share_runs(row, study):
                family = row.family
                earlier = [] if study.method.IS_DIRECT else _runs(tx, family)
                warnings = _warnings(tx, family)
            elif row and (count := len(life_cycle.evaluations(tx, row, life_cycle.FINISHED))):
                selection.left_out[reuse.OTHER_MODEL] = count
    outcomes = []
    for sampled, rows in earlier:
        added = selection.add_earlier([Finished.of(each) for each in rows], sampled=sampled)
        outcomes += [CachedOutcome.of(rows[index]) for index in added]
    reused = len(outcomes)
    if not any(each.source == IMPORTED for each in outcomes):
        warnings = []
    for index in selection.add_imported(runs):
        given = runs[index].model_dump(exclude={"inputs"})
        outcomes.append(CachedOutcome(source=IMPORTED, **given))
    warnings += [f"{each[0].upper()}{each[1:]} {REMEDY}" for each in selection.questions]
    origin = Origin(
        parent=parent,
        earlier=reused,
        imported=len(outcomes) - reused,
        left_out=selection.left_out,
        warnings=list(dict.fromkeys(warnings)),
    )
    return Start(
        family=family,
        fresh=fresh,
        origin=origin if parent or runs else None,
        evidence=[(each.point, k) for each, k in zip(selection.finished, outcomes, strict=True)],
    )


def latest_akin(tx: Transaction, study: Study) -> str | None:
    """Return the id of the newest study with this model and seed that is not a verification."""
    assert isinstance(study.model, ModelName)
    rows = select(StudyRow).where(
        StudyRow.fingerprint == study.model.fingerprint, StudyRow.verification.is_(None)
    )
    newest_first = tx.scalars(rows.order_by(StudyRow.created_at.desc())).all()
    return next((row.id for row in newest_first if _can_share_runs(row, study)), None)


def _can_share_runs(row: StudyRow, study: Study) -> bool:
    model = ModelName(name=row.model, fingerprint=row.fingerprint)
    return bool(row.fingerprint) and (model, row.definition["seed"]) == (study.model, study.seed)


def _warnings(tx: Transaction, family: str) -> list[str]:
    """Return the warnings about runs that the family imported, which pass on with those runs."""
    studies = select(StudyRow.origin).where(StudyRow.family == family)
    origins = tx.scalars(studies.order_by(StudyRow.created_at, StudyRow.id))
    return [each for origin in origins if origin for each in Origin(**origin).warnings]


def _runs(tx: Transaction, family: str) -> list[tuple[bool, list[Any]]]:
    """Return for each study of the family: its method's `IS_DIRECT`, and its runs' rows.

    An outcome that was concluded from crashes is left out, because another try may give a true one.
    """
    run = EvaluationRow
    rows = tx.execute(
        select(run.study_id, run.u, run.inputs, run.outcome, run.outputs, run.reason, run.source)
        .add_columns(run.mechanism, run.number)
        .join(StudyRow)
        .where(StudyRow.family == family, run.outcome.is_not(None), ~run.presumed)
        .order_by(StudyRow.created_at, StudyRow.id, run.finish_order)
    )
    found = []
    for study_id, group in groupby(rows.all(), lambda row: row.study_id):
        method = tx.get_one(StudyRow, study_id).definition["method"]["name"]
        found.append((METHODS[method].IS_DIRECT, list(group)))
    return found
